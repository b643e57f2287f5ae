"""The `key=value` options of an installation, a train's move or an action."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from frozendict import frozendict

from logic.language.errors import InputError
from logic.language.names import choose
from logic.language.text import Text, joined, printable

YES_NO = ("no", "yes")
AND = "; "  # between several things in one blank
OPTION = Text("option", "opzione")


@dataclass(frozen=True)
class Option:
    """One of `choices`, a whole number `within` a range, or else free text."""

    name: str
    title: Text
    default: str = ""
    choices: tuple[str, ...] = ()
    within: range | None = None
    longest: int = 200
    required: bool = False
    stock: tuple[Text, ...] = ()  # the words that we put in this blank, with their English

    def read(self, given: object) -> str:
        word = YES_NO[given] if isinstance(given, bool) else str(given).strip()
        if self.choices:
            kind = Text("value of {name}", "valore di {name}").fill(name=self.name)
            return choose(kind, word, self.choices)
        if self.within is not None:
            return self._number(word, self.within)
        if not isinstance(given, str | int) or not 0 < len(word) <= self.longest:
            raise InputError(
                Text(
                    "{name} takes a text of 1 to {longest} characters",
                    "{name} vuole un testo da 1 a {longest} caratteri",
                ).fill(name=self.name, longest=self.longest)
            )
        return printable(word)

    def _number(self, word: str, within: range) -> str:
        if word.lower() == self.default and word:
            return self.default  # may be a word, as in axles=all
        if re.fullmatch(r"[0-9]{1,9}", word) and int(word) in within:
            return str(int(word))
        raise InputError(
            Text(
                '{name} takes a whole number from {least} to {most}, not "{word}"',
                '{name} vuole un numero intero da {least} a {most}, non "{word}"',
            ).fill(name=self.name, least=within[0], most=within[-1], word=word)
        )


def flag(name: str, title: Text) -> Option:
    """An option that a script may give by its name alone."""
    return Option(name, title, "no", YES_NO)


def read_options(declared: Iterable[Option], given: Mapping[str, object]) -> frozendict[str, str]:
    """Check the given options, and spell them as declared."""
    by_name = {option.name: option for option in declared}
    read = {}
    for spelling, value in given.items():
        name = choose(OPTION, spelling, by_name)
        read[name] = by_name[name].read(value)
    for option in by_name.values():
        if option.required and option.name not in read:
            needed = Text("{title} is missing; add {name}=…", "manca {title}; aggiungi {name}=…")
            raise InputError(needed.fill(title=option.title, name=option.name))
    return frozendict(read)


def with_defaults(declared: Iterable[Option], given: Mapping[str, str]) -> frozendict[str, str]:
    return frozendict({option.name: given.get(option.name, option.default) for option in declared})


def glossed(declared: Iterable[Option], given: Mapping[str, str]) -> dict[str, Text]:
    """Each blank in both languages. A person's own words are quoted as they were written."""
    stock = {(option.name, text.it): text for option in declared for text in option.stock}
    return {
        name: joined((stock.get((name, part), part) for part in words.split(AND)), AND)
        for name, words in given.items()
    }


class OptionError(InputError):
    """Options that are each well formed, but describe a layout that cannot exist."""

    def __init__(self, option: str, text: Text) -> None:
        super().__init__(text)
        self.option = option
