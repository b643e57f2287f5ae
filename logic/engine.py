"""One step of a whole rig: first the equipment, then the books, then the rules.

Names here are full ones, such as `deac.b.t1`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from frozendict import frozendict

from logic.core.declarations import Done
from logic.core.equipment import Equipment, States
from logic.core.events import Act, Event, Move, Reseal
from logic.core.installation import Installation
from logic.core.interlock import Refusal
from logic.language.names import Names, by_name
from logic.language.text import Text
from logic.procedure import clerk, seal_rules
from logic.procedure.paperwork import Paperwork
from logic.procedure.procedure import Procedure
from logic.procedure.rules import Moment
from logic.procedure.staff import Cue
from logic.procedure.world import Outcome, World
from logic.registers.actions import ACTIONS, OWNER
from logic.registers.books import Books


class Operated(NamedTuple):
    """The first half of a step: what the equipment did, which is all that the lamps need."""

    event: Event  # with its blanks filled in
    states: States
    done: Done[Any] | None = None  # None if the event does not concern the equipment


class Engine(Equipment):
    def __init__(self, installations: Iterable[Installation[Any]]) -> None:
        super().__init__(installations, {f"{OWNER}.{action.name}": action for action in ACTIONS})
        self.procedures = {name: Procedure(each) for name, each in self.installations.items()}
        self._paperwork = Paperwork(self, self.procedures)
        rules = [rule for procedure in self.procedures.values() for rule in procedure.rules]
        named = by_name((rule.name, rule) for rule in (*rules, *seal_rules.RULES))
        self.rules = Names(Text("rule", "regola"), named)
        self.formulas = Names(Text("formula", "formula"), self._paperwork.formulas)

    def at_rest(self, seed: int = 0) -> World:
        states = {name: each.at_rest() for name, each in self.installations.items()}
        knowledge = {name: each.knowledge.at_rest for name, each in self.procedures.items()}
        return World(0, frozendict(states), frozendict(knowledge), Books(seed))

    def values(self, world: World) -> dict[str, str]:
        return self.readings(world.states)

    def step(self, world: World, event: Event) -> Outcome | Refusal:
        operated = self.operate(world, event)
        return operated if isinstance(operated, Refusal) else self.judge(world, operated)

    def operate(self, world: World, event: Event) -> Operated | Refusal:
        if isinstance(event, Act):
            event = self._paperwork.completed(world, event)
        owner, _, name = event.name.partition(".")
        if owner == OWNER:
            return Operated(event, world.states)
        before = world.states[owner]
        if isinstance(event, Move) and before.at(name, event.position):
            return Operated(event, world.states)
        done = self.installations[owner].step(before, replace(event, name=name))
        if isinstance(done, Refusal):
            return done
        return Operated(event, world.states.set(owner, done.state), done)

    def judge(self, world: World, operated: Operated) -> Outcome | Refusal:
        """The second half of a step. It refuses only an action that is all paperwork."""
        event, states, done = operated
        if not done:
            if not isinstance(event, Act):
                return Outcome(world)
            written = self._paperwork.act(world, event)
            return written if isinstance(written, Refusal) else _with_books(world, written)
        owner, _, name = event.name.partition(".")
        procedure, local = self.procedures[owner], replace(event, name=name)
        moment = Moment(world.states[owner], local, done.state, world.knowledge[owner], world.time)
        written = self._paperwork.follow(world, event, moment)
        knowledge = world.knowledge.set(owner, procedure.knowledge.learn(moment))
        after = World(world.time, states, knowledge, written.books)
        breaches = (*procedure.judge(moment), *written.breaches)
        return Outcome(after, done.notices, done.dangers, written.entries, breaches)

    def deadline(self, world: World) -> int | None:
        """The time at which something next happens by itself."""
        waits = (self.installations[owner].deadline(s) for owner, s in world.states.items())
        times = [world.time + wait for wait in waits if wait is not None]
        return min(filter(None, [*times, clerk.deadline(world.books)]), default=None)

    def elapse(self, world: World, until: int) -> Outcome:
        states = {
            owner: self.installations[owner].elapse(state, until - world.time)
            for owner, state in world.states.items()
        }
        later = World(until, frozendict(states), world.knowledge, world.books)
        return _with_books(later, self._paperwork.elapse(world.books, until))

    def cue(self, world: World, post: str) -> Cue | None:
        """What the regulation has this post do next."""
        owner, _, name = post.partition(".")
        for part in self.procedures[owner].parts:
            if part.post == name:
                for cue in part.cues(world.states[owner], world.knowledge[owner]):
                    event = replace(cue.event, name=f"{owner}.{cue.event.name}")
                    if isinstance(event, Reseal) and not event.number:
                        event = replace(event, number=clerk.next_seal(world.books))
                    return replace(cue, event=event)
        return self._paperwork.cue(world, post)


def _with_books(world: World, written: clerk.Written) -> Outcome:
    world = replace(world, books=written.books)
    return Outcome(world, entries=written.entries, breaches=written.breaches)
