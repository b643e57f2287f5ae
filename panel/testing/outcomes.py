"""What a Bench answers with. These are promised to testers, so they hold only plain values."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import timedelta

from logic.language.names import tails


@dataclass(frozen=True)
class Breach:
    """A rule that was broken. Names are full ones."""

    rule: str
    post: str
    severity: str  # minor, serious or dangerous
    why: str
    time: timedelta


@dataclass(frozen=True)
class Entry:
    """One line of a register."""

    number: int
    book: str
    post: str
    formula: str
    words: str  # as entered, in Italian
    gloss: str  # the same in English
    message_number: str  # empty unless it is a dispaccio
    time: timedelta


@dataclass(frozen=True)
class Danger:
    """Something that would have been an accident."""

    text: str
    time: timedelta


@dataclass(frozen=True)
class Condition:
    """One of the things that a lamp needs, and whether it is so."""

    name: str
    text: str
    holds: bool


@dataclass(frozen=True)
class Outcome:
    """What came of one call. It is true if it was accepted."""

    step: str  # as a script would have it
    accepted: bool
    message: str  # why it was refused, or what was seen or said
    missing: tuple[str, ...]
    changes: Mapping[str, str]
    breaches: tuple[Breach, ...]
    entries: tuple[Entry, ...]
    dangers: tuple[Danger, ...]
    time: timedelta  # in the shift, when the step was over
    reading: float | None = None  # the meter's; `math.inf` if it shows OL

    def __bool__(self) -> bool:
        return self.accepted


class Changes(Mapping[str, str]):
    """New values by full name. Any tail that only one of the names has finds it too."""

    def __init__(self, values: Mapping[str, str]) -> None:
        self._values = dict(values)

    def __getitem__(self, name: str) -> str:
        found = [value for full, value in self._values.items() if name in tails(full)]
        if len(found) != 1:
            raise KeyError(name)
        return found[0]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)
