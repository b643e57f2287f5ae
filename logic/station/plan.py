"""A station as an installation is given it: track circuits, points, signals and routes.

Each `name` is the one that scripts and stored shifts use. Each `label`, and the `number` of a set
of points, is spelt as in the station file.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from logic.language.text import Text
from logic.station.layout import Layout
from logic.station.pieces import End, Passage

OTHER_LIE = {"normal": "reverse", "reverse": "normal"}


class Use(StrEnum):
    LINE = "line"  # outside the station: trains wait there to come in, and leave by it
    RUNNING = "running"  # trains only pass over it
    BERTH = "berth"  # a platform, a siding or the approach to a signal, where a route may end


@dataclass(frozen=True)
class Track:
    """A line, or a track circuit of one piece or more. A circuit's fault has the track's name."""

    name: str
    label: str
    title: Text
    use: Use
    pieces: tuple[str, ...]


@dataclass(frozen=True)
class Points:
    """A set of points or a double slip: one machine, and one piece of the layout."""

    name: str
    number: str
    track: str

    @property
    def title(self) -> Text:
        return self.text("points {n}", "deviatoio {n}")

    def text(self, en: str, it: str, **blanks: object) -> Text:
        """Wording in which {n} is the points' number."""
        return Text(en, it).fill(n=self.number, **blanks)


@dataclass(frozen=True)
class Signal:
    """A main signal. It stands at the far end of `track`, for a train with this heading."""

    name: str
    label: str
    title: Text
    legend: str
    track: str
    heading: str
    end: End


@dataclass(frozen=True, eq=False, kw_only=True)
class Route:
    name: str
    label: str
    legend: str
    signal: str
    to: str  # the label of the signal at its end, or else of its last piece
    start: str  # the track on which its signal stands
    tracks: tuple[str, ...]  # beyond the signal, in the order met; the last is where it ends
    passages: tuple[Passage, ...]
    points: Mapping[Points, str]  # the lie of those that it runs over
    protection: Mapping[Points, str]  # of others: in a crossover, on its flank, in its overlap
    overlap: tuple[str, ...]  # the track circuits that are kept free beyond its end
    arrival: bool  # it comes in from a line
    departure: bool  # it goes out to a line

    @cached_property
    def lies(self) -> Mapping[Points, str]:
        return {**self.points, **self.protection}


@dataclass(frozen=True, eq=False, kw_only=True)
class StationPlan:
    layout: Layout
    tracks: tuple[Track, ...]  # roughly from west to east
    points: tuple[Points, ...]
    signals: tuple[Signal, ...]
    routes: tuple[Route, ...]
    platforms: tuple[str, ...]  # the tracks at which trains call

    def track(self, name: str) -> Track:
        return self._tracks[name]

    def signal(self, name: str) -> Signal:
        return self._signals[name]

    def route(self, name: str) -> Route:
        return self._routes[name]

    def named(self, *uses: Use) -> tuple[str, ...]:
        return tuple(track.name for track in self.tracks if track.use in uses)

    @cached_property
    def circuits(self) -> tuple[str, ...]:
        return self.named(Use.RUNNING, Use.BERTH)

    @cached_property
    def track_of(self) -> dict[str, str]:
        """The track that each piece is part of."""
        return {piece: track.name for track in self.tracks for piece in track.pieces}

    @cached_property
    def points_of(self) -> dict[str, Points]:
        """By piece."""
        return {points.number: points for points in self.points}

    @cached_property
    def signal_at(self) -> dict[End, Signal]:
        return {signal.end: signal for signal in self.signals}

    @cached_property
    def routes_from(self) -> dict[str, list[Route]]:
        """By the signal's name. A signal at a buffer stop has none."""
        found: dict[str, list[Route]] = {signal.name: [] for signal in self.signals}
        for route in self.routes:
            found[route.signal].append(route)
        return found

    def points_on(self, track: str) -> list[Points]:
        return [self.points_of[p] for p in self.track(track).pieces if p in self.points_of]

    def circuits_of(self, route: Route) -> list[str]:
        """The track circuits that must be free for the route's signal to clear."""
        ahead = (name for name in (*route.tracks, *route.overlap) if name != route.start)
        return [name for name in ahead if self.track(name).use is not Use.LINE]

    def released_by(self, route: Route) -> list[str]:
        """The track circuits that the train must have cleared for the route to be released."""
        passed = self.track(route.tracks[-1]).use is Use.RUNNING
        return list(route.tracks if passed else route.tracks[:-1])

    def entry(self, track: str, heading: str) -> End:
        """An end by which a train with this heading could have come on to the track."""
        layout, pieces = self.layout, self.track(track).pieces
        behind = [e for piece in pieces for e in layout.ends(piece) if layout.side(e) != heading]
        outer = (e for e in behind if layout.joined.get(e, End("", "")).piece not in pieces)
        return next(outer, behind[0])

    def across(self, entry: End, lie_of: Callable[[Points], str]) -> Iterator[Passage]:
        """The way over one track from this end, with the facing blades lying as `lie_of` says."""
        track, at = self.track(self.track_of[entry.piece]), entry
        for _ in range(2 * len(track.pieces)):  # a track circuit may be a whole circle
            ways = self.layout.onward[at]
            passage = ways[len(ways) > 1 and lie_of(self.points_of[at.piece]) == "reverse"]
            yield passage
            there = self.layout.joined.get(passage.exit)
            if not there or there.piece not in track.pieces:
                return
            at = there

    def is_dead_end(self, end: End) -> bool:
        """A train can go no further than this end."""
        return end not in self.layout.joined or end in self.layout.stop_boards

    @cached_property
    def _tracks(self) -> dict[str, Track]:
        return {track.name: track for track in self.tracks}

    @cached_property
    def _signals(self) -> dict[str, Signal]:
        return {signal.name: signal for signal in self.signals}

    @cached_property
    def _routes(self) -> dict[str, Route]:
        return {route.name: route for route in self.routes}


def circuit_number(circuit: str) -> str:
    return circuit.removeprefix("cdb-").upper()
