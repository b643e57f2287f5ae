"""Grouping a stored shift's facts into the steps of a replay, a debrief or a script."""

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
    """A fact with the entries, breaches and notes that follow from it. They are shown together."""

    serial: int  # of the group's last fact
    facts: list[Fact]

    @property
    def time(self) -> int:
        return self.facts[0].time

    @property
    def worth_a_stop(self) -> bool:
        """Whether a replay stops here. It skips idle crank pulses and the setting of the clock."""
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
