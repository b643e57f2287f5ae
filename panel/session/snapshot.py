"""All that a mirror needs to draw the panel at one instant, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from logic.core.declarations import TrainSight
from logic.core.events import Act, Drive
from logic.engine import Engine
from logic.language.text import Text
from logic.procedure.casework import due_for
from logic.procedure.clerk import next_seal
from logic.procedure.staff import Cue
from logic.procedure.world import World
from logic.registers.books import Books, Unread
from panel.runtime.latest_entries import BookLine
from panel.runtime.log import LogLine
from panel.script.writer import as_step
from panel.session.circuits_view import CircuitsView
from panel.session.seats import Level


@dataclass(frozen=True)
class Hint:
    post: str
    step: str  # as a script would have it
    why: Text
    name: str  # of the control or action
    blanks: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, engine: Engine, post: str, cue: Cue) -> Hint:
        event = cue.event
        blanks = dict(event.options) if isinstance(event, Act | Drive) else {}
        blanks |= {"number": event.train} if isinstance(event, Drive) else {}
        return cls(post, as_step(engine, event), cue.why, event.name, blanks)


@dataclass(frozen=True)
class Due:
    """An M.125a entry that has yet to be written."""

    key: str
    formula: str
    time: str
    seal: str


@dataclass(frozen=True)
class DrillStatus:
    """How a drill stands, with no more than its level lets the trainee know."""

    shift: str  # the name under which it is being stored
    title: Text
    briefing: Text
    level: Level
    post: str
    # It is "waiting" until the handles are at rest, and "reached" once the goals are met.
    phase: Literal["waiting", "working", "reached", "passed", "failed"]
    seconds_left: int
    message: Text | None = None  # the latest thing that the drill said
    goals: tuple[tuple[Text | None, bool], ...] = ()  # each one's title, and whether it is met
    hunt: bool = False  # the fault is to be found with the meter and mended, and not just named

    @property
    def graded(self) -> bool:
        return self.phase in ("passed", "failed")


@dataclass(frozen=True)
class Snapshot:
    """Items, posts and faults go by their full names."""

    time: int
    clock: str
    values: dict[str, str]
    trains: dict[str, tuple[TrainSight, ...]]  # by installation
    gauges: dict[str, float]
    conditions: dict[str, tuple[bool, ...]]  # of each interlock, in its order
    faults: tuple[str, ...]
    next_seal: str  # empty at a seat that must give the number itself
    due: tuple[Due, ...]
    backend: str = ""
    speed: int = 1
    mismatches: dict[str, Text] = field(default_factory=dict)  # with what to do about each
    unknown: tuple[str, ...] = ()  # controls whose contacts cannot be read
    troubles: tuple[Text, ...] = ()  # of the rig or the disk, not of the railway
    automatic: tuple[str, ...] = ()
    hints: tuple[Hint, ...] = ()
    log: tuple[LogLine, ...] = ()
    caption: Text | None = None  # a drill's briefing, a demo's commentary, a replay's position
    verdict: Text | None = None  # a finished drill's debrief, in several lines
    armed: tuple[str, ...] = ()  # faults that wait for the next train
    unaided: tuple[str, ...] = ()  # the posts whose blanks nothing fills in
    unread: tuple[Unread, ...] = ()
    entries: tuple[BookLine, ...] = ()  # the latest in the books that the seat may read
    seals: dict[str, str] = field(default_factory=dict)  # the number of the last one fitted
    drill: DrillStatus | None = None
    circuits: CircuitsView | None = None  # only if it was asked for


def picture(engine: Engine, world: World, time: int) -> Snapshot:
    """The railway's part of a snapshot, with moving things where they are at `time`."""
    world = engine.elapse(world, max(time, world.time)).world
    installations = [(i, world.states[name]) for name, i in engine.installations.items()]
    return Snapshot(
        time=world.time,
        clock=world.books.clock(world.time, seconds=True),
        values=engine.values(world),
        trains={i.name: tuple(i.trains(state)) for i, state in installations},
        gauges={
            f"{i.name}.{name}": gauge.reads(state)
            for i, state in installations
            for name, gauge in i.gauges.items()
        },
        conditions={
            f"{i.name}.{name}": tuple(condition.holds(state) for condition in interlock.conditions)
            for i, state in installations
            for name, interlock in i.interlocks.items()
        },
        faults=tuple(f"{i.name}.{f}" for i, state in installations for f in sorted(state.faults)),
        next_seal=next_seal(world.books),
        due=tuple(_due(world.books)),
        unaided=tuple(sorted(world.books.unaided)),
        unread=world.books.unread,
        seals={key: record.seal for key, record in world.books.keys.items() if record.seal},
    )


def _due(books: Books) -> Iterator[Due]:
    for key, record in books.keys.items():
        for owed in record.owed[:1]:
            case = None if record.earlier else due_for(books, key)
            formula = "register.resealing" if owed.seal else "register.unsealing"
            yield Due(key, case.formula if case else formula, owed.clock, owed.seal)


def hints(engine: Engine, world: World, posts: Iterable[str]) -> tuple[Hint, ...]:
    cues = ((post, engine.cue(world, post)) for post in posts)
    return tuple(Hint.of(engine, post, cue) for post, cue in cues if cue)
