"""Cutting a shift into strips of the chart, each of which fits on a page.

A column is a step, however long it lasted: to scale, half a second on a key would vanish
beside a wait of twenty minutes.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from panel.training.debrief.timeline import TimelineStep
from panel.training.debrief.trains import Trains, Whereabouts

COLUMNS = 28
MOST_LEVELS = 42  # that the changing traces of a strip may take between them
PAUSE_MS = 30_000  # a wait this long gets a column of its own
LONGEST_WHOLE = 200  # steps; a longer shift is drawn only in parts
LEAD_UP, AFTERMATH, LAST = 18, 5, 50  # steps drawn before and after a marked one, and at the end


@dataclass(frozen=True)
class Column:
    step: TimelineStep | None  # None for a wait
    trains: Whereabouts | None
    wait_ms: int = 0


@dataclass
class Strip:
    values: dict[str, str]  # of every item, before the strip's first column
    trains: Whereabouts | None
    columns: list[Column] = field(default_factory=list)
    levels: set[tuple[str, str]] = field(default_factory=set)

    @property
    def steps(self) -> list[TimelineStep]:
        return [column.step for column in self.columns if column.step]

    def takes(self, columns: int) -> bool:
        return len(self.columns) + columns <= COLUMNS and len(self.levels) < MOST_LEVELS


@dataclass(frozen=True)
class Omission:
    first: TimelineStep
    last: TimelineStep


def cut(steps: list[TimelineStep], trains: Trains, *, whole: bool) -> Iterator[Strip | Omission]:
    if not steps:
        return
    previous, *rest = steps
    values, wanted = dict(previous.changes), None if whole else _worth_drawing(rest)
    for drawn, stretch in groupby(rest, lambda step: wanted is None or step.number in wanted):
        run = list(stretch)
        if drawn:
            yield from _strips(previous, run, dict(values), trains)
        else:
            yield Omission(run[0], run[-1])
        for previous in run:
            values |= previous.changes


def _worth_drawing(steps: list[TimelineStep]) -> set[int] | None:
    if len(steps) <= LONGEST_WHOLE:
        return None
    wanted = {step.number for step in steps[-LAST:]}
    for step in steps:
        if step.marked:
            wanted.update(range(step.number - LEAD_UP, step.number + AFTERMATH + 1))
    return wanted


def _strips(
    previous: TimelineStep, run: list[TimelineStep], values: dict[str, str], trains: Trains
) -> Iterator[Strip]:
    where = trains.after(previous.serial)
    strip = Strip(dict(values), where)
    for step in run:
        wait = step.time - previous.time
        pause = [Column(None, where, wait)] if wait >= PAUSE_MS else []
        if not strip.takes(len(pause) + 1):
            yield strip
            strip = Strip(dict(values), where)
        where, previous = trains.after(step.serial), step
        strip.columns += [*pause, Column(step, where)]
        for name, value in step.changes.items():
            strip.levels |= {(name, value), (name, values.get(name, value))}
        values |= step.changes
    yield strip
