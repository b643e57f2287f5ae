"""What each seat may see."""

from __future__ import annotations

from dataclasses import dataclass, replace

from logic.core.equipment import owner_of
from logic.core.events import Act
from logic.engine import Engine
from logic.registers.actions import READ_BACK
from panel.runtime.latest_entries import BookLine
from panel.runtime.log import Kind, LogLine
from panel.script.reply import SILENCE, Reply, Status
from panel.script.steps import Expectation, Step, Until
from panel.session.circuits_view import CircuitsView
from panel.session.seats import INSTRUCTOR, MAINTAINER, OBSERVER, DrillTerms, Level
from panel.session.snapshot import Snapshot


@dataclass(frozen=True)
class Visibility:
    engine: Engine
    seat: str
    terms: DrillTerms | None

    @property
    def faults(self) -> bool:
        """Whether this seat sees faults. A trainee and the maintainer must find them out."""
        return self.inside and self.seat != MAINTAINER and self._level is not Level.EXAM

    @property
    def inside(self) -> bool:
        """Whether this seat sees inside the apparatus, where a fault would show."""
        if self.terms and self._level is Level.EXAM and self.terms.trainee != MAINTAINER:
            return False  # any seat's screen could be beside the examinee's
        return self.seat not in self.engine.posts and self.seat != OBSERVER

    @property
    def _level(self) -> Level:
        """A drill's level binds every seat but the instructor's."""
        return self.terms.level if self.terms and self.seat != INSTRUCTOR else Level.GUIDED

    @property
    def answers(self) -> bool:
        """Whether this seat sees hints, the entries that are due, and the next seal's number."""
        return self._level is Level.GUIDED and self.seat != OBSERVER

    @property
    def judgements(self) -> bool:
        """Whether this seat sees breaches, dangers, and whether a read-back was right."""
        return self._level is not Level.EXAM

    def shows(self, line: LogLine) -> bool:
        if line.kind in (Kind.FAULT, Kind.NOTE):
            return self.faults
        return self.judgements or line.kind not in (Kind.BREACH, Kind.DANGER, Kind.APPROVAL)

    def of_reply(self, step: Step, reply: Reply) -> Reply:
        if isinstance(step, Expectation | Until):  # why it is unmet may name a fault, or a breach
            return reply if self.faults and self.judgements else replace(reply, text=SILENCE)
        if self.judgements or reply.status is not Status.DONE:
            return reply
        read_back = isinstance(step, Act) and step.name == READ_BACK
        return Reply(text=SILENCE if read_back else reply.notices)

    def of_snapshot(self, whole: Snapshot) -> Snapshot:
        seen = replace(whole, log=tuple(filter(self.shows, whole.log)))
        if self.seat in self.engine.posts:
            seen = replace(seen, entries=tuple(filter(self._at_hand, whole.entries)))
        if whole.circuits:
            seen = replace(seen, circuits=self._of_circuits(whole.circuits))
        if not self.faults:
            own_hints = tuple(hint for hint in whole.hints if hint.post == self.seat)
            seen = replace(seen, faults=(), armed=(), hints=own_hints)
        if not self.inside:
            seen = self._from_outside(seen)
        elif not self.faults and self._level is not Level.GUIDED:
            seen = replace(seen, conditions={})  # an unmet one may be the very fault to be found
        return seen if self.answers else replace(seen, hints=(), due=(), next_seal="")

    def _of_circuits(self, whole: CircuitsView) -> CircuitsView | None:
        """In practice and in an exam the diagrams are only paper."""
        if self.seat in self.engine.posts or self.seat == OBSERVER:
            return None
        if self._level is Level.GUIDED:
            return whole if self.faults else replace(whole, failed={})
        if self.terms and self._level is Level.EXAM and self.terms.trainee != MAINTAINER:
            return None  # the relay room could be on a screen beside the examinee's
        return whole.on_site(self.engine)

    def _at_hand(self, line: BookLine) -> bool:
        """A post reads its own books, and the forms that change hands at its installation."""
        handed = line.book.is_loose and owner_of(line.post) == owner_of(self.seat)
        return line.post == self.seat or (handed and not line.receiver)

    def _from_outside(self, seen: Snapshot) -> Snapshot:
        """A person at the desk cannot see inside the apparatus, nor wagons left on the line."""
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
