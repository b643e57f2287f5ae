"""The log: what happened, in words."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from logic.core.equipment import owner_of
from logic.core.events import Act, Damage, Event, Fail, Maintain, Move, Repair, Reseal, Turn, Unseal
from logic.core.interlock import Refusal
from logic.core.items import Form
from logic.engine import Engine
from logic.language.text import Text, joined
from logic.procedure.world import Outcome
from logic.registers.actions import READ_BACK
from logic.registers.books import Books, Entry
from panel.runtime.latest_entries import BookLine, with_entries
from panel.runtime.latest_jobs import Job, with_job
from panel.runtime.step_record import AUTOMATIC, StepRecord

KEPT = 200
WATCHED = (Form.LAMP, Form.SIGNAL, Form.INDICATOR)
_CW, _CCW = Text("clockwise", "in senso orario"), Text("anticlockwise", "in senso antiorario")


class Kind(StrEnum):
    MOVE = "move"
    LAMP = "lamp"
    NOTICE = "notice"
    REFUSAL = "refusal"
    ENTRY = "entry"
    DANGER = "danger"
    BREACH = "breach"
    APPROVAL = "approval"  # of a read-back
    FAULT = "fault"  # hidden from trainees
    NOTE = "note"  # the instructor's; hidden from trainees


@dataclass(frozen=True)
class LogLine:
    serial: int
    clock: str
    kind: Kind
    text: Text
    installation: str = ""


class Log:
    def __init__(self, engine: Engine, books: Books) -> None:
        self._engine, self._books = engine, books
        self.lines: deque[LogLine] = deque(maxlen=KEPT)
        self.entries: tuple[BookLine, ...] = ()  # kept apart, since lamps soon fill the log
        self.jobs: tuple[Job, ...] = ()
        self.on_line: Callable[[LogLine], None] = lambda _: None

    def __call__(self, record: StepRecord) -> None:
        if isinstance(record.result, Outcome):
            self._books = record.result.world.books
            self.enter(record.result.entries)
        if isinstance(record.event, Maintain):
            self.jobs = with_job(self.jobs, record.event, record.result)
        owner = owner_of(record.event.name if record.event else next(iter(record.changes), ""))
        for kind, text in narrate(self._engine, record):
            # A crank sends an event for every pulse.
            if not (isinstance(record.event, Turn) and self._just_said(text)):
                self.add(record.time, kind, text, owner)

    def enter(self, entries: Sequence[Entry]) -> None:
        if entries:
            self.entries = with_entries(self.entries, entries)

    def add(self, time: int, kind: Kind, text: Text, installation: str = "") -> None:
        serial = self.lines[-1].serial + 1 if self.lines else 1
        clock = self._books.clock(time, seconds=True)
        self.lines.append(LogLine(serial, clock, kind, text, installation))
        self.on_line(self.lines[-1])

    def add_once(self, time: int, kind: Kind, text: Text) -> None:
        if not self._just_said(text):
            self.add(time, kind, text)

    def begin_again(self, books: Books) -> None:
        self._books, self.entries, self.jobs = books, (), ()

    def tell_lamps(self, time: int, values: Mapping[str, str]) -> None:
        """For lamps that have changed with no step, as when a contact falls into doubt."""
        for name, value in values.items():
            if (item := self._engine.items[name]).form in WATCHED:
                self.add(time, Kind.LAMP, _is(item.title, item.values[value]), owner_of(name))

    def _just_said(self, text: Text) -> bool:
        spoken = (line for line in reversed(self.lines) if line.kind is not Kind.LAMP)
        return next((line.text for line in spoken), None) == text


def narrate(engine: Engine, record: StepRecord) -> Iterator[tuple[Kind, Text]]:
    event, result = record.event, record.result
    if isinstance(result, Refusal):
        if record.seat != AUTOMATIC:
            yield Kind.REFUSAL, result.text
        return
    if event and (said := _told(engine, event, record)):
        yield said
    heard = Kind.APPROVAL if event and event.name == READ_BACK else Kind.NOTICE
    yield from ((heard, notice) for notice in result.notices)
    for name, value in record.changes.items():
        item = engine.items.get(name)
        if item and item.form in WATCHED:
            yield Kind.LAMP, _is(item.title, item.values[value])
    books = result.world.books
    yield from ((Kind.ENTRY, _entered(engine, books, entry)) for entry in result.entries)
    yield from ((Kind.DANGER, danger) for danger in result.dangers)
    for breach in result.breaches:
        rule = breach.rule
        cited = Text("{title} ({source}).", "{title} ({source}).").fill(**vars(rule))
        yield (
            Kind.BREACH,
            joined((t for t in (cited, breach.explanation, rule.advice) if t.en), " "),
        )


def _is(title: Text, value: Text) -> Text:
    return Text(f"{title.en}: {value.en}", f"{title.it}: {value.it}")


def _told(engine: Engine, event: Event, record: StepRecord) -> tuple[Kind, Text] | None:
    match event:
        case Move(name, position) if record.changes:
            return Kind.MOVE, _is(engine.items[name].title, engine.items[name].values[position])
        case Turn(name, turns):
            return Kind.MOVE, _is(engine.items[name].title, _CW if turns > 0 else _CCW)
        case Unseal(name) if record.changes:
            return Kind.MOVE, _is(engine.items[name].title, Text("unsealed", "spiombato"))
        case Reseal(name, number):
            resealed = Text("resealed with seal no. {n}", "ripiombato con piombo n. {n}")
            return Kind.MOVE, _is(engine.items[name].title, resealed.fill(n=number))
        case Fail(name):
            return Kind.FAULT, _is(Text("Fault", "Anormalità"), engine.faults[name].title)
        case Repair(name):
            return Kind.FAULT, _is(Text("Repaired", "Riparato"), engine.faults[name].title)
        case Damage():
            return Kind.FAULT, damage_in_words(engine, event)
        case Act("register.note", options):
            return Kind.NOTE, Text(options["text"], options["text"])
        case Act("register.read-back", options):
            repeated = Text("Read back: «{words}»", "Ripetizione: «{words}»")
            return Kind.NOTICE, repeated.fill(words=options["text"])
        case Act("register.handover"):
            return Kind.NOTICE, Text("The post is handed over.", "Sono state date le consegne.")
    return None


def damage_in_words(engine: Engine, event: Damage) -> Text:
    from logic.circuits.parts import FAILURES
    from logic.circuits.schematic import schematic_of
    from logic.circuits.work import named

    part = named(schematic_of(engine.installations[owner_of(event.name)]), event.part)
    if not event.failure:
        return _is(Text("Repaired", "Riparato"), part)
    return _is(Text("Fault", "Anormalità"), joined([part, FAILURES[event.failure]]))


def _entered(engine: Engine, books: Books, entry: Entry) -> Text:
    if entry.receiver and entry.post == entry.receiver:
        heard = Text(
            "{post} reads it back, and enters it under control number {control}.",
            "{post} lo ripete e lo registra con numero di controllo {control}.",
        )
        if entry.post in books.unaided:
            heard = Text(
                "{post} enters it under control number {control}, and has to read it back.",
                "{post} lo registra con numero di controllo {control}, e deve ripeterlo.",
            )
        return heard.fill(post=engine.posts[entry.post].title, control=entry.control_number)
    heading = f"Dispaccio {entry.message_number}" if entry.receiver else entry.book
    # The Italian words are the entry, in either language.
    return Text("{heading}: «{words}» ({gloss})", "{heading}: «{words}»").fill(
        heading=heading, words=entry.words.it, gloss=entry.words.en
    )
