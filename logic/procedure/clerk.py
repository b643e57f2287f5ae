"""Keeps the books: what is due in the M.125a, what gets written, and what was left undone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from frozendict import frozendict

from logic.core.events import Act, Event, Move, Reseal, Unseal
from logic.core.formulas import Book
from logic.core.interlock import Refusal
from logic.core.items import Control
from logic.language.options import glossed
from logic.language.text import Text, as_text
from logic.procedure import casework, seal_rules
from logic.procedure.casebook import KeyNeed
from logic.procedure.staff import Cue
from logic.registers.actions import CAUSE, OWNER, RESEALING, UNSEALING
from logic.registers.books import Books, Entry, KeyRecord, time_of_day
from logic.registers.breaches import Breach, Rule

FIRST_SEAL = 4101


@dataclass(frozen=True)
class SealedKey:
    """A sealed key as the clerk sees it. Names are full ones."""

    name: str
    post: str
    control: Control[Any]
    accountable: bool  # it is in a signal box
    unsealed: bool
    at_rest: bool
    standing: KeyNeed = KeyNeed.OVER
    wrong_blank: Rule | None = None  # where its installation judges the blanks


@dataclass(frozen=True)
class Written:
    books: Books
    entries: tuple[Entry, ...] = ()
    breaches: tuple[Breach, ...] = ()


def next_seal(books: Books) -> str:
    """The number after the highest so far."""
    used = (int(key.seal) for key in books.keys.values() if key.seal.isdecimal())
    return str(max(used, default=FIRST_SEAL - 1) + 1)


def follow(books: Books, key: SealedKey, event: Event, time: int) -> Books:
    """Note what has just been done to a key. `key` is as it stood before."""
    record, clock = books.key(key.name), books.clock(time)
    match event:
        case Unseal() if not key.unsealed:
            # Art. 1: only the first unsealing and the last resealing are entered.
            first = record.unsealed_at if record.in_use else clock
            if not record.in_use:
                books = replace(books, cases=tuple(c for c in books.cases if c.key != key.name))
            record = replace(record, unsealed_at=first, resealed_at="", in_use=True)
        case Reseal(_, number):
            record = replace(record, seal=number, resealed_at=clock)
        case Move(_, position) if key.control.sprung and key.accountable:
            limit = time + key.control.hold_ms + seal_rules.GRACE_MS + 1
            record = replace(record, let_go_by=None if position == key.control.rest else limit)
    return books.with_key(key.name, record)


def deadline(books: Books) -> int | None:
    return min((k.let_go_by for k in books.keys.values() if k.let_go_by is not None), default=None)


def keys_left_on(books: Books, posts: Mapping[str, str], time: int) -> Written:
    breaches = []
    for name, record in books.keys.items():
        if record.let_go_by is not None and record.let_go_by <= time:
            breaches.append(Breach(record.let_go_by, seal_rules.KEY_LEFT_ON, posts[name]))
            books = books.with_key(name, replace(record, let_go_by=None))
    return Written(books, breaches=tuple(breaches))


def cues(books: Books, keys: Iterable[SealedKey]) -> Iterator[Cue]:
    """The paperwork of a post that has nothing more pressing to do."""
    for key in keys:
        record = books.key(key.name)
        if key.standing is KeyNeed.IN_HAND:
            continue
        if record.unsealed_at or record.resealed_at:
            why = Text(
                "Enter it in the M.125a (28/2001, art. 1).",
                "Registralo sull'M.125a (28/2001, art. 1).",
            )
            yield Cue(Act(f"{OWNER}.record", frozendict(key=key.name)), why, pause_ms=2000)
        elif key.unsealed and key.at_rest and key.standing is KeyNeed.OVER:
            why = Text(
                "The key is no longer needed: reseal it.", "Il tasto non serve più: ripiombalo."
            )
            yield Cue(Reseal(key.name, next_seal(books)), why, pause_ms=2000)


def act(books: Books, event: Act, keys: Mapping[str, SealedKey], time: int) -> Written | Refusal:
    options = event.options
    match event.name.partition(".")[2]:
        case "record":
            return _record(books, keys[options["key"]], options, time)
        case "handover" | "close-books" as action:
            theirs = [key for key in keys.values() if options.get("post", key.post) == key.post]
            return _inspect(books, theirs, time, handover=action == "handover")
        case "correct":
            return _correct(books, int(options["entry"]), options["text"], time)
        case "set-clock":
            return _set_clock(books, options["to"], time)
        case _:
            return Written(books)


def _record(books: Books, key: SealedKey, given: Mapping[str, str], time: int) -> Written | Refusal:
    record = books.key(key.name)
    legend = key.control.legend
    is_named = legend.lower().startswith(("tasto", "interruttore"))
    named = legend.lower() if is_named else f"tasto {legend}"
    breaches = []
    if record.unsealed_at:
        name, formula = f"{OWNER}.unsealing", UNSEALING
        blanks = {"time": record.unsealed_at, "cause": CAUSE.default, **given}
        record = replace(record, unsealed_at="")
    elif record.resealed_at:
        name, formula = f"{OWNER}.resealing", RESEALING
        for case in casework.of_key(books, key.name):
            if case.addition:
                name, formula = case.addition.name, case.addition.resealing
        blanks = {"time": record.resealed_at, "seal": record.seal, **given}
        timely = not key.wrong_blank or books.timely(blanks["time"], record.resealed_at, time)
        if timely and blanks["seal"] == record.seal:
            record = replace(record, resealed_at="", in_use=False)
        elif key.wrong_blank:  # it is written all the same, but settles nothing
            breaches.append(Breach(time, key.wrong_blank, key.post))
    else:
        return Refusal(
            Text("No entry is due for {key}", "Nessuna registrazione è dovuta per {key}").fill(
                key=key.control.title
            ),
            (
                Text(
                    "a first unsealing, or a resealing", "una prima spiombatura o una ripiombatura"
                ),
            ),
        )
    words = formula.completed({**glossed([CAUSE], blanks), "key": Text(legend, named)})
    entry = Entry(book=formula.book, post=key.post, formula=name, words=words)
    books, entries = books.with_key(key.name, record).write(entry, time)
    return Written(books, tuple(entries), tuple(breaches))


def _inspect(books: Books, keys: list[SealedKey], time: int, *, handover: bool) -> Written:
    breaches = []
    for key in filter(lambda key: key.accountable, keys):
        record = books.key(key.name)
        in_service = not key.at_rest and not key.control.sprung  # as an exclusion key is
        undone = {
            seal_rules.RECORD_UNSEALING: bool(record.unsealed_at),
            seal_rules.RECORD_RESEALING: bool(record.resealed_at),
            seal_rules.RESEAL_AT_HANDOVER: handover and key.unsealed and not in_service,
        }
        breaches += [Breach(time, rule, key.post) for rule, missed in undone.items() if missed]
        fresh = KeyRecord(record.seal, in_use=key.unsealed, let_go_by=record.let_go_by)
        books = books.with_key(key.name, fresh)
    return Written(books, breaches=tuple(breaches))


def _correct(books: Books, number: int, words: str, time: int) -> Written | Refusal:
    if number > books.entries:
        return Refusal(
            Text(
                "Entry {n} cannot be corrected", "La registrazione {n} non si può rettificare"
            ).fill(n=number),
            (Text("an entry with that number", "una registrazione con quel numero"),),
        )
    entry = Entry(
        book=Book.STATION,
        post="",
        formula=f"{OWNER}.correct",
        words=Text(
            "Correction of entry {n}: {words}", "Rettifica della registrazione n. {n}: {words}"
        ).fill(n=number, words=as_text(words)),
        corrects=number,
    )
    books, entries = books.write(entry, time)
    return Written(books, tuple(entries))


def _set_clock(books: Books, to: str, time: int) -> Written | Refusal:
    if (after_midnight := time_of_day(to)) is None:
        return Refusal(
            Text("The clock cannot be set", "Impossibile regolare l'orologio"),
            (Text("a time such as 14:30", "un orario come 14:30"),),
        )
    return Written(replace(books, midnight=time - after_midnight))
