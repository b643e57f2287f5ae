"""The faceplate cut into pieces of one A4 page each, with the joins kept off the holes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from wiring.drawing.parts import Box
from wiring.plate.faceplate import Faceplate
from wiring.sheet.shapes import Hole, Shape, Slot, Stroke, Words

WIDEST, TALLEST = 180, 226


class Tile(NamedTuple):
    box: Box
    shapes: list[Shape]  # all that show on it, where they are on the plate


def tiles_of(plate: Faceplate) -> list[Tile]:
    bounded = [(box, shape) for shape in plate.shapes if (box := _bounds(shape))]
    tiles = []
    downs = [(box.y, box.bottom, shape) for box, shape in bounded]
    for top, bottom in pairwise(_joins(plate.height, TALLEST, downs)):
        band = [(box, shape) for box, shape in bounded if box.y < bottom and box.bottom > top]
        spans = [(box.x, box.right, shape) for box, shape in band]
        for left, right in pairwise(_joins(plate.width, WIDEST, spans)):
            tile = Box(left, top, right - left, bottom - top)
            tiles.append(Tile(tile, [s for box, s in band if box.overlaps(tile)]))
    return tiles


def _joins(length: float, longest: int, spans: list[tuple[float, float, Shape]]) -> Iterator[float]:
    """There are as few pieces as will do, unless another page saves a hole from being split."""
    holes = [(low - 2, high + 2) for low, high, shape in spans if isinstance(shape, Hole | Slot)]
    words = [(low, high) for low, high, shape in spans if isinstance(shape, Words)]
    start = 0
    yield start
    while (left := length - start) > longest:
        pages = ceil(left / longest)
        *_, start = min(
            (
                sum(low < at < high for low, high in holes),
                length - at > (pages - 1) * longest,
                sum(low < at < high for low, high in words),
                abs(at - start - left / pages),
                at,
            )
            for at in range(start + longest // 3, start + longest + 1)
        )
        yield start
    yield length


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
            return Box(x + min(xs) - 1, y + min(ys) - 1, max(xs) - min(xs) + 2, max(ys) - min(ys) + 2)
    return None
