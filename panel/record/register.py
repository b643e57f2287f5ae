"""A shift's entries, sorted into the books of each post."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta

from logic.core.formulas import Book
from logic.language.errors import InputError
from logic.language.text import Text, as_text, joined
from logic.registers.books import Entry
from panel.record.facts import ClockJump, Gap, Opening
from panel.record.stored import UNCLOSED, StoredShift

BOOKS = {
    Book.FAULTS: Text("Faults and seals", "Guasti e piombature"),
    Book.MESSAGES: Text("Recorded messages", "Dispacci"),
    Book.CABIN_ORDERS: Text("Station master's orders", "Ordini del Capo Stazione"),
    Book.WORKS_BEGIN: Text("Works begun", "Inizio dei lavori"),
    Book.WORKS_END: Text("Works over", "Fine dei lavori"),
    Book.TRAIN_ORDERS: Text("Orders to trains", "Prescrizioni ai treni"),
    Book.NUMBERED_ORDERS: Text("Numbered orders to trains", "Prescrizioni numerate ai treni"),
    Book.STATION: Text("Other entries", "Altre registrazioni"),
}
INCOMPLETE = Text(
    "The disk was out for part of this shift, and entries made then may be missing.",
    "Il disco è mancato per una parte del turno: le registrazioni di allora possono mancare.",
)
OWN_WORDS = Text(
    "Own words: for the instructor to read", "Testo libero: da far leggere all'istruttore"
)
EMPTY = Text("Nothing was entered in this shift.", "In questo turno non è stato registrato nulla.")
_JUMPED = Text(
    "the computer's clock jumped to {to:%Y-%m-%d %H:%M}",
    "l'orologio del computer è passato a {to:%d/%m/%Y %H:%M}",
)


@dataclass(frozen=True)
class RegisterLine:
    entry: Entry  # a correction takes the book and the post of the entry that it corrects
    day: date
    corrected_by: list[int] = field(default_factory=list)

    @property
    def remark(self) -> Text | None:
        see = Text("Corrected: see no. {n}", "Rettificata: vedi n. {n}")
        remarks = [see.fill(n=joined(self.corrected_by))] if self.corrected_by else []
        remarks += [OWN_WORDS] if self.entry.free_text else []
        return joined(remarks, ". ") if remarks else None


@dataclass(frozen=True)
class Volume:
    """One post's copy of one book."""

    book: Book
    post: Text
    lines: list[RegisterLine]

    @property
    def title(self) -> Text:
        title = Text("{book} · {about} · {post}", "{book} · {about} · {post}")
        return title.fill(book=self.book, about=BOOKS.get(self.book, self.book), post=self.post)


class Register:
    def __init__(self, shift: StoredShift) -> None:
        self.name, self.header = shift.name, shift.header
        self.closed, gap = shift.closed, False
        self._titles: dict[str, Text] = {}
        with suppress(InputError):  # if the rig no longer builds, names stand in for titles
            self._titles = {name: post.title for name, post in shift.rig.engine.posts.items()}
        self._lines: dict[int, RegisterLine] = {}
        self._jumped_to: datetime | None = None
        began = shift.header.started
        for fact in shift.only(Opening, ClockJump, Entry, Gap):
            if isinstance(fact, Opening | ClockJump):
                began = fact.at - timedelta(milliseconds=fact.time)
                if isinstance(fact, ClockJump):
                    self._jumped_to = fact.at
            elif isinstance(fact, Entry):
                self._enter(fact, (began + timedelta(milliseconds=fact.time)).date())
            else:
                gap = True
        doubts = [text for text, so in ((UNCLOSED, shift.may_be_cut), (INCOMPLETE, gap)) if so]
        self.incomplete = joined(doubts, " ") if doubts else None  # why something may be missing

    @property
    def lines(self) -> list[RegisterLine]:
        """All the entries, in the order in which they were written."""
        return list(self._lines.values())

    @property
    def volumes(self) -> list[Volume]:
        filed: dict[tuple[Book, str], list[RegisterLine]] = defaultdict(list)
        for line in self.lines:
            filed[line.entry.book, line.entry.post].append(line)
        order = sorted(filed, key=lambda key: (list(Book).index(key[0]), key[1]))
        return [Volume(book, self.title(post), filed[book, post]) for book, post in order]

    @property
    def particulars(self) -> Text:
        header = self.header
        parts = [
            Text("{at:%Y-%m-%d %H:%M}", "{at:%d/%m/%Y %H:%M}"),
            *([_JUMPED] if self._jumped_to else []),
            Text("rig: {rig}", "banco: {rig}"),
            *([Text("trainee: {trainee}", "allievo: {trainee}")] if header.trainee else []),
            *([Text("drill: {drill}", "esercitazione: {drill}")] if header.drill else []),
        ]
        blanks = vars(header) | {"at": header.started, "to": self._jumped_to}
        return Text(*(" · ".join(words).format_map(blanks) for words in zip(*parts, strict=True)))

    def title(self, post: str) -> Text:
        return self._titles.get(post, as_text(post)).capitalised()

    def heading(self, message: Entry) -> Text:
        """The numbers, sender and receiver of a recorded message (dispaccio)."""
        return Text(
            "No. {number}, from {sender} to {receiver}; control no. {control}",
            "N. {number}, da {sender} per {receiver}; n. di controllo {control}",
        ).fill(
            number=message.message_number,
            sender=self.title(message.sender),
            receiver=self.title(message.receiver),
            control=message.control_number,
        )

    def _enter(self, entry: Entry, day: date) -> None:
        if corrected := self._lines.get(entry.corrects):
            corrected.corrected_by.append(entry.number)
            entry = replace(entry, book=corrected.entry.book, post=corrected.entry.post)
        self._lines[entry.number] = RegisterLine(entry, day)
