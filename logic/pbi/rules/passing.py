"""§2.3 and §3.1: passing the signal at danger, and the guard's call to the DM."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.equipment.block import STARTER, shows_clear
from logic.pbi.equipment.line import THREE_MINUTES
from logic.pbi.rules.in_force import (
    AT_SIGHT,
    EXEMPT,
    ON_THE_LINE,
    ORDERED_PAST,
    PAST_THE_FAULT,
    PAST_THE_STARTER,
    PAST_THE_WORKS,
    STANDS_WITH_M5,
    WITHDRAWS_M40,
)
from logic.pbi.rules.terms import (
    ARRIVES,
    AUTHORISATIONS,
    DARK,
    PASSES,
    SENDS_TRAIN,
    STANDING,
    TELEPHONE_DEAD,
    PbiMoment,
    layout,
    post,
    receiver,
    rule,
    train_named,
)
from logic.procedure.assurances import Assurance, Duty
from logic.procedure.rulebook import DANGEROUS, MINOR, SERIOUS, When
from logic.procedure.terms import Either, Fact, Test, any_of, does

CALLS = does(Text("the guard calls the DM", "il capotreno chiama il DM"), "call-dm")
REACHES_DM = CALLS.where(
    Text("the guard reaches the DM", "il capotreno parla con il DM"),
    lambda m: not TELEPHONE_DEAD.holds(m),
)
HOLDS = does(Text("the DM holds the train", "il DM vincola il treno"), "hold-train")
LETS_GO = does(Text("the DM lifts the hold", "il DM svincola il treno"), "release-train")
_PROLONGS = does(
    Text("the DM tells the train to wait", "il DM ordina di prolungare la sosta"), "prolong-stop"
)
_DM_PERMITS = does(Text("the DM authorises the train", "il DM autorizza il treno"), AUTHORISATIONS)
_GUARD_PERMITS = does(
    Text("the guard gives the orders of §3.4", "il capotreno pratica le prescrizioni del §3.4"),
    "guard-orders",
)

PERMITTED = Assurance(
    "permitted",
    Text("a written order to pass this signal", "un ordine scritto di superare questo segnale"),
    post="crew",
    given_by=[_DM_PERMITS, _GUARD_PERMITS],
    ends_on=[HOLDS, _PROLONGS],
    lasts_while=[STANDING],
    detail=lambda m: m.post,
)
HELD = Assurance(
    "held",
    Text("the train held for the DM's go-ahead", "il treno vincolato al benestare del DM"),
    post="crew",
    given_by=[HOLDS],
    ends_on=[LETS_GO, _DM_PERMITS, _GUARD_PERMITS],
    lasts_while=[STANDING],
)
REPORTED = Assurance(
    "reported",
    Text("the train announced from the PBI", "il treno annunciatosi dal PBI"),
    post=receiver,
    given_by=[REACHES_DM],
    ends_on=[LETS_GO],
    lasts_while=[STANDING],
)
NO_ANSWER = Assurance(
    "no-answer",
    Text("a call that found the telephone dead", "una chiamata rimasta senza risposta"),
    post="crew",
    given_by=[CALLS],
    provided=[TELEPHONE_DEAD],
    lasts_while=[STANDING],
)
TOLD_TO_WAIT = Assurance(
    "told-to-wait",
    Text("the order to prolong the stop", "l'ordine di prolungare la sosta"),
    post="crew",
    given_by=[_PROLONGS],
    lasts_while=[STANDING],
)

DEPARTURE_WITHDRAWN = Assurance(
    "departure-withdrawn",
    Text("the train's M.40 withdrawn", "l'M.40 del treno ritirato"),
    post="crew",
    given_by=[WITHDRAWS_M40],
    ends_on=[SENDS_TRAIN],
)
WRITTEN_ORDER = rule(
    "written-order",
    "2.3",
    DANGEROUS,
    Text(
        "Signal passed at danger with no lit letter A and no written order",
        "Segnale superato a via impedita senza lettera A accesa né ordine scritto",
    ),
    Text(
        "The Ns plate means just this: with the letter dark nothing says that the section is "
        "free. Wait for the signal, the letter or a written order.",
        "La tabella Ns dice proprio questo: a lettera spenta nulla garantisce che la sezione sia "
        "libera. Attendi il segnale, la lettera o un ordine scritto.",
    ),
    When(
        PASSES.where(
            Text(
                "a train passes the PBI with the letter A dark",
                "un treno supera il PBI con la lettera A spenta",
            ),
            DARK.holds,
        ),
        requires=[Either(PERMITTED, ORDERED_PAST)],
        post="crew",
    ),
    # The letter leaves this order to the IESBE: a train that leaves by order is taken to have it.
    When(
        SENDS_TRAIN.where(
            Text(
                "a train passes A's starter at danger",
                "un treno supera a via impedita il segnale di partenza di A",
            ),
            lambda m: not shows_clear(m.state, STARTER),
        ),
        forbids=[DEPARTURE_WITHDRAWN],
        unless=[PAST_THE_STARTER],
        post="crew",
        assumed=True,
    ),
)


def _at_danger(m: PbiMoment) -> bool:
    """The signal binds this train, and shows danger or is to be taken so (§4.2.1)."""
    return PAST_THE_WORKS.holds(m) or not (post(m).clear(m.state) or EXEMPT.holds(m))


STOP_FIRST = rule(
    "stop-first",
    "3.1 a, b",
    SERIOUS,
    Text(
        "Signal at danger passed without stopping", "Segnale a via impedita superato senza fermarsi"
    ),
    Text(
        "Stop at the signal even when the letter A is lit, and only then move off. Only an exempt "
        "train runs through.",
        "Fermati al segnale anche con la lettera A accesa e solo dopo riprendi la corsa. Solo il "
        "treno esonerato non si ferma.",
    ),
    When(
        PASSES.where(
            Text(
                "a train passes the PBI at danger on the letter A or an order",
                "un treno supera il PBI a via impedita con lettera A accesa o con prescrizione",
            ),
            lambda m: _at_danger(m) and (not DARK.holds(m) or ORDERED_PAST.holds(m)),
        ),
        requires=[STANDING],
        unless=[EXEMPT],
        post="crew",
    ),
)

_RUNS_ON = any_of(
    does(Text("the train runs on at speed", "il treno prosegue in velocità"), "run-on").about(
        train_named
    ),
    ARRIVES,
)


def _caution(action: str, hazard: str, text: Text, when: Text, due: Test) -> Duty:
    """What the driver owes beyond the signal. It is named after the action that discharges it."""
    observed = does(Text("the driver observes it", "il macchinista vi provvede"), action)
    return Duty(
        action,
        text,
        post="crew",
        owed_on=[PASSES.where(when, lambda m: layout(m).has(hazard) and due(m))],
        discharged_by=[observed.about(train_named), _RUNS_ON],
        lasts_while=[ON_THE_LINE],
    )


def _as_flashing(m: PbiMoment) -> bool:
    ordered = Either(PERMITTED, PAST_THE_FAULT, PAST_THE_WORKS).holds(m)
    return _at_danger(m) and (ordered or post(m).letter(m.state) != "on")


POINTS_TO_CHECK = _caution(
    "check-points",
    "points",
    Text("the points still to be checked", "i deviatoi ancora da accertare"),
    Text(
        "a train passes the PBI at danger on an order, or with the letter A not steady",
        "un treno supera il PBI a via impedita con prescrizione, o senza la lettera A fissa",
    ),
    _as_flashing,
)
CHECK_POINTS = rule(
    "check-points",
    "3.1 b",
    DANGEROUS,
    Text(
        "Points taken without stopping to check them",
        "Deviatoi impegnati senza fermarsi ad accertarli",
    ),
    Text(
        "A flashing A vouches for the block, not for the points. Stop short of each set, see that "
        "it lies for the straight route, and cross at 30 km/h at most.",
        "La A lampeggiante garantisce il blocco, non i deviatoi. Fermati prima di ciascuno, "
        "accertalo disposto per il corretto tracciato e superalo a non più di 30 km/h.",
    ),
    When(_RUNS_ON, forbids=[POINTS_TO_CHECK], post="crew"),
)

CROSSINGS_TO_TAKE = _caution(
    "cross-at-sight",
    "crossings",
    Text("the crossings still to be taken at sight", "i PL ancora da impegnare con marcia a vista"),
    Text(
        "a train passes the PBI at danger, or with an order to run at sight",
        "un treno supera il PBI a via impedita, o con prescrizione di marcia a vista",
    ),
    lambda m: _at_danger(m) or AT_SIGHT.holds(m),
)
CROSSINGS_AT_SIGHT = rule(
    "crossings-at-sight",
    "3.1 a, b",
    DANGEROUS,
    Text("Level crossings not taken at sight", "PL impegnati senza marcia a vista"),
    Text(
        "A signal at danger does not prove its crossings closed, whatever the letter A shows. "
        "Take each of them at sight.",
        "Un segnale a via impedita non garantisce la chiusura dei suoi PL, anche con la "
        "lettera A accesa. Impegnali tutti con marcia a vista specifica.",
    ),
    When(_RUNS_ON, forbids=[CROSSINGS_TO_TAKE], post="crew"),
)
CAUTIONS = (POINTS_TO_CHECK, CROSSINGS_TO_TAKE)

FIRST_CALL = CALLS.where(
    Text(
        "the guard first reports the dark letter A",
        "il capotreno segnala per la prima volta la lettera A spenta",
    ),
    lambda m: DARK.holds(m) and not Either(REPORTED, HELD, NO_ANSWER).holds(m),
)
THREE_MINUTES_UP = Fact(
    Text("3 minutes gone since the stop", "3 minuti trascorsi dalla fermata"),
    lambda m: not m.state.running(THREE_MINUTES),
)
WAIT_3_MINUTES = rule(
    "wait-3-minutes",
    "3.1 c",
    MINOR,
    Text("DM called before 3 minutes were up", "DM chiamato prima dei 3 minuti"),
    Text(
        "Wait 3 minutes from the stop before you call. Most often a train ahead is about to clear "
        "the section.",
        "Prima di chiamare attendi 3 minuti dalla fermata. Il più delle volte il treno che "
        "precede sta per liberare la sezione.",
    ),
    When(FIRST_CALL, requires=[THREE_MINUTES_UP], unless=[STANDS_WITH_M5]),
)
