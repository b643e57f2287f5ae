"""How often each rule was broken, each formula written and each action done in this shift."""

from __future__ import annotations

from collections import Counter

from logic.core.events import Act, Drive, Maintain
from logic.procedure.world import Outcome
from logic.registers.breaches import Breach
from panel.runtime.step_record import StepRecord


class Counters:
    def __init__(self) -> None:
        self.counts: dict[str, Counter[str]] = {
            kind: Counter() for kind in ("breach", "danger", "entry", "did")
        }
        self.latest: dict[str, Breach] = {}  # by rule
        self.reading: float | None = None  # the meter's, if the latest job gave one

    def clear(self) -> None:
        self.latest.clear()
        self.reading = None
        for counted in self.counts.values():
            counted.clear()

    def __call__(self, record: StepRecord) -> None:
        result, counts = record.result, self.counts
        if isinstance(record.event, Maintain):
            self.reading = result.reading if isinstance(result, Outcome) else None
        if isinstance(result, Outcome):
            for breach in result.breaches:
                counts["breach"][breach.rule.name] += 1
                self.latest[breach.rule.name] = breach
            for _ in result.dangers:
                counts["danger"]["danger"] += 1
            for entry in result.entries:
                if entry.post != entry.receiver:  # a dispaccio has two entries, but counts once
                    counts["entry"][entry.formula] += 1
            if isinstance(record.event, Act | Drive):
                counts["did"][record.event.name] += 1
