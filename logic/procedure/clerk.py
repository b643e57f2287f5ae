"""Keeps the books: what is due in the M.125a, what gets written, and what was left undone."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from frozendict import frozendict

from logic.core.events import Act, Event, Move, Reseal, Unseal
from logic.core.formulas import Book, Formula
from logic.core.interlock import Refusal
from logic.core.items import Control
from logic.language.options import glossed
from logic.language.text import Text, as_text, joined
from logic.procedure import casework, seal_rules
from logic.procedure.casebook import Casebook, KeyNeed
from logic.procedure.rulebook import DeclaredRule
from logic.procedure.staff import Cue
from logic.procedure.statements import falsehood
from logic.registers.actions import CAUSE, OWNER, RESEALING, SEAL, UNSEALING
from logic.registers.blanks import TIME
from logic.registers.books import Books, Entry, KeyEntry, KeyRecord, time_of_day
from logic.registers.breaches import Breach

FIRST_SEAL = 4101
# One more reason of a key that was unsealed early, so that its first turn begins no second use.
_NOT_YET_TURNED = "not yet turned"
_HELD = Text("it was still held at {time}.", "era ancora azionato alle {time}.")
_NO_UNSEALING_DUE = Text(
    "No unsealing entry is due for {key}. A resealing entry gives the seal's number (seal=…)",
    "Nessuna spiombatura è da registrare per {key}. Per una ripiombatura indica il numero del "
    "piombo (seal=…)",
)
_NO_RESEALING_DUE = Text(
    "No resealing entry is due for {key}. An unsealing entry gives no seal number",
    "Nessuna ripiombatura è da registrare per {key}. Per una spiombatura non indicare il numero "
    "del piombo",
)
_NUMBERED_FORMULA_DUE = Text(
    "This use of the key has a numbered formula of its own.",
    "Per questo uso del tasto è prescritta un'apposita formula numerata.",
)
_UNSEALED = Text("it was unsealed at the handover.", "era spiombato al momento delle consegne.")
_USE_UNENTERED = Text(
    "its use at {time} has no true entry.",
    "il suo uso delle {time} non è registrato in modo veritiero.",
)
_SEAL_UNENTERED = Text(
    "its resealing at {time}, with seal no. {seal}, has no true entry.",
    "la ripiombatura delle {time}, con piombo n. {seal}, non è registrata in modo veritiero.",
)


@dataclass(frozen=True)
class SealedKey:
    """A sealed key as the clerk sees it. Names are full ones."""

    name: str
    post: str
    control: Control[Any]
    accountable: bool  # it is in a signal box
    unsealed: bool
    at_rest: bool
    assumed: bool  # art. 1 is not in its installation's own regulation
    standing: KeyNeed = KeyNeed.OVER
    casebook: Casebook | None = None  # where its installation has numbered formulas

    def breach(self, rule: DeclaredRule, time: int, why: Text) -> Breach:
        said = Text("{key}: {why}", "{key}: {why}").fill(key=self.control.title, why=why)
        return Breach(time, rule.rule, self.post, said.capitalised(), self.assumed)


@dataclass(frozen=True)
class Written:
    books: Books
    entries: tuple[Entry, ...] = ()
    breaches: tuple[Breach, ...] = ()
    notices: tuple[Text, ...] = ()


def next_seal(books: Books) -> str:
    """The number after the highest so far."""
    used = (int(key.seal) for key in books.keys.values() if key.seal.isdecimal())
    return str(max(used, default=FIRST_SEAL - 1) + 1)


def follow(books: Books, key: SealedKey, event: Event, reasons: frozenset[str], time: int) -> Books:
    """Note what has just been done to a key. `key` and its `reasons` are as they stood before."""
    record = books.key(key.name)
    used = isinstance(event, Move) and event.position != key.control.rest
    unsealed = isinstance(event, Unseal) and not key.unsealed
    # Art. 1: of each use, only the first unsealing and the last resealing are entered.
    if (unsealed and (record.over or not record.in_use)) or (used and record.over and reasons):
        books, record = _begin_use(books, key.name, time)
        if unsealed and reasons:
            reasons |= {_NOT_YET_TURNED}
    if unsealed or used:
        kept = record.reasons - {_NOT_YET_TURNED} if used and reasons else record.reasons
        record = replace(record, resealed_at="", in_use=True, reasons=kept | reasons)
    if used:
        books = casework.use_again(books, key.name)
    if isinstance(event, Reseal):
        record = replace(record, seal=event.number, resealed_at=books.clock(time))
    if isinstance(event, Move) and key.control.sprung and key.accountable:
        limit = time + key.control.hold_ms + seal_rules.GRACE_MS + 1
        record = replace(record, let_go_by=limit if used else None)
    return books.with_key(key.name, record)


def _begin_use(books: Books, key: str, time: int) -> tuple[Books, KeyRecord]:
    """What the last use still owes stays owed, under its numbered formula if it has one."""
    last, others = books.key(key), tuple(case for case in books.cases if case.key != key)
    if case := casework.due_for(books, key):
        others += (replace(case, key="", past_key=key, owed=seal_rules.RECORD_UNSEALING.rule),)
        last = replace(last, unsealed_at="")
    return replace(books, cases=others), KeyRecord(last.seal, books.clock(time), earlier=last.owed)


def outlast(books: Books, key: str, present: frozenset[str]) -> Books:
    """Forget the reasons for a key's use that have gone."""
    record = books.key(key)
    if record.unsealed_at and not record.resealed_at:
        present |= {_NOT_YET_TURNED}
    if record.reasons <= present:
        return books
    left = record.reasons & present
    return books.with_key(key, replace(record, reasons=left, over=not left))


def deadline(books: Books) -> int | None:
    return min((k.let_go_by for k in books.keys.values() if k.let_go_by is not None), default=None)


def keys_left_on(books: Books, keys: Callable[[str], SealedKey], time: int) -> Written:
    breaches = []
    for name, record in books.keys.items():
        if record.let_go_by is not None and record.let_go_by <= time:
            why = _HELD.fill(time=books.clock(record.let_go_by, seconds=True))
            breaches.append(keys(name).breach(seal_rules.KEY_LEFT_ON, record.let_go_by, why))
            books = books.with_key(name, replace(record, let_go_by=None))
    return Written(books, breaches=tuple(breaches))


def cues(books: Books, keys: Iterable[SealedKey]) -> Iterator[Cue]:
    """The paperwork of a post that has nothing more pressing to do."""
    for key in keys:
        record = books.key(key.name)
        if key.standing is KeyNeed.IN_HAND:
            continue
        if record.owed:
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
        case "write-unaided":
            return Written(replace(books, unaided=books.unaided | {options["post"]}))
        case _:
            return Written(books)


def entry_meant(books: Books, key: SealedKey, given: Mapping[str, str]) -> KeyEntry | None:
    """The oldest that is owed. An unaided writer means a resealing by giving the seal's number."""
    owed = iter(books.key(key.name).owed)
    if key.post in books.unaided:
        owed = (entry for entry in owed if bool(entry.seal) == (SEAL.name in given))
    return next(owed, None)


def _record(books: Books, key: SealedKey, given: Mapping[str, str], time: int) -> Written | Refusal:
    if not (owed := entry_meant(books, key, given)):
        if key.post in books.unaided:  # the other entry may be due, and we do not say
            words = _NO_RESEALING_DUE if SEAL.name in given else _NO_UNSEALING_DUE
            return Refusal(words.fill(key=key.control.title))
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
    name, formula = _formula_for(books, key, owed)
    truth = {TIME.name: owed.clock, SEAL.name: owed.seal, CAUSE.name: CAUSE.default}
    blanks, legend = truth | dict(given), key.control.legend
    is_named = legend.lower().startswith(("tasto", "interruttore"))
    named = {"key": Text(legend, legend.lower() if is_named else f"tasto {legend}")}
    checks = (falsehood(b, blanks[b.name], truth[b.name], books, time) for b in (TIME, SEAL))
    untrue = joined(filter(None, checks), " ")
    present = not owed.seal and owed not in books.key(key.name).earlier
    if numbered := present and casework.of_key(books, key.name):
        untrue = _NUMBERED_FORMULA_DUE  # only an unaided writer is not led to that formula
    right = formula.completed(
        glossed([CAUSE], blanks | truth | {CAUSE.name: blanks[CAUSE.name]}) | named
    )
    entry = Entry(
        book=formula.book,
        post=key.post,
        formula=name,
        words=formula.completed(glossed([CAUSE], blanks) | named),
        free_text=not owed.seal and CAUSE.is_free_text(blanks[CAUSE.name]),
    )
    breaches: tuple[Breach, ...] = ()
    if not untrue.en:
        books = books.with_key(key.name, books.key(key.name).entered(owed))
    else:  # it is written all the same, but settles nothing
        entry = replace(entry, untrue=untrue, right=None if right == entry.words else right)
        if key.casebook:
            broken = key.casebook.wrong_formula if numbered else key.casebook.wrong_blank
            breaches = (Breach(time, broken.rule, key.post, untrue),)
        elif key.post in books.unaided:  # even one who need not write must write the truth
            breaches = (key.breach(_rule_for(owed), time, untrue),)
    books, entries = books.write(entry, time)
    return Written(books, tuple(entries), breaches)


def _formula_for(books: Books, key: SealedKey, owed: KeyEntry) -> tuple[str, Formula]:
    if not owed.seal:
        return f"{OWNER}.unsealing", UNSEALING
    cases = [] if owed in books.key(key.name).earlier else casework.of_key(books, key.name)
    longer = next((case.addition for case in cases if case.addition), None)
    return (longer.name, longer.resealing) if longer else (f"{OWNER}.resealing", RESEALING)


def _rule_for(owed: KeyEntry) -> DeclaredRule:
    return seal_rules.RECORD_RESEALING if owed.seal else seal_rules.RECORD_UNSEALING


def _inspect(books: Books, keys: list[SealedKey], time: int, *, handover: bool) -> Written:
    breaches = []
    for key in filter(lambda key: key.accountable, keys):
        record = books.key(key.name)
        for owed in record.owed:
            why = _SEAL_UNENTERED if owed.seal else _USE_UNENTERED
            breaches.append(
                key.breach(_rule_for(owed), time, why.fill(time=owed.clock, seal=owed.seal))
            )
        in_service = not key.at_rest and not key.control.sprung  # as an exclusion key is
        if handover and key.unsealed and not in_service:
            breaches.append(key.breach(seal_rules.RESEAL_AT_HANDOVER, time, _UNSEALED))
        settled = replace(record, unsealed_at="", resealed_at="", earlier=(), in_use=key.unsealed)
        books = books.with_key(key.name, settled)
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
