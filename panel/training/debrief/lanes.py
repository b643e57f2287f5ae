"""The lanes of one strip of the chart. A state is told by its level, and colour only adds to it.

Positions are in columns, from 0 at the strip's left edge; a step is in the middle of its column.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from logic.core.equipment import owner_of
from logic.core.events import Act, Damage, Drive, Fail, Maintain, Repair, Turn
from logic.core.items import FLASHING, Form, Indication
from logic.language.text import Text, as_text
from panel.training.debrief.strips import MOST_LEVELS, Strip
from panel.training.debrief.timeline import TimelineStep
from panel.training.debrief.trains import PLACES
from panel.training.debrief.wording import TRAIN, Wording

SPARE_LEVELS = 4
TRAINS = Text("Trains", "Treni")
LAMPS = Text("Lamps and signals", "Lampade e segnali")
HANDLES = Text("Handles and keys", "Maniglie, leve e tasti")
BESIDES = Text("Other events", "Altri eventi")
_OCCASIONS: dict[Text, Callable[[TimelineStep], object]] = {
    Text("Fault falls", "Anormalità"): lambda step: (
        isinstance(step.event, Fail)
        or (isinstance(step.event, Damage) and bool(step.event.failure))
    ),
    Text("Fault repaired", "Riparazione"): lambda step: (
        isinstance(step.event, Repair)
        or (isinstance(step.event, Damage) and not step.event.failure)
    ),
    Text("Maintainer", "Manutentore"): lambda step: isinstance(step.event, Maintain),
    Text("Crank turned", "Manovella girata"): lambda step: isinstance(step.event, Turn),
    Text("Check or message", "Accertamento o comunicazione"): lambda step: (
        isinstance(step.event, Act) and owner_of(step.event.name) != "register"
    ),
    Text("Register entry", "Registrazione"): lambda step: step.entries,
    Text("Refused", "Manovra impedita"): lambda step: step.fact and step.fact.refusal,
}


class Span(NamedTuple):
    level: int  # 0 is the top one
    start: float
    end: float
    light: str = ""  # its colour, if it is drawn as a bar
    flashing: bool = False


@dataclass(frozen=True)
class Lane:
    name: str
    title: Text
    levels: Sequence[Text] = ()
    spans: Sequence[Span] = ()
    joined: bool = False  # its spans make one trace
    dots: Sequence[float] = ()  # things that took no time


def lanes(strip: Strip, wording: Wording) -> dict[Text, list[Lane]]:
    """The strip's lanes, grouped by heading."""
    items = wording.engine.items
    groups: dict[Text, list[Lane]] = {TRAINS: list(_trains(strip)), LAMPS: [], HANDLES: []}
    places = {name: place for place, name in enumerate(items)}
    for name in sorted(_worth_tracing(strip, wording), key=lambda n: (_place(places, n), n)):
        heading = LAMPS if isinstance(items.get(name), Indication) else HANDLES
        groups[heading].append(_trace(strip, name, wording))
    groups[BESIDES] = list(_occasions(strip))
    return {heading: found for heading, found in groups.items() if found}


def _worth_tracing(strip: Strip, wording: Wording) -> set[str]:
    """The items that change and, if there is room, those not at rest and the other lamps.

    A lamp that stays dark is often the whole symptom.
    """
    steps, items = strip.steps, wording.engine.items
    names = {name for step in steps for name in step.changes}
    worked = {step.fact.event.name for step in steps if step.fact and step.fact.event}
    busy = set(map(owner_of, names | worked))
    steady = {name for name in strip.values.keys() - names if owner_of(name) in busy}
    astray = {name for name in steady if strip.values[name] != wording.at_rest.get(name)}
    lamps = {name for name in steady if name in items and items[name].form is Form.LAMP}
    room = MOST_LEVELS + SPARE_LEVELS - len(strip.levels)
    return names | next((more for more in (astray | lamps, astray) if len(more) <= room), set())


def _place(places: dict[str, int], name: str) -> int:
    """An item's place in the order of the lanes. A seal goes with its key."""
    return places.get(name, places.get(name.rpartition(".")[0], len(places)))


def _runs(states: Sequence[str]) -> Iterator[tuple[str, float, float]]:
    """Each state's start and end. `states` has the one before the strip, then one per column."""
    place, width = 0, len(states) - 1
    for state, run in groupby(states):
        start, place = place, place + len(list(run))
        yield state, max(start - 0.5, 0), min(place - 0.5, width)


def _trace(strip: Strip, name: str, wording: Wording) -> Lane:
    states = [strip.values.get(name, "?")]
    for column in strip.columns:
        states.append(column.step.changes.get(name, states[-1]) if column.step else states[-1])
    order = dict.fromkeys([*wording.values(name), *states])
    levels = [value for value in reversed(order) if value in states]
    item = wording.engine.items.get(name)
    colours = item.colours if isinstance(item, Indication) else {}
    spans = [
        Span(levels.index(state), start, end, colours.get(state, ""), state == FLASHING)
        for state, start, end in _runs(states)
    ]
    return Lane(name, wording.item(name), [wording.value(name, v) for v in levels], spans, True)


def _trains(strip: Strip) -> Iterator[Lane]:
    seen = [where or frozenset() for where in (strip.trains, *(c.trains for c in strip.columns))]
    kinds: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for owner, number, kind in (sight for where in seen for sight in sorted(where)):
        kinds[owner, number][kind] = None
    moves = defaultdict(list)
    for place, column in enumerate(strip.columns):
        if column.step and isinstance(event := column.step.event, Drive):
            moves[owner_of(event.name), event.train].append(place + 0.5)
    for train in dict.fromkeys([*kinds, *moves]):
        spans = [
            Span(level, start, end, "train")
            for level, kind in enumerate(kinds[train])
            for there, start, end in _runs([kind * ((*train, kind) in where) for where in seen])
            if there
        ]
        levels = [PLACES.get(kind, as_text(kind)) for kind in kinds[train]]
        if moves[train]:
            levels.append(Text("moves", "movimenti"))
        title = TRAIN.fill(n=train[1])
        yield Lane(f"train {train[1]}", title, levels, spans, dots=moves[train])


def _occasions(strip: Strip) -> Iterator[Lane]:
    for title, fits in _OCCASIONS.items():
        columns = enumerate(strip.columns)
        if dots := [place + 0.5 for place, c in columns if c.step and fits(c.step)]:
            yield Lane(title.en.lower(), title, dots=dots)
