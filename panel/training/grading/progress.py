"""A trainee's results so far, from the stored shifts."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from logic.language.errors import InputError
from panel.record.copies import each_once
from panel.record.stored import StoredShift, shift_files
from panel.script.decoding import as_meant
from panel.session.seats import Level
from panel.training.grading.grade import Grade, grade_of

_APOSTROPHES = re.compile("[\u2018\u2019\u201b\u02b9\u02bb\u02bc\u2032\uff07\xb4`]")
_HYPHENS = re.compile(r" ?[-\u2010-\u2015\u2212\ufe63\uff0d] ?")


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
    """A name in a form for comparing, which ignores case, spacing and how ' and - were typed."""
    name = " ".join(unicodedata.normalize("NFC", as_meant(trainee)).casefold().split())
    return _HYPHENS.sub("-", _APOSTROPHES.sub("'", name))


def progress(data: Path, trainee: str) -> defaultdict[str, Progress]:
    """The trainee's progress, by drill."""
    found: defaultdict[str, Progress] = defaultdict(Progress)
    name = same_name(trainee)
    files, _ = each_once(
        shift_files(data), lambda h: bool(h.drill) and same_name(h.trainee) == name
    )
    for path in files:
        with suppress(InputError), StoredShift(path) as shift:
            found[shift.header.drill].add(grade_of(shift))
    return found
