"""A shift as a numbered run of steps, each of which gets a column of the chart."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from typing import TypeVar

from logic.core.events import Act, Event, Move, Turn, Unseal
from logic.language.text import Text
from logic.registers.actions import CLOSE_BOOKS, UNAIDED
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.record.fact_groups import FactGroup, fact_groups, sets_clock
from panel.record.facts import Fact, Gap, Note, Opening, Result, StepFact, Withheld
from panel.record.stored import StoredShift
from panel.runtime.step_record import AUTOMATIC

F = TypeVar("F")
BETWEEN_STROKES_MS = 1000


@dataclass(frozen=True, slots=True)
class TimelineStep:
    number: int
    serial: int  # of the last of its facts
    clock: str
    facts: list[Fact]  # a step, an opening, a gap or a doubt; then what followed from it
    changes: Mapping[str, str]
    late: bool  # the drill had been graded already

    @property
    def time(self) -> int:
        return self.facts[0].time

    @property
    def fact(self) -> StepFact | None:
        return first if isinstance(first := self.facts[0], StepFact) else None

    @property
    def event(self) -> Event | None:
        """What was done, unless it was refused."""
        return fact.event if (fact := self.fact) and not fact.refusal else None

    @property
    def dangers(self) -> tuple[Text, ...]:
        return fact.dangers if (fact := self.fact) else ()

    @property
    def unaided(self) -> bool:
        """Whether this step happened without any person doing it."""
        return not (fact := self.fact) or fact.event is None or fact.seat == AUTOMATIC

    @property
    def entries(self) -> list[Entry]:
        return self.only(Entry)

    @property
    def breaches(self) -> list[Breach]:
        return self.only(Breach)

    @property
    def notes(self) -> list[Note]:
        return self.only(Note)

    @property
    def marked(self) -> bool:
        return bool(self.dangers or self.breaches or self.notes)

    def only(self, kind: type[F]) -> list[F]:
        return [fact for fact in self.facts if isinstance(fact, kind)]


def timeline_of(shift: StoredShift, bells: Set[str]) -> Iterator[TimelineStep]:
    """Step 0 is the opening, whose changes are the values of every item."""
    values: dict[str, str] = {}  # the interlocking's
    shown: dict[str, str] = {}
    withheld: Mapping[str, str] = {}
    number, late, midnight = 0, False, 0
    previous: Fact | None = None
    for serial, facts in _rung_through(fact_groups(shift), bells):
        match first := facts[0]:
            case StepFact():
                midnight = first.midnight
                if not (facts[1:] or _tells(first, previous)):
                    continue
                clock, readings = first.clock, first.changes
            case Opening():
                clock, readings, withheld = f"{first.at:%H:%M:%S}", first.values, {}
            case Withheld():
                clock = StepFact(first.time, midnight, "", None).clock
                readings = {name: values[name] for name in (*withheld, *first.values)}
                withheld = first.values
            case Gap():
                clock, readings = StepFact(first.time, midnight, "", None).clock, first.values
            case _:
                late |= isinstance(first, Result)
                continue
        values |= readings
        now = ((name, withheld.get(name, value)) for name, value in readings.items())
        changes = {name: value for name, value in now if shown.get(name) != value}
        shown |= changes
        yield TimelineStep(number, serial, clock, facts, changes, late)
        number, previous = number + 1, first


def _rung_through(stored: Iterable[FactGroup], bells: Set[str]) -> Iterator[FactGroup]:
    """Drop the silences between a bell's strokes, which would take up most of a chart."""

    def only(group: FactGroup, value: str) -> Set[str]:
        """The bells that took this value by themselves, if nothing else happened."""
        match group.facts:
            case [StepFact(event=None, changes=changes)] if set(changes.values()) == {value}:
                return changes.keys() if changes.keys() <= bells else set()
        return set()

    silence: FactGroup | None = None
    for group in stored:
        held, silence = silence, None
        if (
            held
            and only(group, "on") == only(held, "off")
            and group.time - held.time <= BETWEEN_STROKES_MS
        ):
            continue
        yield from filter(None, [held])
        if only(group, "off"):
            silence = group
        else:
            yield group
    yield from filter(None, [silence])


def _tells(fact: StepFact, previous: Fact | None) -> bool:
    """Whether a step that left no entry and no breach has anything to show."""
    event = fact.event
    if fact.changes or fact.dangers:
        return True
    if fact.refusal and fact.seat == AUTOMATIC:
        return False
    # A crank sends an event for every pulse, and only the first of a run is shown.
    if isinstance(event, Turn) and isinstance(previous, StepFact):
        last = previous.event
        same_way = isinstance(last, Turn) and last.turns * event.turns > 0
        return not same_way or fact.refusal != previous.refusal
    if fact.refusal:
        return True
    idle = event is None or isinstance(event, Move | Unseal)
    staging = isinstance(event, Act) and event.name in (CLOSE_BOOKS, UNAIDED)
    return not (idle or staging or sets_clock(fact))
