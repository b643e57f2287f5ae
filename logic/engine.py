"""One step of a whole rig: first the equipment, then the books, then the rules.

Names here are full ones, such as `deac.b.t1`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from frozendict import frozendict

from logic.core.declarations import Done
from logic.core.equipment import Equipment, States, owner_of
from logic.core.events import Act, Event, Move, Reseal, renamed
from logic.core.installation import Installation
from logic.core.interlock import Refusal
from logic.language.names import Names, by_name
from logic.language.text import Text
from logic.procedure import clerk, read_back, seal_rules
from logic.procedure.filling import Filled, FormFiller
from logic.procedure.ledger import Ledger
from logic.procedure.moment import TimePasses
from logic.procedure.paperwork import Paperwork
from logic.procedure.procedure import Procedure
from logic.procedure.staff import Cue
from logic.procedure.statements import blanks_of
from logic.procedure.world import Outcome, World, moment_of
from logic.registers.actions import ACTIONS, CLOSE_BOOKS, HANDOVER, OWNER
from logic.registers.books import Books


class Operated(NamedTuple):
    """The first half of a step: what the equipment did, which is all that the lamps need."""

    filled: Filled
    states: States
    done: Done[Any] | None = None  # None if the event does not concern the equipment


class Engine(Equipment):
    def __init__(self, installations: Iterable[Installation[Any]]) -> None:
        super().__init__(installations, {f"{OWNER}.{action.name}": action for action in ACTIONS})
        self.procedures = {name: Procedure(each) for name, each in self.installations.items()}
        self._paperwork = Paperwork(self, self.procedures)
        common = (*seal_rules.RULES, read_back.RULE)
        declared = [rule for each in self.procedures.values() for rule in each.declared_rules]
        self.declared_rules = by_name((each.rule.name, each) for each in (*declared, *common))
        self.rules = Names(
            Text("rule", "regola"), {n: d.rule for n, d in self.declared_rules.items()}
        )
        self._forms = FormFiller(self, self.procedures)
        self.formulas = Names(Text("formula", "formula"), self._paperwork.formulas)

    def at_rest(self, seed: int = 0) -> World:
        states = {name: each.at_rest() for name, each in self.installations.items()}
        return World(0, frozendict(states), frozendict.fromkeys(states, Ledger()), Books(seed))

    def upgraded(self, world: World) -> World:
        """A checkpoint's world, with a ledger in place of what the first release kept."""
        knowledge = {
            owner: known
            if isinstance(known, Ledger)
            else self.procedures[owner].upgraded(known, world.states[owner], world.time)
            for owner, known in world.knowledge.items()
        }
        return replace(world, knowledge=frozendict(knowledge))

    def values(self, world: World) -> dict[str, str]:
        return self.readings(world.states)

    def well_formed(self, act: Act) -> Act:
        """The same action without its malformed blanks."""
        blanks = (b for b in blanks_of(self.actions[act.name]) if b.name in act.options)
        malformed = {blank.name for blank in blanks if not blank.parse(act.options[blank.name])}
        return Act(
            act.name, frozendict({k: v for k, v in act.options.items() if k not in malformed})
        )

    def filled_in(self, world: World, act: Act) -> Act:
        """The action as someone who knows the truth writes it, with no blank left out."""
        return self._forms.filled_in(world, act)

    def step(self, world: World, event: Event) -> Outcome | Refusal:
        operated = self.operate(world, event)
        return operated if isinstance(operated, Refusal) else self.judge(world, operated)

    def operate(self, world: World, event: Event) -> Operated | Refusal:
        filled = self._forms.fill(world, event) if isinstance(event, Act) else Filled(event)
        if isinstance(filled, Refusal):
            return filled
        event, (owner, _, name) = filled.event, filled.event.name.partition(".")
        if owner == OWNER:
            return Operated(filled, world.states)
        before = world.states[owner]
        if isinstance(event, Move) and before.at(name, event.position):
            return Operated(filled, world.states)
        done = self.installations[owner].step(before, renamed(event, name))
        if isinstance(done, Refusal):
            return done
        if filled.untrue:  # it is said and entered, and brings nothing about
            done = replace(done, state=before)
        return Operated(filled, world.states.set(owner, done.state), done)

    def judge(self, world: World, operated: Operated) -> Outcome | Refusal:
        """The second half of a step. It refuses only an action that is all paperwork."""
        filled, states, done = operated
        if not done:
            event = filled.event
            return self._keep_books(world, event) if isinstance(event, Act) else Outcome(world)
        owner = owner_of(filled.event.name)
        moment = moment_of(self, world, owner, filled.event, done.state)
        moment.untrue = filled.untrue
        ledger, breaches = self.procedures[owner].judge(moment)
        written = self._paperwork.follow(world, filled, moment, ledger)
        after = World(world.time, states, world.knowledge.set(owner, ledger), written.books)
        breaches += written.breaches
        return Outcome(after, done.notices, done.dangers, written.entries, breaches, done.reading)

    def _keep_books(self, world: World, act: Act) -> Outcome | Refusal:
        written = self._paperwork.act(world, act)
        if isinstance(written, Refusal):
            return written
        knowledge, breaches = world.knowledge, written.breaches
        for owner, state in world.states.items() if act.name in (HANDOVER, CLOSE_BOOKS) else ():
            if owner_of(act.options.get("post", owner)) == owner:
                moment = moment_of(self, world, owner, act, state)
                ledger, undone = self.procedures[owner].judge(moment)
                knowledge, breaches = knowledge.set(owner, ledger), breaches + undone
        after = World(world.time, world.states, knowledge, written.books)
        return Outcome(after, written.notices, (), written.entries, breaches)

    def deadline(self, world: World) -> int | None:
        """The time at which something next happens by itself."""
        soonest = clerk.deadline(world.books) or None
        for owner, state in world.states.items():
            wait = self.installations[owner].deadline(state)
            if wait is not None and (time := world.time + wait):
                soonest = min(time, soonest or time)
        return soonest

    def elapse(self, world: World, until: int) -> Outcome:
        """However the time is cut up, the result is the same."""
        for owner in world.states:
            world = self._run_on(world, owner, until)
        states, knowledge = world.states, world.knowledge
        written = self._paperwork.elapse(World(until, states, knowledge, world.books))
        return Outcome(World(until, states, knowledge, written.books), breaches=written.breaches)

    def _run_on(self, world: World, owner: str, until: int) -> World:
        """One installation, whose ledger follows what happens by itself. The time stays."""
        installation, now = self.installations[owner], world
        while now.time < until and (due := installation.deadline(now.states[owner])) is not None:
            ms = min(max(due, 1), until - now.time)
            state = installation.elapse(now.states[owner], ms)
            now = World(now.time + ms, now.states, now.knowledge, now.books)
            if ms >= due:
                moment = moment_of(self, now, owner, TimePasses(), state)
                ledger = self.procedures[owner].learn(moment)
                books = self._paperwork.outlast(now.books, moment.settled(ledger))
                now = replace(now, knowledge=now.knowledge.set(owner, ledger), books=books)
            now = World(now.time, now.states.set(owner, state), now.knowledge, now.books)
        return now if now is world else World(world.time, now.states, now.knowledge, now.books)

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
