"""What several of the ACE's rules speak of. Subjects are circuits, points, levers and trains."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from logic.ace.equipment.layout import CABIN, PLAN, ROUTE_LEVERS, AceState, Frame, RouteLever
from logic.ace.equipment.point_levers import lever, side
from logic.ace.equipment.route_levers import clear, occupied
from logic.ace.equipment.trains import TRAFFIC
from logic.ace.forms import actions
from logic.apparatus.trains import has_order
from logic.core.events import Drive
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.moment import Moment
from logic.procedure.rulebook import Rulebook
from logic.procedure.terms import Fact, Trigger, any_of, does, drives, moves
from logic.station import failures, yard
from logic.station.plan import Points, Route, Use
from logic.station.traffic import find

AceMoment = Moment[Frame]
rule = Rulebook("ace", "Disposizione RFI 28/2001, art. {}").rule
POINTS = {points.name: points for points in PLAN.points}
LEVERS = {each.name: each for each in ROUTE_LEVERS}


def owner(m: AceMoment) -> str:
    """The circuit, points or lever that the event's control or action is named after."""
    return m.event.name.partition(".")[0]


def of_points(*kinds: str) -> list[str]:
    return [f"{name}.{kind}" for name in POINTS for kind in kinds]


def at_points(
    text: Text, test: Callable[[AceMoment, Points], object], events: Iterable[str] | None = None
) -> Trigger:
    """It happens to whichever points pass the test."""
    names = None if events is None else frozenset(events)
    return Trigger(text, lambda m: [name for name, p in POINTS.items() if test(m, p)], names)


def points_fact(text: Text, test: Callable[[AceState, Points], object]) -> Fact:
    return Fact(text, lambda m: test(m.state, POINTS[m.subject]))


def thrown(m: AceMoment, points: Points) -> bool:
    return side(m.before, points) != side(m.after, points)


THROWS = at_points(
    Text("the points are thrown", "si manovra il deviatoio"), thrown, map(lever, PLAN.points)
)

# Track circuits


def _run_over(m: AceMoment) -> list[str]:
    """The circuits that a train has both entered and left in this one move."""
    if not m.drives("arrive", "depart"):
        return []
    start, end = find(m.before, m.train), find(m.after, m.train)
    tracks = [track.name for track in PLAN.tracks]  # from west to east
    first = tracks.index(start.track if start else m.blank("from") or "west")
    west, east = sorted((first, tracks.index(end.track if end else "east")))
    return [name for name in tracks[west + 1 : east] if name in PLAN.named(Use.RUNNING)]


def _changed(m: AceMoment) -> list[str]:
    def standing(state: AceState, circuit: str) -> object:
        return yard.standing_on(state, circuit), yard.shows_free(state, circuit)

    before, after, run_over = m.before, m.after, _run_over(m)
    alike = before.faults == after.faults and before.circuits == after.circuits
    if alike and before.memory.trains == after.memory.trains:
        return run_over
    return [c for c in PLAN.circuits if c in run_over or standing(before, c) != standing(after, c)]


CHANGES = Trigger(
    Text(
        "a vehicle enters or leaves the circuit, or its lamp changes",
        "un rotabile impegna o lascia il circuito, o ne cambia l'indicazione",
    ),
    _changed,
)
VISITS = does(
    Text("a circuit that shows occupied is visited", "si visita un circuito che risulta occupato"),
    [f"{circuit}.visit" for circuit in PLAN.circuits],
).about(lambda m: occupied(m.state, [owner(m)]))
FINDS_NOTHING = VISITS.where(
    Text("a visit finds nothing on the circuit", "la visita non trova nulla sul circuito"),
    lambda m: not yard.standing_on(m.state, m.subject),
)
FINDS_VEHICLE = VISITS.where(
    Text("a visit finds a vehicle on the circuit", "la visita trova un rotabile sul circuito"),
    lambda m: yard.standing_on(m.state, m.subject),
)
FOUND_FREE = Assurance(
    "found-free",
    Text("the circuit found free by a visit", "la libertà del circuito accertata con la visita"),
    given_by=[FINDS_NOTHING],
    ends_on=[CHANGES],
)
VEHICLE_SEEN = Assurance(
    "vehicle-seen",
    Text("a vehicle found on the circuit", "un rotabile trovato sul circuito"),
    given_by=[FINDS_VEHICLE],
    ends_on=[CHANGES],
)
KNOWN_FAILED = Assurance(
    "known-failed",
    Text("the circuit known to have failed", "il guasto del circuito già accertato"),
    given_by=[FINDS_NOTHING],
    lasts_while=[
        Fact(
            Text("the same failure", "il permanere dello stesso guasto"),
            lambda m: failures.of_track(m.state, m.subject),
        )
    ],
    renewed=False,
)


def only_beside(state: AceState, circuit: str) -> bool:
    """Whatever stands on this circuit of points is a shunt, and so clear of the blades."""
    there = yard.standing_on(state, circuit)
    return bool(PLAN.points_on(circuit)) and all(train.kind == "shunt" for train in there)


# Routes


def released(m: AceMoment, route_lever: RouteLever) -> Route | None:
    """The route that this move of the lever has released artificially."""
    if m.moves(route_lever.lever) and not route_lever.locked(m.after):
        return route_lever.locked(m.before)
    return None


RELEASES = moves(
    Text("a route is released artificially", "si libera artificialmente un itinerario"),
    [each.lever for each in ROUTE_LEVERS],
).about(lambda m: owner(m) if released(m, LEVERS[owner(m)]) else None)

# Trains past a signal at danger

TRAIN_MOVES = drives(
    Text("the train moves", "il treno si muove"), ["advance", "arrive", "depart"]
).about(lambda m: m.train)
AUTHORISES = does(
    Text("a train is authorised past a signal", "si autorizza un treno a superare un segnale"),
    [actions.AUTHORISE, actions.AT_SIGHT],
).about(lambda m: m.train)


def _train(m: AceMoment) -> yard.Train:
    """The train as it stood. One that is offered and arrives in one move stood at a home signal."""
    home = TRAFFIC.homes[m.blank("from") or "west"]
    return find(m.before, m.train) or yard.Train(m.train, home.track, home.heading)


def _behind_released_route(m: AceMoment) -> list[str]:
    route = released(m, LEVERS[m.subject])
    waiting = yard.standing_on(m.state, PLAN.signal(route.signal).track) if route else []
    return [train.number for train in waiting]


ORDER_TO_PASS = Assurance(
    "order-to-pass",
    Text("the train's order to pass the signal", "la prescrizione di superare il segnale"),
    post=CABIN,
    given_by=[AUTHORISES],
    ends_on=[TRAIN_MOVES, RELEASES.about(_behind_released_route)],
    detail=lambda m: " ".join(TRAFFIC.path(m.state, _train(m))),
)


def _passes_at_danger(m: AceMoment) -> bool:
    signal = TRAFFIC.signal_ahead(_train(m))
    by_order = isinstance(m.event, Drive) and has_order(m.event.options)
    return by_order and signal is not None and not clear(m.state, signal)


def _not_yet_judged(m: AceMoment) -> list[str]:
    """The circuits ahead of the train, less those that were judged with its written order."""
    order = ORDER_TO_PASS.held(m.knew, m.train) if isinstance(m.event, Drive) else None
    judged = order.detail.split() if order else []
    return [circuit for circuit in TRAFFIC.path(m.state, _train(m)) if circuit not in judged]


SENDS_TRAIN = any_of(
    AUTHORISES,
    TRAIN_MOVES.about(lambda m: m.subject if _passes_at_danger(m) else None),
    text=Text(
        "a train is sent past a signal at danger",
        "si fa superare a un treno un segnale a via impedita",
    ),
).about(_not_yet_judged)
