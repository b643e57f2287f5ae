"""One wired item's place on the faceplate."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from wiring.drawing.parts import Label, Point
from wiring.mechanics.designs import Design
from wiring.model import Rig
from wiring.plate.settings import Placement
from wiring.shapes import Hole, Room, Shape, Stroke, Words, lettering, moved, polar

# How much wider than its hole each kind of bought part is behind the plate, with its nut.
_BEYOND_THE_HOLE = {"key": 7, "button": 6, "rotary": 18, "led": 3, "encoder": 9, "toggle": 8}


@dataclass
class Mount:
    """Its shapes are measured from its centre, so they all go along when it is moved."""

    rig: Rig = field(repr=False)
    own: Placement
    drawn_at: Point  # on its plate of the drawing
    positions: tuple[str, ...] = ()  # that a loose key has at this place
    at: Point = Point(0, 0)  # noqa: RUF009 (on the faceplate; a tuple)
    shapes: list[Shape] = field(default_factory=list)
    design: Design | None = None  # if a printed mechanism goes here
    kind: str = ""  # of the bought part that goes straight into the plate, if one does
    gives_up_its_key: bool = False  # it is a key switch whose key comes out when it is turned
    clicks: int = 1  # of its rotary switch, from one position to the next

    @property
    def item(self) -> str:
        return self.own.item

    @property
    def name(self) -> str:
        """As `[plate.items]` would have it."""
        short = self.rig.items.short(self.item)
        several = self.positions and len(self.rig.items[self.item].values) > 2
        return f"{short}.{self.positions[0]}" if several else short

    @property
    def placed(self) -> list[Shape]:
        return moved(self.shapes, *self.at)

    def hole_for(self, kind: str) -> float:
        return self.own.hole or self.rig.plate.holes[kind]

    def body_for(self, kind: str) -> float:
        return self.own.body or self.hole_for(kind) + _BEYOND_THE_HOLE[kind]

    def offset(self, point: Point) -> Point:
        return point.moved(-self.drawn_at.x, -self.drawn_at.y)

    def fit(self, kind: str, x: float = 0, y: float = 0, role: str = "") -> None:
        self.kind = kind
        self.shapes += [
            Hole(x, y, self.hole_for(kind), role=role),
            Room.round(x, y, self.body_for(kind)),
        ]

    def build(self, design: Design) -> None:
        self.design = design
        self.shapes += [*design.cuts, *design.rooms]
        if self.own.body and design.cuts:
            self.shapes.append(Room.round(0, 0, self.own.body))

    def engrave(self, label: Label | None, at: Point | None = None, *, bold: bool = False) -> None:
        """Where it is drawn, or else `at` from the centre."""
        if label:
            self.shapes += engraved(label, at or self.offset(label.at), bold=bold)


def engraved(label: Label, at: Point, *, bold: bool = False) -> Iterator[Words]:
    return lettering(at, label.words, label.size, label.width, label.anchor, bold=bold)


def line(points: Iterable[tuple[float, float]], width: float = Stroke.width) -> Stroke:
    return Stroke(0, 0, tuple(points), width)


def arc(radius: float, start: float = 0, end: float = 360) -> list[tuple[float, float]]:
    return [polar(radius, start + (end - start) * step / 36) for step in range(37)]


def arrow(radius: float, start: float, end: float) -> list[Stroke]:
    back = end - (end - start) / abs(end - start) * 140 / radius
    head = (polar(radius - 1, back), polar(radius, end), polar(radius + 1, back))
    return [line(arc(radius, start, end)), line(head)]


def tick(radius: float, angle: float) -> Stroke:
    return line([polar(radius, angle), polar(radius + 3, angle)], 0.6)
