"""The pieces that a station is built of, and the ways through each."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    """Each value is the station file's key for the pieces of that kind."""

    TRACK = "tracks"
    POINTS = "points"
    CROSSING = "crossings"
    SLIP = "slips"


class End(NamedTuple):
    piece: str
    name: str

    def __str__(self) -> str:
        return f"{self.piece}.{self.name}"


class Passage(NamedTuple):
    """One way through one piece."""

    entry: End
    exit: End
    lie: str  # how the blades must lie for it; empty if the piece has none

    @property
    def piece(self) -> str:
        return self.entry.piece


# A train enters a piece by an end of one side, and leaves it by an end of the other.
SIDES = {
    Kind.TRACK: (("a",), ("b",)),
    Kind.POINTS: (("toe",), ("normal", "reverse")),
    Kind.CROSSING: (("a1", "a2"), ("b1", "b2")),
    Kind.SLIP: (("a1", "a2"), ("b1", "b2")),
}
ENDS_OF = {kind: (*near, *far) for kind, (near, far) in SIDES.items()}
WITH_BLADES = (Kind.POINTS, Kind.SLIP)
_RAILS = {
    Kind.TRACK: [("a", "b", "")],
    Kind.POINTS: [("toe", "normal", "normal"), ("toe", "reverse", "reverse")],
    Kind.CROSSING: [("a1", "b1", ""), ("a2", "b2", "")],
    Kind.SLIP: [
        ("a1", "b1", "normal"),
        ("a2", "b2", "normal"),
        ("a1", "b2", "reverse"),
        ("a2", "b1", "reverse"),
    ],
}


def passages(kind: Kind, entry: End) -> tuple[Passage, ...]:
    """The ways on from this end. There are two, normal first, where the blades face the train."""
    return tuple(
        Passage(entry, End(entry.piece, other if entry.name == one else one), lie)
        for one, other, lie in _RAILS[kind]
        if entry.name in (one, other)
    )
