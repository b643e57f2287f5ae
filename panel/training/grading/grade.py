"""A drill's result as it is stored with the shift. Reading it takes no drill and no engine."""

from __future__ import annotations

from collections.abc import Iterator
from enum import StrEnum
from typing import Any, Literal

from pydantic import BaseModel, model_validator

from logic.language.text import Text, joined
from logic.registers.breaches import Breach
from panel.record.database import explained
from panel.record.stored import StoredShift
from panel.session.seats import MAINTAINER, Level
from panel.training.grading.hunt_record import HuntRecord, Words

_UNSAID = Text("", "")


class Ending(StrEnum):
    FINISHED = "finished"
    TIME_UP = "time-up"
    LEFT = "left"


class GoalResult(BaseModel, frozen=True):
    title: Words
    met: bool

    @property
    def mark(self) -> Text:
        return Text("Done", "Fatto") if self.met else Text("NOT done", "NON fatto")

    @property
    def line(self) -> Text:
        return joined([self.mark, self.title], ": ")


class CountedBreach(BaseModel, frozen=True):
    """Which of the shift's breaches counted against the trainee."""

    time_ms: int
    rule: str


class Grade(BaseModel, frozen=True):
    passed: bool
    mode: Literal["exam", "practice"] = "practice"  # guided is a kind of practice
    level: Level = Level.GUIDED
    ending: Ending = Ending.FINISHED
    seed: int = 0
    elapsed_ms: int = 0
    post: str = ""
    post_title: Words = _UNSAID
    title: Words = _UNSAID
    briefing: Words = _UNSAID
    goals: tuple[GoalResult, ...] = ()
    own_work: bool = True
    breaches: tuple[CountedBreach, ...] = ()
    faults: tuple[str, ...] = ()
    lesson: Words | None = None
    hunt: HuntRecord | None = None

    @model_validator(mode="before")
    @classmethod
    def _level_from_mode(cls, stored: Any) -> Any:
        """The first release stored no level."""
        exam = isinstance(stored, dict) and stored.get("mode") == "exam"
        return {"level": Level.EXAM, **stored} if exam else stored

    def counts(self, breach: Breach) -> bool:
        """Whether this breach of the shift was held against the trainee."""
        counted = CountedBreach(time_ms=breach.time, rule=breach.rule.name)
        return self.post in (breach.post, MAINTAINER) and counted in self.breaches

    @property
    def word(self) -> Text:
        return Text("PASSED", "SUPERATA") if self.passed else Text("NOT PASSED", "NON SUPERATA")

    @property
    def headline(self) -> Text:
        return joined([self.word, self.title], ": ")

    @property
    def remarks(self) -> Iterator[Text]:
        minutes, seconds = divmod(self.elapsed_ms // 1000, 60)
        yield Text(
            "{level}, {m} min {s} s, seed {seed}.", "{level}, {m} min {s} s, seme {seed}."
        ).fill(level=self.level.words.capitalised(), m=minutes, s=seconds, seed=self.seed)
        goals_met = all(goal.met for goal in self.goals)
        if self.ending is Ending.TIME_UP:
            yield Text("Time ran out.", "Il tempo è scaduto.")
        elif self.ending is Ending.LEFT and not goals_met:
            yield Text("You left before the end.", "Hai lasciato il posto prima della fine.")
        if goals_met and not self.own_work:
            yield Text("The work was not done by you.", "Il lavoro non è stato svolto da te.")


def grade_of(shift: StoredShift) -> Grade | None:
    """None for a free shift, and for a drill that is under way or was cut off."""
    stored = shift.result
    with explained(shift.path):
        return None if stored is None else Grade.model_validate(stored)
