"""What the ACEI's rules share. Their subject is a route, unless a term says that it is a train."""

from __future__ import annotations

from collections.abc import Callable

from logic.acei.equipment import signals
from logic.acei.equipment.layout import (
    AceiState,
    Desk,
    End,
    Itinerary,
    RelayRoom,
    at_signal,
    awaits_train,
    detected,
    set_at,
    trains,
)
from logic.acei.equipment.trains import ahead_of_trains, traffic, way_ahead
from logic.acei.forms.actions import GIVE_M40, HAND_SIGNAL
from logic.acei.forms.groundwork import lies_right
from logic.core.events import Move
from logic.language.text import Text
from logic.procedure.assurances import Assurance, Kept
from logic.procedure.ledger import Ledger
from logic.procedure.moment import Moment
from logic.procedure.rulebook import Rulebook
from logic.procedure.terms import Fact, Trigger, any_of, does, drives
from logic.station import yard
from logic.station.plan import Points, Use
from logic.station.traffic import find
from logic.station.yard import Train

REGULATION = "Circolare FS 38.G del 23/3/1994"
PROMPTLY_MS, RECENTLY_MS = 60_000, 30 * 60_000

AceiMoment = Moment[RelayRoom]
rule = Rulebook("acei", f"{REGULATION}, punto {{}}").rule


def desk_of(m: AceiMoment) -> Desk:
    desk: Desk = m.installation.desk
    return desk


def way(m: AceiMoment) -> Itinerary:
    return desk_of(m).ways[m.subject]


def works_a(m: AceiMoment, kind: str) -> bool:
    """The event moves a control of this kind, such as `tl` for `west.tl`."""
    return isinstance(m.event, Move) and m.event.name.endswith(f".{kind}")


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
    ahead = train and way_ahead(desk_of(m), m.before, train)
    return ahead.name if ahead else None


def run_over(m: AceiMoment) -> list[str]:
    """The track circuits that the train has run over. One move may take it on and off several."""
    plan, moves = desk_of(m).plan, traffic(desk_of(m))
    home = moves.homes[m.blank("from") or moves.origin.default]  # if it is offered at this step
    train = find(m.before, m.train) or Train(m.train, home.track, home.heading)
    after, passed = find(m.after, m.train), list[str]()
    while (ahead := moves.moved_on(m.before, train)) and ahead.track not in passed:
        if after and ahead.track == after.track:
            return [*passed, ahead.track] if plan.track(ahead.track).use is Use.RUNNING else passed
        passed.append((train := ahead).track)
    return passed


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
)
CANCELS = Trigger(
    Text("the route is cancelled", "si annulla l'itinerario"),
    lambda m: (
        works_a(m, "cancel")
        and m.before.memory.registered - m.after.memory.registered - m.before.memory.entered
    ),
)
HAND_SIGNALS = does(Text("a hand signal is given", "si dà il segnale di manovra"), HAND_SIGNAL)
GIVES_M40 = does(Text("the M.40 is handed over", "si consegna l'M.40"), GIVE_M40)


def _called_on(m: AceiMoment) -> list[str]:
    called = m.after.memory.calling - m.before.memory.calling
    return [w.name for n in called for w in desk_of(m).ends[n].ways if awaits_train(m.before, w)]


CALLS_IN = any_of(
    HAND_SIGNALS.about(_route_of_train),
    Trigger(Text("Tz is turned", "si aziona il Tz"), _called_on),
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


def secured(state: AceiState, points: Points) -> bool:
    relays = state.memory
    return detected(state, points) or points.name in relays.clamped & relays.spaced


def authorised_ways(desk: Desk, state: AceiState, known: Ledger) -> list[Itinerary]:
    """The routes of the trains that have been let past a signal, and have not moved yet."""
    ways = [way_ahead(desk, state, t) for t in trains(state) if AUTHORISED.held(known, t.number)]
    ends = (desk.ends[name] for name in sorted(state.memory.calling))
    ways += [set_at(state, end) for end in ends if signals.calling(state, end)]
    return [way for way in ways if way]


def let_past(state: AceiState, known: Ledger, end: End) -> bool:
    return any(way.end is end for way in authorised_ways(end.ways[0].desk, state, known))


def movement_over(desk: Desk, state: AceiState, known: Ledger, points: Points) -> bool:
    return (
        any(points in way.lies for way in authorised_ways(desk, state, known))
        or bool(yard.standing_on(state, points.track))
        or points.track in ahead_of_trains(desk, state)
    )


def of_route(text: Text, test: Callable[[AceiState, Itinerary], object]) -> Fact:
    return Fact(text, lambda m: test(m.state, way(m)))


COMMANDED = of_route(Text("the route commanded", "l'itinerario comandato"), awaits_train)
LIES_RIGHT = of_route(Text("its points lying right", "il suo deviatoio ben disposto"), lies_right)
POINTS_SAFE = Text(
    "the points detected, or held by clamp and spacer",
    "il deviatoio con il controllo, o assicurato con morsa e distanziatore",
)
SECURED = of_route(
    POINTS_SAFE, lambda state, way: all(secured(state, points) for points in way.lies)
)
# What is meant by «itinerario disposto», in the entry of point 6 and on the M.40.
ROUTE_SET = (COMMANDED, LIES_RIGHT, SECURED)
