"""§3.3 and §3.4: telephone block, and no telephone at all."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.equipment.block import STARTER, key, shows_clear
from logic.pbi.equipment.line import TWENTY_MINUTES
from logic.pbi.rules.in_force import (
    EXEMPTION_BEGINS,
    M5,
    NOT_EXEMPTING,
    ORDERED_PAST,
    PAST_THE_STARTER,
    REGIME,
    SENDS_BY_TELEPHONE,
    STANDS_WITH_M5,
    TELEPHONE_BLOCK_ENDS,
)
from logic.pbi.rules.passing import FIRST_CALL, HELD, LETS_GO, NO_ANSWER, THREE_MINUTES_UP
from logic.pbi.rules.terms import (
    ARRIVES,
    AUTHORISES,
    DARK,
    DEPARTS,
    SENDS_TRAIN,
    STANDING,
    TELEPHONE_DEAD,
    UNSEALS,
    PbiMoment,
    in_section,
    line,
    next_train,
    post,
    receiver,
    request,
    rule,
    sender,
    standing_train,
    train_named,
)
from logic.procedure.assurances import Assurance, Duty
from logic.procedure.rulebook import DANGEROUS, MINOR, SERIOUS, When
from logic.procedure.terms import Either, Fact, Trigger, any_of, does, moves, writes

FRESH_CALL_MS = 3 * 60_000

_GIVES_LINE_CLEAR = does(Text("line clear is given", "si concede la via libera"), "give-line-clear")
LINE_CLEAR_ASKED = request(
    "ask-line-clear",
    Text("a request for line clear", "la richiesta di via libera"),
    sender,
    _GIVES_LINE_CLEAR,
    DEPARTS,
    TELEPHONE_BLOCK_ENDS,
)
LINE_CLEAR_GIVEN = Assurance(
    "line-clear",
    Text("line clear for this train", "la via libera per questo treno"),
    post=sender,
    given_by=[_GIVES_LINE_CLEAR.about(train_named)],
    ends_on=[DEPARTS, TELEPHONE_BLOCK_ENDS],
)
LINE_CLEAR = rule(
    "line-clear",
    "3.3",
    DANGEROUS,
    Text(
        "Train sent under telephone block without line clear",
        "Treno inoltrato in regime di blocco telefonico senza via libera",
    ),
    Text(
        "Under telephone block each train needs the next open station's line clear, whatever the "
        "starter shows.",
        "Con il blocco telefonico ogni treno ha bisogno della via libera della successiva "
        "stazione abilitata, comunque sia disposto il segnale di partenza.",
    ),
    When(
        # An M.5 tells the train that it has line clear, whether or not a message has set that up.
        SENDS_TRAIN.where(
            Text(
                "a train leaves under telephone block, or with an M.5",
                "un treno parte in blocco telefonico, o con un M.5",
            ),
            Either(REGIME, M5).holds,
        ),
        requires=[LINE_CLEAR_GIVEN],
        post=sender,
    ),
)

EXCUSED = Assurance(
    "excused",
    Text(
        "a time with nothing to report, or no means to",
        "un periodo senza nulla da segnalare, o senza modo di farlo",
    ),
    post="crew",
    given_by=[
        Trigger(
            Text(
                "the waiting train sees the signal or the letter A lit, or has no telephone",
                "il treno fermo vede il segnale aperto o la lettera A accesa, o è senza telefono",
            ),
            lambda m: (
                bool(m.after.memory.standing)
                and (m.after.failed("telephone") or not post(m).dark(m.after))
            ),
        ),
        LETS_GO,
    ],
    lasts_while=[STANDING],
    renewed=False,
)
REPORT_AT_ONCE = rule(
    "report-at-once",
    "3.3 a",
    MINOR,
    Text(
        "Dark letter A not reported at once under telephone block",
        "Lettera A spenta non segnalata subito in blocco telefonico",
    ),
    Text(
        "With an M.5 in hand there is no train ahead to wait for, so a dark letter is a fault. "
        "Call the DM at once.",
        "Con l'M.5 in mano non c'è un treno da attendere, quindi la lettera spenta è un guasto. "
        "Chiama subito il DM.",
    ),
    When(
        FIRST_CALL.where(
            Text(
                "a guard with an M.5 first reports the dark letter A",
                "un capotreno con M.5 segnala per la prima volta la lettera A spenta",
            ),
            STANDS_WITH_M5.holds,
        ).about(standing_train),
        forbids=[THREE_MINUTES_UP],
        unless=[EXCUSED, ORDERED_PAST],
        assumed=True,
    ),
)

_DM_UNSEALS = in_section("b", UNSEALS).where(
    Text("B's DM unseals Tl B.ca", "il DM di B spiomba il Tl B.ca"), lambda m: receiver(m) == "b"
)
UNSEALED_EARLIER = Assurance(
    "unsealed-earlier",
    Text(
        "Tl B.ca unsealed before that train stopped",
        "il Tl B.ca spiombato prima che quel treno si fermasse",
    ),
    post="b",
    given_by=[
        _DM_UNSEALS.where(
            Text(
                "B's DM unseals it with no such train at the PBI",
                "il DM di B lo spiomba senza un tale treno al PBI",
            ),
            lambda m: not STANDS_WITH_M5.holds(m),
        )
    ],
    lasts_while=[
        Fact(Text("the key unsealed", "il tasto spiombato"), lambda m: key("b") in m.state.unsealed)
    ],
)
NO_UNSEALING = rule(
    "no-unsealing",
    "3.3 a",
    SERIOUS,
    Text(
        "Tl B.ca unsealed for a train under telephone block",
        "Tl B.ca spiombato per un treno in blocco telefonico",
    ),
    Text(
        "Leave the key sealed. The train has line clear already: authorise it on its M.5.",
        "Lascia piombato il tasto. Il treno ha già la via libera: autorizzalo come da M.5.",
    ),
    When(
        any_of(
            _DM_UNSEALS,
            writes(
                Text(
                    "B's attendant is authorised to unseal", "si autorizza l'A.G. di B a spiombare"
                ),
                "b.authorise-unsealing",
            ),
            moves(
                Text("a key unsealed earlier is turned", "si aziona il tasto già spiombato"),
                key("b"),
                "turned",
            ).about(lambda m: UNSEALED_EARLIER.held(m.knew, "b") is not None),
        ),
        forbids=[STANDS_WITH_M5],
    ),
)

_FINDS_DARK = any_of(
    AUTHORISES.where(
        Text("a train is authorised on its M.5", "si autorizza un treno come da M.5"),
        lambda m: m.writes("authorise-on-m5") or M5.holds(m),
    ),
    ARRIVES.where(
        Text(
            "a train arrives on its guard's orders",
            "giunge un treno con le prescrizioni del capotreno",
        ),
        lambda m: any(train.at_sight and train.number == m.subject for train in line(m).trains),
    ),
).about(lambda _: True)
EXEMPTION_PROPOSED = Assurance(
    "exemption-proposed",
    Text(
        "the receiving DM's request for the exemption", "la richiesta di esonero del DM che riceve"
    ),
    post=sender,
    given_by=[
        does(
            Text("that DM asks for telephone block", "quel DM chiede il blocco telefonico"),
            "propose-telephone-block",
        )
    ],
    ends_on=[TELEPHONE_BLOCK_ENDS],
    lasts_while=[NOT_EXEMPTING],
)
FOUND_DARK = Assurance(
    "found-dark",
    Text("a train that found the letter A dark", "un treno che ha trovato la lettera A spenta"),
    post=receiver,
    given_by=[_FINDS_DARK],
    ends_on=[TELEPHONE_BLOCK_ENDS],
    lasts_while=[NOT_EXEMPTING],
)
EXEMPTION_DUE = Duty(
    "exemption-due",
    Text(
        "telephone block with exemption still to be set up",
        "il blocco telefonico con esonero ancora da istituire",
    ),
    post=receiver,
    owed_on=[_FINDS_DARK],
    discharged_by=[EXEMPTION_BEGINS],
    lasts_while=[NOT_EXEMPTING, Either(DARK, TELEPHONE_DEAD)],
)


def _let_go(m: PbiMoment) -> bool:
    return shows_clear(m.state, STARTER) or PAST_THE_STARTER.about(next_train).holds(m)


ALREADY_LET_GO = Assurance(
    "already-let-go",
    Text(
        "a train given its signal or its order before that was known",
        "un treno che aveva già il segnale o la prescrizione di partenza",
    ),
    post=sender,
    given_by=[_FINDS_DARK],
    provided=[Fact(Text("a departure already given", "una partenza già concessa"), _let_go)],
    ends_on=[DEPARTS],
)


def _answerable(m: PbiMoment) -> str:
    """The receiving DM answers for a missing exemption until the sending DM is asked."""
    return sender(m) if EXEMPTION_PROPOSED.holds(m) else receiver(m)


EXEMPT_FOLLOWING = rule(
    "exempt-following",
    "3.3 a, §3.4 c",
    SERIOUS,
    Text(
        "Following train sent without the exemption",
        "Treno successivo inoltrato senza esonero",
    ),
    Text(
        "Once a train has found the letter dark under telephone block, or has come in on its "
        "guard's orders, those that follow must be exempt. The receiving DM asks for it, and the "
        "sending DM confirms by message.",
        "Dopo che un treno ha trovato la lettera spenta in blocco telefonico, o è giunto con le "
        "prescrizioni del capotreno, i successivi vanno esonerati. Il DM che riceve prende "
        "accordi e quello che inoltra conferma con dispaccio.",
    ),
    When(
        SENDS_BY_TELEPHONE,
        forbids=[EXEMPTION_DUE],
        post=_answerable,
    ),
    # §3.4 c asks for telephone block "se possibile", which it is while the stations can talk.
    When(
        SENDS_TRAIN.where(
            Text(
                "a train leaves with no telephone block", "un treno parte senza blocco telefonico"
            ),
            lambda m: not REGIME.holds(m),
        ),
        forbids=[EXEMPTION_DUE],
        unless=[ALREADY_LET_GO],
        post=_answerable,
        assumed=True,
    ),
)

_GIVES_OWN_ORDERS = writes(
    Text(
        "the guard gives the driver orders unasked",
        "il capotreno pratica d'iniziativa le prescrizioni",
    ),
    "guard-orders",
)
WAIT_20_MINUTES = rule(
    "wait-20-minutes",
    "3.4",
    DANGEROUS,
    Text(
        "Guard's own orders given too soon, or with the DM in reach",
        "Prescrizioni d'iniziativa praticate troppo presto o con il DM raggiungibile",
    ),
    Text(
        "Your own orders are the last resort: only when the DM cannot be reached, and 20 minutes "
        "after the stop.",
        "Le prescrizioni d'iniziativa sono l'ultima risorsa: solo se non puoi comunicare con il "
        "DM, e trascorsi 20 minuti dalla fermata.",
    ),
    When(
        _GIVES_OWN_ORDERS,
        requires=[
            Fact(
                Text("20 minutes gone since the stop", "20 minuti trascorsi dalla fermata"),
                lambda m: not m.state.running(TWENTY_MINUTES),
            ),
            Either(DARK, HELD),
            Either(TELEPHONE_DEAD, NO_ANSWER),
        ],
    ),
    When(
        _GIVES_OWN_ORDERS,
        requires=[
            Fact(
                Text(
                    "a call tried in the last 3 minutes",
                    "una chiamata tentata negli ultimi 3 minuti",
                ),
                lambda m: (call := NO_ANSWER.held(m.knew)) and m.time - call.since <= FRESH_CALL_MS,
            )
        ],
        unless=[TELEPHONE_DEAD],
        assumed=True,
    ),
)
