"""The faceplate cut into pieces of one A4 page each, with the joins kept off the holes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from wiring.drawing.parts import Box
from wiring.plate.faceplate import Faceplate
from wiring.shapes import Cut, Hole, Shape, Slot, Stroke, Words

WIDEST, TALLEST = 180, 226


class Tile(NamedTuple):
    box: Box
    shapes: list[Shape]  # all that show on it, where they are on the plate


class _Obstacle(NamedTuple):
    box: Box
    cost: int  # of a join that goes through it


# A join had better cross words than part one item's holes, and anything rather than a hole.
_WORDS, _ONE_ITEM_S_HOLES, _ANOTHER_PAGE, _HOLE = 1, 10, 1000, 100_000


def tiles_of(plate: Faceplate) -> list[Tile]:
    bounded = [(box, shape) for shape in plate.shapes if (box := _bounds(shape))]
    obstacles = list(_obstacles(plate))
    downs = [(box.y, box.bottom, cost) for box, cost in obstacles]
    tiles = []
    for top, bottom in pairwise(_joins(plate.height, TALLEST, downs)):
        band = Box(0, top, plate.width, bottom - top)
        spans = [(box.x, box.right, cost) for box, cost in obstacles if box.overlaps(band)]
        for left, right in pairwise(_joins(plate.width, WIDEST, spans)):
            tile = Box(left, top, right - left, bottom - top)
            tiles.append(Tile(tile, [shape for box, shape in bounded if box.overlaps(tile)]))
    return tiles


def _obstacles(plate: Faceplate) -> Iterator[_Obstacle]:
    for shape in plate.shapes:
        if isinstance(shape, Cut | Words) and (box := _bounds(shape)):
            yield _Obstacle(box, _WORDS if isinstance(shape, Words) else _HOLE)
    for mount in plate.mounts:
        xs, ys = zip(*((cut.x, cut.y) for cut in mount.placed if isinstance(cut, Cut)), strict=True)
        yield _Obstacle(
            Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)), _ONE_ITEM_S_HOLES
        )


def _joins(length: float, longest: int, spans: list[tuple[float, float, int]]) -> list[float]:
    """The cheapest way to part this length, with joins on whole millimetres."""
    # For each place: the cost of the best pieces that end there, and their joins.
    best: dict[float, tuple[float, list[float]]] = {0: (0, [0])}
    for end in (*range(1, ceil(length)), length):
        crossed = sum(cost for low, high, cost in spans if low - 2 < end < high + 2)
        cost, start = min(
            # The square favours pieces of one size, where nothing else decides.
            (best[start][0] + ((end - start) / longest) ** 2, start)
            for start in range(max(0, ceil(end - longest)), ceil(end))
        )
        best[end] = cost + crossed + _ANOTHER_PAGE, [*best[start][1], end]
    return best[length][1]


def _bounds(shape: Shape) -> Box | None:
    x, y = shape.x, shape.y
    match shape:
        case Hole(diameter=size):
            return Box(x - size / 2, y - size / 2, size, size)
        case Slot(width=width, height=height):
            return Box(x - width / 2, y - height / 2, width, height)
        case Words(size=size):
            before = {"start": 0, "middle": 0.5, "end": 1}[shape.anchor] * shape.width
            return Box(x - before, y - size, shape.width, 1.3 * size)
        case Stroke(points=points):
            xs, ys = zip(*points, strict=True)
            return Box(
                x + min(xs) - 1, y + min(ys) - 1, max(xs) - min(xs) + 2, max(ys) - min(ys) + 2
            )
    return None
