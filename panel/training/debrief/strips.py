"""Cutting a shift into strips of the chart, each of which fits on a page.

A column is a moment, however long it lasted: to scale, half a second on a key would vanish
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
LONGEST_WHOLE = 200  # moments; of a longer shift, only what follows is drawn
LEAD_UP, AFTERMATH, LAST = 18, 5, 50


@dataclass(frozen=True)
class Column:
    moment: TimelineStep | None  # None for a wait
    trains: Whereabouts | None
    wait_ms: int = 0


@dataclass
class Strip:
    values: dict[str, str]  # of everything, before its first column
    trains: Whereabouts | None
    columns: list[Column] = field(default_factory=list)
    levels: set[tuple[str, str]] = field(default_factory=set)

    @property
    def moments(self) -> list[TimelineStep]:
        return [column.moment for column in self.columns if column.moment]

    def takes(self, columns: int) -> bool:
        return len(self.columns) + columns <= COLUMNS and len(self.levels) < MOST_LEVELS


@dataclass(frozen=True)
class Omission:
    first: TimelineStep
    last: TimelineStep


def cut(moments: list[TimelineStep], trains: Trains, *, whole: bool) -> Iterator[Strip | Omission]:
    if not moments:
        return
    previous, *rest = moments
    values, wanted = dict(previous.changes), None if whole else _worth_drawing(rest)
    for drawn, stretch in groupby(rest, lambda moment: wanted is None or moment.number in wanted):
        run = list(stretch)
        if drawn:
            yield from _strips(previous, run, dict(values), trains)
        else:
            yield Omission(run[0], run[-1])
        for previous in run:
            values |= previous.changes


def _worth_drawing(moments: list[TimelineStep]) -> set[int] | None:
    if len(moments) <= LONGEST_WHOLE:
        return None
    wanted = {moment.number for moment in moments[-LAST:]}
    for moment in moments:
        if moment.marked:
            wanted.update(range(moment.number - LEAD_UP, moment.number + AFTERMATH + 1))
    return wanted


def _strips(
    previous: TimelineStep, run: list[TimelineStep], values: dict[str, str], trains: Trains
) -> Iterator[Strip]:
    where = trains.after(previous.serial)
    strip = Strip(dict(values), where)
    for moment in run:
        wait = moment.time - previous.time
        pause = [Column(None, where, wait)] if wait >= PAUSE_MS else []
        if not strip.takes(len(pause) + 1):
            yield strip
            strip = Strip(dict(values), where)
        where, previous = trains.after(moment.serial), moment
        strip.columns += [*pause, Column(moment, where)]
        for name, value in moment.changes.items():
            strip.levels |= {(name, value), (name, values.get(name, value))}
        values |= moment.changes
    yield strip
