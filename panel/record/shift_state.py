"""Where a stored shift stood after some fact. Resuming and replay both start from here."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from logic.core.events import Act
from logic.core.interlock import Refusal
from logic.engine import Engine
from logic.procedure.world import Outcome, World
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.record import codec
from panel.record.facts import Fact, Gap, Opening, Progress, StepFact
from panel.record.stored import StoredShift
from panel.runtime.log import Log
from panel.runtime.step_record import StepRecord

RECALLED = 500  # how many of the latest facts the log is rebuilt from
# What an engine raises at a name, an option or a state that it does not have.
STRANGE = (LookupError, AttributeError, TypeError, ValueError)


class ShiftState:
    """`values` are the stored ones. `world` is what today's engine makes of the stored events."""

    def __init__(self, shift: StoredShift, engine: Engine, until: int) -> None:
        self._shift, self._engine = shift, engine
        self.serial, self.world = 0, engine.at_rest(shift.header.seed)
        self.values = engine.values(self.world)
        self._followed = True  # no event has been lost, or turned down by this engine
        self.go_on(until)

    @property
    def faithful(self) -> bool:
        """Whether today's engine, given the stored events, has reached the stored values."""
        return self._followed and self._agrees(self.world, self.values)

    def go_on(self, until: int) -> None:
        """Go forward to the fact numbered `until`, from a checkpoint if one is on the way."""
        self._take_checkpoint(until, since=self.serial)
        for serial, fact in self._shift.numbered(self.serial, until):
            self.take(serial, fact)

    def take(self, serial: int, fact: Fact) -> None:
        self.serial = serial
        if fact.time > self.world.time:
            self.world = self._engine.elapse(self.world, fact.time).world
        match fact:
            case Opening():
                self.values |= fact.values
            case Gap():
                self.values |= fact.values
                self._followed = False
                self._take_checkpoint(serial, since=serial)
            case StepFact(refusal=None):
                self.values |= fact.changes
                self._follow(fact)
            case Entry() if fact.number > self.world.books.entries:
                self._followed = False

    def _follow(self, step: StepFact) -> None:
        if step.event is None:
            return
        result = None
        with suppress(*STRANGE):
            result = self._engine.step(self.world, step.event)
            if isinstance(result, Refusal) and isinstance(step.event, Act):
                # The first release entered malformed blanks, which are refused today.
                result = self._engine.step(self.world, self._engine.well_formed(step.event))
        if isinstance(result, Outcome):
            self.world = result.world
        else:
            self._followed = False

    def _take_checkpoint(self, until: int, since: int) -> None:
        checkpoint = self._shift.checkpoint(until)
        if not checkpoint or checkpoint.serial < since:
            return
        world = None
        with suppress(*STRANGE):
            stored = codec.decode(checkpoint.world)
            world = stored and self._engine.upgraded(stored)
        if world and self._agrees(world, checkpoint.values):
            self.serial, self.world, self._followed = checkpoint.serial, world, True
            self.values = self._engine.values(world) | checkpoint.values

    def _agrees(self, world: World, stored: dict[str, str]) -> bool:
        with suppress(*STRANGE):
            values = self._engine.values(world)
            whole = all(name in values for name in self._engine.controls)
            return whole and all(stored.get(name, now) == now for name, now in values.items())
        return False


def lived_again(shift: StoredShift, engine: Engine) -> Iterator[StepRecord | Progress]:
    """Each step with the world that it made, and a drill's progress between them."""
    world = engine.at_rest(shift.header.seed)
    for fact in shift.only(StepFact, Progress):
        if isinstance(fact, Progress):
            yield fact
            continue
        assert isinstance(fact, StepFact)
        result: Outcome | Refusal
        result = waited = engine.elapse(world, max(fact.time, world.time))
        if fact.event:
            result = fact.refusal or engine.step(waited.world, fact.event)
        world = result.world if isinstance(result, Outcome) else waited.world
        yield StepRecord(fact.time, fact.seat, fact.event, result, fact.changes)


def retell(log: Log, facts: Iterable[Fact], world: World) -> None:
    """Put stored facts in a log, except those that name something this engine no longer has."""
    for record in _step_records(facts, world):
        with suppress(*STRANGE):
            log(record)


def recent(shift: StoredShift, until: int) -> list[Fact]:
    return [fact for _, fact in shift.numbered(until - RECALLED, until)]


def _step_records(facts: Iterable[Fact], world: World) -> Iterator[StepRecord]:
    steps: list[tuple[StepFact, list[Entry], list[Breach]]] = []
    for fact in facts:
        if isinstance(fact, StepFact):
            steps.append((fact, [], []))
        elif steps and isinstance(fact, Entry):
            steps[-1][1].append(fact)
        elif steps and isinstance(fact, Breach):
            steps[-1][2].append(fact)
    for step, entries, breaches in steps:
        then = replace(world, books=replace(world.books, midnight=step.midnight))
        result: Outcome | Refusal = step.refusal or Outcome(
            then, step.notices, step.dangers, tuple(entries), tuple(breaches)
        )
        yield StepRecord(step.time, step.seat, step.event, result, step.changes)
