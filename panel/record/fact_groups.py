"""A stored shift in the steps that a replay, a debrief and a script go by."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from logic.core.events import Turn
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.record.facts import Fact, Note, StepFact
from panel.record.stored import StoredShift
from panel.runtime.step_record import AUTOMATIC


class FactGroup(NamedTuple):
    """A fact with those that follow from it, which are never shown apart."""

    serial: int  # of the last of them
    facts: list[Fact]

    @property
    def time(self) -> int:
        return self.facts[0].time

    @property
    def worth_a_stop(self) -> bool:
        """Not each pulse of a crank, nor the setting of the clock."""
        step = self.facts[0]
        if not isinstance(step, StepFact) or (step.refusal and step.seat == AUTOMATIC):
            return False
        minor = isinstance(step.event, Turn) or sets_clock(step)
        return bool(not minor or step.changes or self.facts[1:])


def sets_clock(step: StepFact) -> bool:
    return step.event is not None and step.event.name == "register.set-clock"


def fact_groups(
    shift: StoredShift, after: int = 0, until: int | None = None
) -> Iterator[FactGroup]:
    group = None
    for serial, fact in shift.numbered(after, until):
        if group and isinstance(fact, Entry | Breach | Note):
            group = FactGroup(serial, [*group.facts, fact])
            continue
        if group:
            yield group
        group = FactGroup(serial, [fact])
    if group:
        yield group
