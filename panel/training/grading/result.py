"""How a drill went, and the verdict that the trainee reads at its end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from logic.language.text import Text, joined
from logic.registers.books import Entry
from logic.registers.breaches import Breach, Rule
from panel.session.seats import Level
from panel.training.drills.model import Drill
from panel.training.grading.grade import CountedBreach, Ending, GoalResult, Grade
from panel.training.grading.hunt_record import HuntRecord

NO_BREACH = Text("You broke no rule.", "Non hai violato alcuna norma.")
DANGER = Text("{clock} Danger: {what}", "{clock} Pericolo: {what}")
NOTE = Text("{clock} The instructor's note: {what}", "{clock} Nota dell'istruttore: {what}")


@dataclass(frozen=True)
class DrillResult:
    drill: Drill
    level: Level
    ending: Ending
    elapsed_ms: int
    goals: tuple[tuple[Text, bool], ...]
    breaches: tuple[tuple[str, Breach], ...]  # the trainee's own, each with its time of day
    own_work: bool  # the trainee did something, and no automatic post stood in
    faults: tuple[str, ...]  # the faults that fell
    dangers: tuple[tuple[str, Text], ...]
    notes: tuple[tuple[str, str], ...]
    wrong_entries: tuple[Entry, ...]  # the trainee's own
    hunt: HuntRecord | None = None

    @property
    def goals_met(self) -> bool:
        return all(met for _, met in self.goals)

    @property
    def passed(self) -> bool:
        return self.goals_met and self.own_work and not self.breaches

    @property
    def grade(self) -> Grade:
        drill = self.drill
        return Grade(
            passed=self.passed,
            mode="exam" if self.level is Level.EXAM else "practice",
            level=self.level,
            ending=self.ending,
            seed=drill.seed,
            elapsed_ms=self.elapsed_ms,
            post=drill.post,
            post_title=drill.post_title,
            title=drill.title,
            briefing=drill.briefing,
            goals=tuple(GoalResult(title=title, met=met) for title, met in self.goals),
            own_work=self.own_work,
            breaches=tuple(
                CountedBreach(time_ms=b.time, rule=b.rule.name) for _, b in self.breaches
            ),
            faults=self.faults,
            lesson=drill.lesson,
            hunt=self.hunt,
        )

    def as_data(self) -> dict[str, Any]:
        """The result as it is stored with the shift, with its words in both languages."""
        return self.grade.model_dump(mode="json") | {"verdict": self.verdict._asdict()}

    @property
    def verdict(self) -> Text:
        grade = self.grade
        parts = (
            [grade.headline, *grade.remarks],
            [goal.line for goal in grade.goals],
            *self._breaches(),
            *map(set_right, self.wrong_entries),
            (DANGER.fill(clock=clock, what=what) for clock, what in self.dangers),
            (NOTE.fill(clock=clock, what=what) for clock, what in self.notes),
            *(self.hunt.paragraphs if self.hunt else [self._faults()]),
            filter(None, [grade.lesson]),
        )
        paragraphs = (joined(part, "\n") for part in parts)
        return joined((text for text in paragraphs if any(text)), "\n\n")  # less the empty ones

    def _breaches(self) -> Iterator[list[Text]]:
        if not self.breaches and (self.hunt or not self.drill.fault_finding):
            yield [NO_BREACH]
        for clock, breach in self.breaches:
            said = (cited(clock, breach.rule), breach.explanation, breach.rule.advice)
            yield [text for text in said if text.en]

    def _faults(self) -> Iterator[Text]:
        faults = self.drill.rig.engine.faults
        for fault in (faults[name] for name in self.faults if name in faults):
            said = Text("The fault: {title}. {symptom}", "L'anormalità: {title}. {symptom}")
            yield said.fill(title=fault.title, symptom=fault.symptom)
        if self.drill.fault_finding and not self.faults:
            yield Text("No fault fell.", "Non si è verificato alcun guasto.")


def set_right(entry: Entry) -> Iterator[Text]:
    """A wrong entry, and under it the right one, or else why none would have been right."""
    yield Text(
        "{clock} Wrong entry ({book}, no. {n}).", "{clock} Registrazione errata ({book}, n. {n})."
    ).fill(clock=entry.clock, book=entry.book, n=entry.number)
    yield Text("Written: «{words}»", "Scritto:  «{words}»").fill(words=entry.words.it)
    if entry.right:
        yield Text("Right:   «{words}»", "Corretto: «{words}»").fill(words=entry.right.it)
    elif entry.untrue:
        yield entry.untrue


def cited(clock: Text | str, rule: Rule) -> Text:
    return Text(
        "{clock} Breach ({severity}): {title} ({source}).",
        "{clock} Infrazione {severity}: {title} ({source}).",
    ).fill(clock=clock, severity=rule.severity.text, title=rule.title, source=rule.source)
