"""Where each piece of any station lies on a diagram: straight roads in rows, from west to east."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import count
from typing import NamedTuple

from logic.station.layout import EAST, Layout
from logic.station.pieces import End, Kind
from wiring.drawing.parts import Path, Point

TRACK, POINTS, ROW = 130, 56, 56  # the least length of each, and the distance between rows
MARGIN = 36
_SIDEWAYS = ("reverse", "a2", "b2")  # the ends by which a road leaves its row


class Place(NamedTuple):
    west: float
    east: float
    y: float


class Arrangement:
    """The file's `[places]` give a piece its least column, and its whole road a row."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._spans = self._spread()
        rows = self._rows()
        top = max(rows.values())
        self.places = {
            piece: Place(*self._spans[piece], MARGIN + (top - row) * ROW)
            for piece, row in rows.items()
        }
        self.width = max(place.east for place in self.places.values()) + MARGIN
        self.height = max(place.y for place in self.places.values()) + MARGIN

    def hub(self, piece: str) -> Point:
        """Where the piece's rails part."""
        west, east, y = self.places[piece]
        if self._layout.pieces[piece] is not Kind.POINTS:
            return Point((west + east) / 2, y)
        return Point(west + 12 if self._layout.bearings[piece].eastward else east - 12, y)

    def rail(self, end: End) -> Path:
        """From the hub of the end's piece to where it meets the next."""
        hub, there = self.hub(end.piece), self._layout.joined.get(end)
        if there is None or end.name not in _SIDEWAYS:
            return hub, self.tip(end)
        if there.name not in _SIDEWAYS:
            meeting = self.tip(there)
            way = 1 if self._layout.side(end) == EAST else -1
            return hub, Point(self.tip(end).x - 8 * way, meeting.y), meeting
        other = self.hub(there.piece)
        return hub, Point((hub.x + other.x) / 2, (hub.y + other.y) / 2)

    def tip(self, end: End) -> Point:
        west, east, y = self.places[end.piece]
        return Point(east if self._layout.side(end) == EAST else west, y)

    def _eastward_joins(self) -> Iterator[tuple[End, End]]:
        side = self._layout.side
        for one, other in self._layout.joins:
            if side(one) != side(other):
                yield (one, other) if side(one) == EAST else (other, one)

    def _spread(self) -> dict[str, tuple[float, float]]:
        """Each piece as far west as its neighbours allow, and then drawn out to meet them."""
        layout, spans = self._layout, dict[str, tuple[float, float]]()
        before: dict[str, set[str]] = {piece: set() for piece in layout.pieces}
        for west, east in self._eastward_joins():
            before[east.piece].add(west.piece)
        order = _in_order(before)
        for piece in order:
            least = MARGIN + layout.places.get(piece, (0, 0))[0] * POINTS
            start = max([least, *(spans[other][1] for other in before[piece])])
            spans[piece] = start, start + (TRACK if layout.pieces[piece] is Kind.TRACK else POINTS)
        for piece in reversed(order):
            starts = [spans[other][0] for other in order if piece in before[other]]
            start, end = spans[piece]
            if starts and (layout.pieces[piece] is not Kind.TRACK or not before[piece]):
                # A siding, or a piece that only joins roads, moves up to what it leads to.
                joins = not before[piece] or not layout.bearings[piece].eastward
                start += (min(starts) - end) * joins
            spans[piece] = start, min(starts, default=end)
        for west, east in self._eastward_joins():
            if west.piece in before[east.piece] and not {west.name, east.name} & {*_SIDEWAYS}:
                spans[west.piece] = spans[west.piece][0], spans[east.piece][0]
        return spans

    def _rows(self) -> dict[str, float]:
        """Each road takes the free row that is nearest to the road from which it branches."""
        layout, rows = self._layout, dict[str, float]()
        for root in (*layout.lines, *layout.pieces):
            queue = [(root, 0.0)]
            for piece, near in queue:
                if piece in rows:
                    continue
                road = self._road(piece)
                placed = (layout.places[each][1] for each in road if each in layout.places)
                row = next(placed, None)
                rows |= dict.fromkeys(
                    road, self._free_row(road, near, rows) if row is None else row
                )
                ends = (end for each in road for end in layout.ends(each))
                queue += [(layout.joined[e].piece, rows[piece]) for e in ends if e in layout.joined]
        return rows

    def _road(self, piece: str) -> list[str]:
        road = [piece]
        for each in road:
            for end in self._layout.ends(each):
                there = self._layout.joined.get(end)
                if there and there.piece not in road and not {end.name, there.name} & {*_SIDEWAYS}:
                    road.append(there.piece)
        return road

    def _free_row(self, road: list[str], near: float, rows: dict[str, float]) -> float:
        west = min(self._spans[piece][0] for piece in road) - POINTS
        east = max(self._spans[piece][1] for piece in road) + POINTS
        taken = {
            row for p, row in rows.items() if self._spans[p][0] < east and west < self._spans[p][1]
        }
        outwards = 1 if near >= 0 else -1
        tries = (near + step * way for step in count() for way in (outwards, -outwards))
        return next(row for row in tries if row not in taken)


def _in_order(before: dict[str, set[str]]) -> list[str]:
    """An oval has no westmost piece, so each of its rings is cut."""
    while True:
        try:
            return list(TopologicalSorter({p: sorted(b) for p, b in before.items()}).static_order())
        except CycleError as ring:
            before[ring.args[1][1]].remove(ring.args[1][0])
