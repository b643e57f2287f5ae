"""Reading a form's blanks, filling in those that were left out, and judging what it says."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from frozendict import frozendict

from logic.core.declarations import Action
from logic.core.equipment import Equipment, owner_of
from logic.core.events import Act, Event
from logic.core.interlock import Refusal
from logic.language.options import YES_NO, with_defaults
from logic.language.text import Text, as_text
from logic.procedure import casework
from logic.procedure.case_clerk import CaseClerk
from logic.procedure.procedure import Procedure
from logic.procedure.statements import Truth, blanks_of, falsehood, parsed, usual
from logic.procedure.world import World, moment_of
from logic.registers.actions import (
    OWNER,
    RECORD,
    SEAL,
)
from logic.registers.blanks import CHOICE, REMARKS, TIME, Blank
from logic.registers.cases import Case


class Filled(NamedTuple):
    """An event, with every blank filled in if it is an action."""

    event: Event
    untrue: tuple[Text, ...] = ()
    right: Act | None = None  # the same action with the truth in its untrue blanks
    case: Case | None = None  # what a numbered formula is taken to be about


class FormFiller:
    def __init__(self, equipment: Equipment, procedures: Mapping[str, Procedure]) -> None:
        self._equipment, self._procedures = equipment, procedures
        self._cases = CaseClerk(equipment, procedures)

    def fill(self, world: World, event: Act) -> Filled | Refusal:
        books, action = world.books, self._equipment.actions[event.name]
        unaided = self._equipment.post_of(event) in books.unaided
        if event.name == RECORD:
            if not unaided and (numbered := self._cases.numbered_formula(books, event)):
                return self.fill(world, numbered)
            required = [TIME] if unaided else []
        else:
            required = _writers_own(action) if unaided else []
        given = parsed(action, event.options, required)
        if isinstance(given, Refusal):
            return given
        event = replace(event, options=frozendict(given))
        if owner_of(event.name) == OWNER:
            return Filled(event)
        # A numbered formula is about whichever case it is truest of.
        cases: Sequence[Case | None] = self._cases.candidates(books, event.name) or (None,)
        readings = (self._judged(world, event, case, unaided) for case in cases)
        return min(readings, key=lambda filled: len(filled.untrue))

    def filled_in(self, world: World, act: Act) -> Act:
        aided = replace(world, books=replace(world.books, unaided=frozenset()))
        filled = self.fill(aided, act)
        if isinstance(filled, Refusal) or not isinstance(filled.event, Act):
            return act
        act = filled.event
        if act.name == RECORD and (owed := world.books.key(act.options["key"]).owed):
            truth = {TIME.name: owed[0].clock, SEAL.name: owed[0].seal}
            act = replace(act, options=frozendict({**truth, **act.options}))
        return replace(act, options=frozendict({k: v for k, v in act.options.items() if v}))

    def _judged(self, world: World, event: Act, case: Case | None, unaided: bool) -> Filled:
        books, action = world.books, self._equipment.actions[event.name]
        owner, _, name = event.name.partition(".")
        state, statement = world.states[owner], self._procedures[owner].statements.get(name)
        truth: dict[str, Truth] = {option.name: option.default for option in action.options}
        truth |= {TIME.name: world.time, **action.truth(state)}

        def filled(given: Mapping[str, str]) -> Act:
            usuals = {name: usual(value, books) for name, value in truth.items()}
            return replace(event, options=with_defaults(action.options, {**usuals, **given}))

        if statement:
            truth |= statement.blanks(
                moment_of(self._equipment, world, owner, filled(event.options), state)
            )
        if case:
            truth |= casework.truth(case, event.options)
        whole = filled(event.options)
        wrong = {}
        for blank in blanks_of(action):
            written, true = whole.options[blank.name], truth[blank.name]
            judged = blank.name in event.options or true == ()  # what we filled in is true
            if judged and (why := falsehood(blank, written, true, books, world.time, unaided)):
                wrong[blank.name] = why
        misfit = self._cases.misfit(books, event.name, case)
        untrue = [misfit] if misfit else list(wrong.values())
        if statement:
            said = moment_of(self._equipment, world, owner, whole, state)
            said = said.about(said.train)
            untrue += [term.why_not(said) for term in statement.says if not term.holds(said)]
        right = (
            filled({k: v for k, v in event.options.items() if k not in wrong}) if wrong else None
        )
        return Filled(whole, tuple(untrue), None if misfit else right, case)


def _writers_own(action: Action[Any]) -> list[Blank]:
    """What an unaided writer has to give: every blank but remarks, and every choice."""
    choices = [
        Blank(option.name, option.title, stock=tuple(map(as_text, option.choices)), type=CHOICE)
        for option in action.options
        if option.choices not in ((), YES_NO)
    ]
    return [blank for blank in blanks_of(action) if blank.type is not REMARKS] + choices
