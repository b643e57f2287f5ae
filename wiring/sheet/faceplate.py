"""The faceplate. It is laid out in tiles of one A4 page each, so no join crosses a hole."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, sqrt
from typing import NamedTuple

from logic.core.equipment import owner_of
from wiring.accessories import MISMATCH
from wiring.model import Rig
from wiring.sheet.cells import ROW_WIDTH, Cell, cell_of
from wiring.sheet.fittings import SCREW_HOLE
from wiring.sheet.shapes import Hole, Shape, Stroke, Words, lettering, moved

TILE_WIDTH, TALLEST_TILE = 180, 232
TOP, BOTTOM = 18, 18  # the rig's name; the warning
HEADING, LEGEND, GAP = 8, 9, 3
WARNING = (
    "BANCO DIDATTICO · NON COLLEGARE A IMPIANTI IN ESERCIZIO",
    "TRAINING PANEL · NEVER CONNECT TO A WORKING RAILWAY",
)


class Band(NamedTuple):
    """A heading or a row of items, across a tile."""

    height: float
    shapes: list[Shape]


@dataclass(frozen=True)
class Tile:
    x: float
    y: float
    shapes: list[Shape]  # where they are on the plate


@dataclass(frozen=True)
class Faceplate:
    tiles: list[Tile]
    tile_height: float
    tile_width: float = TILE_WIDTH

    @property
    def width(self) -> float:
        return self.tiles[-1].x + self.tile_width

    @property
    def height(self) -> float:
        return self.tiles[-1].y + self.tile_height

    @property
    def shapes(self) -> list[Shape]:
        return [shape for tile in self.tiles for shape in tile.shapes]


def layers(shapes: list[Shape]) -> tuple[list[Hole], list[Stroke], list[Words]]:
    return (
        [shape for shape in shapes if isinstance(shape, Hole)],
        [shape for shape in shapes if isinstance(shape, Stroke)],
        [shape for shape in shapes if isinstance(shape, Words)],
    )


def lay_out(rig: Rig, name: str) -> Faceplate:
    stacks = _stacks(list(_posts(rig)))
    tallest = max(sum(band.height for band in stack) for stack in stacks)
    height = min(TALLEST_TILE, 2 * ceil((TOP + tallest + BOTTOM) / 2))
    rows = max(1, int(sqrt(len(stacks))))
    columns = ceil(len(stacks) / rows)
    stacks += [[]] * (rows * columns - len(stacks))
    tiles = []
    for number, stack in enumerate(stacks):
        x, y = number % columns * TILE_WIDTH, number // columns * height
        tiles.append(Tile(x, y, moved(_tile(name, stack, height), x, y)))
    return Faceplate(tiles, height)


def _posts(rig: Rig) -> Iterator[tuple[str, list[Band]]]:
    """Each post's heading and rows: what is read goes above what is worked."""
    engine = rig.engine
    posts: dict[str, list[str]] = {post: [] for post in engine.posts}
    for name in (*rig.lamps, *rig.switches, *rig.cranks):
        if name in engine.items:
            posts.setdefault(f"{owner_of(name)}.{engine.items[name].post}", []).append(name)
    groups = [
        (engine.posts[post].title.it if post in engine.posts else "", names)
        for post, names in posts.items()
    ]
    if MISMATCH in rig.lamps:
        groups.append(("Banco", [MISMATCH]))
    for title, names in groups:
        cells = {name: cell for name in names if (cell := cell_of(rig, name))}
        read = [cell for name, cell in cells.items() if name in rig.lamps]
        worked = [cell for name, cell in cells.items() if name not in rig.lamps]
        one_row = sum(cell.width for cell in cells.values()) <= ROW_WIDTH
        rows = [*_rows(read + worked)] if one_row else [*_rows(read), *_rows(worked)]
        if rows:
            yield title, rows


def _rows(cells: list[Cell]) -> Iterator[Band]:
    row: list[Cell] = []
    for cell in cells:
        if row and sum(other.width for other in row) + cell.width > ROW_WIDTH:
            yield _row(row)
            row = []
        row.append(cell)
    if row:
        yield _row(row)


def _row(cells: list[Cell]) -> Band:
    """The main holes are level, and the spare width is shared out."""
    level = LEGEND + max(cell.above for cell in cells)
    spare = (ROW_WIDTH - sum(cell.width for cell in cells)) / len(cells)
    shapes: list[Shape] = []
    left = (TILE_WIDTH - ROW_WIDTH) / 2
    for cell in cells:
        x = left + (cell.width + spare) / 2
        shapes += lettering((x, LEGEND / 2), cell.legend, 3.4, cell.width + spare - 2, bold=True)
        shapes += moved(cell.shapes, x, level)
        left += cell.width + spare
    return Band(level + max(cell.below for cell in cells) + GAP, shapes)


def _heading(title: str) -> Band:
    left = (TILE_WIDTH - ROW_WIDTH) / 2
    words = lettering((left, 3.5), title.upper(), 3, ROW_WIDTH, "start", lines=1)
    return Band(HEADING, [*words, Stroke(left, 6.3, ((0, 0), (ROW_WIDTH, 0)))])


def _stacks(posts: list[tuple[str, list[Band]]]) -> list[list[Band]]:
    """A post goes whole on the first tile that has room, and is split only if none could."""
    stacks: list[list[Band]] = []
    for title, rows in posts:
        parts = [[_heading(title)]]
        for row in rows:
            if not _fits([*parts[-1], row]):
                parts.append([_heading(title)])
            parts[-1].append(row)
        home = next((stack for stack in stacks if _fits(stack + parts[0])), None)
        if home and len(parts) == 1:
            home += parts[0]
        else:
            stacks += parts
    return stacks or [[]]


def _fits(stack: list[Band]) -> bool:
    return TOP + sum(band.height for band in stack) + BOTTOM <= TALLEST_TILE


def _tile(name: str, stack: list[Band], height: float) -> Iterator[Shape]:
    middle = TILE_WIDTH / 2
    yield from lettering((middle, 10), name, 6, 140, bold=True, lines=1)
    top: float = TOP
    for band in stack:
        yield from moved(band.shapes, 0, top)
        top += band.height
    for line, warning in enumerate(WARNING):
        yield from lettering((middle, height - 11 + 4.5 * line), warning, 3, 140, bold=not line)
    for x in (8, TILE_WIDTH - 8):
        yield from (Hole(x, y, SCREW_HOLE) for y in (8, height - 8))
