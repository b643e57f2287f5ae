"""Deriving the routes: each path from a signal to the next, to a line, or to a buffer stop."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from logic.language.errors import InputError
from logic.language.text import Text
from logic.station.layout import Layout
from logic.station.pieces import End, Passage

MOST_ROUTES = 2000
MOST_STEPS = 200_000  # paths that come to nothing can multiply too
_TOO_MANY = Text(
    "the paths from signal {signal} take the station past the limit of {n} routes; add signals "
    "between its points, so that the paths do not multiply",
    "con i percorsi dal segnale {signal} la stazione supera il limite di {n} itinerari; aggiungi "
    "dei segnali fra i deviatoi, perché i percorsi non si moltiplichino",
)


class TooManyRoutesError(InputError):
    def __init__(self, signal: str) -> None:
        super().__init__(_TOO_MANY.fill(signal=signal, n=MOST_ROUTES))
        self.signal = signal


class Path(NamedTuple):
    signal: str
    to: str  # the signal at its end, or else its last piece
    passages: tuple[Passage, ...]

    @property
    def lies(self) -> dict[str, str]:
        return {passage.piece: passage.lie for passage in self.passages if passage.lie}


def paths_of(layout: Layout) -> dict[str, Path]:
    """Each path by its name, FROM-TO. Further paths between the same two are FROM-TO-2 and so on.

    The straightest path has the plain name, and no name depends on the order of the file.
    """
    found: list[Path] = []
    steps = count()
    for signal in layout.signals:
        for path in _walk(layout, signal, steps):
            found.append(path)
            if len(found) > MOST_ROUTES:
                raise TooManyRoutesError(signal)
    names = _names(found)
    return {names[index]: path for index, path in enumerate(found)}


def _walk(layout: Layout, signal: str, steps: Iterator[int]) -> Iterator[Path]:
    """No path needs its points in two lies, and so none goes round a loop for ever."""
    first = layout.joined.get(layout.signals[signal])
    # Each branch that is still to be tried, with the path and the lies that lead up to it.
    branches: list[tuple[Passage, list[Passage], dict[str, str]]] = [
        (passage, [], {}) for passage in (reversed(layout.onward[first]) if first else ())
    ]
    while branches:
        if next(steps) > MOST_STEPS:
            raise TooManyRoutesError(signal)
        passage, before, lies = branches.pop()
        if passage.lie:
            worked = (passage.piece, layout.partner.get(passage.piece, passage.piece))
            if lies.get(passage.piece, passage.lie) != passage.lie:
                continue
            lies = lies | dict.fromkeys(worked, passage.lie)
        path = [*before, passage]
        if entry := _beyond(layout, passage.exit):
            branches += [(onward, path, lies) for onward in reversed(layout.onward[entry])]
        else:
            yield Path(signal, layout.signal_at.get(passage.exit, passage.piece), tuple(path))


def _beyond(layout: Layout, end: End) -> End | None:
    """Where a route that has come to this end goes on, unless it ends here."""
    stops = end in layout.signal_at or end in layout.stop_boards or end.piece in layout.lines
    return None if stops else layout.joined.get(end)


def _names(paths: list[Path]) -> dict[int, str]:
    def straightness(index: int) -> tuple[object, ...]:
        path = paths[index]
        lies = [passage.lie for passage in path.passages if passage.lie]
        return lies.count("reverse"), len(path.passages), lies, path.signal

    names: dict[int, str] = {}
    taken: set[str] = set()
    variants: list[tuple[int, str]] = []
    for index in sorted(range(len(paths)), key=straightness):
        name = f"{paths[index].signal}-{paths[index].to}"
        if name.lower() in taken:
            variants.append((index, name))
        else:
            names[index] = name
            taken.add(name.lower())
    numbers = {name: count(2) for _, name in variants}
    for index, plain in variants:
        numbered = (f"{plain}-{n}" for n in numbers[plain])
        names[index] = next(name for name in numbered if name.lower() not in taken)
        taken.add(names[index].lower())
    return names
