"""What each seat may see."""

from __future__ import annotations

from dataclasses import dataclass, replace

from logic.engine import Engine
from panel.runtime.log import Kind, LogLine
from panel.script.reply import SILENCE, Reply
from panel.session.seats import INSTRUCTOR, MAINTAINER, DrillTerms
from panel.session.snapshot import Snapshot


@dataclass(frozen=True)
class Visibility:
    engine: Engine
    seat: str
    terms: DrillTerms | None

    @property
    def faults(self) -> bool:
        """Whether this seat sees faults. A trainee and the maintainer must find them out."""
        return self.seat not in self.engine.posts and self.seat != MAINTAINER

    @property
    def judgements(self) -> bool:
        """Whether this seat sees hints, breaches and dangers. In an exam, only the instructor."""
        return self.seat == INSTRUCTOR or not (self.terms and self.terms.exam)

    def shows(self, line: LogLine) -> bool:
        if line.kind in (Kind.FAULT, Kind.NOTE):
            return self.faults
        return self.judgements or line.kind not in (Kind.BREACH, Kind.DANGER)

    def of_expectation(self, reply: Reply) -> Reply:
        """Hide why an expectation is unmet from a seat that sees no faults: it may name one."""
        return reply if self.faults else replace(reply, text=SILENCE)

    def of_snapshot(self, whole: Snapshot) -> Snapshot:
        seen = replace(whole, log=tuple(filter(self.shows, whole.log)))
        if not self.faults:
            own_hints = tuple(hint for hint in whole.hints if hint.post == self.seat)
            seen = replace(seen, faults=(), armed=(), hints=own_hints)
        if self.seat in self.engine.posts:
            seen = self._from_outside(seen)
        return seen if self.judgements else replace(seen, hints=())

    def _from_outside(self, seen: Snapshot) -> Snapshot:
        """A person at a post cannot see inside the apparatus, nor wagons left on the line."""
        gauges = self.engine.gauges
        return replace(
            seen,
            trains={
                owner: tuple(train for train in trains if train.kind != "wagons")
                for owner, trains in seen.trains.items()
            },
            gauges={name: value for name, value in seen.gauges.items() if gauges[name].in_sight},
            conditions={},
        )
