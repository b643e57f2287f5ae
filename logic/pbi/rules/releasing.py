"""§3.2: artificial release, and §3.1 c: authorising a train into a section known to be free."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.equipment.block import free, key
from logic.pbi.equipment.line import ENDS, PLATFORM
from logic.pbi.rules.in_force import (
    EXEMPTION_BEGINS,
    ON_THE_LINE,
    PAST_THE_STARTER,
    REGIME,
    STANDS_WITH_M5,
    TELEPHONE_BLOCK_ENDS,
)
from logic.pbi.rules.passing import HELD, PERMITTED, REACHES_DM
from logic.pbi.rules.telephoning import LINE_CLEAR_GIVEN
from logic.pbi.rules.terms import (
    ANY_PASSES,
    ARRIVES,
    AUTHORISATIONS,
    AUTHORISES,
    CITATION,
    DEPARTS,
    FIRST_SHOWS_FREE,
    KEYS,
    NO_TRAIN_BEYOND,
    PASSES,
    RESEALS,
    SECOND_SHOWS_FREE,
    SENDS_TRAIN,
    STANDING,
    TURNS_OCCUPIED,
    UNSEALS,
    WORKS_KEY,
    PbiMoment,
    at_either_end,
    end_named,
    in_section,
    layout,
    line,
    receiver,
    request,
    rule,
    sender,
    standing_train,
)
from logic.procedure.assurances import Assurance, Duty, Stages, Transition
from logic.procedure.key_use import KeyUse
from logic.procedure.rulebook import DANGEROUS, MINOR, SERIOUS, Owed, Rulebook, When
from logic.procedure.terms import Fact, Trigger, any_of, does, moves, writes


def _attended(m: PbiMoment) -> bool:
    return layout(m).switched_out(m.subject)


def _its_dm(m: PbiMoment) -> str:
    return layout(m).dm(m.subject)


def _its_keeper(m: PbiMoment) -> str:
    return m.subject


# One abnormality lasts until its section shows free.
KEY_USE = KeyUse(KEYS, lambda m: None if free(m.state, m.subject[0]) else "occupied")

_TURNED = Text("the DM turns Tl B.ca", "il DM aziona il Tl B.ca")
_ORDERED = Text("the DM authorises the unsealing", "il DM autorizza lo spiombamento")
ORDERS_UNSEALING = writes(_ORDERED, at_either_end("authorise-unsealing")).about(end_named)
_RELEASES = any_of(
    moves(_TURNED, KEYS, "turned").about(end_named).where(_TURNED, lambda m: not _attended(m)),
    ORDERS_UNSEALING,
)
_RELEASES_FIRST = in_section(
    "a",
    _RELEASES,
    Text(
        "the DM releases section A–PBI, or has it released",
        "il DM libera o fa liberare la sezione A–PBI",
    ),
)
_RELEASES_SECOND = in_section(
    "b",
    _RELEASES,
    Text(
        "the DM releases section PBI–B, or has it released",
        "il DM libera o fa liberare la sezione PBI–B",
    ),
)
# What was found out for one abnormality says nothing of the next. But a train that already has
# its order to leave goes on the strength of it.
_NEW_ABNORMALITY = TURNS_OCCUPIED.where(
    TURNS_OCCUPIED.text,
    lambda m: (
        m.subject == "b"
        or not any(PAST_THE_STARTER.held(m.knew, t.number) for t in line(m).at(PLATFORM))
    ),
)

RELEASE_TRIED = Assurance(
    "release-tried",
    Text("a release tried with Tl B.ca", "la liberazione tentata con il Tl B.ca"),
    post=_its_dm,
    given_by=[WORKS_KEY],
    ends_on=[DEPARTS.about(lambda _: "a"), PASSES.about(lambda _: "b"), _NEW_ABNORMALITY],
)
_FAILS = WORKS_KEY.where(
    Text("the release fails for another train", "la liberazione non riesce per un altro treno"),
    lambda m: not free(m.after, m.subject) and not RELEASE_TRIED.holds(m),
)
_SHOWS_FREE = Trigger(
    Text("the section shows free", "la sezione risulta libera"),
    lambda m: [end for end in ENDS if free(m.after, end)],
)
FAILED_RELEASES = Stages(
    "failed-releases",
    Text("releases that have failed", "liberazioni non riuscite"),
    post=_its_dm,
    stages={
        "once": Text("a release failed for one train", "liberazione non riuscita per un treno"),
        "again": Text(
            "releases failed for more than one train",
            "liberazione non riuscita per più di un treno",
        ),
    },
    transitions=[
        Transition([""], _FAILS, "once"),
        Transition(["once"], _FAILS, "again"),
        Transition(
            ["once", "again"], any_of(_SHOWS_FREE, EXEMPTION_BEGINS, TELEPHONE_BLOCK_ENDS), ""
        ),
    ],
)

_SENDS_GIUNTO = does(Text("the giunto is sent", "si trasmette il giunto"), "confirm-arrival")
GIUNTO_ASKED = request(
    "ask-arrival",
    Text("a request for the giunto", "la richiesta del giunto"),
    sender,
    _SENDS_GIUNTO,
)
GIUNTO = Assurance(
    "giunto",
    Text("the giunto of the last train sent", "il giunto dell'ultimo treno inviato"),
    post=sender,
    given_by=[_SENDS_GIUNTO],
    ends_on=[DEPARTS, in_section("a", _NEW_ABNORMALITY)],
)
_SENDS_INTO_OCCUPIED = SENDS_TRAIN.where(
    Text(
        "a train leaves A with the section showing occupied",
        "un treno parte da A con la sezione indicata occupata",
    ),
    lambda m: not FIRST_SHOWS_FREE.holds(m),
)
ARRIVAL_FIRST = rule(
    "arrival-first",
    "3.2 a",
    DANGEROUS,
    Text(
        "First section released or entered without the giunto, or with no release tried",
        "Prima sezione liberata o impegnata senza il giunto, o senza tentare la liberazione",
    ),
    Text(
        "Get the giunto of your last train before you use Tl B.ca: the key zeroes the count "
        "whatever is on the line. Send a train past the starter at danger only if that fails.",
        "Ottieni il giunto dell'ultimo treno inviato prima di usare il Tl B.ca: il tasto azzera "
        "il conteggio qualunque cosa ci sia in linea. Fai partire un treno a via impedita solo "
        "se la liberazione non riesce.",
    ),
    When(
        _RELEASES_FIRST,
        requires=[GIUNTO],
        unless=[
            Fact(
                Text("line clear for the next train", "la via libera per il prossimo treno"),
                lambda m: LINE_CLEAR_GIVEN.all(m.knew),
            )
        ],
    ),
    When(
        _SENDS_INTO_OCCUPIED,
        requires=[GIUNTO, RELEASE_TRIED.about(lambda _: "a")],
        unless=[REGIME],
        post=sender,
    ),
)

_NAMED = Text("the last train is named", "si precisa l'ultimo treno partito")
_NAMES_LAST, _WRITES_LAST = does(_NAMED, "last-train"), writes(_NAMED, "last-train")
_ADVISES_DM = does(
    Text(
        "the sending DM is advised of the resealing",
        "si avvisa del ripiombamento il DM che inoltra",
    ),
    "advise-resealed",
)
LAST_TRAIN_ASKED = request(
    "ask-last-train",
    Text("a request for the last train", "la richiesta dell'ultimo treno partito"),
    receiver,
    _NAMES_LAST,
)


def _under_way(m: PbiMoment) -> str | None:
    """The train named, if it has left the last open station and has yet to arrive."""
    train = line(m).find(m.train)
    return train.number if train and (train.place != PLATFORM or sender(m) != "a") else None


LAST_TRAIN_AWAITED = Assurance(
    "last-train-awaited",
    Text("the last train still on its way", "l'ultimo treno ancora in viaggio"),
    post=receiver,
    given_by=[_NAMES_LAST.about(_under_way)],
    ends_on=[_NAMES_LAST, _ADVISES_DM],
    lasts_while=[ON_THE_LINE],
)
_LATER_TRAIN = any_of(ARRIVES.about(lambda _: True), REACHES_DM).where(
    Text(
        "a train later than the last one named arrives or calls",
        "giunge o si annuncia un treno successivo all'ultimo precisato",
    ),
    lambda m: not LAST_TRAIN_AWAITED.all(m.knew),
)
LAST_TRAIN = Assurance(
    "last-train",
    Text("the last-train message", "il dispaccio dell'ultimo treno partito"),
    post=receiver,
    given_by=[_NAMES_LAST],
    ends_on=[_ADVISES_DM, _LATER_TRAIN],
    detail=lambda m: m.train,
)
LAST_TRAIN_FIRST = rule(
    "last-train-first",
    "3.2 b",
    DANGEROUS,
    Text(
        "Second section released without the last-train message",
        "Seconda sezione liberata senza il dispaccio dell'ultimo treno partito",
    ),
    Text(
        "Get the sending DM's message first. It tells you which trains are on their way, and "
        "stops any more being sent.",
        "Ottieni prima il dispaccio del DM che inoltra. Ti dice quali treni sono in viaggio e "
        "impedisce che ne partano altri.",
    ),
    When(_RELEASES_SECOND, requires=[LAST_TRAIN]),
)
HOLD_CONFIRMED = Assurance(
    "hold-confirmed",
    Text(
        "a train held at the PBI, with its guard's written word",
        "un treno vincolato al PBI, con la conferma scritta del capotreno",
    ),
    post=receiver,
    given_by=[
        does(
            Text("the guard confirms the hold", "il capotreno conferma il vincolo"), "confirm-hold"
        )
    ],
    lasts_while=[HELD],
)
_RELEASES_EARLY = _RELEASES_SECOND.where(
    Text(
        "section PBI–B is released before the last train is in",
        "si libera la sezione PBI–B prima che giunga l'ultimo treno",
    ),
    lambda m: LAST_TRAIN_AWAITED.all(m.knew),
)
HOLD_TRAIN = rule(
    "hold-train",
    "3.2 b",
    DANGEROUS,
    Text(
        "Section released with a train neither in nor held",
        "Sezione liberata con un treno né giunto né vincolato",
    ),
    Text(
        "Wait for the last train to arrive, or for a train to call from the PBI. Hold that one, "
        "and have its guard confirm in writing.",
        "Attendi che l'ultimo treno giunga o che un treno si annunci dal PBI. Vincolalo al tuo "
        "benestare e fattelo confermare per iscritto dal capotreno.",
    ),
    When(_RELEASES_EARLY, requires=[HOLD_CONFIRMED]),
)

SECTION_CHECKED = Assurance(
    "section-checked",
    Text("the line from the PBI to B found free", "la tratta tra il PBI e B accertata libera"),
    post=receiver,
    given_by=[does(Text("the DM makes sure of it", "il DM la accerta"), "check-section")],
    provided=[NO_TRAIN_BEYOND],
    ends_on=[ANY_PASSES, in_section("b", TURNS_OCCUPIED)],
)
# With no hold at all, the mistake is the missing hold. A train that has gone on has ended its hold.
_RELEASES_ON_A_HOLD = _RELEASES_EARLY.where(
    Text(
        "section PBI–B is released with a train held at the PBI or beyond it",
        "si libera la sezione PBI–B con un treno vincolato al PBI o già oltre",
    ),
    lambda m: HOLD_CONFIRMED.holds(m) or not NO_TRAIN_BEYOND.holds(m),
)
SECTION_CERTAIN = rule(
    "section-certain",
    "3.2 b",
    DANGEROUS,
    Text(
        "Section released without making sure that it is free",
        "Sezione liberata senza la certezza che sia libera",
    ),
    Text(
        "A train held at the PBI says nothing of the one ahead of it. Make sure that the line "
        "from the PBI to your station is free of trains.",
        "Un treno vincolato al PBI non dice nulla di quello che lo precede. Acquisisci la "
        "certezza che la tratta fra il PBI e la tua stazione sia libera da treni.",
    ),
    When(_RELEASES_ON_A_HOLD, requires=[SECTION_CHECKED]),
)

_ADVISED = Text(
    "A's attendant is advised of the unsealing", "si avvisa l'A.G. di A dello spiombamento"
)
_ADVISES_ATTENDANT = does(
    Text("A's attendant is advised of the resealing", "si avvisa l'A.G. di A del ripiombamento"),
    "advise-attendant-resealed",
)
ATTENDANT_ADVISED = Assurance(
    "attendant-advised",
    Text("A's attendant advised of the unsealing", "l'A.G. di A avvisato dello spiombamento"),
    post=receiver,
    given_by=[does(_ADVISED, "advise-attendant")],
    ends_on=[_ADVISES_ATTENDANT],
)
ADVISE_ATTENDANT = rule(
    "advise-attendant",
    "3.2 b",
    SERIOUS,
    Text("Attendant not advised of the unsealing", "A.G. non avvisato dello spiombamento"),
    Text(
        "With A switched out and more trains behind the held one, the last-train message does not "
        "stop them. Send A's attendant a message too.",
        "Con A disabilitata e altri treni dietro quello vincolato, il dispaccio dell'ultimo treno "
        "non li ferma. Avvisa con dispaccio anche l'A.G. di A.",
    ),
    When(
        _RELEASES_EARLY.where(
            Text(
                "section PBI–B is released with A switched out and a train held",
                "si libera la sezione PBI–B con A disabilitata e un treno vincolato",
            ),
            lambda m: layout(m).switched_out("a") and HOLD_CONFIRMED.holds(m),
        ),
        requires=[ATTENDANT_ADVISED],
        unless=[
            LAST_TRAIN_AWAITED.about(
                standing_train,
                Text(
                    "the held train being the last to have left",
                    "il caso in cui il treno vincolato è l'ultimo partito",
                ),
            )
        ],
    ),
)

# Even an untrue message binds whoever is told, or has promised, to send nothing.
DM_BARRED = Assurance(
    "dm-barred",
    Text(
        "a last-train message with no advice of resealing",
        "un dispaccio dell'ultimo treno senza avviso di ripiombamento",
    ),
    post=sender,
    given_by=[_WRITES_LAST],
    ends_on=[_ADVISES_DM],
)
ATTENDANT_BARRED = Assurance(
    "attendant-barred",
    Text(
        "an advice of unsealing with no advice of resealing",
        "un avviso di spiombamento senza avviso di ripiombamento",
    ),
    post="a",
    given_by=[writes(_ADVISED, "advise-attendant")],
    ends_on=[_ADVISES_ATTENDANT],
)
ALREADY_SENT = Assurance(
    "already-sent",
    Text(
        "a train that stood at a switched-out A before the message",
        "un treno già in attesa ad A disabilitata prima del dispaccio",
    ),
    post=sender,
    given_by=[
        _WRITES_LAST.about(lambda m: [t.number for t in line(m).at(PLATFORM) if sender(m) != "a"])
    ],
    ends_on=[SENDS_TRAIN, _ADVISES_DM],
)
NO_TRAIN_UNTIL_RESEALED = rule(
    "no-train-until-resealed",
    "3.2 b",
    DANGEROUS,
    Text(
        "Train sent during an artificial release",
        "Treno inoltrato durante una liberazione artificiale",
    ),
    Text(
        "After the last-train message, or the advice of unsealing, send nothing towards the PBI "
        "until the message that the key is resealed.",
        "Dopo il dispaccio dell'ultimo treno, o l'avviso di spiombamento, non inoltrare treni "
        "verso il PBI fino al dispaccio di ripiombamento.",
    ),
    When(SENDS_TRAIN, forbids=[DM_BARRED], unless=[ALREADY_SENT], post=sender),
    When(SENDS_TRAIN, forbids=[ATTENDANT_BARRED], post="a"),
)

STAY_HELD = rule(
    "stay-held",
    "3.2 b",
    DANGEROUS,
    Text(
        "Held train moved without the DM's go-ahead",
        "Treno vincolato ripartito senza il benestare del DM",
    ),
    Text(
        "Once held, wait for the DM's message even if the signal clears. It may have cleared only "
        "because the key was turned.",
        "Una volta vincolato, attendi il dispaccio del DM anche se il segnale si apre. Può "
        "essersi aperto solo per l'azionamento del tasto.",
    ),
    When(PASSES, forbids=[HELD], post="crew"),
)

_AUTHORISES_UNSEALING = does(_ORDERED, at_either_end("authorise-unsealing")).about(end_named)
_REPORTED = Text("the attendant reports the resealing", "l'A.G. comunica il ripiombamento")
_REPORTS = does(_REPORTED, at_either_end("report-resealed")).about(end_named)
UNSEALING_AUTHORISED = Assurance(
    "unsealing-authorised",
    Text("the DM's authority to unseal", "l'autorizzazione del DM allo spiombamento"),
    post=_its_keeper,
    given_by=[_AUTHORISES_UNSEALING],
    ends_on=[RESEALS, _REPORTS],
)
AUTHORISED_UNSEALING = rule(
    "authorised-unsealing",
    "3.2 b",
    DANGEROUS,
    Text(
        "Attendant unsealed Tl B.ca without authority",
        "Tl B.ca spiombato dall'A.G. senza autorizzazione",
    ),
    Text(
        "Unseal only on the DM's message. It is the DM who knows where the trains are.",
        "Spiomba solo dopo il dispaccio del DM. È il DM a sapere dove si trovano i treni.",
    ),
    When(
        UNSEALS.where(
            Text("an attendant unseals Tl B.ca", "un A.G. spiomba il Tl B.ca"), _attended
        ),
        requires=[UNSEALING_AUTHORISED],
    ),
)

REPORT_AWAITED = Assurance(
    "report-awaited",
    Text(
        "an authority to unseal with no report of resealing",
        "un'autorizzazione a spiombare senza dispaccio di ripiombamento",
    ),
    post=_its_dm,
    given_by=[_AUTHORISES_UNSEALING],
    ends_on=[_REPORTS],
)
KEY_TO_WORK = Duty(
    "key-to-work",
    Text("the release still to be tried", "la liberazione ancora da tentare"),
    post=_its_keeper,
    owed_on=[_AUTHORISES_UNSEALING.where(_ORDERED, lambda m: not REPORT_AWAITED.holds(m))],
    discharged_by=[WORKS_KEY, _REPORTS],
    lasts_while=[
        Fact(
            Text("the section showing occupied", "la sezione indicata occupata"),
            lambda m: not free(m.state, m.subject),
        )
    ],
)
_SENDS_INTO_FIRST = DEPARTS.about(lambda _: "a")
_OPENS_SECOND = writes(
    Text(
        "the DM lets a train go on, or advises the resealing",
        "il DM fa proseguire un treno o avvisa del ripiombamento",
    ),
    [
        *AUTHORISATIONS,
        "release-train",
        "give-line-clear",
        "advise-resealed",
        "advise-attendant-resealed",
    ],
).about(lambda _: "b")
AWAIT_REPORT = rule(
    "await-report",
    "3.2 b",
    DANGEROUS,
    Text(
        "Went on before the attendant reported the resealing",
        "Circolazione ripresa prima che l'A.G. comunichi il ripiombamento",
    ),
    Text(
        "Once you have authorised the unsealing, the key may be turned at any moment. Let no "
        "train go, and advise nobody, until the attendant's message that it is resealed.",
        "Dopo che hai autorizzato lo spiombamento, il tasto può essere azionato in ogni momento. "
        "Attendi il dispaccio di ripiombamento dell'A.G. prima di far proseguire un treno o di "
        "avvisare gli altri agenti.",
    ),
    When(any_of(_SENDS_INTO_FIRST, _OPENS_SECOND), forbids=[REPORT_AWAITED], post=_its_dm),
)

SEALED = Fact(
    Text("the section's Tl B.ca sealed", "il Tl B.ca della sezione piombato"),
    lambda m: key(m.subject) not in m.state.unsealed,
)
_ATTENDED = Fact(
    Text("the key kept by an attendant", "il tasto affidato a un agente di guardia"), _attended
)
# Whoever keeps the key answers for its seal. A DM elsewhere goes by the messages.
RESEAL_AT_ONCE = Rulebook("seal", CITATION).rule(
    "reseal-at-once",
    "3.2 b",
    DANGEROUS,
    Text("Went on without resealing", "Ripiombamento immediato omesso"),
    Text(
        "This key must be resealed straight after use, before any train is sent or authorised. "
        "Unsealed, it could free a section with a train in it.",
        "Questo tasto va ripiombato subito dopo l'uso, prima di inviare o autorizzare un treno. "
        "Spiombato, potrebbe liberare una sezione occupata.",
    ),
    When(_SENDS_INTO_FIRST, requires=[SEALED], post="a"),
    When(_OPENS_SECOND, requires=[SEALED], unless=[_ATTENDED]),
    When(writes(_REPORTED, at_either_end("report-resealed")).about(end_named), requires=[SEALED]),
    When(
        in_section("b", UNSEALS, Text("B's Tl B.ca is unsealed", "si spiomba il Tl B.ca di B")),
        forbids=[
            Fact(
                Text(
                    "a train authorised by the DM and not yet gone",
                    "un treno autorizzato dal DM e non ancora ripartito",
                ),
                lambda m: (order := PERMITTED.held(m.knew)) and order.detail == m.post,
            )
        ],
    ),
)

RESEALED = Assurance(
    "resealed",
    Text("Tl B.ca unsealed and sealed again", "il Tl B.ca spiombato e ripiombato"),
    post=_its_keeper,
    given_by=[RESEALS],
    ends_on=[
        UNSEALS,
        _AUTHORISES_UNSEALING,
        any_of(_NAMES_LAST.about(lambda _: "b"), TURNS_OCCUPIED).where(
            Text("a new release is called for", "occorre una nuova liberazione"),
            lambda m: not REPORT_AWAITED.holds(m),
        ),
    ],
)
_RESEALING_KNOWN = in_section(
    "b",
    any_of(RESEALS.where(RESEALS.text, lambda m: not _attended(m)), _REPORTS),
    Text(
        "the DM has resealed Tl B.ca, or hears that it is",
        "il DM ripiomba il Tl B.ca, o ne riceve notizia",
    ),
)
REPORT_OWED = Duty(
    "report-owed",
    Text(
        "the attendant's report of the resealing",
        "il dispaccio dell'A.G. di avvenuto ripiombamento",
    ),
    post=_its_keeper,
    owed_on=[
        RESEALS.where(
            Text("an attendant reseals Tl B.ca", "un A.G. ripiomba il Tl B.ca"), _attended
        )
    ],
    discharged_by=[_REPORTS],
)
DM_TO_ADVISE = Duty(
    "dm-to-advise",
    Text(
        "the advice of resealing to the sending DM", "l'avviso di ripiombamento al DM che inoltra"
    ),
    post=receiver,
    owed_on=[_RESEALING_KNOWN],
    discharged_by=[_ADVISES_DM],
    lasts_while=[DM_BARRED],
)
ATTENDANT_TO_ADVISE = Duty(
    "attendant-to-advise",
    Text("the advice of resealing to A's attendant", "l'avviso di ripiombamento all'A.G. di A"),
    post=receiver,
    owed_on=[_RESEALING_KNOWN],
    discharged_by=[_ADVISES_ATTENDANT],
    lasts_while=[ATTENDANT_BARRED],
)
ADVISE_RESEALING = rule(
    "advise-resealing",
    "3.2 b",
    MINOR,
    Text("Resealing not advised", "Ripiombamento non comunicato"),
    Text(
        "Once the key is resealed, tell everyone who is waiting for that message. Until it comes "
        "they may send no train.",
        "Ripiombato il tasto, avvisa tutti gli agenti che attendono il dispaccio. Finché non lo "
        "ricevono non possono inoltrare treni.",
    ),
    Owed(REPORT_OWED),
    Owed(DM_TO_ADVISE),
    Owed(ATTENDANT_TO_ADVISE),
)

_CONFIRMS_FREE = does(
    Text(
        "the attendant confirms that the section is free", "l'A.G. conferma che la sezione è libera"
    ),
    "confirm-free",
)
_SAID_OCCUPIED = Text(
    "the attendant reports the section occupied", "l'A.G. comunica che la sezione è occupata"
)
_REPORTS_OCCUPIED = does(_SAID_OCCUPIED, "report-occupied")
SECTION_ASKED = request(
    "ask-section",
    Text("a question about the section", "la richiesta dello stato della sezione"),
    receiver,
    _CONFIRMS_FREE,
    _REPORTS_OCCUPIED,
)
REPORTED_OCCUPIED = Assurance(
    "reported-occupied",
    Text(
        "the attendant's word that the section is occupied",
        "l'avviso dell'A.G. che la sezione è occupata",
    ),
    post=receiver,
    given_by=[_REPORTS_OCCUPIED],
    ends_on=[ANY_PASSES, in_section("b", _SHOWS_FREE)],
)
CONFIRMED_FREE = Assurance(
    "confirmed-free",
    Text(
        "the attendant's written word that the section is free",
        "la conferma scritta dell'A.G. che la sezione è libera",
    ),
    post=receiver,
    given_by=[_CONFIRMS_FREE],
    provided=[STANDING],
    ends_on=[ANY_PASSES, writes(_SAID_OCCUPIED, "report-occupied")],
)
_KNOWN_FREE_OTHERWISE = [RELEASE_TRIED.about(lambda _: "b"), STANDS_WITH_M5]
AUTHORISE_WHEN_FREE = rule(
    "authorise-when-free",
    "3.1 c, §3.2 b",
    DANGEROUS,
    Text(
        "Train authorised into a section not known to be free",
        "Treno autorizzato in una sezione non accertata libera",
    ),
    Text(
        "Authorise only on a free lamp, confirmed in writing if an attendant reads it. If it "
        "shows occupied, have the train wait for the one ahead, or release the section first.",
        "Autorizza solo con l'indicazione di libero, confermata per iscritto se la rileva un A.G. "
        "Se la sezione risulta occupata fai attendere il treno, oppure esegui prima la "
        "liberazione artificiale.",
    ),
    When(
        AUTHORISES.where(
            Text(
                "B's DM authorises the train at the PBI",
                "il DM di B autorizza il treno fermo al PBI",
            ),
            lambda m: receiver(m) == "b",
        ),
        requires=[SECOND_SHOWS_FREE],
        unless=_KNOWN_FREE_OTHERWISE,
    ),
    When(
        AUTHORISES.where(
            Text(
                "the DM beyond a switched-out B authorises the train",
                "il DM successivo a B disabilitata autorizza il treno",
            ),
            lambda m: receiver(m) != "b",
        ),
        requires=[CONFIRMED_FREE],
        unless=_KNOWN_FREE_OTHERWISE,
    ),
    When(AUTHORISES, requires=[NO_TRAIN_BEYOND]),
)
