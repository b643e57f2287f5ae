"""What is mounted on a plate or engraved in it.

Lengths are millimetres from the plate's top left corner, and angles are degrees clockwise from
the top. Items go by their full names.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

Anchor = Literal["start", "middle", "end"]


class Point(NamedTuple):
    x: float
    y: float

    def moved(self, right: float = 0, down: float = 0) -> Point:
        return Point(self.x + right, self.y + down)


Path = tuple[Point, ...]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> Box:
        return cls(centre.x - width / 2, centre.y - height / 2, width, height)

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def holds(self, point: Point) -> bool:
        return self.x <= point.x <= self.right and self.y <= point.y <= self.bottom

    def overlaps(self, other: Box) -> bool:
        across = self.x < other.right and other.x < self.right
        return across and self.y < other.bottom and other.y < self.bottom


@dataclass(frozen=True)
class Label:
    """Engraved words, in Italian. `at` is halfway up them, and they must fit in `width`."""

    words: str
    at: Point
    width: float = 40
    size: float = 5
    anchor: Anchor = "middle"


@dataclass(frozen=True)
class Legend:
    """Where an item's legend is engraved. The words are the rig's."""

    item: str
    at: Point
    width: float = 40
    size: float = 5.5
    anchor: Anchor = "middle"
    implied: bool = False  # a neighbour's legend serves, unless the rig gives one of its own


@dataclass(frozen=True)
class Track:
    """A length of track that has no lamp."""

    path: Path


@dataclass(frozen=True)
class Fitting:
    """A part that stands for an item. `at` is the centre of its hole."""

    item: str
    at: Point
    body: ClassVar[float] = 12  # how wide and tall it is behind the plate, with its nut

    @property
    def items(self) -> tuple[str, ...]:
        return (self.item,)

    @property
    def behind(self) -> Box:
        """The room that it takes up behind the plate."""
        return Box.around(self.at, self.body, self.body)


@dataclass(frozen=True)
class Lamp(Fitting):
    """One lens. An item may have a lens for each of its values."""

    values: tuple[str, ...] = ()  # in which it is lit; none means all that give light
    diameter: float = 10

    @property
    def behind(self) -> Box:
        return Box.around(self.at, self.diameter + 2, self.diameter + 2)


@dataclass(frozen=True)
class LitLetter(Fitting):
    """A black board on which a letter lights."""

    letter: str


@dataclass(frozen=True)
class Window(Fitting):
    """A block instrument's window, behind which a painted disc shows."""

    faces: Mapping[str, tuple[str, bool]]  # by value: the colour, and whether a bar crosses it
    body = 32


@dataclass(frozen=True)
class Signal(Fitting):
    """A main signal. `at` is its light, and `foot` the far end of its mast."""

    foot: Point
    heading: str  # of the trains that it governs
    diameter: float = 8


@dataclass(frozen=True)
class PointsIndicator(Fitting):
    """The board beside a set of points that shows how they lie."""


class Branch(NamedTuple):
    """A leg of a set of points. It lights with its strip while `detection` has one of `values`."""

    path: Path
    detection: str = ""  # none, if it always does
    values: tuple[str, ...] = ()


@dataclass(frozen=True)
class Strip(Fitting):
    """A track circuit on an illuminated diagram. A built plate has one lamp for it, at `at`."""

    path: Path
    branches: tuple[Branch, ...] = ()


@dataclass(frozen=True)
class Bell(Fitting):
    body = 30


@dataclass(frozen=True)
class Solenoid(Fitting):
    """The electric lock of the control beside it. It needs no hole."""

    body = 16


class Stop(NamedTuple):
    """One position of a control."""

    position: str
    setting: float  # an angle; for a lever, how far below its centre the handle is
    label: Label | None = None


@dataclass(frozen=True)
class Key(Fitting):
    """A key switch."""

    stops: tuple[Stop, ...]
    seal: Point | None = None  # where its lead hangs
    loose_key: str = ""  # the item that tells whether its key is in, if the key comes out
    body = 28


@dataclass(frozen=True)
class Button(Fitting):
    diameter: float = 16
    pulled: bool = False  # on the real desk, this is its neighbour pulled out
    body = 22


@dataclass(frozen=True)
class Handle(Fitting):
    """A rotary handle."""

    stops: tuple[Stop, ...]
    length: float = 34
    button: str = ""  # the push button in its boss
    body = 34

    @property
    def items(self) -> tuple[str, ...]:
        return (self.item, self.button) if self.button else (self.item,)


@dataclass(frozen=True)
class Lever(Fitting):
    """A lever that moves up and down the plate, in a slot whose centre is `at`."""

    stops: tuple[Stop, ...]
    paint: str  # the colour that tells its job
    number: str = ""
    slot: float = 80

    @property
    def behind(self) -> Box:
        return Box.around(self.at, 26, self.slot + 10)


@dataclass(frozen=True)
class KeyPlace(Fitting):
    """Somewhere that a loose key can be, with the positions that it can have there."""

    holder: Literal["keyhole", "hook", "safe", "hand"]
    stops: tuple[Stop, ...]
    number: str = ""  # stamped on the key
    body = 28


@dataclass(frozen=True)
class Cover(Fitting):
    """A door, hinged on its left. `at` is the switch that senses it."""

    over: Box


@dataclass(frozen=True)
class Crank(Fitting):
    gauges: tuple[str, ...]  # the turns made at each machine that it can work
    clockwise: int  # 1 if turning clockwise raises those gauges, or else -1
    engaged: tuple[str, str]  # the item and the position that put it in gear
    length: float = 38
    body = 30


Part = Fitting | Label | Legend | Track
