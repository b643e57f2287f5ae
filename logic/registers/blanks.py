"""The blanks of a form. Each has a type, which reads it as people write it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from logic.language.options import AND, Option
from logic.language.text import Text, joined
from logic.registers.books import DAY_MS, time_of_day

_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
TRACKS = {"X" * (number // 10) + _UNITS[number % 10]: number for number in range(1, 30)}
_NUMBER_SIGN = r"(?:(?:n|nr|no|num)\s*[.°º]\s*|n\s+)?"


def plain(words: str) -> str:
    """Without the case, accents, punctuation and leading zeros in which spellings differ."""
    letters = unicodedata.normalize("NFKD", words.casefold())
    parts = re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    return " ".join(part.lstrip("0") or "0" for part in parts)


@dataclass(frozen=True)
class BlankType:
    name: str
    expected: Text  # reads after "It needs:" and "Occorre:"
    # The words as they are entered, or None if they are malformed.
    parse: Callable[[str], str | None]
    same: Callable[[str, str], bool] = lambda written, true: plain(written) == plain(true)


def matching(pattern: str) -> Callable[[str], str | None]:
    """Parses a blank into the pattern's one group, in capitals."""

    def parse(words: str) -> str | None:
        match = re.fullmatch(pattern, words, re.IGNORECASE)
        return match[1].upper() if match else None

    return parse


def _time(words: str) -> str | None:
    match = re.fullmatch(r"(?i)(?:ore\s*|h\s*)?(\d\d?)\s*[:.,h ]?\s*(\d\d)([:.,]\d\d)?", words)
    spelt = match and f"{match[1].zfill(2)}:{match[2]}"
    return spelt if match and time_of_day(f"{spelt}{match[3] or ''}") is not None else None


def _track(words: str) -> str | None:
    spelt = matching(r"(?:(?:binario|bin\.?|track)\s*)?([0-9]{1,2}|[IVX]+)[°º]?")(words) or ""
    return next((name for name, n in TRACKS.items() if spelt.lstrip("0") in (name, str(n))), None)


_NUMBERED = r"((?=[A-Z]*[0-9])[0-9A-Z]{1,12})"
TRAIN_NUMBER = BlankType(
    "train",
    Text("a train's number, such as 2471", "il numero di un treno, come 2471"),
    matching(rf"(?:(?:treno|train)\s*)?{_NUMBER_SIGN}{_NUMBERED}"),
)
TIME_OF_DAY = BlankType("time", Text("a time such as 8:30", "un orario come 8:30"), _time)
TRACK = BlankType("track", Text("a track, such as II or 2", "un binario, come II o 2"), _track)
# Of points, a lever, a track circuit, a signal or a seal.
NUMBER = BlankType(
    "number", Text("a number, such as 2", "un numero, come 2"), matching(_NUMBER_SIGN + _NUMBERED)
)
PLACE = BlankType(
    "place",
    Text("the name of a place", "il nome di una località"),
    lambda words: words if plain(words) else None,
)
KILOMETRE = BlankType(
    "km",
    Text("a place on the line, such as 12+450", "una progressiva, come 12+450"),
    matching(r"(?:km\.?\s*)?([0-9]{1,4}\s*[+.,]\s*[0-9]{1,3})"),
)
MESSAGE_NUMBER = BlankType(
    "message",
    Text("a message's number, such as 3/41", "il numero di un dispaccio, come 3/41"),
    matching(_NUMBER_SIGN + r"([0-9]{1,6}(?:/[0-9]{1,2})?)"),
    # A message may be cited by its serial alone, without the two digits after the stroke.
    lambda written, true: plain(written) in (plain(true), plain(true.partition("/")[0])),
)
# The next three take the blank's stock phrases, in either language. CHOICE takes nothing else.
CHOICE = BlankType("choice", Text("one of: {stock}", "uno tra: {stock}"), lambda _: None)
ABNORMALITY = BlankType(
    "abnormality",
    Text("the item and its symptom, from the list", "l'ente e il sintomo, scelti dall'elenco"),
    str,
)
REMARKS = BlankType("remarks", Text("any words", "un testo libero"), str)


@dataclass(frozen=True, kw_only=True)
class Blank(Option):
    """The script language takes any words for it. The engine refuses those that are malformed."""

    type: BlankType

    @property
    def expected(self) -> Text:
        wanted = self.type.expected.fill(stock=joined(self.stock))
        return Text("{t} ({n}=…): {w}", "{t} ({n}=…): {w}").fill(
            t=self.title, n=self.name, w=wanted
        )

    def parse(self, words: str) -> str | None:
        return self.in_stock(words) or self.type.parse(words)

    def in_stock(self, words: str) -> str | None:
        """The Italian of the stock phrases that these words are. An abnormality may be several."""
        parts = words.split(AND.strip()) if self.type is ABNORMALITY else [words]
        found = [self._phrases.get(plain(part), "") for part in parts]
        return AND.join(found) if all(found) else None

    @cached_property
    def _phrases(self) -> dict[str, str]:
        return {plain(spelling): text.it for text in self.stock for spelling in text}

    def is_free_text(self, words: str) -> bool:
        return self.type in (ABNORMALITY, REMARKS) and not self.in_stock(words)


def remarks(name: str, title: Text, stock: Text) -> Blank:
    """A blank for the writer's own words, which nobody has to fill in."""
    return Blank(name, title, stock.it, stock=(stock,), type=REMARKS)


# A blank named `time` is filled from the shift's clock.
TIME = Blank("time", Text("time", "ore"), type=TIME_OF_DAY)
TRAIN = Blank("train", Text("train", "treno"), type=TRAIN_NUMBER)


def time_of_event(slack_ms: int) -> BlankType:
    """An entry's time may be any from its event until now. A time that dates the event may not."""

    def about_then(written: str, true: str) -> bool:
        gap = ((time_of_day(written) or 0) - (time_of_day(true) or 0)) % DAY_MS
        return min(gap, DAY_MS - gap) <= slack_ms

    return replace(TIME_OF_DAY, same=about_then)
