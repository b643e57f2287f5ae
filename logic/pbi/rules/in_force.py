"""What several articles rest on: the regime in force, the open M.45s and each train's orders."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.equipment.block import STARTER, free, shows_clear
from logic.pbi.equipment.line import PLATFORM, Train
from logic.pbi.equipment.post import unproved
from logic.pbi.forms.works import PARAGRAPHS
from logic.pbi.rules.terms import (
    DEPARTS,
    SENDS_TRAIN,
    PbiMoment,
    line,
    next_train,
    sender,
    standing_train,
    train_named,
)
from logic.procedure.assurances import Assurance, Stages, Transition
from logic.procedure.ledger import Ledger
from logic.procedure.terms import Either, Fact, Test, Trigger, any_of, does

# §3.3: the regime changes "dopo passaggio treno", and that train may have yet to leave.
REGIME_MESSAGES = ("telephone-block", "telephone-block-exempt", "end-telephone-block")


def _yet_to_leave(m: PbiMoment) -> bool:
    train = line(m).find(m.train)
    return bool(train and train.place == PLATFORM and train.number != line(m).last_sent)


_REGIME_MESSAGE = does(
    Text("a message changes the regime", "un dispaccio cambia il regime"), REGIME_MESSAGES
)
CHANGE_DEFERRED = Assurance(
    "change-deferred",
    Text("a change of regime after a waiting train", "un cambio di regime dopo un treno in attesa"),
    post=sender,
    given_by=[
        _REGIME_MESSAGE.where(
            Text("its message names that train", "il dispaccio indica quel treno"), _yet_to_leave
        ).about(train_named)
    ],
    ends_on=[_REGIME_MESSAGE, SENDS_TRAIN],
    detail=lambda m: m.event.name,
)


def _takes_effect(message: str, text: Text) -> Trigger:
    def deferred(m: PbiMoment) -> bool:
        change = CHANGE_DEFERRED.held(m.knew, m.train)
        return change is not None and change.detail == message

    at_once = does(text, message).where(text, lambda m: not _yet_to_leave(m))
    return any_of(at_once, DEPARTS.where(text, deferred), text=text)


OBEYING_BEGINS = _takes_effect(
    "telephone-block",
    Text("telephone block begins with no exemption", "inizia il blocco telefonico senza esonero"),
)
EXEMPTION_BEGINS = _takes_effect(
    "telephone-block-exempt",
    Text("telephone block begins with exemption", "inizia il blocco telefonico con esonero"),
)
TELEPHONE_BLOCK_ENDS = _takes_effect(
    "end-telephone-block", Text("telephone block ends", "cessa il blocco telefonico")
)
REGIME = Stages(
    "regime",
    Text("telephone block in force", "il blocco telefonico in atto"),
    post=sender,
    stages={
        "obey": Text("telephone block with no exemption", "il blocco telefonico senza esonero"),
        "exempt": Text("telephone block with exemption", "il blocco telefonico con esonero"),
    },
    transitions=[
        Transition(["", "exempt"], OBEYING_BEGINS, "obey"),
        Transition(["", "obey"], EXEMPTION_BEGINS, "exempt"),
        Transition(["obey", "exempt"], TELEPHONE_BLOCK_ENDS, ""),
    ],
)
SENDS_BY_TELEPHONE = SENDS_TRAIN.where(
    Text("a train leaves under telephone block", "un treno parte in blocco telefonico"),
    REGIME.holds,
)
EXEMPTING = REGIME.at("exempt")
NOT_EXEMPTING = Fact(
    Text("no exemption in force", "nessun esonero in atto"), lambda m: not EXEMPTING.holds(m)
)

# §4.2: the stages of an M.45. Its subject is the kind of works: block, crossings or points.
UNSIGNED, UNDER_WAY = ("presented", "returned"), ("signed", "done", "handed-back")


def works_at(known: Ledger, *stages: str) -> list[str]:
    """The works at these stages, in the order in which they reached them."""
    return [works.about for works in WORKS.all(known) if works.detail in stages]


def form_to_sign(m: PbiMoment) -> list[str]:
    return works_at(m.knew, *UNSIGNED)[-1:]


def _works_ended(m: PbiMoment) -> list[str]:
    return (works_at(m.knew, "done") or works_at(m.knew, "signed"))[:1]


HANDS_IN_M45 = does(
    Text("the M.45 is handed in", "si consegna l'M.45"), [f"issue-m45-{w}" for w in PARAGRAPHS]
).about(lambda m: m.event.name.removeprefix("issue-m45-"))
SIGNS_M45 = does(
    Text("the M.45 is countersigned", "si controfirma l'M.45"), "countersign-m45"
).about(form_to_sign)
SIGNS_M45A = does(
    Text("the M.45a is countersigned", "si controfirma l'M.45a"), "countersign-m45a"
).about(lambda m: works_at(m.knew, "handed-back")[:1])
_RETURNS_M45 = does(Text("the M.45 is handed back", "si restituisce l'M.45"), "return-m45")
_JOB_DONE = does(Text("the job is finished", "termina il lavoro"), "works-done")
_HANDS_IN_M45A = does(Text("the M.45a is handed in", "si consegna l'M.45a"), "issue-m45a")
WORKS = Stages(
    "works",
    Text("an open M.45", "un M.45 aperto"),
    post=sender,
    stages={
        "presented": Text("an M.45 waiting to be signed", "un M.45 da controfirmare"),
        "returned": Text("an M.45 handed back unsigned", "un M.45 restituito senza firma"),
        "signed": Text("works under way", "lavori in corso"),
        "done": Text("works finished, with no M.45a yet", "lavori finiti, ancora senza M.45a"),
        "handed-back": Text("an M.45a waiting to be signed", "un M.45a da controfirmare"),
    },
    transitions=[
        Transition(["", *UNSIGNED], HANDS_IN_M45, "presented"),
        Transition(["presented"], _RETURNS_M45.about(form_to_sign), "returned"),
        Transition(UNSIGNED, SIGNS_M45, "signed"),
        Transition(["signed"], _JOB_DONE, "done"),
        Transition(["signed", "done"], _HANDS_IN_M45A.about(_works_ended), "handed-back"),
        Transition(["handed-back"], SIGNS_M45A, ""),
    ],
)
WORKS_PLANNED = Assurance(
    "works-planned",
    Text("works that are due", "lavori previsti"),
    post="maintainer",
    given_by=[
        does(
            Text("works are announced", "si annunciano dei lavori"),
            [f"plan-{works}-works" for works in PARAGRAPHS],
        ).about(lambda m: m.event.name.split("-")[1])
    ],
    ends_on=[HANDS_IN_M45],
)


def _under_way(works: str, text: Text) -> Fact:
    return Fact(text, lambda m: WORKS.stage(m.knew, works) in UNDER_WAY)


BLOCK_WORKS = _under_way("block", Text("works under way on the block", "lavori in corso al blocco"))
CROSSING_WORKS = _under_way(
    "crossings", Text("works under way on the crossings", "lavori in corso ai PL")
)
POINTS_WORKS = _under_way(
    "points", Text("works under way on the points", "lavori in corso ai deviatoi")
)


def block_works_due(m: PbiMoment) -> bool:
    return bool(WORKS.held(m.knew, "block") or WORKS_PLANNED.held(m.knew, "block"))


# The orders that a train takes from A. Each is named after the action that gives it.
NEEDED = "needed"
WITHDRAWS_M5 = does(Text("the M.5 is withdrawn", "si ritira l'M.5"), "withdraw-m5").about(
    train_named
)
WITHDRAWS_M40 = does(Text("the M.40 is withdrawn", "si ritira l'M.40"), "withdraw-m40").about(
    train_named
)
ON_THE_LINE = Fact(
    Text("the train yet to arrive", "il treno non ancora giunto"), lambda m: line(m).find(m.subject)
)
_CALLED_FOR: dict[str, Test] = {
    "warn-to-pbi": lambda m: not REGIME.holds(m) and not free(m.state, "a"),
    "warn-to-station": REGIME.holds,
    "order-at-sight": lambda m: EXEMPTING.holds(m) or "crossings" in unproved(m.state),
    "order-for-works": block_works_due,
    "order-departure": lambda m: (
        not (shows_clear(m.state, STARTER) if m.drives("depart") else free(m.state, "a"))
    ),
}


def _order(name: str, text: Text, withdrawn: Trigger) -> Assurance:
    given = does(Text("it is handed to the train", "la si consegna al treno"), name)
    return Assurance(
        name,
        text,
        post="crew",
        given_by=[given.about(next_train)],
        ends_on=[withdrawn],
        lasts_while=[ON_THE_LINE],
        detail=lambda m: NEEDED if name in _CALLED_FOR and _CALLED_FOR[name](m) else "",
    )


def needless(order: Assurance) -> Fact:
    """Nothing called for the order when it was given, and nothing does as the train leaves."""

    def test(m: PbiMoment) -> bool:
        given = order.held(m.knew, m.subject)
        return bool(given and given.detail != NEEDED and not _CALLED_FOR[order.name](m))

    return Fact(Text("{t}, given needlessly", "{t}, senza necessità").fill(t=order.text), test)


M5 = _order(
    "warn-to-station",
    Text(
        "the M.5 warning as far as the next open station",
        "l'avviso con M.5 fino alla successiva stazione abilitata",
    ),
    WITHDRAWS_M5,
)
EXEMPT = _order(
    "exempt", Text("order no. 1 of the M.5", "la prescrizione n° 1 dell'M.5"), WITHDRAWS_M5
)
WARNED_TO_PBI = _order(
    "warn-to-pbi", Text("the warning as far as the PBI", "l'avviso fino al PBI"), WITHDRAWS_M40
)
AT_SIGHT = _order(
    "order-at-sight",
    Text("the order to run at sight at the crossings", "la prescrizione di marcia a vista sui PL"),
    WITHDRAWS_M40,
)
PAST_THE_FAULT = _order(
    "order-past-signal",
    Text("the order to pass the failed PBI", "la prescrizione di superare il PBI guasto"),
    WITHDRAWS_M40,
)
PAST_THE_WORKS = _order(
    "order-for-works",
    Text("the order to pass the PBI under works", "la prescrizione di superare il PBI per lavori"),
    WITHDRAWS_M40,
)
PAST_THE_STARTER = _order(
    "order-departure",
    Text(
        "the order to leave with the starter at danger", "la prescrizione di partire a via impedita"
    ),
    WITHDRAWS_M40,
)
ON_THE_M5 = (M5, EXEMPT)
ON_THE_M40 = (WARNED_TO_PBI, AT_SIGHT, PAST_THE_FAULT, PAST_THE_WORKS, PAST_THE_STARTER)
ORDERED_PAST = Either(EXEMPT, PAST_THE_FAULT, PAST_THE_WORKS)
STANDS_WITH_M5 = M5.about(
    standing_train, Text("a train with an M.5 at the PBI", "un treno con M.5 fermo al PBI")
)


def orders_of(known: Ledger, train: Train | None) -> frozenset[str]:
    orders = (*ON_THE_M5, *ON_THE_M40)
    return frozenset(order.name for order in orders if train and order.held(known, train.number))
