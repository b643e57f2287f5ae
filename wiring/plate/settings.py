"""What a rig file's `[plate]` tables say. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass, field

# The usual hole for each kind of bought part.
HOLES: dict[str, float] = {
    "key": 19,
    "button": 16,
    "rotary": 10,
    "led": 8,
    "encoder": 7,
    "toggle": 6.5,
}


@dataclass(frozen=True)
class Placement:
    """The builder's own measures for one item. Those that are None stay as they are drawn."""

    item: str
    line: int = 0
    position: str = ""  # which of a loose key's places is meant; none means its first
    x: float | None = None  # from the plate's left edge
    y: float | None = None  # from its top edge
    hole: float | None = None
    body: float | None = None  # the part's diameter behind the plate


@dataclass(frozen=True)
class PlateSettings:
    width: float | None = None
    height: float | None = None
    thickness: float = 3
    holes: dict[str, float] = field(default_factory=HOLES.copy)
    placements: tuple[Placement, ...] = ()
    line: int = 0  # of the width or the height
