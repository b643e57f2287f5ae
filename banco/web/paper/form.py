"""A form as the page lays it out: the printed words, and a suitable input for each blank."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Literal

from banco.web.paper.words import FILL_IN, NEEDS, PLACES
from logic.core.formulas import blanks_in
from logic.language.errors import InputError
from logic.language.options import AND, YES_NO, Option
from logic.language.text import Language, Text, as_text, joined
from logic.registers import blanks
from logic.registers.actions import READ_BACK
from logic.registers.blanks import Blank
from panel.session.choice import Choice, is_optional, phrases_of, takes_several

Kind = Literal["line", "lines", "list", "ticks", "flag"]
# For each type of blank, a tablet's keyboard and the usual length of what is written.
_KEYBOARDS = {
    blanks.TRAIN_NUMBER.name: ("numeric", 6),
    blanks.TIME_OF_DAY.name: ("numeric", 6),
    blanks.NUMBER.name: ("numeric", 5),
    blanks.KILOMETRE.name: ("decimal", 7),
    blanks.TRACK.name: ("text", 4),
    blanks.MESSAGE_NUMBER.name: ("text", 6),
    blanks.PLACE.name: ("text", 12),
}


@dataclass(frozen=True)
class Field:
    name: str
    title: Text
    kind: Kind
    words: str
    keyboard: str
    size: int
    phrases: list[tuple[str, Text]]  # what is written, and how it is offered
    placeholder: Text
    separator: str = AND  # between the phrases of a blank that takes several


@dataclass(frozen=True)
class Form:
    label: Text
    book: str
    is_message: bool
    is_read_back: bool
    instructions: Text | None
    printed: list[tuple[str, str]]  # words, and the name of the blank that follows them, if any
    gloss: str
    fields: list[Field]
    separate: list[str]  # the blanks that have no place in the printed words
    filled_in: bool


def form_of(
    choice: Choice, truth: Mapping[str, str], language: Language, *, is_message: bool
) -> Form:
    formula = choice.formula
    names = blanks_in(formula.wording.it) if formula else []
    return Form(
        choice.label.capitalised(),
        formula.book if formula else "",
        is_message,
        choice.name == READ_BACK,
        choice.instructions,
        list(_printed(choice)),
        formula.completed(dict.fromkeys(names, "")).en if formula and language == "en" else "",
        [_field(b, choice.first_words(b) or truth.get(b.name, "")) for b in choice.blanks],
        [blank.name for blank in choice.blanks if blank.name not in names],
        filled_in=bool(truth and choice.blanks),
    )


def problems(choice: Choice, words: Mapping[str, str]) -> dict[str, Text]:
    """The blanks that are missing or malformed. Whether they are true is not for a form to say."""
    found = {blank.name: _problem(choice, blank, words[blank.name]) for blank in choice.blanks}
    return {name: problem.capitalised() for name, problem in found.items() if problem}


def _problem(choice: Choice, blank: Option, words: str) -> Text | None:
    if not words:
        return FILL_IN if blank.required or (choice.unaided and not is_optional(blank)) else None
    try:
        blank.read(words)
    except InputError as error:
        return error.mistakes[0].text
    if isinstance(blank, Blank) and not blank.parse(words):
        return NEEDS.fill(what=blank.type.expected.fill(stock=joined(blank.stock)))
    return None


def _printed(choice: Choice) -> Iterator[tuple[str, str]]:
    to_write = {blank.name for blank in choice.blanks}
    for words, name, _, _ in Formatter().parse(choice.formula.wording.it if choice.formula else ""):
        if name and name not in to_write:
            yield words + choice.given.get(name, "…"), ""
        else:
            yield words, name or ""


def _field(blank: Option, words: str) -> Field:
    kind = _kind(blank)
    keyboard, size = ("numeric", 4) if blank.within else ("text", 10)
    if isinstance(blank, Blank):
        keyboard, size = _KEYBOARDS.get(blank.type.name, (keyboard, size))
    phrases = [(phrase.it, _offered(blank, phrase)) for phrase in phrases_of(blank)]
    # A word that stands for a number, as in axles=all, is what an empty blank means.
    stands_in = keyboard == "numeric" and words == blank.default and words.isalpha()
    return Field(
        blank.name,
        blank.title,
        kind,
        "" if stands_in else words,
        keyboard,
        size,
        phrases,
        _in_words(words if stands_in else ""),
    )


def _kind(blank: Option) -> Kind:
    if blank.choices:
        return "flag" if blank.choices == YES_NO else "list"
    if not isinstance(blank, Blank):
        return "line" if blank.within else "lines"
    if phrases_of(blank) and takes_several(blank):
        return "ticks"
    if phrases_of(blank) and blank.type is blanks.CHOICE:
        return "list"
    return "lines" if blank.type in (blanks.REMARKS, blanks.ABNORMALITY) else "line"


def _offered(blank: Option, phrase: Text) -> Text:
    if blank.choices:
        return _in_words(phrase.it)
    return phrase if phrase.en == phrase.it else Text(f"{phrase.it} ({phrase.en})", phrase.it)


def _in_words(word: str) -> Text:
    """A script's word for a place or a position, such as `west-ii`, as a person would say it."""
    return joined((PLACES.get(part, as_text(part.upper())) for part in word.split("-")), " ")
