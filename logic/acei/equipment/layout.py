"""A station's plan as the ACEI's desk has it, and what the apparatus remembers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any, TypeVar

from frozendict import frozendict

from logic.core.state import State
from logic.core.stored import stored
from logic.language.text import Text
from logic.station import key_unit, yard
from logic.station.conflicts import conflicts_in
from logic.station.layout import Naming
from logic.station.plan import Points, Route, Signal, StationPlan, Use
from logic.station.survey import line_word
from logic.station.yard import Train, Yard

ASSISTANT, DU, MAINTAINER, DRIVER = "assistant", "du", "maintainer", "driver"
FIRST, SECOND = "first-guard", "second-guard"
KEY = "command-key"

Owner = TypeVar("Owner")
Built = TypeVar("Built")


def built_once(build: Callable[[Owner], Built]) -> Callable[[Owner], Built]:
    """What is built from a desk or a route is kept on it, and so goes when the desk goes."""
    key = f"{build.__module__}.{build.__name__}"

    @wraps(build)
    def kept(owner: Any) -> Any:
        if key not in owner.__dict__:
            owner.__dict__[key] = build(owner)
        return owner.__dict__[key]

    return kept


@dataclass(frozen=True, eq=False)
class End:
    """Routes of which only one can be set at a time, and which share a Tl.

    They are those to and from one line, or else those from one signal inside the station.
    """

    name: str
    title: Text
    number: str  # as it is engraved
    line: str = ""
    home: str = ""  # its home signal, if trains come in here
    ways: list[Itinerary] = field(default_factory=list, repr=False)

    @property
    def tl(self) -> str:
        return f"{self.name}.tl"

    @property
    def tz(self) -> str:
        return f"{self.name}.tz"

    @property
    def calling_on(self) -> str:
        return f"{self.name}.calling-on"

    @property
    def approach(self) -> str:
        return f"{self.name}.approach"

    @property
    def release(self) -> str:
        """The fault that keeps its routes locked."""
        return f"{self.name}.release"

    @cached_property
    def points(self) -> list[Points]:
        return list(dict.fromkeys(points for way in self.ways for points in way.lies))

    @cached_property
    def throat(self) -> list[str]:
        """The track circuits that its trains must clear."""
        return list(dict.fromkeys(track for way in self.ways for track in way.throat))

    def text(self, en: str, it: str) -> Text:
        return Text(en, it).fill(end=self.title)


@dataclass(frozen=True)
class Crossing:
    """A level crossing, whose barriers the routes work."""

    name: str
    number: str
    track: str

    def text(self, en: str, it: str) -> Text:
        return Text(en, it).fill(n=self.number)


class Itinerary:
    """A route with its button (a `way`, for short)."""

    def __init__(self, desk: Desk, route: Route, end: End) -> None:
        plan = desk.plan
        self.desk, self.route, self.end = desk, route, end
        self.name, self.legend, self.lies = route.name, route.legend, route.lies
        self.push, self.pull, self.lamp = (f"{self.name}.{n}" for n in ("push", "cancel", "lamp"))
        self.signal = plan.signal(route.signal)
        self.arrival = route.arrival  # any other route is taken to begin at a starter
        self.berth = route.tracks[-1] if route.arrival else route.start
        self.circuits, self.throat = plan.circuits_of(route), plan.released_by(route)
        self.crossings = [each for each in desk.crossings if each.track in route.tracks]

    @property
    def on_loop(self) -> bool:
        """It needs the command key."""
        return self.desk.running not in ("", self.berth)

    @cached_property
    def rivals(self) -> list[Itinerary]:
        return [self.desk.ways[route.name] for route in conflicts_in(self.desk.plan)[self.name]]

    def text(self, en: str, it: str) -> Text:
        return Text(en, it).fill(route=self.legend)


class Desk:
    def __init__(self, plan: StationPlan) -> None:
        self.plan, layout = plan, plan.layout
        self.lines = plan.named(Use.LINE)
        self.berths = {name: plan.track(name).label for name in plan.platforms}
        self.points = {points.name: points for points in plan.points}
        self.units = [plan.points_of[piece] for piece in layout.key_release]
        self.crossings = [
            Crossing(f"pl{number.lower()}", number, plan.track_of[crossing.on])
            for number, crossing in layout.level_crossings.items()
        ]
        self.ways: dict[str, Itinerary] = {}
        self._ends: dict[object, End] = {}
        for route in plan.routes:
            self.ways[route.name] = way = Itinerary(self, route, self._end_of(route))
            way.end.ways.append(way)
        self.ends = {end.name: end for end in self._ends.values()}
        self.homes = [end for end in self.ends.values() if end.home]
        # At a passing station, the running track and then the loops. Elsewhere there are none.
        self.running, *self.loops = through if len(through := self._through_tracks()) > 1 else [""]

    @property
    def is_plain_loop(self) -> bool:
        """It has two through tracks, one set of points at each end, and nothing else."""
        plan, ways = self.plan, self.ways.values()
        simple = all(len(way.lies) == 1 and not way.route.overlap for way in ways)
        sizes = (len(self.loops), len(plan.circuits), len(plan.points), len(ways))
        return simple and sizes == (1, 4, 2, 8) and not (self.crossings or self.units)

    def track_named(self, label: str) -> str:
        """The platform with this label, in any letter case."""
        return next((name for name, own in self.berths.items() if own.lower() == label.lower()), "")

    def _end_of(self, route: Route) -> End:
        layout, signal = self.plan.layout, self.plan.signal(route.signal)
        leaves = route.departure and not route.arrival
        place = route.passages[-1].entry if leaves else signal.end
        if place in self._ends:
            return self._ends[place]
        if route.arrival or route.departure:
            line, word = self.plan.track_of[place.piece], line_word(place.piece)
            second = any(end.line == line for end in self._ends.values())
            home = self.plan.signal_at.get(place)
            end = End(
                f"{line}-{place.name}" if second else line,
                word,
                layout.names.get(place.piece, Naming()).legend or word.it,
                line,
                home.name if home and self.plan.routes_from[home.name] else "",
            )
        else:
            end = End(f"from-{signal.label.lower()}", signal.title, signal.label)
        return self._ends.setdefault(place, end)

    def _through_tracks(self) -> list[str]:
        """The platforms that one route joins to each of two lines, both ways, straightest first."""
        if len(self.lines) != 2 or len({self.plan.signal(e.home).heading for e in self.homes}) != 2:
            return []
        bends: dict[str, dict[tuple[str, bool], int]] = {berth: {} for berth in self.berths}
        for way in self.ways.values():
            if way.end.line and way.berth in bends:
                reversed_points = [*way.route.points.values()].count("reverse")
                bends[way.berth].setdefault((way.end.line, way.arrival), reversed_points)
        through = (berth for berth in bends if len(bends[berth]) == 4)
        return sorted(through, key=lambda berth: sum(bends[berth].values()))


@stored("acei.Desk", "lowered", "booked")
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
    lowered: frozenset[str] = frozenset()  # level crossings whose barriers are commanded down
    # Where no dispaccio says so: each train's platform, until it has called there, and its line.
    booked: frozendict[str, tuple[str, str]] = field(default_factory=frozendict)


AceiState = State[RelayRoom]


def is_set(state: AceiState, way: Itinerary) -> bool:
    """The route is registered or locked: either state keeps conflicting routes out."""
    return way.name in state.memory.registered or way.name in state.memory.locked


def set_ways(desk: Desk, state: AceiState) -> list[Itinerary]:
    return [desk.ways[name] for name in sorted(state.memory.registered | state.memory.locked)]


def awaits_train(state: AceiState, way: Itinerary) -> bool:
    return way.name in state.memory.registered and way.name not in state.memory.entered


def set_at(state: AceiState, end: End) -> Itinerary | None:
    return next((way for way in end.ways if is_set(state, way)), None)


def in_hand(state: AceiState, points: Points) -> bool:
    """The maintainer is at work on the points, or their key is out of its unit."""
    return points.name in state.memory.works or key_unit.key_out(state, points)


def detected(state: AceiState, points: Points, *lies: str) -> bool:
    return yard.detected(state, points, *lies) and not in_hand(state, points)


def fitted(state: AceiState, points: Points) -> bool:
    return points.name in state.memory.clamped or points.name in state.memory.spaced


def trains(state: AceiState) -> list[Train]:
    """The trains (not shunts or wagons), in the order offered."""
    return [train for train in state.memory.trains if train.kind == "train"]


def trains_on(state: AceiState, *tracks: str) -> list[Train]:
    return [train for train in trains(state) if train.track in tracks]


def trains_inside(desk: Desk, state: AceiState) -> list[Train]:
    return [train for train in trains(state) if train.track not in desk.lines]


def outside(desk: Desk, state: AceiState) -> list[Train]:
    return trains_on(state, *desk.lines)


def at_platform(desk: Desk, state: AceiState) -> list[Train]:
    return [train for train in trains(state) if train.track in desk.berths]


def under_way(desk: Desk, state: AceiState) -> list[Train]:
    """The trains that are between two signals."""
    return [train for train in trains(state) if desk.plan.track(train.track).use is Use.RUNNING]


def first_at(state: AceiState, signal: Signal) -> Train | None:
    return next((t for t in trains_on(state, signal.track) if t.heading == signal.heading), None)


def at_signal(state: AceiState, way: Itinerary) -> Train | None:
    return first_at(state, way.signal)
