"""What a seed chooses: `pick`, `$name`, and the lines between `if` and `end`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import prod
from random import Random
from typing import NamedTuple

from logic.language.errors import InputError, Mistake, located
from logic.language.names import choose
from logic.language.text import Text
from panel.script.words import check_length, split

Numbered = list[tuple[int, str]]
MOST_CASES = 48
MOST_PICKS = 40
DEEPEST = 8
_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_RANGE = re.compile(r"([0-9]{1,9})([a-z]*)\.\.([0-9]{1,9})\2")
# As a word processor corrects the dots, or as a range is written in prose.
_MISTYPED_RANGE = re.compile(r"[0-9]+[a-z]* ?[…‥–—-] ?[0-9]+[a-z]*")
_PICK = Text("pick", "sorteggio")


def first_word(line: str) -> str:
    return re.split(r"[\s#]", line, maxsplit=1)[0].lower()


@dataclass(frozen=True)
class Pick:
    words: tuple[str, ...] = ()
    numbers: range = range(0)
    unit: str = ""

    @property
    def cases(self) -> list[str]:
        """The words in lower case, for `if`. A drawn word keeps its capitals, for use in texts."""
        return list(dict.fromkeys(word.lower() for word in self.words))

    def draw(self, dice: Random, taken: list[str]) -> str:
        # random() alone is promised to give the same in every release of Python.
        if self.words:
            return self.words[int(dice.random() * len(self.words))]
        count = len(self.numbers)
        start = int(dice.random() * count)
        onward = (f"{self.numbers[(start + n) % count]}{self.unit}" for n in range(count))
        # Two trains must not share a number.
        return next((n for n in onward if n not in taken), f"{self.numbers[start]}{self.unit}")


class _If(NamedTuple):
    line: int
    holds: bool
    past_else: bool = False


class Picks:
    def __init__(self, lines: Numbered, file: str) -> None:
        self._file = file
        self._lines = [(n, line) for n, line in lines if first_word(line) != "pick"]
        self._picks: dict[str, Pick] = {}
        for number, line in lines:
            if first_word(line) == "pick":
                with located(file, number):
                    self._add([word.spelt for word in split(line)[1:]])

    def _add(self, words: list[str]) -> None:
        span = _RANGE.fullmatch(words[1].lower()) if len(words) == 2 else None
        mistyped = _MISTYPED_RANGE.fullmatch(" ".join(words[1:]).lower())
        listed = len(words) > 1 and not mistyped and not any(".." in word for word in words)
        rising = span and int(span[1]) <= int(span[3])
        if not (listed or rising) or not re.fullmatch(_NAME, words[0]):
            raise InputError(_PICK_USAGE)
        name = words[0].lower()
        if name in self._picks:
            twice = Text(
                "{n} is picked twice; keep one", "{n} è sorteggiato due volte; tienine uno"
            )
            raise InputError(twice.fill(n=name))
        self._picks[name] = (
            Pick(numbers=range(int(span[1]), int(span[3]) + 1), unit=span[2])
            if span
            else Pick(tuple(words[1:]))
        )
        if len(self._picks) > MOST_PICKS:
            raise InputError(_TOO_MANY_PICKS)
        if self._cases() > MOST_CASES:
            raise InputError(_TOO_MANY.fill(n=MOST_CASES))

    def _cases(self) -> int:
        return prod(len(pick.cases) or 1 for pick in self._picks.values())

    def drawn(self, seed: int) -> dict[str, str]:
        dice = Random(seed)
        chosen: dict[str, str] = {}
        for name, pick in self._picks.items():
            chosen[name] = pick.draw(dice, list(chosen.values()))
        return chosen

    def covering_seeds(self) -> list[int]:
        """The first seed that gives each combination of the listed words."""
        found: dict[tuple[str, ...], int] = {}
        for seed in range(200 * MOST_CASES):
            drawn = self.drawn(seed)
            case = tuple(drawn[name].lower() for name, pick in self._picks.items() if pick.words)
            found.setdefault(case, seed)
            if len(found) == self._cases():
                break
        return list(found.values())

    def lines(self, seed: int) -> Iterator[tuple[int, str]]:
        """The lines that this seed keeps, with its choices written in."""
        drawn = self.drawn(seed)
        ifs: list[_If] = []
        for number, line in self._lines:
            word = first_word(line)
            with located(self._file, number):
                if word == "if":
                    ifs.append(_If(number, self._holds(line, drawn)))
                    if len(ifs) > DEEPEST:
                        raise InputError(_TOO_DEEP)
                elif word in ("else", "end"):
                    if not ifs or len(split(line)) > 1 or (word == "else" and ifs[-1].past_else):
                        raise InputError(_STRAY.fill(word=word))
                    last = ifs.pop()
                    ifs += [_If(last.line, not last.holds, True)] if word == "else" else []
                elif all(each.holds for each in ifs):
                    yield number, _filled(line, drawn)
        if ifs:
            raise InputError(Mistake(_UNCLOSED, self._file, ifs[-1].line))

    def _holds(self, line: str, drawn: Mapping[str, str]) -> bool:
        if "=" in line.partition("#")[0].split():  # which `split` would take for a loose key=value
            raise InputError(_IF_USAGE)
        words = " ".join(word.spelt.lower() for word in split(line))
        match = re.fullmatch(r"if \$(\S+) is (not )?(\S+(?: or \S+)*)", words)
        if not match:
            raise InputError(_IF_USAGE)
        name = choose(_PICK, match[1], self._picks)
        kind = Text("value of ${name}", "valore di ${name}").fill(name=name)
        values = [choose(kind, word, self._picks[name].cases) for word in match[3].split(" or ")]
        return (drawn[name].lower() in values) != bool(match[2])


def _filled(line: str, drawn: Mapping[str, str]) -> str:
    """`$name` becomes what was drawn, and `$$` a plain `$`."""
    check_length(line)
    filled = re.sub(
        rf"\$(?:\$|({_NAME}))", lambda m: drawn[choose(_PICK, m[1], drawn)] if m[1] else "$", line
    )
    check_length(filled)
    return filled


_PICK_USAGE = Text(
    "write: pick NAME WORD WORD…, or pick NAME 10..20, or pick NAME 5s..30s",
    "scrivi: pick NOME PAROLA PAROLA…, oppure pick NOME 10..20, oppure pick NOME 5s..30s",
)
_IF_USAGE = Text(
    "write: if $NAME is [not] WORD [or WORD…]", "scrivi: if $NOME is [not] PAROLA [or PAROLA…]"
)
_TOO_MANY = Text(
    "the picks make over {n} cases, too many to check; split the drill",
    "i sorteggi danno più di {n} casi, troppi da verificare; dividi l'esercitazione",
)
_TOO_MANY_PICKS = Text(
    "a drill has at most {n} picks; split it",
    "un'esercitazione ha al massimo {n} sorteggi; dividila",
).fill(n=MOST_PICKS)
_TOO_DEEP = Text(
    "over {n} ifs are open here; close some with end",
    "qui sono aperti più di {n} if; chiudine qualcuno con end",
).fill(n=DEEPEST)
_STRAY = Text(
    "{word} stands alone on its line, once, after an if",
    "{word} va da solo sulla riga, una volta sola, dopo un if",
)
_UNCLOSED = Text("this if has no end; add one", "a questo if manca il suo end; aggiungilo")
