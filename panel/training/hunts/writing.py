"""Writing a drill round a case: its lead-up, its briefing, its model answer and its mistakes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from logic.circuits.schematic import schematic_of
from logic.core.events import CIRCUITS, Event, Maintain
from logic.engine import Engine
from logic.language.errors import located
from logic.language.names import choose
from logic.language.text import Text, joined
from panel.script.steps import Wait
from panel.script.writer import as_step, as_wait
from panel.training.drills.model import Beat, Beats, Drill, Hunt, TypicalMistake
from panel.training.drills.sections import DrillSection
from panel.training.hunts.case import Difficulty, draw_case
from panel.training.hunts.trail import allowance


def hunt_drill(
    outline: Drill, section: DrillSection, orders: Beats, before_works: Beats, after_works: Beats
) -> Drill:
    with located(section.file, section.number):
        difficulty, spared = _heading(section.rest, outline.rig.engine)
    for number, _, step in orders:
        if not isinstance(step, Event):
            raise section.wrong(_ONLY_ORDERS, number)
    engine, paperwork = outline.rig.engine, _events(before_works, *outline.events)
    case = draw_case(engine, _events(orders), difficulty, outline.seed, spared, paperwork)
    if not case:
        raise section.wrong(_NO_CASE)
    hunt = Hunt(case, before_works, after_works)
    writer = _Writer(outline, hunt, section.number)
    return replace(
        outline,
        hunt=hunt,
        briefing=joined([case.report, outline.briefing], " "),
        setup=writer.beats(*case.lead_up),
        answer=writer.answer(),
        mistakes=tuple(writer.mistakes()),
    )


def _events(*runs: Beats) -> list[Event]:
    return [step for beats in runs for _, _, step in beats if isinstance(step, Event)]


def _heading(words: str, engine: Engine) -> tuple[Difficulty, list[str]]:
    """The difficulty, and the circuits that are named after `except`."""
    word, _, excepted = words.partition(" except ")
    difficulty = choose(Text("difficulty", "difficoltà"), word, [d.value for d in Difficulty])
    circuits = [n for each in engine.installations.values() for n in schematic_of(each).circuits]
    spared = [choose(Text("circuit", "circuito"), name, circuits) for name in excepted.split()]
    return Difficulty(difficulty), spared


class _Writer:
    """Every step that it writes is put down to the line of the `hunt` heading."""

    def __init__(self, outline: Drill, hunt: Hunt, line: int) -> None:
        self._engine, self._hunt, self._line = outline.rig.engine, hunt, line
        case = self._case = hunt.case
        self._measuring, self._test = self.beats(*case.path), self._job("test")
        culprit = case.culprit
        blown = sorted(part for part, _ in culprit.changes if part != culprit.part)
        self._mending = self._job("replace", min(culprit.remedies))
        for fuse in blown:
            self._mending += self._job("replace", fuse)
        for breaker in sorted(case.tripped):
            self._mending += self._job("reconnect", breaker)

    def beats(self, *steps: Event | Wait) -> Beats:
        return tuple(
            Beat(self._line, as_wait(s.ms) if isinstance(s, Wait) else as_step(self._engine, s), s)
            for s in steps
        )

    def answer(self) -> Beats:
        return self._measuring + self._works(self._mending + self._test)

    def mistakes(self) -> Iterator[TypicalMistake]:
        case, owner = self._case, self._case.owner
        good = min(unit for s in case.suspects for unit in s.remedies - self._failed_units())
        dithering = self._measuring[:1] * allowance(case.fewest)
        for beats in (
            self._works(self._job("replace", good)),
            self._works(self._job("replace", good) + self._mending + self._test),
            dithering + self.answer(),
            self._measuring + self._works(self._mending),
        ):
            yield TypicalMistake(self._line, None, beats)
        if self._hunt.before_works:
            yield TypicalMistake(self._line, f"{owner}.works-without-m45", self._mending)

    def _failed_units(self) -> frozenset[str]:
        culprit = self._case.culprit
        return culprit.remedies.union(part for part, _ in culprit.changes)

    def _works(self, beats: Beats) -> Beats:
        return self._hunt.before_works + beats + self._hunt.after_works

    def _job(self, job: str, part: str = "") -> Beats:
        return self.beats(Maintain(f"{self._case.owner}.{CIRCUITS}", job, part))


_ONLY_ORDERS = Text(
    "a hunt holds only steps such as train, set and do, which put the installation to work",
    "hunt contiene solo passi come train, set e do, che mettono l'impianto in esercizio",
)
_NO_CASE = Text(
    "no fault of this difficulty shows here; send a train, or choose another difficulty",
    "qui non si manifesta alcun guasto di questa difficoltà; invia un treno, o scegline un'altra",
)
