"""Keeps the cases in the books: opens them, finds the one that an entry is about, settles it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from frozendict import frozendict

from logic.core.events import Act
from logic.language.options import TIME
from logic.procedure.staff import Cue
from logic.registers.books import Books
from logic.registers.cases import Addition, Case


def note(books: Books, owner: str, arisen: Case | Addition, time: int) -> Books:
    key, formula = arisen.key and f"{owner}.{arisen.key}", f"{owner}.{arisen.formula}"
    if isinstance(arisen, Addition):
        addition = replace(arisen, name=f"{owner}.{arisen.name}")
        cases = (
            replace(c, addition=addition) if (c.key, c.formula) == (key, formula) else c
            for c in books.cases
        )
        return replace(books, cases=tuple(cases))
    case = replace(arisen, key=key, formula=formula)
    if case.cites and (number := books.numbers.get(f"{owner}.{case.cites[1]}")):
        case = replace(case, facts=case.facts.set(case.cites[0], number))
    if not key:
        return _open(books, case)
    record = books.key(key)
    if not record.in_use:
        return books
    if not of_key(books, key):
        # An entry made before the key was used could not yet say why.
        unsealed_at = record.unsealed_at or books.clock(time)
        books = books.with_key(key, replace(record, unsealed_at=unsealed_at))
        case = replace(case, words=case.words.set(TIME.name, unsealed_at))
    for old in of_key(books, key):
        if old.formula == f"{owner}.{case.replaces}":
            return _amend(books, old, replace(case, times=old.times, words=old.words))
    return _open(books, replace(case, times=frozendict({TIME.name: time, **case.times})))


def _open(books: Books, case: Case) -> Books:
    old = next((other for other in books.cases if other.same(case)), None)
    if not old:
        return replace(books, cases=(*books.cases, case))
    fresh = case.anew and (old.written or not old.owed)
    return _amend(books, old, case if fresh else replace(old, owed=old.owed or case.owed))


def _amend(books: Books, old: Case, new: Case) -> Books:
    return replace(books, cases=tuple(new if case == old else case for case in books.cases))


def of_key(books: Books, key: str) -> list[Case]:
    return [case for case in books.cases if case.key == key]


def due_for(books: Books, key: str) -> Case | None:
    """Art. 1: the entry is about the key's first use."""
    return next(iter(of_key(books, key)), None) if books.key(key).unsealed_at else None


def owed(books: Books) -> list[Case]:
    return [case for case in books.cases if case.owed and not case.written]


def meant(books: Books, formulas: Collection[str], given: Mapping[str, str]) -> Case | None:
    """The case that an entry in these words is about: one that it fits, and one that is due."""

    def merit(case: Case) -> tuple[bool, bool, bool]:
        due = case == due_for(books, case.key) or case in owed(books)
        return case.fits(given), due, not case.written

    cases = (case for case in reversed(books.cases) if case.formula in formulas)
    return max(cases, key=merit, default=None)


def blanks(books: Books, case: Case) -> dict[str, str]:
    times = {name: books.clock(time) for name, time in case.times.items()}
    return {**times, **case.words, **case.facts}


def true_of(books: Books, case: Case, given: Mapping[str, str], time: int) -> bool:
    truth = blanks(books, case)
    times = (name for name in case.times if name in given)
    return case.fits(given) and all(books.timely(given[n], truth[n], time) for n in times)


def settle(books: Books, case: Case) -> Books:
    books = _amend(books, case, replace(case, written=True))
    if not case.key:
        return books
    return books.with_key(case.key, replace(books.key(case.key), unsealed_at=""))


def excuse(books: Books, cases: Collection[Case]) -> Books:
    """An omission that has been charged once is not charged again."""
    kept = (replace(case, written=True) if case in cases else case for case in books.cases)
    return replace(books, cases=tuple(kept))


def cues(cases: Collection[Case]) -> Iterator[Cue]:
    for case in cases:
        if case.owed:
            yield Cue(Act(case.formula, case.facts), case.owed.advice, pause_ms=2000)
