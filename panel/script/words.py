"""Cutting a line into words, and reading the quantities among them."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.decoding import as_meant

LONGEST_LINE = 4000
LONGEST_WAIT_MS = 1000 * 24 * 3_600_000
_WORD = re.compile(
    r"""\s*(?:
        (?P<comment>\#.*|$)
      | (?:(?P<key>[A-Za-z][\w.-]*)=)?
        (?:"(?P<straight>(?:[^"]|"")*)"|[“”„](?P<curly>[^“”]*)[“”]|(?P<bare>[^\s"“”„\#]+))
        (?=[\s\#]|$)
    )""",
    re.VERBOSE,
)
_OTHER_QUOTES = "'‘’«"  # refused, since they would stay in the text and not group its words
_NUMBER = r"[0-9]{1,12}(?:[.,][0-9]{1,9})?|[.,][0-9]{1,9}"
_THOUSANDS = r"[1-9][0-9]{0,2}[.,][0-9]{3}"  # or three decimals
_UNITS = {"ms": 1, "s": 1000, "sec": 1000, "m": 60_000, "min": 60_000, "h": 3_600_000}

_TIMED = re.compile(r'(?:wait|until|limit|after|pick)(\s[^#"“]*)', re.IGNORECASE)

_UNCLOSED = Text(
    'a quote is unclosed or out of place; put the whole text between two " marks',
    'virgolette non chiuse o fuori posto; metti tutto il testo tra due segni "',
)
_CURLY = Text(
    'curly quotes are unpaired, or mixed with straight ones; put the text between two " marks',
    'virgolette tipografiche spaiate o miste a quelle diritte; metti il testo tra due segni "',
)
_NOT_A_QUOTE = Text(
    'a text is not quoted with {mark}; put it between two " marks',
    'un testo non si racchiude con {mark}; mettilo tra due segni "',
)
_LOOSE_EQUALS = Text(
    "write key=value, with a value and with no space around the =",
    "scrivi chiave=valore, con un valore e senza spazi attorno al segno =",
)


class Word(NamedTuple):
    text: str
    key: str = ""  # of `key=text`, in lower case

    @property
    def spelt(self) -> str:
        return f"{self.key}={self.text}" if self.key else self.text


def check_length(line: str) -> None:
    if len(line) > LONGEST_LINE:
        too_long = Text(
            "the line is over {n} characters; shorten it",
            "la riga supera i {n} caratteri; accorciala",
        )
        raise InputError(too_long.fill(n=LONGEST_LINE))


def split(line: str) -> list[Word]:
    check_length(line)
    line = as_meant(line)  # a pasted line has not been through a file's decoding
    words, start = [], 0
    while (match := _WORD.match(line, start)) and match["comment"] is None:
        _check_bare(match["bare"] or "")
        text = match["bare"] or match["curly"] or (match["straight"] or "").replace('""', '"')
        words.append(Word(text, (match["key"] or "").lower()))
        start = match.end()
    if not match:
        raise InputError(_CURLY if re.search("[“”„]", line[start:]) else _UNCLOSED)
    return words


def _check_bare(word: str) -> None:
    if word.startswith(tuple(_OTHER_QUOTES)):
        raise InputError(_NOT_A_QUOTE.fill(mark=word[0]))
    if re.fullmatch(r"(?:[A-Za-z][\w.-]*)?=", word):
        raise InputError(_LOOSE_EQUALS)


def quoted(text: str) -> str:
    """The text as one word of a script."""
    plain = re.fullmatch(r'[^\s"“”„#=]+', text) and text[0] not in _OTHER_QUOTES
    return text if plain else '"{}"'.format(text.replace('"', '""'))


def duration_ms(text: str) -> int:
    match = re.fullmatch(rf"({_NUMBER}) ?([a-z]+)", text.lower())
    if not match or match[2] not in _UNITS:
        raise InputError(
            Text(
                '"{text}" is not a duration; write a number and ms, s, m or h, as in 500ms or 3m',
                '"{text}" non è una durata; scrivi un numero e ms, s, m o h, come 500ms o 3m',
            ).fill(text=text)
        )
    if match[2] == "ms" and re.fullmatch(_THOUSANDS, match[1]):
        thousands = Text(
            '"{text}" could be read in two ways; write thousands with no separator, as in 1500ms',
            '"{text}" si può leggere in due modi; scrivi le migliaia senza separatore, come 1500ms',
        )
        raise InputError(thousands.fill(text=text))
    ms = round(Fraction(match[1].replace(",", ".")) * _UNITS[match[2]])
    if ms > LONGEST_WAIT_MS:
        raise InputError(
            Text("a wait is at most 1000 days", "un'attesa dura al massimo 1000 giorni")
        )
    return ms


def doubt_about(duration: str) -> Text | None:
    """A warning for a duration whose decimals could be meant as thousands."""
    match = re.fullmatch(rf"({_THOUSANDS}) ?([a-z]+)", duration.lower())
    if not match or match[2] not in _UNITS:
        return None
    decimal = match[1].rstrip("0").rstrip(".,")
    decimal += "0" if decimal == match[1] else ""  # four decimals read only one way
    return Text(
        '"{text}" reads in two ways, and is taken as {decimal}{unit}; write that, or {whole}{unit}',
        '"{text}" si può leggere in due modi, e vale {decimal}{unit}; '
        "scrivi così, oppure {whole}{unit}",
    ).fill(text=duration, decimal=decimal, whole=re.sub("[.,]", "", match[1]), unit=match[2])


def doubt_in(line: str) -> Text | None:
    """`doubt_about` any duration of a `wait` or an `until`, or of a drill's heading or pick."""
    found = _TIMED.match(line)
    durations = re.findall(rf"(?<!\S){_THOUSANDS} ?[a-z]+", found[1].lower()) if found else ()
    return next(filter(None, map(doubt_about, durations)), None)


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
