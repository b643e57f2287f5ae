"""A circuit is declared as its diagram reads: parts in series and in parallel, from pole to pole.

Terminal 1 is the positive pole and terminal 0 the negative one. The main line is numbered first,
then each branch. Names are the installation's own, such as `unit.fuse` and `unit.3`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise, product

from logic.circuits.parts import Contact, Load, Part, Supply
from logic.language.names import by_name
from logic.language.text import Text

NEGATIVE, POSITIVE = 0, 1


class Parallel:
    """Each way is one part, or a list of parts in series."""

    def __init__(self, *ways: Line) -> None:
        self.ways = ways


Line = Part | Parallel | list["Line"]


@dataclass(frozen=True, eq=False)
class Branch:
    """A part in its place, between two terminals."""

    name: str
    part: Part
    start: int
    end: int

    @property
    def unit(self) -> str:
        """What has to be replaced if this part fails."""
        return self.part.box.name if self.part.box else self.name


@dataclass(frozen=True)
class Group:
    """Branches in series or in parallel, from which a ladder diagram can be drawn."""

    parallel: bool
    members: tuple[Group | Branch, ...]
    start: int
    end: int


@dataclass(frozen=True)
class StandsFor:
    """One of the installation's named faults, as the failures of parts that it amounts to."""

    fault: str
    failures: Mapping[str, str]  # by part


class Circuit:
    def __init__(self, name: str, title: Text, supply: Supply, *line: Line) -> None:
        self.name, self.title = name, title
        self.terminals = 2  # how many there are
        self.supply = Branch(f"{name}.{supply.name}", supply, POSITIVE, NEGATIVE)
        self._contacts_of = Counter[str]()
        self.ladder = self._in_series(list(line), POSITIVE, NEGATIVE)
        self.branches = by_name((b.name, b) for b in (self.supply, *_branches(self.ladder)))
        self.contacts = {n: b.part for n, b in self.branches.items() if isinstance(b.part, Contact)}
        self.loads = {n: b.part for n, b in self.branches.items() if isinstance(b.part, Load)}

    def paths(self) -> list[tuple[str, ...]]:
        """The names of the parts along each way from pole to pole."""
        return _paths(self.ladder)

    def _place(self, line: Line, start: int, end: int) -> Group | Branch:
        if isinstance(line, list):
            return self._in_series(line, start, end)
        if isinstance(line, Parallel):
            return Group(True, tuple(self._place(way, start, end) for way in line.ways), start, end)
        name = f"{self.name}.{line.name}"
        if isinstance(line, Contact):
            self._contacts_of[name] += 1
            name = f"{name}-{self._contacts_of[name]}"
        return Branch(name, line, start, end)

    def _in_series(self, line: list[Line], start: int, end: int) -> Group:
        between = range(self.terminals, self.terminals + len(line) - 1)
        self.terminals = between.stop
        places = zip(line, pairwise([start, *between, end]), strict=True)
        return Group(False, tuple(self._place(each, *ends) for each, ends in places), start, end)


def _branches(group: Group) -> Iterator[Branch]:
    for member in group.members:
        yield from _branches(member) if isinstance(member, Group) else [member]


def _paths(placed: Group | Branch) -> list[tuple[str, ...]]:
    if isinstance(placed, Branch):
        return [(placed.name,)]
    ways = [_paths(member) for member in placed.members]
    if placed.parallel:
        return [path for paths in ways for path in paths]
    return [sum(pieces, ()) for pieces in product(*ways)]
