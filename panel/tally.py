"""How often each rule was broken, each formula written and each action done in this shift."""

from __future__ import annotations

from collections import Counter

from logic.core.events import Act, Drive
from logic.procedure.world import Outcome
from panel.happening import Happening


class Tally:
    def __init__(self) -> None:
        self.counts: dict[str, Counter[str]] = {
            kind: Counter() for kind in ("breach", "danger", "entry", "did")
        }

    def __call__(self, happening: Happening) -> None:
        result, counts = happening.result, self.counts
        if isinstance(result, Outcome):
            counts["breach"].update(breach.rule.name for breach in result.breaches)
            counts["danger"].update("danger" for _ in result.dangers)
            # A dispaccio is entered at both ends, but is one message.
            counts["entry"].update(e.formula for e in result.entries if e.post != e.receiver)
            if isinstance(happening.event, Act | Drive):
                counts["did"][happening.event.name] += 1
