"""What the ACEI's rules share. Their subject is a route, unless a term says that it is a train."""

from __future__ import annotations

from collections.abc import Callable

from logic.acei.equipment import signals
from logic.acei.equipment.layout import (
    ENDS,
    WAYS,
    AceiState,
    End,
    Itinerary,
    RelayRoom,
    at_signal,
    awaits_train,
    detected,
    trains,
)
from logic.acei.equipment.trains import TRAFFIC, way_ahead
from logic.acei.forms.actions import GIVE_M40, HAND_SIGNAL
from logic.acei.forms.groundwork import lies_right
from logic.language.text import Text
from logic.procedure.assurances import Assurance, Kept
from logic.procedure.ledger import Ledger
from logic.procedure.moment import Moment
from logic.procedure.rulebook import Rulebook
from logic.procedure.terms import Fact, Trigger, any_of, does, drives
from logic.station import yard
from logic.station.traffic import find

REGULATION = "Circolare FS 38.G del 23/3/1994"
PROMPTLY_MS, RECENTLY_MS = 60_000, 30 * 60_000

AceiMoment = Moment[RelayRoom]
rule = Rulebook("acei", f"{REGULATION}, punto {{}}").rule


def way(m: AceiMoment) -> Itinerary:
    return WAYS[m.subject]


def named_train(m: AceiMoment) -> str:
    return m.train


def subjects(kept: Kept, known: Ledger) -> list[str]:
    return [holding.about for holding in kept.all(known)]


def age(kept: Kept, m: AceiMoment) -> int:
    holding = kept.held(m.knew, m.subject)
    return m.time - holding.since if holding else 0


def arrival(trigger: Trigger, text: Text) -> Trigger:
    return trigger.where(text, lambda m: way(m).arrival)


def departure(trigger: Trigger, text: Text) -> Trigger:
    return trigger.where(text, lambda m: not way(m).arrival)


def for_its_train(trigger: Trigger) -> Trigger:
    """What happens to a route, as it concerns the train at its signal."""
    return trigger.about(lambda m: train.number if (train := at_signal(m.before, way(m))) else None)


def _route_of_train(m: AceiMoment) -> str | None:
    train = find(m.before, m.train)
    ahead = train and way_ahead(m.before, train)
    return ahead.name if ahead else None


def ends_run_over(m: AceiMoment) -> list[End]:
    """One move may take a train over the points and off them again."""
    before, after = find(m.before, m.train), find(m.after, m.train)
    if not before:  # it was offered and run in at one step
        return [end for end in ENDS if end.name == (m.blank("from") or TRAFFIC.origin.default)]
    came, went = before.track, after.track if after else before.heading
    return [end for end in ENDS if end.name in (came, went)]


MOVES = drives(Text("the train moves", "il treno si muove"), ["advance", "arrive", "depart"]).about(
    named_train
)
LEAVES = MOVES.where(
    Text("the train has left", "il treno è partito"), lambda m: not find(m.after, m.train)
)
IS_OFFERED = drives(
    Text("a train is announced", "si annuncia un treno"), ["offer", "arrive"]
).about(lambda m: None if find(m.before, m.train) else m.train)
PASSES_SIGNAL = MOVES.about(_route_of_train)
COMMANDS = Trigger(
    Text("a route is commanded", "si comanda un itinerario"),
    lambda m: m.after.memory.registered - m.before.memory.registered,
    [each.push for each in WAYS.values()],
)
CANCELS = Trigger(
    Text("the route is cancelled", "si annulla l'itinerario"),
    lambda m: m.before.memory.registered - m.after.memory.registered - m.before.memory.entered,
    [each.pull for each in WAYS.values()],
)
HAND_SIGNALS = does(Text("a hand signal is given", "si dà il segnale di manovra"), HAND_SIGNAL)
GIVES_M40 = does(Text("the M.40 is handed over", "si consegna l'M.40"), GIVE_M40)


def _called_on(m: AceiMoment) -> list[str]:
    called = m.after.memory.calling - m.before.memory.calling
    return [n for n, w in WAYS.items() if w.end.name in called and awaits_train(m.before, w)]


CALLS_IN = any_of(
    HAND_SIGNALS.about(_route_of_train),
    Trigger(Text("Tz is turned", "si aziona il Tz"), _called_on, [end.tz for end in ENDS]),
    text=Text("a train is called in at danger", "si riceve un treno con segnale a via impedita"),
)
SENDS_OFF = GIVES_M40.about(_route_of_train)
AUTHORISES = any_of(
    CALLS_IN,
    SENDS_OFF,
    text=Text(
        "a train is let past a signal at danger",
        "si autorizza un treno a superare un segnale a via impedita",
    ),
)

AUTHORISED = Assurance(
    "authorised",
    Text(
        "this train's authority to pass the signal",
        "l'autorizzazione di questo treno a superare il segnale",
    ),
    given_by=[HAND_SIGNALS.about(named_train), GIVES_M40.about(named_train)],
    ends_on=[MOVES, for_its_train(CANCELS)],
)


def secured(state: AceiState, end: End) -> bool:
    relays = state.memory
    return detected(state, end.points) or end.points.name in relays.clamped & relays.spaced


def let_past(state: AceiState, known: Ledger, end: End) -> bool:
    """A train has been authorised over this end's points, and has not moved yet."""
    ways = (way_ahead(state, t) for t in trains(state) if AUTHORISED.held(known, t.number))
    return signals.calling(state, end) or any(each and each.end is end for each in ways)


def movement_over(state: AceiState, known: Ledger, end: End) -> bool:
    return let_past(state, known, end) or bool(yard.standing_on(state, end.points.track))


def of_route(text: Text, test: Callable[[AceiState, Itinerary], object]) -> Fact:
    return Fact(text, lambda m: test(m.state, way(m)))


COMMANDED = of_route(Text("the route commanded", "l'itinerario comandato"), awaits_train)
LIES_RIGHT = of_route(Text("its points lying right", "il suo deviatoio ben disposto"), lies_right)
POINTS_SAFE = Text(
    "the points detected, or held by clamp and spacer",
    "il deviatoio con il controllo, o assicurato con morsa e distanziatore",
)
SECURED = of_route(POINTS_SAFE, lambda state, way: secured(state, way.end))
# What is meant by «itinerario disposto», in the entry of point 6 and on the M.40.
ROUTE_SET = (COMMANDED, LIES_RIGHT, SECURED)
