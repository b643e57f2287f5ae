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
from panel.training.debrief.timeline import TimelineStep, timeline_of
from panel.training.debrief.wording import Wording
from panel.training.grading.grade import grade_of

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
    excused: bool  # in a drill, it was broken by another post or during the setup
    times: list[tuple[TimelineStep, Breach]]

    @property
    def steps(self) -> list[TimelineStep]:
        return [step for step, _ in self.times]

    @property
    def explanations(self) -> list[Text]:
        """Each once. The first release stored none."""
        return list(dict.fromkeys(b.explanation for _, b in self.times if b.explanation.en))


class Debrief:
    def __init__(self, shift: StoredShift) -> None:
        self.name, self.header, self.duration = shift.name, shift.header, shift.duration
        self.grade, self.register, self.wording = grade_of(shift), Register(shift), Wording(shift)
        bells = {name for name, item in self.wording.engine.items.items() if item.form is Form.BELL}
        everything = list(timeline_of(shift, bells))
        # After the result the desk still works, but only the instructor's notes matter.
        self.steps = [step for step in everything if not step.late]
        self.notes = [(step, note.text) for step in everything for note in step.notes]
        self.dangers = [(step, danger) for step in self.steps for danger in step.dangers]
        self.broken_rules = self._broken_rules()
        # A dispaccio is entered at both ends, but only its sender wrote it.
        written = [(s, e) for s in self.steps for e in s.entries if e.post != e.receiver]
        self.wrong_entries = [(step, entry) for step, entry in written if entry.untrue]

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
        """Each fault that fell, with the steps at which it did."""
        fell = defaultdict(list)
        for step in self.steps:
            if isinstance(event := step.event, Fail):
                fell[event.name].append(step)
        return dict(fell)

    def _broken_rules(self) -> list[BrokenRule]:
        """The rules that were broken: the trainee's own first, and among those the gravest."""
        found = defaultdict(list)
        for step in self.steps:
            for breach in step.breaches:
                excused = self.grade is not None and not self.grade.counts(breach)
                found[breach.rule, breach.post, excused].append((step, breach))
        broken_rules = (BrokenRule(*key, when) for key, when in found.items())
        return sorted(broken_rules, key=lambda broken: (broken.excused, -gravity(broken.rule)))


def gravity(rule: Rule) -> int:
    return list(Severity).index(rule.severity)
