"""A station as data: its tracks, points, signals and routes, from west to east."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from logic.language.text import Text

EAST, WEST = "east", "west"
OPPOSITE = {EAST: WEST, WEST: EAST}
OTHER_LIE = {"normal": "reverse", "reverse": "normal"}


class Use(StrEnum):
    LINE = "line"  # outside the station: trains wait there to come in, and leave by it
    RUNNING = "running"  # a route stays locked until the train has cleared it
    BERTH = "berth"  # a platform or a siding, where a route may end


@dataclass(frozen=True)
class Track:
    """A length of track. All but the line are track circuits, whose fault has the track's name."""

    name: str
    title: Text
    use: Use = Use.RUNNING


@dataclass(frozen=True)
class Points:
    """A set of points. A track has at most one."""

    name: str
    number: str
    track: str
    facing: str  # the heading of a train that they send one way or the other
    normal: str  # the track that each lie leads to
    reverse: str

    def leads_to(self, lie: str) -> str:
        return self.normal if lie == "normal" else self.reverse

    def lie_for(self, track: str) -> str:
        return "normal" if track == self.normal else "reverse"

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
    title: Text
    track: str
    heading: str


@dataclass(frozen=True)
class Route:
    name: str
    signal: str
    tracks: tuple[str, ...]  # beyond the signal, in the order met; the last is where it ends


@dataclass(frozen=True)
class StationPlan:
    tracks: tuple[Track, ...]
    joints: tuple[tuple[str, str], ...]  # (west track, east track), points' legs included
    points: tuple[Points, ...]
    signals: tuple[Signal, ...]
    routes: tuple[Route, ...]

    def track(self, name: str) -> Track:
        return next(track for track in self.tracks if track.name == name)

    def signal(self, name: str) -> Signal:
        return next(signal for signal in self.signals if signal.name == name)

    def route(self, name: str) -> Route:
        return next(route for route in self.routes if route.name == name)

    def named(self, *uses: Use) -> tuple[str, ...]:
        return tuple(track.name for track in self.tracks if track.use in uses)

    @property
    def circuits(self) -> tuple[str, ...]:
        return self.named(Use.RUNNING, Use.BERTH)

    def points_on(self, track: str) -> Points | None:
        return next((points for points in self.points if points.track == track), None)

    def signal_at(self, track: str, heading: str) -> Signal | None:
        return next((s for s in self.signals if (s.track, s.heading) == (track, heading)), None)

    def beyond(self, track: str, heading: str) -> list[str]:
        """The tracks that adjoin this one: two at facing points, none at a buffer stop."""
        joints = self.joints if heading == EAST else [(east, west) for west, east in self.joints]
        return [there for here, there in joints if here == track]

    def berth_beyond(self, track: str, heading: str) -> bool:
        return any(
            self.track(there).use is Use.BERTH or self.berth_beyond(there, heading)
            for there in self.beyond(track, heading)
        )

    def circuits_of(self, route: Route) -> list[str]:
        """The track circuits that must be free for the route's signal to clear."""
        return [name for name in route.tracks if self.track(name).use is not Use.LINE]

    def released_by(self, route: Route) -> list[str]:
        """The track circuits that the train must have cleared for the route to be released."""
        return [name for name in route.tracks if self.track(name).use is Use.RUNNING]

    def lies(self, route: Route) -> Mapping[Points, str]:
        """How the route needs each set of points that it runs over."""
        signal = self.signal(route.signal)
        path = (signal.track, *route.tracks)
        return {
            points: points.lie_for(ahead if points.facing == signal.heading else behind)
            for behind, track, ahead in zip(path, path[1:], path[2:], strict=False)
            if (points := self.points_on(track))
        }

    @staticmethod
    def conflict(one: Route, other: Route) -> bool:
        return one != other and not set(one.tracks).isdisjoint(other.tracks)


def circuit_number(circuit: str) -> str:
    return circuit.removeprefix("cdb-").upper()


def circuit(name: str, use: Use = Use.RUNNING) -> Track:
    title = Text("track circuit {n}", "c.d.b. {n}")
    if use is Use.BERTH:
        title = Text("track {n}", "binario {n}")
    return Track(name, title.fill(n=circuit_number(name)), use)
