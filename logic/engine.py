"""A rig's installations together, with one clock and one set of books. Names here are full ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from frozendict import frozendict

from logic.declarations import Action, Fault, Gauge, Post, TrainMove
from logic.events import Act, Event, Move, Reseal, Turn, Unseal
from logic.formulas import Formula
from logic.installation import Installation
from logic.interlock import Refusal
from logic.items import Control, Item
from logic.names import Names
from logic.options import TIME, glossed, with_defaults
from logic.registers import actions as paperwork
from logic.registers import casework, clerk, seal_rules
from logic.registers.books import Books, Entry
from logic.registers.cases import Case, Standing
from logic.rules import Breach, Moment, Rule
from logic.staff import Cue
from logic.state import State
from logic.stored import stored
from logic.text import Text

T = TypeVar("T")


@stored("World")
@dataclass(frozen=True, slots=True)
class World:
    time: int  # milliseconds since the shift began
    states: frozendict[str, State[Any]]
    knowledge: frozendict[str, Any]
    books: Books


@dataclass(frozen=True)
class Outcome:
    world: World
    notices: tuple[Text, ...] = ()
    dangers: tuple[Text, ...] = ()
    entries: tuple[Entry, ...] = ()
    breaches: tuple[Breach, ...] = ()


def owner_of(name: str) -> str:
    return name.partition(".")[0]


class Engine:
    def __init__(self, installations: Iterable[Installation[Any]]) -> None:
        self.installations = {installation.name: installation for installation in installations}
        items = self._gather(lambda i: i.items)
        aliases = [
            (f"{owner_of(name)}.{alias}", name)
            for name, item in items.items()
            for alias in item.aliases
        ]
        shared = {f"{paperwork.OWNER}.{action.name}": action for action in paperwork.ACTIONS}
        rules = [watch.rule for i in self.installations.values() for watch in i.watches]
        rules += [r for i in self.installations.values() if i.casebook for r in i.casebook.rules]
        self.items: Names[Item] = Names(Text("item", "elemento"), items, aliases)
        self.controls: dict[str, Control[Any]] = self._gather(lambda i: i.controls)
        self.posts: Names[Post] = Names(Text("post", "posto"), self._gather(lambda i: i.posts))
        self.faults: Names[Fault[Any]] = Names(
            Text("fault", "guasto"), self._gather(lambda i: i.faults)
        )
        self.actions: Names[Action[Any]] = Names(
            Text("action", "azione"), self._gather(lambda i: i.actions) | shared
        )
        self.train_moves: Names[TrainMove[Any]] = Names(
            Text("train move", "movimento del treno"), self._gather(lambda i: i.train_moves)
        )
        self.rules: Names[Rule] = Names(
            Text("rule", "regola"), {rule.name: rule for rule in (*rules, *seal_rules.RULES)}
        )
        formulas = {name: a.formula for name, a in self.actions.items() if a.formula}
        formulas |= self._gather(lambda i: i.casebook.resealings if i.casebook else {})
        self.formulas: Names[Formula] = Names(
            Text("formula", "formula"), formulas | paperwork.FORMULAS
        )
        self.gauges: dict[str, Gauge[Any]] = self._gather(lambda i: i.gauges)
        self.sealed = {name: control for name, control in self.controls.items() if control.sealed}
        self._key_posts = {name: f"{owner_of(name)}.{c.post}" for name, c in self.sealed.items()}

    def _gather(self, declared: Callable[[Installation[Any]], Mapping[str, T]]) -> dict[str, T]:
        return {
            f"{owner}.{name}": thing
            for owner, installation in self.installations.items()
            for name, thing in declared(installation).items()
        }

    def at_rest(self, seed: int = 0) -> World:
        installations = self.installations.items()
        return World(
            time=0,
            states=frozendict({name: i.at_rest() for name, i in installations}),
            knowledge=frozendict({name: i.knowledge.at_rest for name, i in installations}),
            books=Books(seed),
        )

    def values(self, world: World, since: World | None = None) -> dict[str, str]:
        """What everything reads; with `since`, only in the installations that have changed."""
        return {
            f"{owner}.{name}": value
            for owner, state in world.states.items()
            if since is None or state is not since.states[owner]
            for name, value in self.installations[owner].values(state).items()
        }

    def post_of(self, event: Event) -> str:
        """The post from which this is done; none if it is the instructor's or a train's."""
        name, post = event.name, ""
        if isinstance(event, Move | Turn | Unseal | Reseal):
            post = self.items[name].post
        elif isinstance(event, Act):
            post = self.actions[name].post
            if owner_of(name) == paperwork.OWNER:
                return self._key_posts.get(event.options.get("key", ""), "")
        return f"{owner_of(name)}.{post}" if post else ""

    def step(self, world: World, event: Event) -> Outcome | Refusal:
        owner, _, name = event.name.partition(".")
        if isinstance(event, Act) and owner == paperwork.OWNER:
            return self._paperwork(world, event)
        installation, before = self.installations[owner], world.states[owner]
        if isinstance(event, Move) and before.at(name, event.position):
            return Outcome(world)
        if isinstance(event, Act):
            event = replace(event, options=self.blanks(world, event))
        done = installation.step(before, local := replace(event, name=name))
        if isinstance(done, Refusal):
            return done
        moment = Moment(before, local, done.state, world.knowledge[owner], world.time)
        books, entries = self._keep_books(world, event)
        books, misfits = self._keep_cases(books, installation, moment)
        after = World(
            world.time,
            world.states.set(owner, done.state),
            world.knowledge.set(owner, installation.knowledge.learn(moment)),
            books,
        )
        breaches = (*self._judge(installation, moment), *misfits)
        return Outcome(after, done.notices, done.dangers, tuple(entries), breaches)

    def blanks(self, world: World, event: Act) -> frozendict[str, str]:
        """An action's options, with what is true put in the blanks that were left out."""
        action, owner = self.actions[event.name], owner_of(event.name)
        times = action.recalls(world.states[owner], world.knowledge[owner])
        truth = {name: world.books.clock(time) for name, time in times.items()}
        truth |= action.truth(world.states[owner])
        if case := self._case_of(world.books, event):
            truth = {**truth, **casework.blanks(world.books, case)}
        given = {TIME.name: world.books.clock(world.time), **truth, **event.options}
        return with_defaults(action.options, given)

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
        return self._entered(later, clerk.keys_left_on(world.books, self._key_posts, until))

    def cue(self, world: World, post: str) -> Cue | None:
        """What the regulation has this post do next."""
        owner, _, name = post.partition(".")
        for part in self.installations[owner].parts:
            if part.post == name:
                for cue in part.cues(world.states[owner], world.knowledge[owner]):
                    event = replace(cue.event, name=f"{owner}.{cue.event.name}")
                    if isinstance(event, Reseal) and not event.number:
                        event = replace(event, number=clerk.next_seal(world.books))
                    return replace(cue, event=event)
        if not self.posts[post].signal_box:
            return None
        keys = (self._key(world, key) for key, kept in self._key_posts.items() if kept == post)
        owed = casework.cues(self._owed(world.books, post))
        return next(clerk.cues(world.books, keys), None) or next(owed, None)

    def _paperwork(self, world: World, event: Act) -> Outcome | Refusal:
        action, books = event.name.partition(".")[2], world.books
        if action == "record" and (case := casework.due_for(books, event.options["key"])):
            # The stock cause says less than the case's own.
            given = {k: v for k, v in event.options.items() if v != paperwork.CAUSE.default}
            return self.step(world, Act(case.formula, frozendict({**case.facts, **given})))
        written = clerk.act(books, event, self._keys(world), world.time)
        if isinstance(written, Refusal):
            return written
        if action in ("handover", "close-books"):
            missed = self._owed(books, event.options.get("post"))
            breaches = (
                Breach(world.time, case.owed, self.post_of(Act(case.formula)))
                for case in missed
                if case.owed
            )
            undone = (*written.breaches, *breaches, *self._left_undone(world, event))
            written = clerk.Written(casework.excuse(written.books, missed), breaches=undone)
        return self._entered(world, written)

    def _left_undone(self, world: World, event: Act) -> Iterator[Breach]:
        """The rules see a handover too, though nobody learns anything from it."""
        for owner, state in world.states.items():
            moment = Moment(state, event, state, world.knowledge[owner], world.time)
            for breach in self._judge(self.installations[owner], moment):
                if event.options.get("post", breach.post) == breach.post:
                    yield breach

    def _owed(self, books: Books, post: str | None) -> list[Case]:
        return [c for c in casework.owed(books) if post in (None, self.post_of(Act(c.formula)))]

    def _case_of(self, books: Books, event: Act) -> Case | None:
        if not books.cases:
            return None
        # Two numbers may share their words, and then either will do.
        formula = self.actions[event.name].formula
        alike = [name for name, other in self.formulas.items() if other == formula]
        return casework.meant(books, alike, event.options)

    def _keep_cases(
        self, books: Books, installation: Installation[Any], moment: Moment[Any, Any]
    ) -> tuple[Books, list[Breach]]:
        casebook, event = installation.casebook, moment.event
        if not casebook:
            return books, []
        for arisen in casebook.arising(moment):
            books = casework.note(books, installation.name, arisen, moment.time)
        if not isinstance(event, Act) or event.name not in casebook.formulas:
            return books, []
        event = replace(event, name=f"{installation.name}.{event.name}")
        case = self._case_of(books, event)
        if case and casework.true_of(books, case, event.options, moment.time):
            return casework.settle(books, case), []
        rule = casebook.wrong_blank if case else casebook.wrong_formula
        return books, [Breach(moment.time, rule, self.post_of(event))]

    @staticmethod
    def _entered(world: World, written: clerk.Written) -> Outcome:
        world = replace(world, books=written.books)
        return Outcome(world, entries=written.entries, breaches=written.breaches)

    def _key(self, world: World, name: str) -> clerk.SealedKey:
        control, post = self.sealed[name], self._key_posts[name]
        owner = owner_of(name)
        state, casebook = world.states[owner], self.installations[owner].casebook
        standing = Standing.OVER
        if casebook and world.books.key(name).in_use:
            standing = casebook.standing(state, world.knowledge[owner], control.name)
        return clerk.SealedKey(
            name,
            post,
            control,
            accountable=self.posts[post].signal_box,
            unsealed=control.name in state.unsealed,
            at_rest=state.at(control.name, control.rest),
            standing=standing,
            wrong_blank=casebook.wrong_blank if casebook else None,
        )

    def _keys(self, world: World) -> dict[str, clerk.SealedKey]:
        return {name: self._key(world, name) for name in self.sealed}

    def _keep_books(self, world: World, event: Event) -> tuple[Books, list[Entry]]:
        if isinstance(event, Move | Unseal | Reseal) and event.name in self.sealed:
            return clerk.follow(world.books, self._key(world, event.name), event, world.time), []
        if not isinstance(event, Act) or not (action := self.actions[event.name]).formula:
            return world.books, []
        post = self.post_of(event)
        entry = Entry(
            book=action.formula.book,
            post=post,
            formula=event.name,
            words=action.formula.completed(glossed(action.options, event.options)),
            sender=post if action.to else "",
            receiver=f"{owner_of(post)}.{action.to}" if action.to else "",
        )
        return world.books.write(entry, world.time)

    @staticmethod
    def _judge(installation: Installation[Any], moment: Moment[Any, Any]) -> Iterator[Breach]:
        for watch in installation.watches:
            if watch.breached(moment):
                yield Breach(moment.time, watch.rule, f"{installation.name}.{watch.post}")
