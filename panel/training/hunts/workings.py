"""An installation's ordinary work, cut into moves, and what a failed part makes of each move."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from logic.core.events import Event, Move
from logic.core.interlock import Refusal
from logic.engine import Engine
from logic.procedure.world import World
from logic.registers.breaches import Severity
from panel.script.steps import Wait

LONGEST_WAIT_MS = 30_000  # a timer that is further off than this is not waited for
MOST_STEPS = 80


@dataclass
class Working:
    """One move of the staff or of a train, from one standstill of the apparatus to the next."""

    engine: Engine
    worlds: list[World]  # the first is before the move, and then there is one for each step
    steps: list[Event | Wait] = field(default_factory=list)
    refused: list[Event] = field(default_factory=list)
    dangerous: bool = False

    @property
    def after(self) -> World:
        return self.worlds[-1]

    def take(self, step: Event | Wait) -> None:
        if isinstance(step, Wait):
            world = self.engine.elapse(self.after, self.after.time + step.ms).world
        elif isinstance(outcome := self.engine.step(self.after, step), Refusal):
            self.refused.append(step)
            return
        else:
            world = outcome.world
            self.dangerous |= bool(outcome.dangers) or any(
                breach.rule.severity is Severity.DANGEROUS for breach in outcome.breaches
            )
        self.steps.append(step)
        self.worlds.append(world)

    def settle(self) -> None:
        """Wait until the points, the barriers and the slow relays have stopped."""
        end = self.after.time + LONGEST_WAIT_MS
        while (due := self.engine.deadline(self.after)) is not None and due <= end:
            self.take(Wait(max(due - self.after.time, 1)))

    def spoilt_by(self, damage: Event) -> Working:
        """The same move, with a part that has failed just before it."""
        spoilt = Working(self.engine, self.worlds[:1])
        for step in (damage, *self.steps):
            spoilt.take(step)
        spoilt.settle()
        return spoilt


def workings(engine: Engine, orders: Iterable[Event], seed: int) -> Iterator[Working]:
    """First the apparatus at rest; then each order, and all that the posts do about it."""
    working = Working(engine, [engine.at_rest(seed)])
    yield working
    for order in orders:
        working = Working(engine, [working.after])
        working.take(order)
        for _ in range(MOST_STEPS):
            if not _key_is_held(engine, working.after):
                working.settle()
                yield working
                working = Working(engine, [working.after])
            cues = filter(None, (engine.cue(working.after, post) for post in engine.posts))
            cue = min(cues, key=lambda cue: cue.pause_ms, default=None)
            if cue is None or working.refused:
                break
            if _key_is_held(engine, working.after) and isinstance(cue.event, Move):
                working.take(Wait(cue.pause_ms))
            working.take(cue.event)


def _key_is_held(engine: Engine, world: World) -> bool:
    values = engine.values(world)
    return any(c.sprung and values[name] != c.rest for name, c in engine.controls.items())
