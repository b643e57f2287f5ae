"""Whatever an operator reads, in both languages."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

Language = Literal["en", "it"]


class Text(NamedTuple):
    en: str
    it: str

    def say(self, language: Language) -> str:
        return self.it if language == "it" else self.en

    def fill(self, **blanks: object) -> Text:
        """Fill in the `{blanks}`; one that is a Text itself goes in in the matching language."""
        en, it = {}, {}
        for name, value in blanks.items():
            en[name], it[name] = as_text(value)
        return Text(self.en.format_map(en), self.it.format_map(it))

    def capitalised(self) -> Text:
        return Text(self.en[:1].upper() + self.en[1:], self.it[:1].upper() + self.it[1:])


NOTHING = Text("", "")


def as_text(value: object) -> Text:
    """A name or a number reads the same in both languages."""
    return value if isinstance(value, Text) else Text(str(value), str(value))


def joined(parts: Iterable[object], separator: str = ", ") -> Text:
    texts = [as_text(part) for part in parts]
    if not texts:
        return NOTHING
    en, it = zip(*texts, strict=True)
    return Text(separator.join(en), separator.join(it))


_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028\u2029"  # controls and line breaks
    r"\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"  # marks of direction
    r"\ud800-\udfff]"  # halves of a character, which cannot be encoded
)


def printable(words: str) -> str:
    """Users' text with nothing left in it that could steer a terminal or reorder a line."""
    return _UNPRINTABLE.sub("?", words.replace("\t", " "))
