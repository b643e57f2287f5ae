"""A station as its file describes it: a graph of ends, and the settings. Names keep their case."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from logic.language.text import Text
from logic.station.pieces import ENDS_OF, SIDES, End, Kind, Passage, passages

EAST, WEST = "east", "west"
OPPOSITE = {EAST: WEST, WEST: EAST}


class AtOnce(NamedTuple):
    """Which routes may be set together although they have no track in common."""

    arrivals: bool = True
    arrival_and_departure: bool = True  # the arriving train's own way out is always allowed
    opposite_departures: bool = True  # from the two ends of one track


class LevelCrossing(NamedTuple):
    on: str  # a piece
    km: str = ""


class Naming(NamedTuple):
    """What a signal or a route is called, if that is not to be derived. A line has a legend."""

    name: str = ""  # in scripts, rig files and stored shifts
    legend: str = ""  # on the desk
    title: Text | None = None


class Bearing(NamedTuple):
    """How a piece lies. Beyond a reversing loop, east on one piece is west on its neighbour."""

    eastward: bool  # its end `a`, its toe, or its ends `a1` and `a2` are to the west
    column: int  # a rough place from west to east, counted in pieces


@dataclass(frozen=True, eq=False, kw_only=True)
class Layout:
    name: str = ""
    pieces: Mapping[str, Kind]
    lines: tuple[str, ...] = ()
    joins: tuple[tuple[End, End], ...]
    signals: Mapping[str, End]  # each stops the trains that leave a track by this end
    stop_boards: tuple[End, ...] = ()  # where routes end, and trains turn back, with no signal
    circuits: Mapping[str, str] = field(default_factory=dict)  # by piece; others have their own
    remote: tuple[str, ...] = ()  # track circuits that are far from any post
    platforms: tuple[str, ...] = ()  # if there are none, each track with a signal is one
    crossovers: tuple[tuple[str, str], ...] = ()
    # For a route, or for points in one lie ("1.reverse"): the lie of other points that guard it.
    flank: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    overlaps: Mapping[str, tuple[Passage, ...]] = field(default_factory=dict)  # by signal
    leave_out: tuple[str, ...] = ()  # routes
    level_crossings: Mapping[str, LevelCrossing] = field(default_factory=dict)
    key_release: tuple[str, ...] = ()  # points whose hand key is held in a key-release unit
    places: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # (column, row)
    at_once: AtOnce = field(default_factory=AtOnce)
    names: Mapping[str, Naming] = field(default_factory=dict)  # by signal, route or line

    @cached_property
    def joined(self) -> dict[End, End]:
        """The end that each end is joined to. One that is not here is a buffer stop or a line's."""
        return {one: other for pair in self.joins for one, other in (pair, pair[::-1])}

    @cached_property
    def onward(self) -> dict[End, tuple[Passage, ...]]:
        """The ways through a piece, by the end at which it is entered."""
        return {
            end: passages(kind, end)
            for piece, kind in self.pieces.items()
            for end in self.ends(piece)
        }

    @cached_property
    def signal_at(self) -> dict[End, str]:
        return {end: name for name, end in self.signals.items()}

    @cached_property
    def partner(self) -> dict[str, str]:
        """The other points of each crossover."""
        return {one: other for pair in self.crossovers for one, other in (pair, pair[::-1])}

    def ends(self, piece: str) -> list[End]:
        return [End(piece, name) for name in ENDS_OF[self.pieces[piece]]]

    def circuit(self, piece: str) -> str:
        return self.circuits.get(piece, piece)

    def side(self, end: End) -> str:
        """The heading of a train that leaves its piece by this end."""
        return WEST if self._is_near(end) == self.bearings[end.piece].eastward else EAST

    @cached_property
    def bearings(self) -> dict[str, Bearing]:
        """The first line is taken to come from the west, unless its name says otherwise."""
        found: dict[str, Bearing] = {}
        for root in (*self.lines, *self.pieces):
            if root in found:
                continue
            backwards = root in self.lines and End(root, "b") not in self.joined
            found[root] = Bearing(backwards == (root.lower() in (EAST, "est")), 0)
            queue = [root]
            for piece in queue:
                for end in self.ends(piece):
                    if (there := self.joined.get(end)) and there.piece not in found:
                        east = self._is_near(end) != found[piece].eastward
                        column = found[piece].column + (1 if east else -1)
                        found[there.piece] = Bearing(self._is_near(there) == east, column)
                        queue.append(there.piece)
        return found

    def _is_near(self, end: End) -> bool:
        return end.name in SIDES[self.pieces[end.piece]][0]
