"""How often each rule was broken, each formula written and each action done in this shift."""

from __future__ import annotations

from collections import Counter

from logic.core.events import Act, Drive
from logic.procedure.world import Outcome
from logic.registers.breaches import Breach
from panel.runtime.step_record import StepRecord


class Counters:
    def __init__(self) -> None:
        self.counts: dict[str, Counter[str]] = {
            kind: Counter() for kind in ("breach", "danger", "entry", "did")
        }
        self.latest: dict[str, Breach] = {}  # by rule

    def clear(self) -> None:
        self.latest.clear()
        for counted in self.counts.values():
            counted.clear()

    def __call__(self, record: StepRecord) -> None:
        result, counts = record.result, self.counts
        if isinstance(result, Outcome):
            counts["breach"].update(breach.rule.name for breach in result.breaches)
            self.latest |= {breach.rule.name: breach for breach in result.breaches}
            counts["danger"].update("danger" for _ in result.dangers)
            # A dispaccio is entered at both ends, but is one message.
            counts["entry"].update(e.formula for e in result.entries if e.post != e.receiver)
            if isinstance(record.event, Act | Drive):
                counts["did"][record.event.name] += 1
