"""A station plan laid out twice: as an illuminated diagram, and as it looks from the cabin."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from logic.station import plan as planned
from logic.station.layout import EAST
from logic.station.pieces import End
from logic.station.plan import StationPlan, Use
from wiring.drawing import groups
from wiring.drawing.parts import (
    Anchor,
    Branch,
    Label,
    Legend,
    Part,
    Path,
    Point,
    Signal,
    Strip,
    Track,
)
from wiring.drawing.scenery import Run, Scenery, Traffic

JOINT = 1.5  # each strip stops this far short of its neighbour
LEG = 44  # from the toe of a set of points to the end of their track
MAST = 22  # of a signal's symbol


class Span(NamedTuple):
    """Where a track lies. Level 0 is the running line, and higher levels are further off."""

    west: float
    east: float
    level: int = 0


class Levels(NamedTuple):
    running_line: float  # its y
    apart: float

    def y(self, level: int) -> float:
        return self.running_line - level * self.apart


@dataclass(frozen=True)
class Station:
    owner: str  # the installation
    plan: StationPlan
    spans: Mapping[str, Span]  # of each track

    def full(self, name: str) -> str:
        return f"{self.owner}.{name}"

    def faces_east(self, points: planned.Points) -> bool:
        return self.plan.layout.bearings[points.number].eastward

    def leads_to(self, points: planned.Points, lie: str) -> str:
        return self.plan.track_of[self.plan.layout.joined[End(points.number, lie)].piece]

    def toe(self, points: planned.Points) -> float:
        span = self.spans[points.track]
        return span.east - LEG if self.faces_east(points) else span.west + LEG

    def leg(self, points: planned.Points, lie: str, levels: Levels, short: float = 0) -> Path:
        """From the toe to the track that this lie leads to, or to `short` of that track."""
        way, toe = 1 if self.faces_east(points) else -1, self.toe(points)
        here, there = (
            levels.y(self.spans[t].level) for t in (points.track, self.leads_to(points, lie))
        )
        bend = (Point(toe + way * (LEG - 10), there),) if here != there else ()
        return (Point(toe, here), *bend, Point(toe + way * (LEG - short), there))

    def signal_x(self, signal: planned.Signal) -> float:
        span = self.spans[signal.track]
        return span.east - 8 if signal.heading == EAST else span.west + 8

    def diagram(self, levels: Levels, *, shows_lie: bool) -> Iterator[Part]:
        """With `shows_lie`, only the leg for which the points are detected lights."""
        for track in self.plan.tracks:
            span = self.spans[track.name]
            y = levels.y(span.level)
            path = (Point(span.west + JOINT, y), Point(span.east - JOINT, y))
            if track.use is Use.LINE:
                yield Track(path)
                continue
            branches: tuple[Branch, ...] = ()
            if points := next(iter(self.plan.points_on(track.name)), None):
                toe = Point(self.toe(points), y)
                path = (path[0] if self.faces_east(points) else path[1], toe)
                branches = tuple(self._branches(points, levels, shows_lie=shows_lie))
                yield Label(points.number, toe.moved(down=-10), 12, 7.5)
            middle = Point((path[0].x + path[1].x) / 2, y)
            yield Strip(self.full(track.name), middle, path, branches)
            yield Legend(self.full(track.name), middle.moved(down=-9 if span.level else 10), 44, 6)
        for signal in self.plan.signals:
            yield from self._symbol(signal, levels)

    def _branches(
        self, points: planned.Points, levels: Levels, *, shows_lie: bool
    ) -> Iterator[Branch]:
        detection = self.full(f"{points.name}.detection") if shows_lie else ""
        for lie in ("normal", "reverse"):
            yield Branch(self.leg(points, lie, levels, JOINT), detection, (lie, "off"))

    def symbol_at(self, signal: planned.Signal, levels: Levels) -> Point:
        """A signal stands on the driver's left."""
        y = levels.y(self.spans[signal.track].level)
        return Point(self.signal_x(signal), y + (-13 if signal.heading == EAST else 13))

    def _symbol(self, signal: planned.Signal, levels: Levels) -> Iterator[Part]:
        item, at = self.full(signal.name), self.symbol_at(signal, levels)
        way = 1 if signal.heading == EAST else -1
        yield Signal(item, at, at.moved(-way * MAST), signal.heading)
        behind: Anchor = "end" if way > 0 else "start"
        if self.plan.track(signal.track).use is Use.LINE:
            yield Legend(item, at.moved(way * 6, -way * 12), 56, 6, behind)
        else:
            yield Legend(item, at.moved(-way * (MAST + 3)), 46, 6, behind)

    def lineside(self, levels: Levels, width: float) -> Iterator[Scenery]:
        """The rails, the signals and the trains. There is a road through each level."""
        roads = [(Point(0, levels.y(0)), Point(width, levels.y(0)))]
        loops: list[Path] = []
        for level in range(1, max(span.level for span in self.spans.values()) + 1):
            legs = (
                self.leg(points, "reverse", levels)
                for points in self.plan.points
                if self.spans[self.leads_to(points, "reverse")].level == level
            )
            loops.append(tuple(sorted(point for leg in legs for point in leg)))
        yield from map(Track, (*reversed(loops), *roads))
        for signal in self.plan.signals:
            y = levels.y(self.spans[signal.track].level)
            x = self.signal_x(signal)
            # A starter on the running line stands short of the loop's, so that neither is hidden.
            if (
                not self.spans[signal.track].level
                and self.plan.track(signal.track).use is Use.BERTH
            ):
                x -= 18 if signal.heading == EAST else -18
            yield groups.standing_signal(
                self.full(signal.name), Point(x, y - 4), signal.heading, 22
            )
        through = (*roads, *((roads[0][0], *loop, roads[0][1]) for loop in loops))
        yield Traffic(through, tuple(map(self._run, self.plan.tracks)))

    def _run(self, track: planned.Track) -> Run:
        span = self.spans[track.name]
        if track.use is Use.BERTH:
            return Run(track.name, span.west + 32, span.east - 32, road=span.level)
        if points := next(iter(self.plan.points_on(track.name)), None):
            # A train waits at the toe, because its road is not known until it has passed.
            toe = self.toe(points)
            ends = (span.west + 2, toe) if self.faces_east(points) else (toe, span.east - 2)
            return Run(track.name, *ends)
        margin = 14 if track.use is Use.LINE else 3
        return Run(track.name, span.west + margin, span.east - margin)
