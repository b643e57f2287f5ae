"""A trainee's results so far, from the stored shifts."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from logic.language.errors import InputError
from logic.language.text import NOTHING, Text, joined
from panel.record.copies import each_once
from panel.record.stored import StoredShift, shift_files
from panel.script.decoding import as_meant
from panel.session.seats import Level
from panel.training.grading.grade import Grade, grade_of

_APOSTROPHES = re.compile("[\u2018\u2019\u201b\u02b9\u02bb\u02bc\u2032\uff07\xb4`]")
_HYPHENS = re.compile(r" ?[-\u2010-\u2015\u2212\ufe63\uff0d] ?")
_PASSED = {
    None: Text("not passed", "non superata"),
    Level.GUIDED: Text("passed", "superata"),
    Level.PRACTICE: Text("practice passed", "pratica superata"),
    Level.EXAM: Text("exam passed", "esame superato"),
}
_TRY_AGAIN = Text(
    "You have tried it, and not yet passed.", "L'hai provata, ma non ancora superata."
)
# The hardest level passed so far, the level that comes after it, and why.
_LADDER = (
    (None, Level.GUIDED, Text("You have not tried it yet.", "Non l'hai ancora provata.")),
    (
        Level.GUIDED,
        Level.PRACTICE,
        Text("You have passed it only with hints.", "L'hai superata solo con i suggerimenti."),
    ),
    (
        Level.PRACTICE,
        Level.EXAM,
        Text("You have passed it in practice.", "L'hai superata come pratica."),
    ),
)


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

    @property
    def hardest(self) -> Level | None:
        """The hardest level at which the drill has been passed."""
        if self.exam_passes:
            return Level.EXAM
        if self.practice_passes:
            return Level.PRACTICE
        return Level.GUIDED if self.passes else None

    @property
    def words(self) -> Text:
        if not self.attempts:
            return NOTHING
        return joined([_PASSED[self.hardest], f"{self.passes}/{self.attempts}"], " ")


class Advice(NamedTuple):
    drill: str
    level: Level
    why: Text


def what_next(drills: Iterable[str], so_far: Mapping[str, Progress]) -> Advice | None:
    """A drill that was tried and never passed comes first. Then an installation's drills are all
    taken at one level before the next level, and a trainee stays with an installation they began.
    """
    known = {name: so_far.get(name, Progress()) for name in drills}
    for name, record in known.items():
        if record.attempts and not record.passes:
            return Advice(name, Level.GUIDED, _TRY_AGAIN)
    courses = [list(names) for _, names in groupby(known, lambda name: name.partition("/")[0])]
    courses.sort(key=lambda names: not any(known[name].attempts for name in names))
    for names in courses:
        for passed, level, why in _LADDER:
            for name in names:
                if known[name].hardest is passed:
                    return Advice(name, level, why)
    return None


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
