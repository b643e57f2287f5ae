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
from logic.station.conflicts import conflict
from logic.station.layout import EAST, WEST, AtOnce, Layout, Naming
from logic.station.pieces import End as PieceEnd
from logic.station.pieces import Kind
from logic.station.plan import Points, Route, Signal
from logic.station.survey import plan_of
from logic.station.yard import Train, Yard

ASSISTANT, DU, MAINTAINER, DRIVER = "assistant", "du", "maintainer", "driver"
FIRST, SECOND = "first-guard", "second-guard"

RUNNING, LOOP = "cdb-i", "cdb-ii"
BERTHS = {RUNNING: "I", LOOP: "II"}
KEY = "command-key"
PLAN = plan_of(
    Layout(
        name="ACEI",
        pieces={
            "west": Kind.TRACK,
            "I": Kind.TRACK,
            "II": Kind.TRACK,
            "east": Kind.TRACK,
            "1": Kind.POINTS,
            "2": Kind.POINTS,
        },
        lines=("west", "east"),
        joins=(
            (PieceEnd("west", "b"), PieceEnd("1", "toe")),
            (PieceEnd("1", "normal"), PieceEnd("I", "a")),
            (PieceEnd("1", "reverse"), PieceEnd("II", "a")),
            (PieceEnd("east", "a"), PieceEnd("2", "toe")),
            (PieceEnd("2", "normal"), PieceEnd("I", "b")),
            (PieceEnd("2", "reverse"), PieceEnd("II", "b")),
        ),
        signals={
            "A": PieceEnd("west", "b"),
            "1s": PieceEnd("I", "a"),
            "2s": PieceEnd("II", "a"),
            "B": PieceEnd("east", "a"),
            "1d": PieceEnd("I", "b"),
            "2d": PieceEnd("II", "b"),
        },
        circuits={"1": "11", "2": "12"},
        at_once=AtOnce(arrivals=False, arrival_and_departure=False, opposite_departures=False),
        names={
            "A": Naming(
                name="west.home",
                legend="Protezione 1",
                title=Text(en="the west home signal", it="segnale di protezione ovest"),
            ),
            "1s": Naming(
                name="i-west.starter",
                legend="Partenza I-1",
                title=Text(en="starter I west", it="segnale di partenza I ovest"),
            ),
            "2s": Naming(
                name="ii-west.starter",
                legend="Partenza II-1",
                title=Text(en="starter II west", it="segnale di partenza II ovest"),
            ),
            "B": Naming(
                name="east.home",
                legend="Protezione 2",
                title=Text(en="the east home signal", it="segnale di protezione est"),
            ),
            "1d": Naming(
                name="i-east.starter",
                legend="Partenza I-2",
                title=Text(en="starter I east", it="segnale di partenza I est"),
            ),
            "2d": Naming(
                name="ii-east.starter",
                legend="Partenza II-2",
                title=Text(en="starter II east", it="segnale di partenza II est"),
            ),
            "A-1d": Naming(name="west-i", legend="1-I", title=None),
            "A-2d": Naming(name="west-ii", legend="1-II", title=None),
            "1s-west": Naming(name="i-west", legend="I-1", title=None),
            "2s-west": Naming(name="ii-west", legend="II-1", title=None),
            "B-1s": Naming(name="east-i", legend="2-I", title=None),
            "B-2s": Naming(name="east-ii", legend="2-II", title=None),
            "1d-east": Naming(name="i-east", legend="I-2", title=None),
            "2d-east": Naming(name="ii-east", legend="II-2", title=None),
        },
    )
)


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
    End(WEST, Text("west", "ovest"), PLAN.points[0]),
    End(EAST, Text("east", "est"), PLAN.points[1]),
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
        return self.route.points[self.end.points]

    @cached_property
    def signal(self) -> Signal:
        return PLAN.signal(self.route.signal)

    @cached_property
    def route(self) -> Route:
        return PLAN.route(self.name)

    def conflicts(self, other: Itinerary) -> bool:
        return conflict(PLAN, self.route, other.route)

    def text(self, en: str, it: str) -> Text:
        return Text(en, it).fill(route=self.legend)


WAYS = {
    way.name: way
    for end in ENDS
    for way in (Itinerary(end, berth, arrival) for arrival in (True, False) for berth in BERTHS)
}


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
