"""What any station's interlocking stands on: track circuits, points, detection, route locking.

An installation's memory extends `Yard`. It throws points and locks routes as its own controls
dictate, and builds each signal's interlock on `proving`. While the circuits are being solved, the
relays and lamps of `logic.station.circuits` answer here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from frozendict import frozendict

from logic.apparatus.points import ENDS, LIE, PointMachine
from logic.core.declarations import Fault, Gauge, Motor, Relay
from logic.core.interlock import Condition, Interlock
from logic.core.state import State
from logic.core.stored import stored
from logic.language.text import Text
from logic.station.plan import Points, Route, Signal, StationPlan, circuit_number

OBSTRUCTED_GAP = Fraction(1, 3)


@stored("Train", "entry")
@dataclass(frozen=True, slots=True)
class Train:
    number: str
    track: str  # it is taken to stand on one track at a time
    heading: str
    kind: str = "train"  # or shunt, which main signals do not govern
    at_sight: bool = False  # it passed its last signal at danger, so can stop short of anything
    entry: str = ""  # the end by which it came on to its track, where its heading does not tell


@dataclass(frozen=True, slots=True)
class Yard:
    machines: frozendict[str, PointMachine]  # by the points' name
    commanded: frozendict[str, str]  # the lie last commanded, by the points' name
    trains: tuple[Train, ...] = ()
    locked: frozenset[str] = frozenset()  # the names of the locked routes
    entered: frozenset[str] = frozenset()  # locked routes whose signal a train has passed


Y = TypeVar("Y", bound=Yard)


def at_rest(plan: StationPlan, memory: type[Y]) -> Y:
    return memory(
        frozendict({points.name: PointMachine() for points in plan.points}),
        frozendict({points.name: "normal" for points in plan.points}),
    )


def standing_on(state: State[Y], track: str) -> list[Train]:
    """What is really there, whatever the track circuit says."""
    return [train for train in state.memory.trains if train.track == track]


def shows_free(state: State[Y], circuit: str) -> bool:
    """A failed track circuit cannot be told from an occupied one."""
    if state.circuits is not None:
        return f"{circuit}.relay" in state.circuits.on
    for train in state.memory.trains:
        if train.track == circuit:
            return False
    return circuit not in state.faults


def lie(state: State[Y], points: Points) -> str:
    """Where the blades really are."""
    return state.memory.machines[points.name].lie


def detected(state: State[Y], points: Points, *lies: str) -> bool:
    """The blades are proved to lie as commanded, and in one of these lies if any are given."""
    yard, name = state.memory, points.name
    commanded = yard.commanded[name]  # blades that the motor is moving have neither lie
    proved = yard.machines[name].lie == commanded and f"{name}.detection" not in state.faults
    if state.circuits is not None:
        proved = f"{name}.agreement.{commanded}" in state.circuits.on and not moving(state, points)
    return proved and (not lies or commanded in lies)


def lost_detection(state: State[Y]) -> list[str]:
    """The names of the points that are at rest and are not detected."""
    commanded, faults = state.memory.commanded, state.faults
    return [
        name
        for name, machine in state.memory.machines.items()
        if machine.heading is None
        and (machine.lie != commanded[name] or (faults and f"{name}.detection" in faults))
    ]


def moving(state: State[Y], points: Points) -> bool:
    return state.memory.machines[points.name].heading is not None


def motor_fed(state: State[Y], points: Points, to: str) -> bool:
    """Whether the motor's circuit answers a standing call for this lie. A whole one always does."""
    return state.circuits is None or f"{points.name}.motor.{to}" in state.circuits.on


def green_lit(state: State[Y], signal: Signal) -> bool:
    """What the solved circuits light. While they are whole, the interlocks must be asked."""
    return state.circuits is not None and f"{signal.name}.lighting.green" in state.circuits.on


def with_machine(
    state: State[Y], points: Points, change: Callable[[PointMachine], PointMachine]
) -> State[Y]:
    machines = state.memory.machines
    return state.remember(machines=machines.set(points.name, change(machines[points.name])))


def throw(state: State[Y], points: Points, to: str, *, powered: bool = True) -> State[Y]:
    """Command the points, whatever stands on them. The motor runs if it can."""
    machine = state.memory.machines[points.name]
    if state.memory.commanded[points.name] == to == machine.lie:
        return state
    state = state.remember(commanded=state.memory.commanded.set(points.name, to))
    if not powered or state.failed(f"{points.name}.motor"):
        return with_machine(state, points, PointMachine.stopped)
    return with_machine(state, points, lambda machine: machine.started(to))


def force_blades(state: State[Y], points: Points, to: str) -> State[Y]:
    """Move the blades without the motor, as far as they will go: by hand, or by a run-through."""
    return with_machine(state, points, lambda m: m.stopped().pushed(ENDS[to] - m.blades))


def lock(state: State[Y], route: Route) -> State[Y]:
    return state.remember(locked=state.memory.locked | {route.name})


def release(state: State[Y], route: Route) -> State[Y]:
    yard = state.memory
    return state.remember(locked=yard.locked - {route.name}, entered=yard.entered - {route.name})


def free(plan: StationPlan, circuit: str) -> Condition[Y]:
    text = Text("{track} showing free", "indicazione di libero del {track}")
    return Condition(
        f"{circuit}-free",
        text.fill(track=plan.track(circuit).title),
        lambda state: shows_free(state, circuit),
    )


def proved(points: Points, needed: str) -> Condition[Y]:
    text = Text("{points} detected {lie}", "controllo del {points} in posizione {lie}")
    return Condition(
        f"{points.name}-{needed}",
        text.fill(points=points.title, lie=LIE[needed]),
        lambda state: detected(state, points, needed),
    )


def proving(plan: StationPlan, route: Route) -> list[Condition[Y]]:
    """What any main signal needs in order to clear for this route. A locking serves one train."""
    return [
        Condition(
            "locked",
            Text("the route locked", "itinerario bloccato"),
            lambda state: route.name in state.memory.locked,
        ),
        Condition(
            "unused",
            Text("the route not yet used by a train", "itinerario non ancora percorso da un treno"),
            lambda state: route.name not in state.memory.entered,
        ),
        *(proved(points, needed) for points, needed in route.lies.items()),
        *(free(plan, circuit) for circuit in plan.circuits_of(route)),
    ]


def release_by_train(plan: StationPlan, route: Route, *also: Condition[Y]) -> Relay[Y]:
    """The whole route is released at once, when the train has left it."""
    entered: Condition[Y] = Condition(
        "entered",
        Text("a train past the signal", "un treno oltre il segnale"),
        lambda state: route.name in state.memory.entered,
    )
    title = Text("Release of route {route}", "Liberazione dell'itinerario {route}")
    cleared: list[Condition[Y]] = [free(plan, circuit) for circuit in plan.released_by(route)]
    interlock = Interlock(
        f"{route.name}.release", title.fill(route=route.name), entered, *cleared, *also
    )
    return Relay(interlock, lambda state: release(state, route), wired=True)


def circuit_fault(circuit: str) -> Fault[Yard]:
    title = Text("Track circuit {n} fails", "Guasto al c.d.b. {n}")
    return Fault(
        name=circuit,
        title=title.fill(n=circuit_number(circuit)),
        symptom=Text(
            "It shows occupied with nothing on it.", "Risulta occupato pur essendo libero."
        ),
    )


def point_machine(points: Points) -> Iterator[object]:
    """The declarations of one machine: its motor, its blades in the inside view, its faults."""

    def changed(
        change: Callable[[PointMachine], PointMachine],
    ) -> Callable[[State[Yard]], State[Yard]]:
        return lambda state: with_machine(state, points, change)

    def run(state: State[Yard], ms: int) -> State[Yard]:
        return with_machine(state, points, lambda m: m.run(ms)) if moving(state, points) else state

    yield Motor[Yard](lambda state: state.memory.machines[points.name].due(), run)
    yield Gauge[Yard](
        f"{points.name}.stroke",
        points.text(
            "Blades of points {n}, % to reverse", "Aghi del deviatoio {n}, % verso rovescio"
        ),
        lambda state: round(100 * state.memory.machines[points.name].blades),
        blades=f"{points.name}.blades",
        at_reverse=100,
    )
    yield Fault[Yard](
        name=f"{points.name}.detection",
        title=points.text("Points {n} lose detection", "Il deviatoio {n} perde il controllo"),
        symptom=Text(
            "The blades move, but are never proved.", "Gli aghi si muovono, ma manca il controllo."
        ),
    )
    yield Fault(
        name=f"{points.name}.motor",
        title=points.text("The motor of points {n} fails", "Guasto al motore del deviatoio {n}"),
        symptom=Text("The blades move only by hand.", "Gli aghi si muovono solo a mano."),
        falls=changed(PointMachine.stopped),
    )
    yield Fault(
        name=f"{points.name}.obstruction",
        title=points.text("Points {n} are obstructed", "Ostacolo tra gli aghi del deviatoio {n}"),
        symptom=Text(
            "The blades stop short of the far end, but can go back.",
            "Gli aghi non completano la corsa, ma possono tornare indietro.",
        ),
        falls=changed(lambda machine: machine.obstructed(OBSTRUCTED_GAP)),
        mended=changed(PointMachine.cleared),
    )
