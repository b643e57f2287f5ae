"""Keeps the cases in the books: opens them, says what is true of each, and settles them."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from frozendict import frozendict

from logic.procedure.statements import Truth
from logic.registers.blanks import TIME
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
    if case.key:
        return _amend(books, old, replace(old, anew=old.anew or old.written))
    fresh = case.anew and (old.written or not old.owed)
    return _amend(books, old, case if fresh else replace(old, owed=old.owed or case.owed))


def use_again(books: Books, key: str) -> Books:
    """Art. 1: once the key has been turned again, a second entry would be for that further use."""
    cases = (replace(case, anew=True) if case.key == key else case for case in books.cases)
    return replace(books, cases=tuple(cases))


def _amend(books: Books, old: Case, new: Case) -> Books:
    place = books.cases.index(old)
    return replace(books, cases=(*books.cases[:place], new, *books.cases[place + 1 :]))


def of_key(books: Books, key: str) -> list[Case]:
    return [case for case in books.cases if case.key == key]


def due_for(books: Books, key: str) -> Case | None:
    """Art. 1: the entry is about the key's first use."""
    return next(iter(of_key(books, key)), None) if books.key(key).unsealed_at else None


def next_for(books: Books, key: str) -> Case | None:
    """The oldest numbered formula that the key is owed, unless a plain entry comes before it."""
    past = next((case for case in owed(books) if case.past_key == key), None)
    return past or (None if books.key(key).earlier else due_for(books, key))


def owed(books: Books) -> list[Case]:
    return [case for case in books.cases if case.owed and not case.written]


def _is_due(books: Books, case: Case) -> bool:
    return case == due_for(books, case.key) or case in owed(books)


def by_merit(books: Books, cases: Iterable[Case]) -> list[Case]:
    """Those that are due come first, then those that are unwritten, and the latest of each."""
    latest_first = [*cases][::-1]
    return sorted(latest_first, key=lambda case: (not _is_due(books, case), case.written))


def began(books: Books, case: Case) -> str:
    return books.clock(min(case.times.values(), default=0))


def truth(case: Case, given: Collection[str]) -> dict[str, Truth]:
    """A blank with nothing to name may be left out, but whatever is given in it is untrue."""
    nothing = {name: () for name in given if case.facts.get(name) == ""}
    return {**case.times, **case.words, **case.facts, **nothing}


def settle(books: Books, case: Case) -> Books:
    books = _amend(books, case, replace(case, written=True))
    if not case.key:
        return books
    return books.with_key(case.key, replace(books.key(case.key), unsealed_at=""))


def excuse(books: Books, cases: Collection[Case]) -> Books:
    """An omission that has been charged once is not charged again."""
    kept = (replace(case, written=True) if case in cases else case for case in books.cases)
    return replace(books, cases=tuple(kept))
