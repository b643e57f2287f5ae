"""What must hold of any station, read from its plan, its blades, its trains and its signals."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache

from frozendict import frozendict

from logic.apparatus.points import ENDS, essence_of
from logic.apparatus.trains import order_options
from logic.core.events import Drive
from logic.core.installation import Installation
from logic.core.state import State
from logic.language.text import Text
from logic.proofs.model import OVERRIDDEN, Marks, Model, Play, Property, Transition
from logic.station.pieces import End, Passage
from logic.station.plan import Points, Route, Signal, StationPlan, Use
from logic.station.yard import Y, standing_on


@cache
def advance(number: str, *, by_order: bool = False, origin: str = "") -> Play:
    """A waiting train works no equipment, so one is offered only as it passes the home signal."""
    move = Drive("advance", number, order_options(by_order))
    if not origin:
        return Play((move,))
    return Play((Drive("offer", number, frozendict({"from": origin})), move), orderly=False)


class StationModel(Model[Y]):
    most_trains = 1
    orders = False  # whether trains may pass signals at danger
    origins: tuple[str, ...] = ()

    def __init__(self, installation: Installation[Y], plan: StationPlan) -> None:
        super().__init__(installation)
        self.plan = plan
        self.worked = [points.name for points in plan.points]  # other points' lies are left out
        self._running = plan.named(Use.RUNNING)
        self._overrides = [name for name, key in installation.controls.items() if key.sealed]

    def essence(self, state: State[Y]) -> tuple[Hashable, ...]:
        yard = state.memory
        return (
            tuple(state.positions.values()),
            state.faults,
            *[(essence_of(yard.machines[name]), yard.commanded[name]) for name in self.worked],
            frozenset([(t.track, t.heading, t.entry, t.kind, t.at_sight) for t in yard.trains]),
            len(yard.trains),
            yard.locked,
            yard.entered,
        )

    def traffic(self, state: State[Y]) -> Iterator[Play]:
        numbers = [train.number for train in state.memory.trains if train.kind == "train"]
        for number in numbers:
            yield advance(number, by_order=self.orders)
        if len(numbers) < self.most_trains:
            number = "2" if "1" in numbers else "1"
            for origin in self.origins:
                yield advance(number, by_order=self.orders, origin=origin)

    def overrides(self, before: State[Y], play: Play, after: State[Y]) -> bool:
        return play.touches(*self._overrides) or any(t.at_sight for t in after.memory.trains)

    def mark(self, marks: Marks, before: State[Y], play: Play, after: State[Y]) -> Marks:
        return marks or (OVERRIDDEN if self.overrides(before, play, after) else marks)

    def properties(self) -> Iterator[Property[Y]]:
        yield Property(
            "one-train",
            Text(
                "Without a sealed key or a written order, no train meets another vehicle on a "
                "track circuit.",
                "Senza un tasto piombato o una prescrizione, nessun treno incontra un altro "
                "rotabile su un circuito di binario.",
            ),
            self._one_to_a_track,
        )
        yield Property(
            "points-held",
            Text(
                "Without a sealed key, a written order or hand working, no points move under a "
                "vehicle, ahead of a train, or under a locked route.",
                "Senza un tasto piombato, una prescrizione o la manovra a mano, nessun deviatoio "
                "si muove sotto un rotabile, davanti a un treno o sotto un itinerario bloccato.",
            ),
            of_move=self._points_held,
        )
        yield Property(
            "true-signal",
            Text(
                "Whatever keys are used, no signal is clear over a route that is unlocked, "
                "undetected, occupied or in conflict with another.",
                "Qualunque tasto si azioni, nessun segnale è a via libera su un itinerario non "
                "bloccato, senza controllo, occupato o in conflitto con un altro.",
            ),
            self._true_signals,
        )

    def is_proved(self, state: State[Y], track: str) -> bool:
        """Whether this track's circuit works, and any points on it show detection."""
        for points in self.plan.points_on(track):
            detection = f"{points.name}.detection"  # the name of both the fault and the lamps
            if state.failed(detection) or self.shows(state, detection) == "off":
                return False
        return not state.failed(track)

    def road(self, state: State[Y], entry: End | None) -> list[Passage]:
        """Where the blades send a train from this end: to a signal, a line or a dead end."""
        layout, machines = self.plan.layout, state.memory.machines
        road: list[Passage] = []
        while entry and len(road) < len(layout.onward):
            ways = layout.onward[entry]
            facing = len(ways) > 1 and machines[self.plan.points_of[entry.piece].name]
            road.append(ways[bool(facing and facing.blades == ENDS["reverse"])])
            end = road[-1].exit
            stops = (
                end in layout.signal_at or end in layout.stop_boards or end.piece in layout.lines
            )
            entry = None if stops else layout.joined.get(end)
        return road

    def _one_to_a_track(self, state: State[Y], marks: Marks) -> bool:
        trains = state.memory.trains
        return bool(marks) or len({train.track for train in trains}) == len(trains)

    def _points_held(self, t: Transition[Y]) -> bool:
        before, after = t.before.memory.machines, t.after.memory.machines
        if t.marks or before is after:
            return True
        for points in self.plan.points:
            if after[points.name].heading is not None and self._in_use(t.after, points):
                return False
            moved = after[points.name].blades != before[points.name].blades
            if moved and (self._in_use(t.before, points) or standing_on(t.after, points.track)):
                return False
        return True

    def _in_use(self, state: State[Y], points: Points) -> bool:
        locked = [self.plan.route(name) for name in state.memory.locked]
        tracks = [track for route in locked for track in route.tracks]
        for train in state.memory.trains:
            tracks.append(train.track)
            if train.kind == "train" and train.track in self._running:
                entry = (
                    End(*train.entry.split("."))
                    if train.entry
                    else self.plan.entry(train.track, train.heading)
                )
                tracks += [self.plan.track_of[p.piece] for p in self.road(state, entry)]
        return points.track in tracks or any(points in route.protection for route in locked)

    def _true_signals(self, state: State[Y], _: Marks) -> bool:
        locked = [self.plan.route(name) for name in state.memory.locked]
        for signal in self.plan.signals:
            if self.shows(state, signal.name) == "stop":
                continue
            road = self.road(state, self.plan.layout.joined.get(signal.end))
            tracks = {self.plan.track_of[passage.piece] for passage in road}
            over = [(r.signal, [*r.passages]) for r in locked if not tracks.isdisjoint(r.tracks)]
            if over != [(signal.name, road)] or not self._is_safe(state, signal, road):
                return False
            if not all(self._is_protected(state, r) for r in locked if r.signal == signal.name):
                return False
        return True

    def _is_protected(self, state: State[Y], route: Route) -> bool:
        machines = state.memory.machines
        lying = all(machines[points.name].lie == lie for points, lie in route.protection.items())
        lost = any(state.failed(f"{points.name}.detection") for points in route.protection)
        return (
            lying
            and not lost
            and not any(standing_on(state, t) for t in route.overlap if t != route.start)
        )

    def _is_safe(self, state: State[Y], signal: Signal, road: list[Passage]) -> bool:
        for passage in road:
            track = self.plan.track_of[passage.piece]
            if track == signal.track:  # the route is a whole circle
                continue
            # No station has a block, so what is on the line is left to the messages.
            if track in self.plan.circuits and standing_on(state, track):
                return False
            if passage.lie:
                machine = state.memory.machines[self.plan.points_of[passage.piece].name]
                if machine.heading is not None or machine.blades != ENDS[passage.lie]:
                    return False
            if not self.is_proved(state, track):
                return False
        return True
