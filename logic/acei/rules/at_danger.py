"""Points 9 and 10: a train is received, or sent off, with its signal at danger."""

from __future__ import annotations

from collections.abc import Callable

from logic.acei.equipment import signals
from logic.acei.equipment.layout import ASSISTANT, DRIVER, AceiState, Itinerary, at_signal
from logic.acei.equipment.symptoms import causes
from logic.acei.equipment.trains import at_danger, called_on, traffic
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import GIVE_M40, HAND_SIGNAL
from logic.acei.rules import terms as t
from logic.acei.rules.faults import (
    CHECK_IS_RECENT,
    FOUND_CLEAR,
    ROUTE_CHECKED,
    abnormality,
    circuits,
    items_named,
    runs_into,
)
from logic.acei.rules.terms import AceiMoment, desk_of, rule
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import DANGEROUS, SERIOUS, When
from logic.procedure.statements import Anything, Statement, Truth
from logic.procedure.terms import TRUTHFUL, Either, Fact, Trigger, does, writes
from logic.station.traffic import find


def _checked_again(narrowed: Callable[[Trigger, Text], Trigger]) -> When:
    text = Text(
        "a train takes a route that has turned red since it was authorised",
        "un treno percorre un itinerario che risulta occupato da dopo l'autorizzazione",
    )
    goes = runs_into(narrowed(t.PASSES_SIGNAL, text), circuits, text)
    return When(goes, requires=[FOUND_CLEAR], post=ASSISTANT, assumed=True)


# The equipment refuses either for a train that is not held at such a signal.
AUTHORITY = Statement([HAND_SIGNAL, GIVE_M40], blanks=lambda m: {"train": Anything(m.train)})
CHECKS_BEFORE_CALLING = rule(
    "checks-before-calling",
    9,
    DANGEROUS,
    Text("Train called in without the checks", "Treno ricevuto a via impedita senza accertamenti"),
    Text(
        "Command the route, then check on the ground that it is clear and rightly set. The "
        "calling-on signal and your hand prove nothing.",
        "Comanda l'itinerario, poi accerta sul posto che sia sgombro e ben disposto. Il segnale "
        "di chiamata e quello di manovra non verificano nulla.",
    ),
    When(t.CALLS_IN, requires=[t.COMMANDED, ROUTE_CHECKED]),
    When(t.CALLS_IN, requires=[CHECK_IS_RECENT], assumed=True),
    _checked_again(t.arrival),
)
CHECKS_BEFORE_M40 = rule(
    "checks-before-m40",
    10,
    DANGEROUS,
    Text(
        "Train sent off at danger without the checks",
        "Treno licenziato a via impedita senza accertamenti",
    ),
    Text(
        "The M.40 tells the guard that the route is set. Command it, and check it on the ground, "
        "before you hand the form over.",
        "L'M.40 notifica al capotreno che l'itinerario è disposto. Comandalo e accertalo sul "
        "posto prima di consegnare il modulo.",
    ),
    When(t.SENDS_OFF, requires=[t.COMMANDED, ROUTE_CHECKED, CHECK_IS_RECENT], assumed=True),
    _checked_again(t.departure),
)


def _passes_at_danger(text: Text, *, home: bool) -> Trigger:
    def passes(m: AceiMoment) -> bool:
        if m.blank("by-order") != "yes":
            return False
        desk, moves = desk_of(m), traffic(desk_of(m))
        train = find(m.state, m.train)  # if none, it was offered and run in at one step
        origin = m.blank("from") or moves.origin.default
        signal = moves.signal_ahead(train) if train else moves.homes[origin]
        return (
            signal is not None
            and (signal.track in desk.lines) == home
            and not signals.clear(desk, m.state, signal)
        )

    return t.MOVES.where(text, passes)


CALLED_ON = Fact(
    Text("the calling-on signal lit", "il segnale di chiamata acceso"),
    lambda m: (train := find(m.state, m.subject)) and called_on(desk_of(m), m.state, train),
)
PASSED_AT_DANGER = rule(
    "passed-at-danger",
    9,
    DANGEROUS,
    Text(
        "Home signal passed at danger without authority",
        "Protezione a via impedita superata senza autorizzazione",
    ),
    Text(
        "Pass a home signal at danger only on the calling-on signal or a hand signal.",
        "Supera la protezione a via impedita solo col segnale di chiamata o con quello di manovra.",
    ),
    When(
        _passes_at_danger(
            Text(
                "a train passes a home signal at danger",
                "un treno supera la protezione a via impedita",
            ),
            home=True,
        ),
        requires=[Either(t.AUTHORISED, CALLED_ON)],
        post=DRIVER,
    ),
)
LEFT_WITHOUT_M40 = rule(
    "left-without-m40",
    10,
    DANGEROUS,
    Text("Starter passed at danger without an M.40", "Partenza a via impedita senza M.40"),
    Text(
        "Pass a starter at danger only once the guard has the assistant's M.40.",
        "Supera il segnale di partenza a via impedita solo quando il capotreno ha ricevuto l'M.40.",
    ),
    When(
        _passes_at_danger(
            Text(
                "a train passes a starter at danger",
                "un treno supera il segnale di partenza a via impedita",
            ),
            home=False,
        ),
        requires=[t.AUTHORISED],
        post=DRIVER,
    ),
)


def _held(m: AceiMoment) -> dict[str, str]:
    """Each train at a starter at danger, with its route."""
    held = ((at_signal(m.state, way), way) for way in at_danger(desk_of(m), m.state, arrival=False))
    return {train.number: way.name for train, way in held if train}


def _its_route(m: AceiMoment) -> str | None:
    """For a train that is not there, that of the train which the form should have named."""
    held = _held(m)
    return held.get(m.subject) or next(iter(held.values()), None)


def _causes(m: AceiMoment) -> dict[str, Text]:
    return causes(m.state, desk_of(m).ways[name]) if (name := _its_route(m.about(m.train))) else {}


def _m40_blanks(m: AceiMoment) -> dict[str, Truth]:
    waiting = sorted(_held(m), key=lambda number: number != m.train)
    return {"train": tuple(waiting), **abnormality(m, [words.it for words in _causes(m).values()])}


TRAIN_HELD = Fact(
    Text("a train at a starter at danger", "un treno a un segnale di partenza a via impedita"),
    _held,
)
DEPARTURE_SET = [term.about(_its_route) for term in t.ROUTE_SET]
M40 = Statement(
    [w.M40_ROUTE],
    says=[
        *DEPARTURE_SET,
        Fact(
            Text(
                "the abnormality that keeps this starter at danger",
                "l'anormalità che tiene questo segnale a via impedita",
            ),
            lambda m: not items_named(m) or _causes(m).keys() & items_named(m),
        ),
    ],
    blanks=_m40_blanks,
)
_NOTIFIES = Text(
    "the route and the abnormality are written on an M.40",
    "si scrivono sull'M.40 l'itinerario e l'anormalità",
)
NOTIFIES = does(_NOTIFIES, w.M40_ROUTE).about(t.named_train)
FORM_SPENT = [t.MOVES, t.for_its_train(t.CANCELS)]


def _specified(m: AceiMoment) -> str:
    """The items on the form so far. Free text stands for all that is wrong when it is written."""
    earlier = ROUTE_NOTIFIED.detail_in(m.knew, m.subject).split()
    return " ".join(sorted({*earlier, *(items_named(m) or _causes(m))}))


def specifies_all(state: AceiState, known: Ledger, way: Itinerary, train: str) -> bool:
    """A form from a shift of the first release lists no items, and is taken as complete."""
    items = ROUTE_NOTIFIED.detail_in(known, train).split()
    return not items or causes(state, way).keys() <= {*items}


ROUTE_NOTIFIED: Assurance = Assurance(
    "m40-route",
    Text(
        "the route and the abnormality on this train's M.40",
        "l'itinerario e l'anormalità sull'M.40 di questo treno",
    ),
    given_by=[NOTIFIES],
    detail=_specified,
    ends_on=FORM_SPENT,
)
ALL_SPECIFIED = Fact(
    Text(
        "on the M.40, every abnormality that now keeps the starter at danger",
        "sull'M.40, tutte le anormalità che ora tengono il segnale a via impedita",
    ),
    lambda m: specifies_all(m.state, m.knew, t.way(m), m.train),
)
M40_COMPLETE = rule(
    "m40-complete",
    10,
    SERIOUS,
    Text("M.40 without the true route and fault", "M.40 senza itinerario e anormalità esatti"),
    Text(
        "Write on the train's M.40 that its departure route is set, and what keeps the starter at "
        "danger.",
        "Scrivi sull'M.40 del treno che l'itinerario di partenza è disposto, e quale anormalità "
        "tiene il segnale a via impedita.",
    ),
    When(writes(_NOTIFIES, w.M40_ROUTE), requires=[TRUTHFUL]),
    When(t.GIVES_M40.about(t.named_train), requires=[ROUTE_NOTIFIED]),
    When(t.SENDS_OFF, requires=[ALL_SPECIFIED]),
)


def _form_in_hand(m: AceiMoment) -> str | None:
    """The order to run at sight names no train: it goes on the form in hand, or on the next."""
    forms = reversed(t.subjects(ROUTE_NOTIFIED, m.knew))
    return next((number for number in forms if not AT_SIGHT.held(m.knew, number)), None)


PRESCRIPTION = Statement([w.M40_AT_SIGHT], says=[TRAIN_HELD])
_PRESCRIBES = Text("running at sight is prescribed", "si prescrive la marcia a vista")
PRESCRIBES = does(_PRESCRIBES, w.M40_AT_SIGHT)
FORM_BEGUN = Assurance(
    "m40-begun",
    Text(
        "running at sight on an M.40 that names no train yet",
        "la marcia a vista su un M.40 non ancora intestato",
    ),
    given_by=[PRESCRIBES.about(lambda m: not _form_in_hand(m))],
    ends_on=[NOTIFIES, t.GIVES_M40],
    lasts_while=[TRAIN_HELD],
)
AT_SIGHT: Assurance = Assurance(
    "m40-at-sight",
    Text("running at sight on this train's M.40", "la marcia a vista sull'M.40 di questo treno"),
    given_by=[
        PRESCRIBES.about(_form_in_hand),
        NOTIFIES.where(
            Text(
                "a form begun with it is given its train", "si intesta un modulo che già la riporta"
            ),
            FORM_BEGUN.holds,
        ),
    ],
    ends_on=FORM_SPENT,
)
ALWAYS_AT_SIGHT = rule(
    "always-at-sight",
    10,
    DANGEROUS,
    Text(
        "Running at sight left off an M.40, or prescribed out of place",
        "Marcia a vista omessa sull'M.40, o prescritta fuori luogo",
    ),
    Text(
        "Whatever the fault, prescribe running at sight, at no more than 30 km/h over the exit "
        "points.",
        "Qualunque sia l'anormalità, prescrivi la marcia a vista non superando i 30 km/h sui "
        "deviatoi di uscita.",
    ),
    When(t.GIVES_M40.about(t.named_train), requires=[Either(AT_SIGHT, FORM_BEGUN)]),
    When(writes(_PRESCRIBES, w.M40_AT_SIGHT), requires=[TRUTHFUL]),
)
