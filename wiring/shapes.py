"""What is cut and engraved, in millimetres, with y going down."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import cos, radians, sin
from textwrap import wrap
from typing import NamedTuple, TypeVar
from unicodedata import combining

LEADING = 1.2


@dataclass(frozen=True)
class Shape:
    x: float
    y: float


@dataclass(frozen=True)
class Hole(Shape):
    diameter: float
    noted: bool = True  # the paper template gives its size
    role: str = ""  # which of an item's LEDs goes in it, if the item has several


@dataclass(frozen=True)
class Slot(Shape):
    """A rectangular hole, centred on x and y."""

    width: float
    height: float


@dataclass(frozen=True)
class Stroke(Shape):
    points: tuple[tuple[float, float], ...]  # from x and y
    width: float = 0.35


@dataclass(frozen=True)
class Room(Shape):
    """A convex patch that a part takes up behind the plate."""

    corners: tuple[tuple[float, float], ...]  # from x and y

    @classmethod
    def box(cls, left: float, top: float, right: float, bottom: float, turn: float = 0) -> Room:
        """`turn` is in degrees clockwise."""
        c, s = cos(radians(turn)), sin(radians(turn))
        corners = ((left, top), (right, top), (right, bottom), (left, bottom))
        return cls(0, 0, tuple((x * c - y * s, x * s + y * c) for x, y in corners))

    @classmethod
    def round(cls, x: float, y: float, diameter: float) -> Room:
        return cls(x, y, tuple(polar(diameter / 2, angle) for angle in range(0, 360, 15)))

    @property
    def points(self) -> list[tuple[float, float]]:
        return [(self.x + x, self.y + y) for x, y in self.corners]


@dataclass(frozen=True)
class Words(Shape):
    text: str
    size: float
    anchor: str = "middle"
    bold: bool = False

    @property
    def width(self) -> float:
        return _ems(self.text) * self.size


Cut = Hole | Slot
S = TypeVar("S", bound=Shape)


def moved(shapes: Iterable[S], x: float, y: float) -> list[S]:
    return [replace(shape, x=shape.x + x, y=shape.y + y) for shape in shapes]


class Layers(NamedTuple):
    holes: list[Hole]
    slots: list[Slot]
    strokes: list[Stroke]
    words: list[Words]


def layers(shapes: Sequence[Shape]) -> Layers:
    def only(kind: type[S]) -> list[S]:
        return [shape for shape in shapes if isinstance(shape, kind)]

    return Layers(only(Hole), only(Slot), only(Stroke), only(Words))


def polar(radius: float, degrees: float) -> tuple[float, float]:
    """Clockwise from the top."""
    return radius * sin(radians(degrees)), -radius * cos(radians(degrees))


def lettering(
    at: tuple[float, float],
    text: str,
    size: float,
    room: float,
    anchor: str = "middle",
    *,
    bold: bool = False,
    lines: int = 2,
) -> Iterator[Words]:
    """Centred on the height of `at`, then wrapped, then shrunk, until it fits the room."""
    rows = [text]
    if lines > 1 and _ems(text) * size > room:
        tries = (wrap(text, width, break_long_words=False) for width in range(1, len(text) + 1))
        rows = next(found for found in tries if len(found) <= lines) or rows
    size = min(size, room / max(*map(_ems, rows), 1))
    first = at[1] + size * (0.35 - LEADING * (len(rows) - 1) / 2)
    for number, row in enumerate(rows):
        yield Words(at[0], first + number * size * LEADING, row, size, anchor, bold)


def _ems(text: str) -> float:
    """No less than its width in bold Arial, whose measures the other faces here share."""
    return sum(_em(letter) for letter in text if not combining(letter))


def _em(letter: str) -> float:
    if letter in " .,'ijlI/":
        return 0.3
    if letter in "frt()-:;!":
        return 0.4
    if letter in "mwMW@%" or ord(letter) > 0xFF or letter in "ÆæÐ©®¼½¾":
        return 1.05 if ord(letter) < 0x2000 else 1.3
    return 0.78 if letter.isupper() or letter == "&" else 0.62
