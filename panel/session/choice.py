"""Something that a menu offers: a step, and the form that has to be filled in for it."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from logic.core.events import Act
from logic.core.formulas import Formula, blanks_in
from logic.language.errors import InputError
from logic.language.options import AND, YES_NO, Option
from logic.language.text import Text, as_text
from logic.registers.blanks import ABNORMALITY, REMARKS, Blank
from panel.script.parser import Parser
from panel.script.reply import Reply
from panel.script.words import quoted
from wiring.model import Rig


@dataclass(frozen=True)
class Choice:
    """A step. Its blanks go after it as `name=value`, or where it has `{name}`.

    Where it has `{formula}`, they go there within the formula's words.
    """

    label: Text
    step: str
    detail: Text | None = None
    blanks: tuple[Option, ...] = ()
    name: str = ""  # of the action, move or key, as a hint would name it
    preferred: bool = False  # the menu opens on it
    given: Mapping[str, str] = field(default_factory=dict)  # blanks that are filled in already
    formula: Formula | None = None
    instructions: Text | None = None  # at the head of its form
    draft: str = ""  # the step that asks the panel what is true of its blanks
    unaided: bool = False  # its blanks start empty
    due: bool = False  # it is an entry or a read-back that is owed

    def first_words(self, blank: Option) -> str:
        """What the blank holds as the form opens, before the panel has answered the draft."""
        empty = bool(self.draft) or (self.unaided and not is_optional(blank))
        return self.given.get(blank.name, "" if empty else blank.default)

    def worded(self, formula: Formula, words: Mapping[str, str]) -> str:
        """The formula as it will be entered, with these words in its blanks."""
        filled = {blank.name: entered(blank, words[blank.name]) for blank in self.blanks}
        return written(formula, {**self.given, **filled})

    def step_with(self, words: Mapping[str, str]) -> str:
        """The step, given the words in each of its blanks."""
        step = self.step
        if self.formula and "{formula}" in step:
            return step.replace("{formula}", quoted(self.worded(self.formula, words)))
        for blank in self.blanks:
            said, place = words[blank.name], f"{{{blank.name}}}"
            if place in self.step:
                step = step.replace(place, quoted(entered(blank, said) or blank.default), 1)
            elif said and (step.startswith("do ") or said != blank.default):
                step += f" {blank.name}={quoted(said)}"
        return step


def written(formula: Formula, blanks: Mapping[str, str]) -> str:
    """The formula's Italian words, with dots in each blank that is not given."""
    return formula.completed(dict.fromkeys(blanks_in(formula.wording.it), "") | dict(blanks)).it


def entered(blank: Option, words: str) -> str:
    """The words as the engine will enter them, if it can read them."""
    return (isinstance(blank, Blank) and words and blank.parse(words)) or words


def drafted(rig: Rig, reply: Reply) -> Mapping[str, str]:
    """The true blanks, from the panel's reply to a draft. A refusal gives none."""
    with suppress(InputError):
        if isinstance(act := Parser(rig).parse_line(reply.text.it), Act):
            return act.options
    return {}


def is_optional(blank: Option) -> bool:
    """Whether even a writer who is given no help may leave it as it is."""
    return blank.choices == YES_NO or (isinstance(blank, Blank) and blank.type is REMARKS)


def phrases_of(blank: Option) -> tuple[Text, ...]:
    """What there is to choose from. A single stock phrase is no choice, and may be the answer."""
    phrases = blank.stock or tuple(map(as_text, blank.choices))
    return phrases if len(phrases) > 1 else ()


def takes_several(blank: Option) -> bool:
    if not isinstance(blank, Blank) or blank.type is ABNORMALITY:
        return isinstance(blank, Blank)
    two = AND.join(phrase.it for phrase in blank.stock[:2])
    return bool(blank.parse(two)) and not blank.parse("any words")
