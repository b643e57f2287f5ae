"""Set wordings, and the books that they are written in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from string import Formatter

from logic.core.stored import stored
from logic.language.text import Text, as_text


def blanks_in(words: str) -> list[str]:
    """The names of its blanks, each once, in the order of the words."""
    return list(dict.fromkeys(name for _, name, _, _ in Formatter().parse(words) if name))


@stored("Book")
class Book(StrEnum):
    FAULTS = "M.125a"
    MESSAGES = "M.100"
    CABIN_ORDERS = "M.100-b"
    WORKS_BEGIN = "M.45"
    WORKS_END = "M.45a"
    TRAIN_ORDERS = "M.40"
    NUMBERED_ORDERS = "M.5"
    STATION = "registro"

    @property
    def is_loose(self) -> bool:
        """Whether each entry is a form of its own, which is handed to someone."""
        return self in (Book.WORKS_BEGIN, Book.WORKS_END, Book.TRAIN_ORDERS, Book.NUMBERED_ORDERS)


@stored("Formula")
@dataclass(frozen=True)
class Formula:
    """Italian words with `{blanks}`. The English is a gloss, and is never what gets entered."""

    book: Book
    wording: Text
    prescribed: bool = False  # the regulation gives these very words; otherwise they are ours

    def completed(self, blanks: Mapping[str, str | Text]) -> Text:
        filled = {name: words if as_text(words).it else "…" for name, words in blanks.items()}
        return self.wording.fill(**filled)
