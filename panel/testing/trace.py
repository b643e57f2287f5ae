"""What a failed test is told about its Bench: the last steps, and a script of them all."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from logic.language.text import printable
from panel.script.files import built_in_rigs
from panel.script.reply import Status
from panel.script.words import quoted
from panel.script.writer import as_wait
from panel.testing.step_player import Played, StepPlayer

LAST_STEPS = 10


def summary(player: StepPlayer) -> Iterator[str]:
    yield _rig_step(player)
    if earlier := len(player.played[:-LAST_STEPS]):
        yield f"({earlier} earlier steps)"
    for played in player.played[-LAST_STEPS:]:
        step = played.outcome.step.replace("\n", "; ")
        yield printable(f"{played.outcome.time.total_seconds():9.3f} s  {step}")
        yield from (printable(f"{'':15}{remark}") for remark in _remarks(played))


def trace(player: StepPlayer) -> str:
    """A script that `banco test` plays to the same state, with what each step did as comments."""
    lines = [_rig_step(player)]
    for played in player.played:
        step, status = played.outcome.step, played.reply.status
        if status is Status.UNMET and played is not player.played[-1]:
            step = f"{as_wait(played.ms)}  # the test went on after: {step}"
        lines += [step, *(printable(f"#   {remark}") for remark in _remarks(played))]
        lines += ["expect refused"] if status is Status.REFUSED else []
    return "\n".join([*lines, ""])


def _rig_step(player: StepPlayer) -> str:
    source = player.rig.source
    name = source.file if source.file in built_in_rigs() else str(Path(source.file).absolute())
    options = source.options | ({"seed": str(player.seed)} if player.seed else {})
    return " ".join(["rig", quoted(name), *(f"{k}={quoted(v)}" for k, v in options.items())])


def _remarks(played: Played) -> Iterator[str]:
    outcome, reply = played.outcome, played.reply
    if reply.status is Status.UNMET:
        yield f"found {reply.found}. {outcome.message}"
    elif not outcome.accepted:
        yield "refused" if outcome.missing else f"refused: {outcome.message}"
    yield from (f"missing: {condition}" for condition in outcome.missing)
    if outcome.changes:
        yield ", ".join(f"{name} {value}" for name, value in outcome.changes.items())
    yield from (f"breach: {breach.rule}" for breach in outcome.breaches)
    yield from (f"danger: {danger.text}" for danger in outcome.dangers)
