"""Ties the numbered formulas of a rig's installations to the cases in its books."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from frozendict import frozendict

from logic.core.equipment import Equipment
from logic.core.events import Act
from logic.language.text import Text, joined
from logic.procedure import casework
from logic.procedure.casebook import Casebook
from logic.procedure.clerk import Written
from logic.procedure.moment import Moment
from logic.procedure.procedure import Procedure
from logic.procedure.staff import Cue
from logic.registers.actions import CAUSE
from logic.registers.books import Books
from logic.registers.breaches import Breach
from logic.registers.cases import Case

_NO_CASE = Text(
    "What this formula says has not happened.", "Quanto dichiara questa formula non è avvenuto."
)
_DUE = Text("The entry that was due is “{title}”.", "La registrazione dovuta era «{title}».")
_FURTHER_USE = Text(
    "The key's first use, at {time}, is already entered. A further use takes no entry.",
    "Il primo uso del tasto, delle {time}, è già registrato. Gli usi successivi non si registrano.",
)
_NEVER_WRITTEN = Text(
    "“{title}” was never written for what happened at {time}.",
    "Manca «{title}» per quanto avvenuto alle {time}.",
)


class CaseClerk:
    """Names here are full ones, except in a Moment."""

    def __init__(self, equipment: Equipment, procedures: Mapping[str, Procedure]) -> None:
        self._equipment = equipment
        self._casebooks = {owner: p.casebook for owner, p in procedures.items() if p.casebook}

    def casebook_of(self, action: str) -> Casebook | None:
        """None unless the action is a numbered formula."""
        owner, _, name = action.partition(".")
        casebook = self._casebooks.get(owner)
        return casebook if casebook and name in casebook.formulas else None

    def candidates(self, books: Books, action: str) -> list[Case]:
        """The cases that an entry may be about, the likeliest first."""
        # Two numbered formulas may share their words, and then either will do.
        actions = self._equipment.actions
        cases = (c for c in books.cases if actions[c.formula].formula == actions[action].formula)
        return casework.by_merit(books, cases)

    def misfit(self, books: Books, action: str, case: Case | None) -> Text | None:
        """Why this is no formula to write, whatever is in its blanks."""
        if case:
            again = case.key and case.written and case.anew
            return _FURTHER_USE.fill(time=casework.began(books, case)) if again else None
        if not self.casebook_of(action):
            return None
        due = (c for c in books.cases if c == casework.due_for(books, c.key))
        titles = [_DUE.fill(title=self._equipment.actions[c.formula].title) for c in due]
        return joined([_NO_CASE, *titles[:1]], " ")

    def judge(
        self, books: Books, action: str, case: Case | None, moment: Moment[Any], *, in_blanks: bool
    ) -> Written:
        """A true formula settles its case. `in_blanks` is whether its blanks are at fault."""
        if not (casebook := self.casebook_of(action)):
            return Written(books)
        if case and not moment.untrue:
            return Written(casework.settle(books, case))
        broken = casebook.wrong_blank if in_blanks else casebook.wrong_formula
        why = joined(moment.untrue, " ")
        return Written(books, breaches=(Breach(moment.time, broken.rule, self._post(action), why),))

    def note(self, books: Books, moment: Moment[Any]) -> Books:
        """Open the cases that arise at this moment."""
        owner = moment.installation.name
        for arisen in self._casebooks[owner].arising(moment) if owner in self._casebooks else ():
            books = casework.note(books, owner, arisen, moment.time)
        return books

    def inspect(self, books: Books, post: str | None, time: int) -> Written:
        """Charge what this post, or every post, has left unwritten."""
        missed, breaches = self._owed(books, post), []
        for case in missed:
            title = self._equipment.actions[case.formula].title
            why = _NEVER_WRITTEN.fill(title=title, time=casework.began(books, case))
            breaches += (
                [Breach(time, case.owed, self._post(case.formula), why)] if case.owed else []
            )
        return Written(casework.excuse(books, missed), breaches=tuple(breaches))

    def cues(self, books: Books, post: str) -> Iterator[Cue]:
        for case in self._owed(books, post):
            if case.owed:
                yield Cue(self._writing(case, {}), case.owed.advice, pause_ms=2000)

    def numbered_formula(self, books: Books, record: Act) -> Act | None:
        """The formula that `record` stands for, if the key's use has one of its own."""
        if not (case := casework.next_for(books, record.options["key"])):
            return None
        # The stock cause says less than the case's own.
        return self._writing(case, {k: v for k, v in record.options.items() if v != CAUSE.default})

    def _writing(self, case: Case, said: Mapping[str, str]) -> Act:
        names = (option.name for option in self._equipment.actions[case.formula].options)
        known = {**case.facts, **said}
        return Act(case.formula, frozendict({n: known[n] for n in names if known.get(n)}))

    def _post(self, action: str) -> str:
        return self._equipment.post_of(Act(action))

    def _owed(self, books: Books, post: str | None) -> list[Case]:
        return [case for case in casework.owed(books) if post in (None, self._post(case.formula))]
