"""A drill's result, cut into the pieces that the page lays out."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from logic.language.text import Text
from panel.record.stored import StoredShift
from panel.training.grading.grade import grade_of

CUT_OFF = Text("No result", "Nessun esito")
INTERRUPTED = Text(
    "The server stopped during this drill, and it could not be taken up again. It counts as "
    "an attempt, and you can sit it again.",
    "Il server si è fermato durante l'esercitazione, che non è stato possibile riprendere. "
    "Conta come tentativo, e puoi ripeterla.",
)


@dataclass(frozen=True)
class Outcome:
    shift: str
    passed: bool | None  # None if the drill was cut off before it was graded
    headline: Text
    remarks: tuple[Text, ...] = ()
    goals: tuple[tuple[Text | None, bool], ...] = ()
    findings: tuple[tuple[Text, ...], ...] = ()  # paragraphs, each a list of lines


def outcome_of(
    shift: str, verdict: Text, goals: Iterable[tuple[Text | None, bool]], *, passed: bool
) -> Outcome:
    """The verdict's first paragraph is the headline and remarks, and its second the goals."""
    paragraphs = [tuple(_split(paragraph, "\n")) for paragraph in _split(verdict, "\n\n")]
    (headline, *remarks), _, *findings = paragraphs
    return Outcome(shift, passed, headline, tuple(remarks), tuple(goals), tuple(findings))


def stored_outcome(shift: StoredShift) -> Outcome:
    grade, stored = grade_of(shift), shift.result
    if not (grade and stored):
        return Outcome(shift.name, None, CUT_OFF, (INTERRUPTED,))
    goals = ((goal.title, goal.met) for goal in grade.goals)
    return outcome_of(shift.name, Text(**stored["verdict"]), goals, passed=grade.passed)


def _split(text: Text, separator: str) -> Iterable[Text]:
    return map(Text, text.en.split(separator), text.it.split(separator))
