"""Input that cannot be used, as opposed to a move that the equipment refuses."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from logic.language.text import Language, Text, printable


@dataclass(frozen=True)
class Mistake:
    text: Text
    file: str = ""
    line: int = 0

    def say(self, language: Language) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        words = self.text.say(language)
        return printable(f"{place}: {words}" if self.file else words)


class InputError(Exception):
    """A file, a name or the hardware is unusable. Each mistake says what to do about it."""

    def __init__(self, *mistakes: Mistake | Text) -> None:
        self.mistakes = tuple(m if isinstance(m, Mistake) else Mistake(m) for m in mistakes)
        super().__init__(self.say("en"))

    def say(self, language: Language) -> str:
        return "\n".join(mistake.say(language) for mistake in self.mistakes)

    def placed(self, file: str, line: int = 0) -> list[Mistake]:
        """The mistakes, with this place given to those that have none yet."""
        return [m if m.file else replace(m, file=file, line=line) for m in self.mistakes]


@contextmanager
def located(file: str, line: int = 0) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(*error.placed(file, line)) from None
