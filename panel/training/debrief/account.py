"""The debrief of one shift. All that it says happened is in the record."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from logic.core.events import Fail
from logic.core.items import Form
from logic.language.text import Text, as_text
from logic.registers.breaches import Breach, Rule, Severity
from panel.record.register import Register
from panel.record.stored import StoredShift
from panel.training.debrief.timeline import TimelineStep, moments
from panel.training.debrief.wording import Wording
from panel.training.grading.grade import Charge, grade_of

UNGRADED = Text(
    "This drill has no result: it is under way, or was cut off.",
    "Questa esercitazione non ha un esito: è in corso, o è stata interrotta.",
)
FREE = Text("A free shift, which is not graded.", "Turno libero, senza valutazione.")
NO_BREACH = Text("No rule was broken.", "Nessuna norma è stata violata.")
NOT_COUNTED = Text("not counted against the trainee", "non imputata all'allievo")


@dataclass(frozen=True)
class BrokenRule:
    """A rule, with every time that one post broke it."""

    rule: Rule
    post: str
    excused: bool  # in a drill: another post's, or part of the setting up
    moments: list[TimelineStep]


class Debrief:
    def __init__(self, shift: StoredShift) -> None:
        self.name, self.header, self.duration = shift.name, shift.header, shift.duration
        self.grade, self.register, self.wording = grade_of(shift), Register(shift), Wording(shift)
        bells = {name for name, item in self.wording.engine.items.items() if item.form is Form.BELL}
        everything = list(moments(shift, bells))
        # After the result the desk still works, but only the instructor's notes matter.
        self.moments = [moment for moment in everything if not moment.late]
        self.notes = [(moment, note.text) for moment in everything for note in moment.notes]
        self.dangers = [(moment, danger) for moment in self.moments for danger in moment.dangers]
        self.findings = self._findings()

    @property
    def title(self) -> Text:
        if self.grade and any(self.grade.title):
            return self.grade.title
        shift = Text("Shift {name}", "Turno {name}").fill(name=self.name)
        return as_text(self.header.drill or shift)

    @property
    def no_result(self) -> Text:
        return UNGRADED if self.header.drill else FREE

    @property
    def faults(self) -> dict[str, list[TimelineStep]]:
        """Each one that fell, and when."""
        fell = defaultdict(list)
        for moment in self.moments:
            if isinstance(event := moment.event, Fail):
                fell[event.name].append(moment)
        return dict(fell)

    def _findings(self) -> list[BrokenRule]:
        """The trainee's own first, and the gravest first."""
        grade = self.grade
        charges = set(grade.breaches if grade else ())

        def excused(breach: Breach) -> bool:
            charge = Charge(time_ms=breach.time, rule=breach.rule.name)
            return grade is not None and not (breach.post == grade.post and charge in charges)

        found = defaultdict(list)
        for moment in self.moments:
            for breach in moment.breaches:
                found[breach.rule, breach.post, excused(breach)].append(moment)
        findings = (BrokenRule(*key, when) for key, when in found.items())
        return sorted(findings, key=lambda finding: (finding.excused, -gravity(finding.rule)))


def gravity(rule: Rule) -> int:
    return list(Severity).index(rule.severity)
