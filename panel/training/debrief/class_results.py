"""Which rules a class gets wrong, from its stored drills."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Text, as_text
from logic.registers.breaches import Breach, Rule
from panel.record.database import ShiftHeader
from panel.record.stored import StoredShift
from panel.training.debrief.shift_debrief import gravity
from panel.training.grading.grade import grade_of
from panel.training.grading.progress import Progress, same_name

UNNAMED = Text("(no name)", "(senza nome)")


@dataclass
class Trainee:
    name: str
    progress: Progress = field(default_factory=Progress)
    breaches: Counter[str] = field(default_factory=Counter)  # by rule
    latest: dict[str, Breach] = field(default_factory=dict)  # likewise

    @property
    def title(self) -> Text:
        return as_text(self.name or UNNAMED)


@dataclass(frozen=True)
class Weakness:
    rule: Rule
    trainees: int  # how many trainees broke the rule
    breaches: int
    latest: tuple[tuple[Trainee, Breach], ...]  # each trainee's last breach, if it says why


class ClassResults:
    """Only what a drill's result held against its trainee is counted."""

    def __init__(self, files: Iterable[Path], wanted: Callable[[ShiftHeader], bool]) -> None:
        self.unread: list[Mistake] = []
        self.days: set[date] = set()
        self._trainees: dict[str, Trainee] = {}
        self._rules: dict[str, Rule] = {}
        for path in files:
            try:
                with StoredShift(path) as shift:
                    if shift.header.drill and wanted(shift.header):
                        self._add(shift)
            except InputError as error:
                self.unread += error.mistakes

    @property
    def trainees(self) -> list[Trainee]:
        return [self._trainees[key] for key in sorted(self._trainees)]

    @property
    def weaknesses(self) -> list[Weakness]:
        """The rules, by how many trainees broke each, so that one trainee cannot skew the order."""
        found = []
        for name, rule in sorted(self._rules.items()):
            counts = [n for trainee in self._trainees.values() if (n := trainee.breaches[name])]
            latest = ((each, each.latest[name]) for each in self.trainees if name in each.latest)
            found.append(Weakness(rule, len(counts), sum(counts), tuple(latest)))
        return sorted(found, key=lambda w: (-w.trainees, -gravity(w.rule), -w.breaches))

    @property
    def particulars(self) -> Text:
        days = Text("{0:%Y-%m-%d} to {1:%Y-%m-%d}", "dal {0:%d/%m/%Y} al {1:%d/%m/%Y}")
        if len(self.days) == 1:
            days = Text("{0:%Y-%m-%d}", "{0:%d/%m/%Y}")
        return Text(
            "{days} · trainees: {trainees} · attempts: {attempts} · passed: {passes}",
            "{days} · allievi: {trainees} · prove: {attempts} · superate: {passes}",
        ).fill(
            days=Text(*(words.format(min(self.days), max(self.days)) for words in days)),
            trainees=len(self._trainees),
            attempts=sum(trainee.progress.attempts for trainee in self.trainees),
            passes=sum(trainee.progress.passes for trainee in self.trainees),
        )

    def _add(self, shift: StoredShift) -> None:
        header, grade = shift.header, grade_of(shift)
        charged = Counter(counted.rule for counted in (grade.breaches if grade else ()))
        breaches = [breach for breach in shift.only(Breach) if breach.rule.name in charged]
        self._rules |= {breach.rule.name: breach.rule for breach in breaches}
        trainee = self._trainees.setdefault(same_name(header.trainee), Trainee(header.trainee))
        trainee.progress.add(grade)
        trainee.breaches += charged
        counted = (breach for breach in breaches if grade and grade.counts(breach))
        trainee.latest |= {breach.rule.name: breach for breach in counted if breach.explanation.en}
        self.days.add(header.started.date())
