"""How a drill went, and the debrief that the trainee reads at its end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from logic.rules import Breach
from logic.text import Text, joined
from panel.drills.model import Drill

_BLANK = Text("", "")


class Ending(StrEnum):
    FINISHED = "finished"
    TIME_UP = "time-up"
    LEFT = "left"


@dataclass(frozen=True)
class Result:
    drill: Drill
    exam: bool
    ending: Ending
    elapsed_ms: int
    goals: tuple[tuple[Text, bool], ...]
    breaches: tuple[tuple[str, Breach], ...]  # the trainee's own, each with its time of day
    own_work: bool  # the trainee did something, and no automatic post stood in
    faults: tuple[str, ...]  # that fell

    @property
    def goals_met(self) -> bool:
        return all(met for _, met in self.goals)

    @property
    def passed(self) -> bool:
        return self.goals_met and self.own_work and not self.breaches

    def as_data(self) -> dict[str, Any]:
        """As it is stored with the shift. Words are in both languages."""
        drill = self.drill
        return {
            "passed": self.passed,
            "mode": "exam" if self.exam else "practice",
            "ending": self.ending.value,
            "seed": drill.seed,
            "elapsed_ms": self.elapsed_ms,
            "post": drill.post,
            "post_title": drill.post_title._asdict(),
            "title": drill.title._asdict(),
            "briefing": drill.briefing._asdict(),
            "goals": [{"title": title._asdict(), "met": met} for title, met in self.goals],
            "breaches": [{"time": b.time, "rule": b.rule.name} for _, b in self.breaches],
            "faults": list(self.faults),
            "lesson": drill.lesson._asdict() if drill.lesson else None,
            "verdict": self.verdict._asdict(),
        }

    @property
    def verdict(self) -> Text:
        parts = (self._headline(), self._goals(), self._breaches(), self._faults(), self._lesson())
        paragraphs = (joined(part, "\n") for part in parts)
        return joined((paragraph for paragraph in paragraphs if paragraph != _BLANK), "\n\n")

    def _headline(self) -> Iterator[Text]:
        word = Text("PASSED", "SUPERATA") if self.passed else Text("NOT PASSED", "NON SUPERATA")
        yield joined([word, self.drill.title], ": ")
        minutes, seconds = divmod(self.elapsed_ms // 1000, 60)
        yield Text(
            "{mode}, {m} min {s} s, seed {seed}.", "{mode}, {m} min {s} s, seme {seed}."
        ).fill(
            mode=Text("Exam", "Esame") if self.exam else Text("Practice", "Pratica"),
            m=minutes,
            s=seconds,
            seed=self.drill.seed,
        )
        if self.ending is Ending.TIME_UP:
            yield Text("Time ran out.", "Il tempo è scaduto.")
        elif self.ending is Ending.LEFT and not self.goals_met:
            yield Text("You left before the end.", "Hai lasciato il posto prima della fine.")
        if self.goals_met and not self.own_work:
            yield Text("The work was not done by you.", "Il lavoro non è stato svolto da te.")

    def _goals(self) -> Iterator[Text]:
        for title, met in self.goals:
            mark = Text("Done", "Fatto") if met else Text("NOT done", "NON fatto")
            yield joined([mark, title], ": ")

    def _breaches(self) -> Iterator[Text]:
        if not self.breaches and not self.drill.fault_finding:
            yield Text("You broke no rule.", "Non hai violato alcuna norma.")
        for clock, breach in self.breaches:
            rule = breach.rule
            yield Text(
                "{clock} Breach ({severity}): {title} ({source}).",
                "{clock} Infrazione {severity}: {title} ({source}).",
            ).fill(clock=clock, severity=rule.severity.text, title=rule.title, source=rule.source)
            yield rule.advice

    def _faults(self) -> Iterator[Text]:
        faults = self.drill.rig.engine.faults
        for fault in (faults[name] for name in self.faults if name in faults):
            said = Text("The fault: {title}. {symptom}", "L'anormalità: {title}. {symptom}")
            yield said.fill(title=fault.title, symptom=fault.symptom)
        if self.drill.fault_finding and not self.faults:
            yield Text("No fault fell.", "Non si è verificato alcun guasto.")

    def _lesson(self) -> Iterator[Text]:
        if self.drill.lesson:
            yield self.drill.lesson
