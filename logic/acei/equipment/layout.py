"""The station, its eight routes, and what the apparatus remembers.

                ╭── II (loop) ─────╮
west ──┤ 11 ────┴── I (running) ───┴──── 12 ├── east
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from logic.core.state import State
from logic.core.stored import stored
from logic.language.text import Text
from logic.station import yard
from logic.station.plan import EAST, WEST, Points, Route, Signal, StationPlan, Track, Use, circuit
from logic.station.yard import Train, Yard

ASSISTANT, DU, MAINTAINER, DRIVER = "assistant", "du", "maintainer", "driver"
FIRST, SECOND = "first-guard", "second-guard"

RUNNING, LOOP = "cdb-i", "cdb-ii"
BERTHS = {RUNNING: "I", LOOP: "II"}
KEY = "command-key"


@dataclass(frozen=True)
class End:
    """One end of the station. It has one set of points, so one route at a time."""

    name: str  # also the name of its line, and the heading of a train that leaves by it
    title: Text
    points: Points

    @property
    def home(self) -> str:
        return f"{self.name}.home"

    @property
    def tl(self) -> str:
        return f"{self.name}.tl"

    @property
    def tz(self) -> str:
        return f"{self.name}.tz"

    @property
    def calling_on(self) -> str:
        return f"{self.name}.calling-on"

    def text(self, en: str, it: str) -> Text:
        return Text(en, it).fill(end=self.title, n=self.points.number)


ENDS = (
    End(WEST, Text("west", "ovest"), Points("p1", "1", "cdb-11", EAST, RUNNING, LOOP)),
    End(EAST, Text("east", "est"), Points("p2", "2", "cdb-12", WEST, RUNNING, LOOP)),
)


@dataclass(frozen=True)
class Itinerary:
    """A route with its button (a `way`, for short): in from one end to a track, or out again."""

    end: End
    berth: str
    arrival: bool

    @cached_property
    def name(self) -> str:
        return "-".join(self._in_order(self.end.name, BERTHS[self.berth].lower()))

    @property
    def legend(self) -> str:
        return "-".join(self._in_order(self.end.points.number, BERTHS[self.berth]))

    def _in_order(self, outer: str, inner: str) -> tuple[str, str]:
        return (outer, inner) if self.arrival else (inner, outer)

    @property
    def push(self) -> str:
        return f"{self.name}.push"

    @property
    def pull(self) -> str:
        return f"{self.name}.cancel"

    @property
    def lie(self) -> str:
        return self.end.points.lie_for(self.berth)

    @cached_property
    def signal(self) -> Signal:
        end = self.end
        if self.arrival:
            title = end.text("the {end} home signal", "segnale di protezione {end}")
            return Signal(end.home, title, end.name, end.points.facing)
        title = Text("starter {track} {end}", "segnale di partenza {track} {end}")
        title = title.fill(track=BERTHS[self.berth], end=end.title)
        return Signal(f"{self.name}.starter", title, self.berth, end.name)

    @cached_property
    def route(self) -> Route:
        last = self.berth if self.arrival else self.end.name
        return Route(self.name, self.signal.name, (self.end.points.track, last))

    def conflicts(self, other: Itinerary) -> bool:
        """Nothing protects an overrun, so an arrival shares the station only with its way out."""
        if self.end is other.end:
            return self != other
        if self.arrival or other.arrival:
            return self.arrival == other.arrival or self.berth != other.berth
        return self.berth == other.berth

    def text(self, en: str, it: str) -> Text:
        return Text(en, it).fill(route=self.legend)


WAYS = {
    way.name: way
    for end in ENDS
    for way in (Itinerary(end, berth, arrival) for arrival in (True, False) for berth in BERTHS)
}

PLAN = StationPlan(
    tracks=(
        *(Track(end.name, end.text("the {end} line", "linea {end}"), Use.LINE) for end in ENDS),
        circuit("cdb-11"),
        circuit(RUNNING, Use.BERTH),
        circuit(LOOP, Use.BERTH),
        circuit("cdb-12"),
    ),
    joints=(
        (WEST, "cdb-11"),
        *(joint for berth in BERTHS for joint in (("cdb-11", berth), (berth, "cdb-12"))),
        ("cdb-12", EAST),
    ),
    points=tuple(end.points for end in ENDS),
    signals=tuple(dict.fromkeys(way.signal for way in WAYS.values())),
    routes=tuple(way.route for way in WAYS.values()),
)


@stored("acei.Desk")
@dataclass(frozen=True, slots=True)
class RelayRoom(Yard):
    registered: frozenset[str] = frozenset()  # routes whose button has been pushed
    calling: frozenset[str] = frozenset()  # ends whose calling-on signal is commanded
    clamped: frozenset[str] = frozenset()  # points fitted with a clamp
    spaced: frozenset[str] = frozenset()  # points fitted with a spacer
    works: frozenset[str] = frozenset()  # points that the maintainer is working on
    incaricato: bool = False  # the assistant is acting as Apposito Incaricato
    # For later forms: the first train of the last crossing, and the points of the last M.45.
    first_in: str = ""
    m45_points: str = "1"


AceiState = State[RelayRoom]


def is_set(state: AceiState, way: Itinerary) -> bool:
    """The route is registered or locked: either state keeps conflicting routes out."""
    return way.name in state.memory.registered or way.name in state.memory.locked


def awaits_train(state: AceiState, way: Itinerary) -> bool:
    return way.name in state.memory.registered and way.name not in state.memory.entered


def set_at(state: AceiState, end: End) -> Itinerary | None:
    return next((way for way in WAYS.values() if way.end is end and is_set(state, way)), None)


def detected(state: AceiState, points: Points, *lies: str) -> bool:
    """Points in the maintainer's hands give no detection."""
    return yard.detected(state, points, *lies) and points.name not in state.memory.works


def trains(state: AceiState, *tracks: str) -> list[Train]:
    """The trains (not shunts or wagons) in the order offered; on these tracks, if any are given."""
    proper = (train for train in state.memory.trains if train.kind == "train")
    return [train for train in proper if not tracks or train.track in tracks]


def at_signal(state: AceiState, way: Itinerary) -> Train | None:
    signal = way.signal
    return next((t for t in trains(state, signal.track) if t.heading == signal.heading), None)
