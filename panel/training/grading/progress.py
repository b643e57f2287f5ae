"""A trainee's results so far, from the stored shifts."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from logic.language.errors import InputError
from panel.record.stored import StoredShift, shift_files
from panel.session.seats import Level
from panel.training.grading.grade import Grade, grade_of


@dataclass
class Progress:
    attempts: int = 0
    passes: int = 0  # at any level
    exam_passes: int = 0
    practice_passes: int = 0

    def add(self, grade: Grade | None) -> None:
        """A drill that was cut off before its result is an attempt all the same."""
        self.attempts += 1
        if grade and grade.passed:
            self.passes += 1
            self.exam_passes += grade.level is Level.EXAM
            self.practice_passes += grade.level is Level.PRACTICE


def same_name(trainee: str) -> str:
    """A name in a form for comparing, which ignores letter case and spacing."""
    return " ".join(unicodedata.normalize("NFC", trainee).casefold().split())


def progress(data: Path, trainee: str) -> defaultdict[str, Progress]:
    """The trainee's progress, by drill."""
    found: defaultdict[str, Progress] = defaultdict(Progress)
    for path in shift_files(data):
        with suppress(InputError), StoredShift(path) as shift:
            if shift.header.drill and same_name(shift.header.trainee) == same_name(trainee):
                found[shift.header.drill].add(grade_of(shift))
    return found
