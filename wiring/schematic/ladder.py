"""Where each part, terminal and wire of a circuit goes on its diagram. Units are pixels.

The main line runs from left to right, and the ways of a parallel group hang below one another. The
supply is the lowest way of all, so that the diagram is a closed loop.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from logic.circuits.netlist import NEGATIVE, POSITIVE, Branch, Circuit, Group
from wiring.shapes import Shape, Words, moved

SYMBOL = 24  # how far a symbol reaches on each side of its centre
LINE = 13  # of a caption, or of a probe's tag
_LEAST_WIDTH, _CAPTION_WIDTHS = 96, (104, 150, 210)
_PAGE = 1000, 700  # the shape of a sheet on its side
_ABOVE, _BELOW = 46, 26  # the room for a symbol with its name, and for a symbol alone
_TERMINAL_WIDTH, _BEND = 34, 10

S = TypeVar("S", bound=Shape)


@dataclass(frozen=True)
class Place(Shape):
    """A part, centred on x and y, with the room that it and its words take."""

    branch: Branch
    width: float
    above: float
    below: float


@dataclass(frozen=True)
class Terminal(Shape):
    number: int


@dataclass(frozen=True)
class Run(Shape):
    """A straight piece of wire."""

    across: float
    down: float
    terminal: int  # whose voltage it has
    feeds: tuple[str, ...]  # the parts whose current it carries


@dataclass(frozen=True)
class Joint(Shape):
    """The dot where three wires meet."""


@dataclass(frozen=True)
class Block:
    """A piece of the diagram. The wire enters it at (0, 0), and leaves it at (width, 0)."""

    width: float
    above: float
    below: float
    shapes: Sequence[Shape]

    def all(self, kind: type[S]) -> list[S]:
        return [shape for shape in self.shapes if isinstance(shape, kind)]


def laid_out(
    circuit: Circuit, caption: Callable[[Branch], str], tag_lines: Callable[[int], tuple[int, int]]
) -> Block:
    """A tall diagram is given wider captions, which take fewer lines, so that it fits a page."""

    def shrinking(block: Block) -> float:
        return max(1, block.width / _PAGE[0], (block.above + block.below) / _PAGE[1])

    tries = (_Ladder(circuit, caption, tag_lines, room).block() for room in _CAPTION_WIDTHS)
    return min(tries, key=shrinking)


@dataclass(frozen=True)
class _Ladder:
    circuit: Circuit
    caption: Callable[[Branch], str]
    tag_lines: Callable[[int], tuple[int, int]]  # of the probes above and below a terminal
    caption_width: float

    def block(self) -> Block:
        supply = self.circuit.supply
        fed = (supply.name,)
        poles = self._terminal(POSITIVE, fed), self._terminal(NEGATIVE, fed)
        source = _in_line([poles[0], self._part(supply), poles[1]])
        ways = [self._member(self.circuit.ladder), source]
        return _stacked(ways, [self.circuit.ladder, supply], is_loop=True)

    def _member(self, member: Group | Branch) -> Block:
        if isinstance(member, Branch):
            return self._part(member)
        blocks = [self._member(each) for each in member.members]
        if member.parallel:
            return _stacked(blocks, member.members)
        line = blocks[:1]
        for each, block in zip(member.members[1:], blocks[1:], strict=True):
            line += [self._terminal(each.start, _at_end(each, 0)), block]
        return _in_line(line)

    def _terminal(self, number: int, feeds: tuple[str, ...]) -> Block:
        above, below = (_BELOW + LINE * max(lines, 1) for lines in self.tag_lines(number))
        shapes = [
            Run(0, 0, _TERMINAL_WIDTH, 0, number, feeds),
            Terminal(_TERMINAL_WIDTH / 2, 0, number),
        ]
        return Block(_TERMINAL_WIDTH, above, below, shapes)

    def _part(self, branch: Branch) -> Block:
        words = [Words(0, -30, branch.name.rpartition(".")[2], 13, bold=True)]
        for n, row in enumerate(wrapped(self.caption(branch), 11, self.caption_width)):
            words.append(Words(0, _BELOW + 10 + LINE * n, row, 11))
        width = 2 * round(max(_LEAST_WIDTH, *(each.width + 6 for each in words)) / 2)
        below, lead, own = words[-1].y + 10, width / 2 - SYMBOL, (branch.name,)
        shapes = [
            Run(0, 0, lead, 0, branch.start, own),
            Run(width - lead, 0, lead, 0, branch.end, own),
            Place(width / 2, 0, branch, width, _ABOVE, below),
            *moved(words, width / 2, 0),
        ]
        return Block(width, _ABOVE, below, shapes)


def wrapped(text: str, size: float, room: float) -> Iterator[str]:
    """A word that is wider than the room has a row to itself."""
    row = ""
    for word in text.split():
        if row and Words(0, 0, f"{row} {word}", size).width > room:
            yield row
            row = ""
        row = f"{row} {word}".strip()
    yield row


def _in_line(blocks: Sequence[Block]) -> Block:
    x, shapes = 0.0, list[Shape]()
    for block in blocks:
        shapes += moved(block.shapes, x, 0)
        x += block.width
    return Block(x, max(b.above for b in blocks), max(b.below for b in blocks), shapes)


def _stacked(
    blocks: Sequence[Block], ways: Sequence[Group | Branch], *, is_loop: bool = False
) -> Block:
    """The whole loop has no wire going in or out, since the supply is one of its ways."""
    start, end = ways[0].start, ways[0].end
    width = max(block.width for block in blocks) + 4 * _BEND
    left, right = _BEND, width - _BEND
    y, shapes = 0.0, list[Shape]()
    for n, (block, way) in enumerate(zip(blocks, ways, strict=True)):
        drop = blocks[n - 1].below + block.above + 4 if n else 0
        entering, leaving = (tuple(p for w in ways[n:] for p in _at_end(w, e)) for e in (0, -1))
        if n:
            shapes += [Run(left, y, 0, drop, start, entering), Run(right, y, 0, drop, end, leaving)]
        elif not is_loop:
            shapes += [Run(0, 0, left, 0, start, entering), Run(right, 0, _BEND, 0, end, leaving)]
        y += drop
        after = 2 * _BEND + block.width
        shapes += [
            Run(left, y, _BEND, 0, start, _at_end(way, 0)),
            *moved(block.shapes, 2 * _BEND, y),
            Run(after, y, right - after, 0, end, _at_end(way, -1)),
        ]
        if n < len(ways) - 1 and not is_loop:
            shapes += [Joint(left, y), Joint(right, y)]
    return Block(width, blocks[0].above, y + blocks[-1].below, shapes)


def _at_end(member: Group | Branch, end: int) -> tuple[str, ...]:
    """The parts at the start (0) or the end (-1) of a group."""
    if isinstance(member, Branch):
        return (member.name,)
    outermost = member.members if member.parallel else [member.members[end]]
    return tuple(name for each in outermost for name in _at_end(each, end))
