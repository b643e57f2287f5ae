"""The names that a station file declares, and finding them again in any letter case."""

from __future__ import annotations

import re
from collections.abc import Iterable

from logic.language.errors import InputError
from logic.language.names import unknown
from logic.language.text import Text
from wiring.findings import TWICE
from wiring.model import Written

_NAME = re.compile(r"[^\W_][\w-]{0,31}")
_MOST_GUESSED = 30  # each guess reads every name, so a file full of mistakes gets only so many
_BAD_NAME = Text(
    '"{name}" cannot be a name; use up to 32 letters, digits and hyphens, beginning with a letter '
    "or a digit",
    '"{name}" non può essere un nome; usa al massimo 32 tra lettere, cifre e trattini, iniziando '
    "con una lettera o una cifra",
)
_UNDECLARED = Text(
    'unknown {kind} "{name}"; check how it is spelt',
    '{kind}: "{name}" non esiste; controlla come è scritto',
)


class Declared:
    """The names of one kind. No two may differ only in their letter case."""

    def __init__(self, kind: Text, names: Iterable[str] = ()) -> None:
        self._kind, self._guessed = kind, 0
        self._names = {name.lower(): Written(name, 0) for name in names}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._names

    def add(self, name: Written) -> str:
        if not _NAME.fullmatch(name.text):
            raise InputError(_BAD_NAME.fill(name=name.text[:40]))
        if (first := self._names.setdefault(name.text.lower(), name)) is not name:
            raise InputError(TWICE.fill(name=name.text, first=first.line))
        return name.text

    def find(self, name: str) -> str:
        if found := self._names.get(name.lower()):
            return found.text
        self._guessed += 1
        if self._guessed > _MOST_GUESSED:
            raise InputError(_UNDECLARED.fill(kind=self._kind, name=name[:40]))
        raise unknown(
            self._kind, name[:40], [each.text for each in self._names.values()], "banco routes"
        )

    def line_of(self, name: str) -> int:
        return self._names[name.lower()].line
