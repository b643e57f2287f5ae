"""§3 and §4: what each message asserts, and what belongs in its blanks."""

from __future__ import annotations

from collections.abc import Sequence

from logic.core.events import Act
from logic.language.text import Text
from logic.pbi.equipment.block import free
from logic.pbi.equipment.line import PLATFORM
from logic.pbi.forms.actions import last_from_open_station
from logic.pbi.rules.in_force import (
    CHANGE_DEFERRED,
    ON_THE_M5,
    ON_THE_M40,
    POINTS_WORKS,
    REGIME,
    STANDS_WITH_M5,
    UNSIGNED,
    WORKS,
    works_at,
)
from logic.pbi.rules.passing import HELD
from logic.pbi.rules.releasing import (
    ATTENDANT_BARRED,
    DM_BARRED,
    KEY_TO_WORK,
    REPORT_AWAITED,
    RESEALED,
    SEALED,
)
from logic.pbi.rules.terms import (
    NO_TRAIN_BEYOND,
    SECOND_SHOWS_FREE,
    PbiMoment,
    at_either_end,
    end_named,
    layout,
    line,
    rule,
    sender,
    train_named,
)
from logic.pbi.rules.working import DEVICE_ON, LETTER_WORKS, works_annotated
from logic.procedure.assurances import Assurance
from logic.procedure.rulebook import DANGEROUS, When
from logic.procedure.statements import Statement, Truth
from logic.procedure.terms import TRUTHFUL, Either, Fact, Term, Trigger, does, drives

Truths = dict[str, Truth]

TRUE_MESSAGE = rule(
    "true-message",
    "3.1, §3.2, §3.3",
    DANGEROUS,
    Text("A message that was not true", "Dispaccio non conforme al vero"),
    Text(
        "A message, an order or a form is all that the other post has to go by. Send it only when "
        "it is so, with the right train, PBI, place and time.",
        "Un dispaccio, una prescrizione o un modulo è tutto ciò su cui l'altro posto può basarsi. "
        "Trasmettilo solo se è così, con il treno, il PBI, la località e l'ora giusti.",
    ),
    When(
        Trigger(
            Text(
                "a message, an order or a form is given",
                "si dà un dispaccio, una prescrizione o un modulo",
            ),
            lambda m: isinstance(m.event, Act),
        ),
        requires=[TRUTHFUL],
    ),
    # §3.2 b: the report also gives "l'esito dell'operazione", on which the DM lets a train go.
    When(
        does(
            Text("the attendant reports the outcome", "l'A.G. comunica l'esito dell'operazione"),
            at_either_end("report-resealed"),
        ).about(end_named),
        forbids=[KEY_TO_WORK],
    ),
)


def _waiting(m: PbiMoment) -> tuple[str, ...]:
    return tuple(train.number for train in line(m).at(PLATFORM))


def _a_waiting_train(m: PbiMoment) -> Truths:
    """With none at the platform, the message may be for any train that is still to come."""
    return {"train": _waiting(m) or ""}


AUTHORISATION = Statement(["authorise", "authorise-after-release"], says=[NO_TRAIN_BEYOND])
AUTHORISATION_ON_M5 = Statement(["authorise-on-m5"], says=[NO_TRAIN_BEYOND, STANDS_WITH_M5])
HOLD = Statement(["confirm-hold"], says=[HELD])
SECTION_FREE = Statement(["confirm-free"], says=[SECOND_SHOWS_FREE])
SECTION_OCCUPIED = Statement(
    ["report-occupied"],
    says=[
        Fact(
            Text("section PBI–B showing occupied", "la sezione PBI–B indicata occupata"),
            lambda m: not free(m.state, "b"),
        )
    ],
)
ARRIVAL = Statement(
    ["confirm-arrival"],
    says=[
        Fact(
            Text("the train having arrived at B", "il treno giunto a B"),
            lambda m: (
                line(m).last_has_arrived and (line(m).last_sent or m.subject not in _waiting(m))
            ),
        )
    ],
)


def _leaves_open_station(m: PbiMoment) -> bool:
    """A train has left the open station by the time that it appears at a switched-out A."""
    return not line(m).find(m.train) if layout(m).switched_out("a") else m.drives("depart")


_LEAVES = Text(
    "a train leaves the last open station", "un treno parte dall'ultima stazione abilitata"
)
LEFT = Assurance(
    "left",
    Text("a train's time of leaving", "l'ora di partenza di un treno"),
    post=sender,
    given_by=[
        drives(_LEAVES, ["offer", "depart"]).where(_LEAVES, _leaves_open_station).about(train_named)
    ],
    lasts_while=[
        Fact(
            Text(
                "the train yet to arrive, or the last one sent",
                "il treno non ancora giunto, o l'ultimo inviato",
            ),
            lambda m: line(m).find(m.subject) or line(m).last_sent == m.subject,
        )
    ],
)


def _time_of_leaving(m: PbiMoment) -> Truths:
    left = LEFT.held(m.knew, last_from_open_station(layout(m), line(m)))
    return {"left": left.since} if left else {}


LAST_TRAIN = Statement(
    ["last-train"],
    says=[
        Fact(
            Text("a train that has left", "un treno già partito"),
            lambda m: LEFT.holds(m) or m.subject not in _waiting(m),
        )
    ],
    blanks=_time_of_leaving,
)


def _time_of_resealing(m: PbiMoment, end: str) -> Truths:
    resealed = RESEALED.held(m.knew, end)
    return {"time": resealed.since} if resealed else {}


ATTENDANTS_RESEALING = Statement(
    at_either_end("report-resealed"),
    says=[
        SEALED.about(end_named),
        Either(
            RESEALED,
            Fact(
                Text(
                    "a section that freed itself after the DM's authority",
                    "una sezione liberatasi da sé dopo l'autorizzazione del DM",
                ),
                lambda m: REPORT_AWAITED.holds(m) and free(m.state, m.subject),
            ),
        ).about(end_named),
    ],
    blanks=lambda m: _time_of_resealing(m, end_named(m)),
)
# A DM who is not at B knows of its seal only what the attendant has reported.
_SEALED_AS_KNOWN = Fact(
    SEALED.text,
    lambda m: SEALED.holds(m) or (layout(m).switched_out("b") and not REPORT_AWAITED.holds(m)),
).about(lambda _: "b")


def _advice_of_resealing(action: str, awaited: Assurance) -> Statement:
    """It also ends a release that was announced and proved unnecessary."""
    return Statement(
        [action],
        says=[_SEALED_AS_KNOWN, Either(RESEALED.about(lambda _: "b"), awaited)],
        blanks=lambda m: _time_of_resealing(m, "b"),
    )


RESEALING_TO_DM = _advice_of_resealing("advise-resealed", DM_BARRED)
RESEALING_TO_ATTENDANT = _advice_of_resealing("advise-attendant-resealed", ATTENDANT_BARRED)


def _after_which_train(m: PbiMoment) -> Truths:
    """Before the shift's first train, the panel cannot know which was the last."""
    return {"train": (line(m).last_sent, *_waiting(m)) if line(m).last_sent else ""}


def _before_the_shift(m: PbiMoment) -> bool:
    """The message names a train of the shift before, whose regime the panel cannot know."""
    return bool(m.subject) and not line(m).last_sent and m.subject not in _waiting(m)


TELEPHONE_BLOCK = Statement(
    ["telephone-block", "telephone-block-exempt"], blanks=_after_which_train
)
BLOCK_RESTORED = Statement(
    ["end-telephone-block"],
    says=[
        Fact(
            REGIME.text,
            lambda m: REGIME.holds(m) or CHANGE_DEFERRED.all(m.knew) or _before_the_shift(m),
        )
    ],
    blanks=_after_which_train,
)
LINE_CLEAR_REQUEST = Statement(["ask-line-clear"], blanks=_a_waiting_train)
LINE_CLEAR = Statement(
    ["give-line-clear"],
    says=[
        Fact(
            Text("every train sent having arrived at B", "tutti i treni inviati giunti a B"),
            lambda m: line(m).empty,
        )
    ],
    blanks=_a_waiting_train,
)


def _withdrawal(action: str, orders: Sequence[Assurance]) -> Statement:
    def holders(m: PbiMoment) -> Truths:
        return {"train": tuple(n for n in _waiting(m) if any(o.held(m.knew, n) for o in orders))}

    return Statement([action], blanks=holders)


M5_WITHDRAWN = _withdrawal("withdraw-m5", ON_THE_M5)
M40_WITHDRAWN = _withdrawal("withdraw-m40", ON_THE_M40)


def _form(action: str, *stages: str) -> Statement:
    """There is something for this form, or this signature, to open or close."""
    return Statement(
        [action], says=[Fact(WORKS.stages[stages[0]], lambda m: works_at(m.knew, *stages))]
    )


M45_SIGNED = _form("countersign-m45", *UNSIGNED)
WORKS_OVER = _form("issue-m45a", "signed", "done", "handed-back")
M45A_SIGNED = _form("countersign-m45a", "handed-back")


def _once_handed_in(fact: Fact) -> Term:
    """The maintainer may fill the form in first: it asserts nothing until the DM has it."""
    return Fact(fact.text, lambda m: fact.holds(m) or not WORKS.holds(m)).about(works_annotated)


SIGNAL_HELD = Statement(
    ["annotate-crossings", "annotate-points"],
    says=[_once_handed_in(DEVICE_ON), _once_handed_in(LETTER_WORKS)],
)
USE_OF_POINTS = Statement(
    ["ask-points", "grant-points"], says=[POINTS_WORKS], blanks=_a_waiting_train
)
