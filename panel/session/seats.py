"""The seats at a rig, and the terms to which a drill holds them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from logic.core.events import Drive
from logic.language.text import Text
from panel.runtime.step_record import AUTOMATIC
from panel.script.reply import Reply
from panel.script.seat_names import INSTRUCTOR as INSTRUCTOR
from panel.script.seat_names import MAINTAINER as MAINTAINER
from panel.script.seat_names import OBSERVER as OBSERVER
from panel.script.seat_names import VIEWER as VIEWER
from panel.script.seat_names import seat_named as seat_named
from panel.script.steps import Diagnose


class Level(StrEnum):
    """How much a drill helps its trainee."""

    GUIDED = "guided"  # hints, and blanks that fill themselves in
    PRACTICE = "practice"  # neither, but each mistake is told at once
    EXAM = "exam"  # nothing is told until the end

    @property
    def words(self) -> Text:
        italian = {"guided": "prova guidata", "practice": "pratica", "exam": "esame"}
        return Text(self.value, italian[self.value])


@dataclass(frozen=True)
class DrillTerms:
    """What a drill tells the session, which holds the seats to it until the drill is graded."""

    trainee: str  # the trainee's seat
    level: Level
    may_drive: Callable[[Drive], bool]  # whether the trainee may order this train move
    diagnose: Callable[[Diagnose], Reply] | None  # takes the answer, if there is a fault to find

    def binds(self, seat: str) -> bool:
        """Anyone could sit beside an examinee, so an exam binds every seat but the instructor's."""
        examined = self.level is Level.EXAM and seat not in (INSTRUCTOR, AUTOMATIC)
        return examined or seat == self.trainee
