"""The seats at a rig: each of its posts, by its full name, and the four that every rig has."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from logic.core.events import Drive
from logic.language.text import Text
from panel.runtime.step_record import AUTOMATIC
from panel.runtime.step_record import INSTRUCTOR as INSTRUCTOR
from panel.script.reply import Reply
from panel.script.steps import Diagnose
from wiring.model import Rig

VIEWER = "viewer"  # sees everything and moves nothing, as at a replay or a demo
OBSERVER = "observer"  # sees what a visitor beside the desk would see, and works nothing
MAINTAINER = "maintainer"  # sees the inside, works at the circuits, and names the fault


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


def seat_named(rig: Rig, spelling: str) -> str:
    if spelling.lower() in (INSTRUCTOR, MAINTAINER, VIEWER, OBSERVER):
        return spelling.lower()
    return rig.engine.posts.resolve(spelling)
