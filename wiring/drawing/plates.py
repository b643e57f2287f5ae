"""A drawing is a set of plates, each with its parts and its scenery."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from wiring.drawing.parts import Box, Fitting, Part, Point
from wiring.drawing.scenery import Scenery

GAP = 4  # between neighbouring plates


class Kind(StrEnum):
    """What a plate is the face of."""

    DESK = "desk"
    INSTRUMENT = "instrument"  # a block instrument
    FRAME = "frame"  # one lever's share of a lever frame
    DIAGRAM = "diagram"  # an illuminated diagram
    CASING = "casing"  # apparatus that stands out of doors
    LINESIDE = "lineside"  # the line, from beside it
    GROUND = "ground"  # the line, from above


@dataclass(frozen=True)
class Plate:
    """A plate with no parts is all scenery, and a faceplate leaves it out."""

    name: str  # in full, so that it begins with its installation's
    kind: Kind
    width: float
    height: float
    parts: tuple[Part, ...] = ()
    scenery: tuple[Scenery, ...] = ()
    post: str = ""  # in full; none if it is no single post's
    title: str = ""  # engraved along its top edge, in Italian
    at: Point = Point(0, 0)  # noqa: RUF009 (its top left corner in the drawing; a tuple)

    @property
    def box(self) -> Box:
        return Box(*self.at, self.width, self.height)

    @property
    def fittings(self) -> list[Fitting]:
        return [part for part in self.parts if isinstance(part, Fitting)]


@dataclass(frozen=True)
class Drawing:
    plates: tuple[Plate, ...]  # in reading order

    @property
    def width(self) -> float:
        return max(plate.box.right for plate in self.plates)

    @property
    def height(self) -> float:
        return max(plate.box.bottom for plate in self.plates)


Rows = list[list[Plate]]


def row_width(row: Sequence[Plate]) -> float:
    return sum(plate.width + GAP for plate in row) - GAP


def stacked(rows: Iterable[Sequence[Plate]]) -> Drawing:
    """Each row is centred under the one before."""
    rows = list(rows)
    widest, y = max(map(row_width, rows)), 0.0
    placed = []
    for row in rows:
        x = (widest - row_width(row)) / 2
        for plate in row:
            placed.append(replace(plate, at=Point(x, y)))
            x += plate.width + GAP
        y += max(plate.height for plate in row) + GAP
    return Drawing(tuple(placed))
