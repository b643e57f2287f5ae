"""What a seed chooses: `pick`, `$name`, and the lines between `if` and `end`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import prod
from random import Random

from logic.mistakes import InputError, Mistake, located
from logic.names import choose
from logic.text import Text
from panel.script.words import split

Numbered = list[tuple[int, str]]
MOST_CASES = 48
_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_RANGE = re.compile(r"([0-9]{1,9})([a-z]*)\.\.([0-9]{1,9})\2")
_PICK = Text("pick", "sorteggio")


def first_word(line: str) -> str:
    return re.split(r"[\s#]", line, maxsplit=1)[0].lower()


@dataclass(frozen=True)
class Pick:
    words: tuple[str, ...] = ()
    numbers: range = range(0)
    unit: str = ""

    def draw(self, dice: Random, taken: list[str]) -> str:
        # random() alone is promised to give the same in every release of Python.
        if self.words:
            return self.words[int(dice.random() * len(self.words))]
        count = len(self.numbers)
        start = int(dice.random() * count)
        onward = (f"{self.numbers[(start + n) % count]}{self.unit}" for n in range(count))
        # Two trains must not share a number.
        return next((n for n in onward if n not in taken), f"{self.numbers[start]}{self.unit}")


class Picks:
    def __init__(self, lines: Numbered, file: str) -> None:
        self._file = file
        self._lines = [(n, line) for n, line in lines if first_word(line) != "pick"]
        self._picks: dict[str, Pick] = {}
        for number, line in lines:
            if first_word(line) == "pick":
                with located(file, number):
                    self._add([word.text for word in split(line)[1:]])

    def _add(self, words: list[str]) -> None:
        span = _RANGE.fullmatch(words[1].lower()) if len(words) == 2 else None
        listed = len(words) > 1 and not any(".." in word for word in words)
        if not (listed or (span and int(span[1]) <= int(span[3]))) or not re.fullmatch(
            _NAME, words[0]
        ):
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
            else Pick(tuple(word.lower() for word in words[1:]))
        )
        if self._cases() > MOST_CASES:
            raise InputError(_TOO_MANY.fill(n=MOST_CASES))

    def _cases(self) -> int:
        return prod(len(set(pick.words)) or 1 for pick in self._picks.values())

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
            found.setdefault(tuple(drawn[n] for n, p in self._picks.items() if p.words), seed)
            if len(found) == self._cases():
                break
        return list(found.values())

    def lines(self, seed: int) -> Iterator[tuple[int, str]]:
        """The lines that this seed keeps, with its choices written in."""
        drawn = self.drawn(seed)
        open_ifs: list[tuple[int, bool]] = []
        for number, line in self._lines:
            word = first_word(line)
            with located(self._file, number):
                if word == "if":
                    open_ifs.append((number, self._holds(line, drawn)))
                elif word in ("else", "end"):
                    if not open_ifs or len(split(line)) > 1:
                        raise InputError(_STRAY.fill(word=word))
                    began, held = open_ifs.pop()
                    open_ifs += [(began, not held)] if word == "else" else []
                elif all(held for _, held in open_ifs):
                    yield number, re.sub(rf"\$({_NAME})", lambda m: _value(m[1], drawn), line)
        if open_ifs:
            raise InputError(Mistake(_UNCLOSED, self._file, open_ifs[-1][0]))

    def _holds(self, line: str, drawn: Mapping[str, str]) -> bool:
        words = " ".join(word.text.lower() for word in split(line))
        match = re.fullmatch(r"if \$(\S+) is (not )?(\S+(?: or \S+)*)", words)
        if not match:
            raise InputError(_IF_USAGE)
        name = choose(_PICK, match[1], self._picks)
        kind = Text("value of ${name}", "valore di ${name}").fill(name=name)
        listed = dict.fromkeys(self._picks[name].words)
        values = [choose(kind, word, listed) for word in match[3].split(" or ")]
        return (drawn[name] in values) != bool(match[2])


def _value(name: str, drawn: Mapping[str, str]) -> str:
    return drawn[choose(_PICK, name, drawn)]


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
_STRAY = Text(
    "{word} stands alone on its line, after an if", "{word} va da solo sulla riga, dopo un if"
)
_UNCLOSED = Text("this if has no end; add one", "a questo if manca il suo end; aggiungilo")
