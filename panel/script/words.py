"""Cutting a line into words, and reading the quantities among them."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from logic.mistakes import InputError
from logic.text import Text

LONGEST_LINE = 4000
LONGEST_WAIT_MS = 1000 * 24 * 3_600_000
_WORD = re.compile(
    r"""\s*(?:
        (?P<comment>\#.*|$)
      | (?:(?P<key>[A-Za-z][\w.-]*)=)?
        (?:"(?P<straight>(?:[^"]|"")*)"|“(?P<curly>[^”]*)”|(?P<bare>[^\s"“”\#]+))(?=[\s\#]|$)
    )""",
    re.VERBOSE,
)
_NUMBER = r"[0-9]{1,12}(?:[.,][0-9]{1,9})?|[.,][0-9]{1,9}"
_UNITS = {"ms": 1, "s": 1000, "sec": 1000, "m": 60_000, "min": 60_000, "h": 3_600_000}


class Word(NamedTuple):
    text: str
    key: str = ""  # of `key=text`, in lower case


def split(line: str) -> list[Word]:
    if len(line) > LONGEST_LINE:
        too_long = Text("the line is over {n} characters", "la riga supera i {n} caratteri")
        raise InputError(too_long.fill(n=LONGEST_LINE))
    words, start = [], 0
    while (match := _WORD.match(line, start)) and match["comment"] is None:
        text = match["bare"] or match["curly"] or (match["straight"] or "").replace('""', '"')
        words.append(Word(text, (match["key"] or "").lower()))
        start = match.end()
    if not match:
        raise InputError(
            Text(
                'a quote is unclosed or out of place; put the whole text between two " marks',
                'virgolette non chiuse o fuori posto; metti tutto il testo tra due segni "',
            )
        )
    return words


def quoted(text: str) -> str:
    """The text as one word of a script."""
    return text if re.fullmatch(r'[^\s"“”#=]+', text) else '"{}"'.format(text.replace('"', '""'))


def duration_ms(text: str) -> int:
    match = re.fullmatch(rf"({_NUMBER}) ?([a-z]+)", text.lower())
    if not match or match[2] not in _UNITS:
        raise InputError(
            Text(
                '"{text}" is not a duration; write a number and ms, s, m or h, as in 500ms or 3m',
                '"{text}" non è una durata; scrivi un numero e ms, s, m o h, come 500ms o 3m',
            ).fill(text=text)
        )
    ms = round(Fraction(match[1].replace(",", ".")) * _UNITS[match[2]])
    if ms > LONGEST_WAIT_MS:
        raise InputError(
            Text("a wait is at most 1000 days", "un'attesa dura al massimo 1000 giorni")
        )
    return ms


def amount(text: str, most: int) -> Fraction:
    """A number above zero, such as 3, 0.5, 0,5 or 1/24."""
    if re.fullmatch(rf"{_NUMBER}|[0-9]{{1,9}}/[1-9][0-9]{{0,8}}", text):
        value = Fraction(text.replace(",", "."))
        if 0 < value <= most:
            return value
    wanted = Text(
        'write a number above 0 and up to {most}, not "{text}"',
        'scrivi un numero maggiore di 0 e fino a {most}, non "{text}"',
    )
    raise InputError(wanted.fill(most=most, text=text))
