"""Checking that a drill can be passed and can be failed, and that a demo plays through."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from logic.language.text import Text, joined
from panel.script.reply import Reply, Status
from panel.script.script_file import Failure
from panel.script.steps import ExpectCount
from panel.session.seats import Level
from panel.training.demos.stage import Stage
from panel.training.drills.model import Demo, Drill, TypicalMistake
from panel.training.drills.reader import Playbook
from panel.training.drills.rehearsal import Rehearsal
from panel.training.grading.result import DrillResult

FEWEST_SEEDS = 3


def check(book: Playbook, seeds: Iterable[int] = range(FEWEST_SEEDS)) -> Failure | None:
    """The first thing wrong, over these seeds and one for each case that the picks can make."""
    if book.is_demo:
        return next(_check_demo(book.demo()), None)
    drills = [book.drill(seed) for seed in sorted({*seeds, *book.picks.covering_seeds()})]
    for drill in drills:
        for failure in _check_drill(drill):
            drawn = [f"{name}={value}" for name, value in book.picks.drawn(drill.seed).items()]
            case = Text("(seed {n})", "(seme {n})").fill(n=joined([drill.seed, *drawn]))
            why = joined([failure.reply.text, case], " ")
            return replace(failure, reply=replace(failure.reply, text=why))
    if not any(drill.mistakes for drill in drills):
        return _failure(1, "mistake", _NO_MISTAKE)
    return None


def _check_drill(drill: Drill) -> Iterator[Failure]:
    yield from _check_answer(drill, Level.GUIDED)
    if not drill.fault_finding:  # an exam is written and graded just as practice is
        for failure in _check_answer(drill, Level.PRACTICE):
            why = joined([failure.reply.text, _WITH_EMPTY_BLANKS], " ")
            yield replace(failure, reply=replace(failure.reply, text=why))
    if Rehearsal(drill).play().goals_met:
        yield _failure(1, "goal", _MET_BY_ITSELF)
    for mistake in drill.mistakes:
        yield from _check_mistake(drill, mistake)


def _check_answer(drill: Drill, level: Level) -> Iterator[Failure]:
    model = Rehearsal(drill, drill.answer, level=level)
    result = model.play()
    for player in (*model.director.players, model.trainee):
        yield from player.failures
    if not result.passed:
        yield from filter(None, [model.director.players[0].held_up(), model.trainee.held_up()])
        first = drill.answer[0].number if drill.answer else 1
        yield _failure(first, "answer", _ANSWER_FAILS.fill(why=_shortfall(result)))


def _check_mistake(drill: Drill, mistake: TypicalMistake) -> Iterator[Failure]:
    rehearsal = Rehearsal(drill, mistake.beats)
    result = rehearsal.play(then_leave=bool(mistake.rule))
    yield from rehearsal.trainee.failures
    broken = [breach.rule.name for _, breach in result.breaches]
    if mistake.rule not in broken if mistake.rule else result.goals_met:
        yield from filter(None, [rehearsal.trainee.held_up()])
        found = ", ".join(broken) or ("no breach" if mistake.rule else "goal met")
        expected = mistake.rule or "goal missed"
        yield _failure(mistake.number, "mistake", _NOT_A_MISTAKE, expected, found)


def _check_demo(demo: Demo) -> Iterator[Failure]:
    for scene in demo.scenes:
        stage = Stage(demo.rig, scene)
        stage.run()
        failure = stage.failure()
        stage.panel.close()
        yield from filter(None, [failure])
        counts = (beat.step for beat in scene.beats if isinstance(beat.step, ExpectCount))
        shown = {step.name for step in counts if step.kind == "breach" and step.wanted}
        broken = stage.panel.loop.counters.counts["breach"]
        if unmeant := [rule for rule in broken if rule not in shown]:
            yield _failure(scene.number, "scene", _BAD_EXAMPLE, "no breach", ", ".join(unmeant))


def _shortfall(result: DrillResult) -> Text:
    missed = (Text("missed “{g}”", "manca «{g}»").fill(g=g) for g, met in result.goals if not met)
    broken = (Text("broke {r}", "viola {r}").fill(r=b.rule.name) for _, b in result.breaches)
    idle = [] if result.own_work else [Text("did nothing", "non fa nulla")]
    return joined([*missed, *broken, *idle], "; ")


def _failure(number: int, heading: str, why: Text, expected: str = "", found: str = "") -> Failure:
    return Failure(number, heading, Reply(Status.UNMET, why, expected, found))


_ANSWER_FAILS = Text(
    "The model answer does not pass: it {why}.", "La soluzione non supera la prova: {why}."
)
_WITH_EMPTY_BLANKS = Text("(at the practice and exam levels)", "(ai livelli practice ed exam)")
_MET_BY_ITSELF = Text(
    "The goals are met with the trainee doing nothing: add one that needs them.",
    "Gli obiettivi sono raggiunti senza che l'allievo faccia nulla: aggiungine uno che lo impegni.",
)
_NOT_A_MISTAKE = Text(
    "These steps do not fail the drill as they should.",
    "Questi passi non fanno fallire la prova come dovrebbero.",
)
_NO_MISTAKE = Text(
    "The drill has no typical mistake: add one, to show that it can be failed.",
    "Manca l'errore tipico: aggiungine uno, per mostrare che la prova si può sbagliare.",
)
_BAD_EXAMPLE = Text(
    "The scene breaks a rule: mend it, or say so with expect breach.",
    "La scena viola una norma: correggila, o dichiaralo con expect breach.",
)
