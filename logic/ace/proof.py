"""What `banco verify` proves of the ACE. The whole station is too large, so it goes in slices."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from frozendict import frozendict

from logic.ace.equipment import crossing, layout, point_levers
from logic.ace.equipment.layout import CONSENT, CROSSING, HOME, PLAN, STARTER, AceState, Frame
from logic.ace.equipment.point_machines import hand
from logic.apparatus.points import ENDS, MOTOR_STROKE_MS
from logic.core.events import Act, Drive, Move
from logic.core.installation import Installation
from logic.language.text import Text
from logic.proofs.model import Marks, Model, Play, Property, Step
from logic.station.plan import Points, Use
from logic.station.proof import StationModel

L1, L2 = point_levers.lever(layout.P1), point_levers.lever(layout.P2)
BERTHS = PLAN.named(Use.BERTH)
POWERED = frozenset({"the breaker closed with the hand lever in"})
# The sealed keys that free each lever. A key acts on one move, so is held for just that.
KEYS = {
    **{point_levers.lever(p): [f"{p.name}.{k}" for k in ("tb", "tc", "tf")] for p in PLAN.points},
    CROSSING: [crossing.KEY],
    HOME.lever: [HOME.tl],
    STARTER.lever: [STARTER.tl],
    CONSENT.lever: [CONSENT.tl, "consent.tb"],
}
BOUNDS = Text(
    "{slice} Left out: shunts (which obey no signal), the line, forms, seals and the bell.",
    "{slice} Esclusi: manovre (che non osservano i segnali), linea, moduli, piombi e soneria.",
)


@dataclass(frozen=True, kw_only=True)
class Slice:
    name: str
    about: Text
    levers: Sequence[str]
    thrown: Sequence[str] = ()  # levers that go from end to end in one move
    faults: Sequence[str] = ()
    faults_at_once: int = 2
    origins: tuple[str, ...] = ()
    trains: int = 1
    keys: bool = True  # sealed keys and orders are used; if not, only Tl with no train running
    by_hand: Points | None = None


@cache
def _stroke(lever: str, *, back: bool) -> Play:
    """A point or crossing lever from one end to the other, with the wait for its detection."""
    stops = [*(crossing.STOPS if lever == CROSSING else point_levers.STOPS)][:: -1 if back else 1]
    moves, middle = [Move(lever, stop) for stop in stops[1:]], len(stops) // 2
    return Play((*moves[:middle], crossing.TRAVEL_MS, *moves[middle:]))


@cache
def _whole_route(number: str, berth: str, *, inward: bool) -> Play:
    """A train taken past the end of the station that a slice does not work, as one move."""
    lever, points = (HOME, L1) if inward else (STARTER, L2)
    stops = lever.pulls[BERTHS.index(berth)].stops
    steps: tuple[Step, ...] = (
        *(Move(lever.lever, stop) for stop in stops[1:]),
        Drive("arrive" if inward else "depart", number),
        *(Move(lever.lever, stop) for stop in stops[-2::-1]),
    )
    for thrown in [points] * (berth == "cdb-ii") + [CROSSING] * (not inward):
        steps = (*_stroke(thrown, back=False).steps, *steps, *_stroke(thrown, back=True).steps)
    return Play(steps, orderly=not inward)


@cache
def _with_key(key: str, move: Move) -> Play:
    return Play((Move(key, "turned"), move, Move(key, "rest")))


@cache
def _hand_working(points: Points) -> tuple[list[Play], list[Play], list[Play]]:
    """The plays with the hand lever out, in, and either. An open cover alone changes nothing."""
    gear = hand(points)
    work = f"{points.name}.work-by-hand"
    return (
        [Play((Move(gear, "open"), Move(gear, "engaged")))],
        [Play((Move(gear, "open"), Move(gear, "closed")))],
        [Play((Act(work, frozendict(to=end)),)) for end in ENDS],
    )


class AceModel(StationModel[Frame]):
    def __init__(self, ace: Installation[Frame], part: Slice) -> None:
        super().__init__(ace, PLAN)
        self.name, self._part = part.name, part
        self.controls = [*part.levers, *([f"{part.by_hand.name}.breaker"] if part.by_hand else [])]
        self.faults, self.faults_at_once = part.faults, part.faults_at_once
        self.origins, self.most_trains, self.orders = part.origins, part.trains, part.keys
        # A third of a stroke is where blades are obstructed or jam.
        self._wait = Play((MOTOR_STROKE_MS // 3 if part.by_hand else crossing.TRAVEL_MS,))
        self._at_rest = ace.at_rest().positions

    @property
    def bounds(self) -> Text:
        return BOUNDS.fill(slice=self._part.about)

    def essence(self, state: AceState) -> tuple[Hashable, ...]:
        frame = state.memory
        strokes = frozenset(frame.strokes.items())
        barriers = (frame.barriers, *state.timers.values())
        return (*super().essence(state), strokes, barriers, frame.jammed, frame.tripped)

    def traffic(self, state: AceState) -> Iterator[Play]:
        yield from self._trains(state)
        yield from self._keyed_moves(state)
        for lever in self._part.thrown:
            yield _stroke(lever, back=not state.at(lever, self._at_rest[lever]))
        if self.installation.deadline(state) is not None:
            yield self._wait
        if points := self._part.by_hand:
            out, engaged, either = _hand_working(points)
            yield from engaged if state.at(hand(points), "engaged") else out
            yield from either

    def _trains(self, state: AceState) -> Iterator[Play]:
        trains, levers = state.memory.trains, self._part.levers
        idle = state.positions == self._at_rest and not state.faults
        berthed = [train for train in trains if train.track in BERTHS]
        if STARTER.lever in levers:
            yield from super().traffic(state)
        else:
            waiting = {train.number for train in berthed}
            yield from (p for p in super().traffic(state) if _mover(p) not in waiting)
            yield from (_whole_route(t.number, t.track, inward=False) for t in berthed if idle)
        if HOME.lever not in levers and idle and len(trains) < self.most_trains:
            number = "2" if any(train.number == "1" for train in trains) else "1"
            yield from (_whole_route(number, berth, inward=True) for berth in BERTHS)

    def _keyed_moves(self, state: AceState) -> Iterator[Play]:
        levers = self._part.levers
        if not self._part.keys:
            running = any(train.track not in BERTHS for train in state.memory.trains)
            levers = [] if running else [lever.lever for lever in layout.ROUTE_LEVERS]
        for lever in levers:
            control, at = self.installation.controls[lever], state.positions[lever]
            for to in control.neighbours(at):
                if (lock := control.locks.get((at, to))) and not lock.met(state):
                    keys = KEYS[lever] if self._part.keys else KEYS[lever][:1]
                    yield from (_with_key(key, Move(lever, to)) for key in keys)

    def admits(self, state: AceState) -> bool:
        return not (L2 in self._part.thrown and state.memory.trailed)

    def overrides(self, before: AceState, play: Play, after: AceState) -> bool:
        return bool(after.memory.tripped) or super().overrides(before, play, after)

    def mark(self, marks: Marks, before: AceState, play: Play, after: AceState) -> Marks:
        marks = super().mark(marks, before, play, after)
        if not (points := self._part.by_hand):
            return marks
        if not after.at(hand(points), "engaged"):
            return marks - POWERED
        return marks | POWERED if f"{points.name}.breaker" in play.names else marks

    def is_proved(self, state: AceState, track: str) -> bool:
        if track == layout.UNDER_CROSSING and self.shows(state, "crossing.barriers") != "closed":
            return False
        return super().is_proved(state, track)

    def properties(self) -> Iterator[Property[Frame]]:
        yield from super().properties()
        yield Property(
            "road-closed",
            Text(
                "Without a sealed key or a written order, the road is closed while a train is on "
                "the crossing.",
                "Senza un tasto piombato o una prescrizione, la strada è chiusa finché un treno "
                "impegna il passaggio a livello.",
            ),
            _road_closed,
        )
        yield Property(
            "crank-or-motor",
            Text(
                "The hand lever and the motor are never both live, unless the sealed breaker is "
                "closed with the lever in.",
                "La leva a mano e il motore non sono mai attivi insieme, salvo che si richiuda "
                "l'interruttore piombato con la leva innestata.",
            ),
            _hand_or_motor,
        )


def _mover(play: Play) -> str:
    return next(step.train for step in play.steps if isinstance(step, Drive))


def _road_closed(state: AceState, marks: Marks) -> bool:
    on_it = any(train.track == layout.UNDER_CROSSING for train in state.memory.trains)
    return bool(marks) or not on_it or (state.memory.barriers == "closed" and not state.timers)


def _hand_or_motor(state: AceState, marks: Marks) -> bool:
    running = (p for p in PLAN.points if state.memory.machines[p.name].heading is not None)
    return marks >= POWERED or not any(state.at(hand(points), "engaged") for points in running)


def _end_faults(points: Points, *circuits: str) -> list[str]:
    kinds = ("detection", "tb")
    wagons = [f"{circuit}.wagon" for circuit in circuits]
    return [*circuits, *wagons, *BERTHS, *(f"{points.name}.{kind}" for kind in kinds)]


def _machine_slice(points: Points, signal_lever: str, *thrown: str) -> Slice:
    kinds = ("detection", "motor", "obstruction", "run-through", "run-through-jam")
    return Slice(
        name=f"points-{points.number}",
        about=points.text(
            "Points {n} with their lever, keys, hand gear and faults, and the signal that "
            "protects them. The blades move a third of a stroke at a time. No train runs.",
            "Il deviatoio {n} con leva, tasti, manovra a mano e guasti, e il segnale che lo "
            "protegge. Gli aghi compiono un terzo di corsa alla volta. Non circolano treni.",
        ),
        levers=[point_levers.lever(points), signal_lever],
        thrown=thrown,
        faults=[f"{points.name}.{kind}" for kind in kinds],
        trains=0,
        by_hand=points,
    )


SLICES = (
    Slice(
        name="frame",
        about=Text(
            "All six levers, and two trains from either end that obey the signals. The only sealed "
            "key used is Tl, and only while no train is running.",
            "Tutte e sei le leve e due treni, dai due lati, che osservano i segnali. Fra i tasti "
            "piombati si usano solo i Tl, e solo a treni fermi.",
        ),
        levers=[*KEYS],
        faults_at_once=0,
        origins=("west", "east"),
        trains=2,
        keys=False,
    ),
    Slice(
        name="crossing",
        about=Text(
            "Levers 3, 5 and 6, their keys, one train with or without an order, and the faults at "
            "the crossing. Lever 2 goes from end to end in one move; its points are not run "
            "through.",
            "Leve 3, 5 e 6, i loro tasti, un treno con o senza prescrizione e i guasti al "
            "passaggio a livello. La leva 2 compie la corsa in una sola mossa; il suo "
            "deviatoio non viene tallonato.",
        ),
        levers=[CROSSING, STARTER.lever, CONSENT.lever],
        thrown=[L2],
        faults=[crossing.DETECTION, layout.UNDER_CROSSING, f"{layout.UNDER_CROSSING}.wagon"],
        origins=("east",),
    ),
    Slice(
        name="west",
        about=Text(
            "Levers 1 and 4, their keys, one train with or without an order, and the faults at "
            "the west end, except those of the point machine.",
            "Leve 1 e 4, i loro tasti, un treno con o senza prescrizione e i guasti del lato "
            "ovest, salvo quelli della cassa di manovra.",
        ),
        levers=[L1, HOME.lever],
        faults=[*_end_faults(layout.P1, "cdb-10", "cdb-11"), "home.release"],
        origins=("west",),
    ),
    Slice(
        name="east",
        about=Text(
            "Levers 2, 5 and 6, their keys, one train with or without an order, and the faults at "
            "the east end, except those of the point machine. Lever 3 goes from end to end in "
            "one move.",
            "Leve 2, 5 e 6, i loro tasti, un treno con o senza prescrizione e i guasti del lato "
            "est, salvo quelli della cassa di manovra. La leva 3 compie la corsa "
            "in una sola mossa.",
        ),
        levers=[L2, STARTER.lever, CONSENT.lever],
        thrown=[CROSSING],
        faults=[*_end_faults(layout.P2, "cdb-12", "cdb-13"), "starter.release", "consent.release"],
        faults_at_once=1,
        origins=("east",),
    ),
    _machine_slice(layout.P1, HOME.lever),
    _machine_slice(layout.P2, STARTER.lever, CROSSING),
)


def models(ace: Installation[Frame]) -> Iterator[Model[Frame]]:
    return (AceModel(ace, part) for part in SLICES)
