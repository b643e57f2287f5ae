"""A grid of cells to draw on. Each is two pixels high, and may carry a character."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from logic.language.text import printable
from tui.faces import palette

# Faces are laid out on this grid, which is then stretched to the room there is.
COLUMNS, ROWS = 80, 16
_UNLIT = {palette.NIGHT, palette.STEEL, palette.SOCKET}


def stretch(height: int) -> float:
    """Rows to a row of the grid: whole fifths, so that all tiles come out equally tall."""
    return (5 * height // ROWS) / 5


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def centre(self) -> int:
        return self.x + (self.width - 1) // 2

    @property
    def middle(self) -> int:
        return self.y + (self.height - 1) // 2

    @property
    def right(self) -> int:
        return self.x + self.width - 1

    @property
    def bottom(self) -> int:
        return self.y + self.height - 1

    def holds(self, x: int, y: int) -> bool:
        return self.x <= x <= self.right and self.y <= y <= self.bottom

    def inset(self, top: int = 0, bottom: int = 0, sides: int = 0) -> Box:
        return Box(self.x + sides, self.y + top, self.width - 2 * sides, self.height - top - bottom)

    def square(self) -> Box:
        """The largest box in the middle of this one that looks square, with a middle cell."""
        height = min(self.height, self.width // 2)
        height -= 1 - height % 2
        width = min(2 * height + 1, self.width - (1 - self.width % 2))
        width -= 2 * (height > 3 and width == self.width)  # or it would touch its neighbour
        return Box(self.centre - width // 2, self.middle - height // 2, width, height)


class Canvas:
    def __init__(self, width: int, height: int, *, half_blocks: bool = True) -> None:
        """Without `half_blocks` it keeps to what a Linux console's font has."""
        self.width, self.height, self._half_blocks = width, height, half_blocks
        self._pixels = [[palette.NIGHT] * width for _ in range(2 * height)]
        self._marks: dict[tuple[int, int], tuple[str, str, bool]] = {}

    def box(self, x: float, y: float, width: float, height: float) -> Box:
        """The cells that a part of the layout grid covers."""
        across, down = self.width / COLUMNS, stretch(self.height)
        left, top = round(x * across), round(y * down)
        return Box(left, top, round((x + width) * across) - left, round((y + height) * down) - top)

    def column(self, x: float) -> int:
        """The cell at which a column of the layout grid begins."""
        return self.box(x, 0, 1, 1).x

    def pixel(self, x: int, y: int, colour: str) -> None:
        """`y` counts half rows."""
        if 0 <= x < self.width and 0 <= y < 2 * self.height:
            self._pixels[y][x] = colour
            self._marks.pop((x, y // 2), None)

    def fill(self, box: Box, colour: str) -> None:
        for y in range(2 * box.y, 2 * box.bottom + 2):
            for x in range(box.x, box.right + 1):
                self.pixel(x, y, colour)

    def disc(self, box: Box, colour: str, scale: float = 1) -> None:
        for y in range(2 * box.height):
            for x in range(box.width):
                across, down = (2 * x + 1) / box.width - 1, (2 * y + 1) / (2 * box.height) - 1
                if across**2 + down**2 <= scale**2 * 1.03:
                    self.pixel(box.x + x, 2 * box.y + y, colour)

    def line(
        self, start: tuple[float, float], end: tuple[float, float], colour: str, thick: int = 1
    ) -> None:
        """Between two pixels."""
        (x0, y0), (x1, y1) = start, end
        steps = max(round(abs(x1 - x0)), round(abs(y1 - y0)), 1)
        for step in range(steps + 1):
            x, y = round(x0 + (x1 - x0) * step / steps), round(y0 + (y1 - y0) * step / steps)
            for extra in range(thick):
                self.pixel(x, y + extra, colour)

    def text(
        self, x: int, y: int, words: str, colour: str, *, on: str = "", bold: bool = False
    ) -> None:
        for column, character in enumerate(printable(words), start=x):
            if on:
                self.fill(Box(column, y, 1, 1), on)
            self._marks[column, y] = character if cell_len(character) == 1 else "?", colour, bold

    def centred(
        self, box: Box, y: int, words: str, colour: str, *, on: str = "", bold: bool = False
    ) -> None:
        words = words[: box.width]
        left = min(max(box.centre - (len(words) - 1) // 2, box.x), box.right - len(words) + 1)
        self.text(left, y, words, colour, on=on, bold=bold)

    def frame(self, box: Box, colour: str) -> None:
        across = "─" * (box.width - 2)
        self.text(box.x, box.y, f"┌{across}┐", colour)
        self.text(box.x, box.bottom, f"└{across}┘", colour)
        for y in range(box.y + 1, box.bottom):
            self.text(box.x, y, "│", colour)
            self.text(box.right, y, "│", colour)

    def strips(self) -> list[Strip]:
        return [Strip(self._segments(y), self.width) for y in range(self.height)]

    def _segments(self, y: int) -> Iterator[Segment]:
        cells = (self._cell(x, y) for x in range(self.width))
        for look, run in groupby(cells, key=lambda cell: cell[1:]):
            yield Segment("".join(cell[0] for cell in run), _style(*look))

    def _cell(self, x: int, y: int) -> tuple[str, str, str, bool]:
        upper, lower = self._pixels[2 * y][x], self._pixels[2 * y + 1][x]
        if mark := self._marks.get((x, y)):
            return mark[0], mark[1], upper, mark[2]
        if self._half_blocks:
            return " " if upper == lower else "▄", lower, upper, False
        # A console has sixteen inks but only eight backgrounds, and no dark shades of either.
        colour = lower if upper in _UNLIT else upper
        if colour in _UNLIT:
            return " ", colour, colour, False
        if colour in palette.LENS.values() or colour == palette.METAL:
            return "░", palette.EDGE, palette.NIGHT, False
        return "█", colour, palette.NIGHT, False


@cache
def _style(ink: str, ground: str, bold: bool) -> Style:
    return Style(color=ink, bgcolor=ground, bold=bold)
