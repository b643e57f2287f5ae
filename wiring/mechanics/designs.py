"""A model with one item's parameters, the holes that it needs and the room that it takes.

Holes and rooms are measured from the item's centre, with y going down as it does on the plate.
In the models y goes up. The tests hold the two descriptions together.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import cos, radians, sin, tan
from typing import Any, NamedTuple, TypeVar

from logic.core.items import Control, Travel
from wiring.mechanics import catalogue
from wiring.mechanics.catalogue import Fixing, Model, Piece, Step
from wiring.shapes import Cut, Hole, Room, Slot, polar

SCREW = 3.4
KEYHOLE = 18
LEVER_STEP = 15  # degrees: one click of the switch, through gears of two to one
KNOB_RADIUS = 58  # from a lever's pivot to the middle of its knob
_PIVOT = 14  # behind the plate
_TO_BOLT = 130  # on a handle, in degrees clockwise from the top

Optional = TypeVar("Optional", Piece, Fixing, Step)


class Design(NamedTuple):
    model: Model
    parameters: Mapping[str, object]
    cuts: tuple[Cut, ...] = ()
    rooms: tuple[Room, ...] = ()

    def has(self, part: Piece | Fixing | Step) -> bool:
        return not part.needs or bool(self.parameters[part.needs])

    def only(self, parts: Iterable[Optional]) -> list[Optional]:
        return [part for part in parts if self.has(part)]


def _screws(*places: tuple[float, float]) -> tuple[Hole, ...]:
    return tuple(Hole(x, y, SCREW) for x, y in places)


def guards(control: Control[Any], order: Sequence[str]) -> list[list[bool]]:
    """For each gap between these positions, whether the move onward is interlocked, and back."""
    return [[(a, b) in control.locks, (b, a) in control.locks] for a, b in pairwise(order)]


def lever(control: Control[Any], stops: Mapping[str, float], plate: float, locked: bool) -> Design:
    """`stops` has each position's angle from the upright, from the top of the plate down."""
    angles = list(stops.values())
    edges = [
        height * tan(radians(angle)) + side * 4 / cos(radians(angle))
        for side, angle in ((-1, angles[0]), (1, angles[-1]))
        for height in (_PIVOT, _PIVOT + plate)
    ]
    top, bottom = round(min(edges) - 1, 1), round(max(edges) + 1, 1)
    return Design(
        catalogue.LEVER,
        {"stops": angles, "guards": guards(control, list(stops)), "locked": locked},
        (Slot(0, (top + bottom) / 2, 8, bottom - top), *_screws((0, -34), (0, 34))),
        (Room.box(-9, -39, 19, 39), Room.box(19, -14, 36, 14)),
    )


def knob_offset(angle: float) -> float:
    """How far down the plate a lever's knob is, at this angle."""
    return KNOB_RADIUS * sin(radians(angle))


def handle(control: Control[Any], stops: Mapping[str, float], locked: bool) -> Design:
    """`stops` has each position's angle clockwise from the top, in the order of travel."""
    order, rest = list(stops), stops[control.rest]
    turns = [angle - rest for angle in stops.values()]
    one_way = control.travel is Travel.ONE_WAY
    if one_way:
        order, turns = [*order, control.rest], [*turns, 360 if turns[1] > 0 else -360]
    posts = [polar(27, _TO_BOLT + side) for side in (-90, 90)]
    rooms = [Room.round(0, 0, 43), Room.box(-12, -32, 12, 32, _TO_BOLT - 90)]
    rooms += [Room.box(0, -9.5, 74, 9.5, _TO_BOLT - 90)] * locked
    rooms += [Room.box(0, -8, 56, 8, _TO_BOLT + 90)] * one_way
    barred = guards(control, order)
    return Design(
        catalogue.HANDLE,
        {"stops": turns, "guards": barred, "locked": locked, "one_way": one_way, "rest": rest},
        (Hole(0, 0, 10), *_screws(*posts)),
        tuple(rooms),
    )


def socket(number: str, locked: bool) -> Design:
    return Design(
        catalogue.SOCKET,
        {"number": number, "locked": locked},
        (Hole(0, 0, KEYHOLE), *_screws((-14, 0), (14, 0))),
        (Room.box(-18, -17, 18, 10), *[Room.box(-8, 10, 18, 62)] * locked),
    )


def barrel() -> Design:
    return Design(
        catalogue.BARREL,
        {},
        (Hole(0, 0, KEYHOLE), *_screws((-23.5, 0), (23.5, 0))),
        (Room.box(-28, -19, 28, 30),),
    )


def cover(width: float, height: float, middle: tuple[float, float]) -> Design:
    """The item's centre is the finger that works the switch. `middle` is the cover's own."""
    x, y = middle
    hinge = [(x - width / 2 - 5, y + side * (height / 2 - 18)) for side in (-1, 1)]
    return Design(
        catalogue.COVER,
        {"size": [width, height], "middle": [x, -y]},
        (Hole(0, 0, 12), *_screws((-20, 7.3), (-10, 7.3), *hinge)),
        (Room.box(-24, -6, 6, 12), *(Room.round(*screw, 6) for screw in hinge)),
    )


def crank(throw: float, bush: float) -> Design:
    return Design(
        catalogue.CRANK,
        {"throw": throw, "bush": bush},
        (Hole(0, 0, 13), *_screws((-14, 0), (14, 0))),
        (Room.box(-19, -14, 19, 12),),
    )


def guard(hole: float) -> Design:
    return Design(catalogue.GUARD, {"hole": hole})
