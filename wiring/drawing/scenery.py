"""What a screen shows of the world beside the line. None of it is cut or engraved."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from logic.language.text import Text
from wiring.drawing.parts import Lamp, Path, Point, Signal, Track


@dataclass(frozen=True)
class Landmark:
    """Something that stands on the ground at `at`."""

    kind: Literal["station", "cabin", "treadle", "crossing", "rocks", "marker", "machine"]
    at: Point
    words: str = ""


@dataclass(frozen=True)
class Board:
    """A painted board, centred on `at`."""

    words: str
    at: Point
    paint: str = "white"
    size: float = 5


@dataclass(frozen=True)
class Barriers:
    """A level crossing's barriers, which lie across the road while `item` reads `closed`."""

    item: str
    at: Point


@dataclass(frozen=True)
class Blades:
    """A set of points from above. The road to `heel` diverges from the level one at `toe`."""

    gauge: str
    stroke: float  # what the gauge reads when they are reversed
    toe: Point
    heel: Point


@dataclass(frozen=True)
class Reading:
    """A gauge that anyone on the spot can see. Its value takes the place of {} in the words."""

    gauge: str
    at: Point
    words: Text
    shown: Literal["always", "unless-zero", "as-minutes"] = "unless-zero"


@dataclass(frozen=True)
class Run:
    """Where the trains of one origin are shown: their front goes from `start` to `end`."""

    origin: str
    start: float  # the x of a train whose progress is 0
    end: float
    heading: str = ""  # none where progress tells the heading instead: 1 is east, and 0 west
    kinds: tuple[str, ...] = ()  # none means any; the first run that fits a train is taken
    road: int | None = None  # none leaves a train on the road by which it came


@dataclass(frozen=True)
class Traffic:
    """The roads that trains follow, each from west to east, and their runs along them."""

    roads: tuple[Path, ...]
    runs: tuple[Run, ...]
    blades: Blades | None = None  # if reversed, they send a train on the last road


# A signal or a lamp among the scenery repeats one that has its place on a plate.
Scenery = Landmark | Board | Barriers | Blades | Reading | Traffic | Track | Signal | Lamp
