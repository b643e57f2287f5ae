"""Finding what a person means by a name: any tail of whole segments, in any letter case."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import Generic, TypeVar

from logic.language.errors import InputError
from logic.language.text import Text, joined

T = TypeVar("T")

UNKNOWN = Text(
    'unknown {kind} "{name}"; {advice}',
    '{kind}: "{name}" non esiste; {advice}',
)
AMBIGUOUS = Text(
    'ambiguous {kind} "{name}"; write one of: {candidates}',
    '{kind}: "{name}" è ambiguo; scrivi uno tra: {candidates}',
)
TWICE = Text(
    '"{name}" is declared twice; rename one of the two',
    '"{name}" è dichiarato due volte; rinomina uno dei due',
)
_LONGEST_LIST = 12
_MOST_GUESSES = 3


def by_name(named: Iterable[tuple[str, T]]) -> dict[str, T]:
    """One thing may be named several times, but two things may not have one name."""
    found: dict[str, T] = {}
    for name, thing in named:
        if found.setdefault(name, thing) is not thing:
            raise InputError(TWICE.fill(name=name))
    return found


def tails(name: str) -> list[str]:
    """Every tail of a dotted name, shortest first."""
    segments = name.split(".")
    return [".".join(segments[start:]) for start in reversed(range(len(segments)))]


def _nearest(word: str, known: Iterable[str], most: int = 1) -> list[str]:
    return get_close_matches(word.lower()[:80], known, most)  # a pasted page would take too long


def _misspelt(kind: Text, name: str, meant: list[str]) -> InputError:
    advice = Text(f"did you mean {' or '.join(meant)}?", f"forse {' o '.join(meant)}?")
    return InputError(UNKNOWN.fill(kind=kind, name=name, advice=advice))


def unknown(
    kind: Text, name: str, known: Collection[str], listed_by: str = "banco describe"
) -> InputError:
    if near := _nearest(name, known, _MOST_GUESSES):
        return _misspelt(kind, name, near)
    if not known:
        advice = Text("there is none here", "qui non ce ne sono")
    elif len(known) <= _LONGEST_LIST:
        advice = Text("choose from: {all}", "scegli tra: {all}").fill(all=joined(known))
    else:
        advice = Text("`{by}` lists them", "`{by}` ne dà l'elenco").fill(by=listed_by)
    return InputError(UNKNOWN.fill(kind=kind, name=name, advice=advice))


def choose(kind: Text, word: str, choices: Collection[str]) -> str:
    """One of a fixed set of words, in any letter case."""
    if word.lower() in choices:
        return word.lower()
    advice = Text("choose from: {all}", "scegli tra: {all}").fill(all=joined(choices))
    near = _nearest(word, choices)
    if near or not choices:
        raise unknown(kind, word, near)
    raise InputError(UNKNOWN.fill(kind=kind, name=word, advice=advice))


class Names(dict[str, T], Generic[T]):
    """The things of one kind in a rig, by full name."""

    def __init__(
        self,
        kind: Text,
        things: Mapping[str, T],
        aliases: Iterable[tuple[str, str]] = (),
        listed_by: str = "banco describe",
    ) -> None:
        super().__init__(things)
        self._kind, self._listed_by = kind, listed_by
        self.aliases = tuple(aliases)
        self._by_tail: dict[str, list[str]] = {}
        for spelling, name in by_name([*((name, name) for name in things), *self.aliases]).items():
            for tail in tails(spelling):
                self._by_tail.setdefault(tail, []).append(name)

    def knows(self, spelling: str) -> bool:
        return spelling.lower() in self._by_tail

    def resolve(self, spelling: str) -> str:
        found = self._by_tail.get(spelling.lower(), [])
        if len(found) == 1:
            return found[0]
        if found:
            candidates = joined(map(self.short, found))
            raise InputError(AMBIGUOUS.fill(kind=self._kind, name=spelling, candidates=candidates))
        if near := _nearest(spelling, self._by_tail):
            meant = self._by_tail[near[0]][:_MOST_GUESSES]
            raise _misspelt(self._kind, spelling, [self.short(name) for name in meant])
        raise unknown(self._kind, spelling, [self.short(name) for name in self], self._listed_by)

    def short(self, name: str) -> str:
        """The name without its installation, unless it needs it."""
        local = name.partition(".")[2]
        return local if self._by_tail.get(local) == [name] else name
