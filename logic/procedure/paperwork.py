"""What each event does to the books: the entries that it writes, owes or leaves undone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from frozendict import frozendict

from logic.core.equipment import Equipment, owner_of
from logic.core.events import Act, Event, Move, Reseal, Unseal
from logic.core.interlock import Refusal
from logic.language.names import by_name
from logic.language.options import TIME, glossed, with_defaults
from logic.procedure import casework, clerk
from logic.procedure.casebook import KeyNeed
from logic.procedure.procedure import Procedure
from logic.procedure.rules import Moment
from logic.procedure.staff import Cue
from logic.procedure.world import World
from logic.registers.actions import CAUSE, FORMULAS, OWNER
from logic.registers.books import Books, Entry
from logic.registers.breaches import Breach
from logic.registers.cases import Case


class Paperwork:
    """Names here are full ones, except in a Moment."""

    def __init__(self, equipment: Equipment, procedures: Mapping[str, Procedure]) -> None:
        self._equipment, self._procedures = equipment, procedures
        written = [(name, a.formula) for name, a in equipment.actions.items() if a.formula]
        for owner, procedure in procedures.items():
            resealings = procedure.casebook.resealings if procedure.casebook else {}
            written += [(f"{owner}.{name}", formula) for name, formula in resealings.items()]
        self.formulas = by_name([*written, *FORMULAS.items()])
        self._key_posts = {name: equipment.post_of(Unseal(name)) for name in equipment.sealed}

    def completed(self, world: World, event: Act) -> Act:
        """The action that is really meant, with the truth in the blanks that were left out."""
        if event.name == f"{OWNER}.record" and (
            case := casework.due_for(world.books, event.options["key"])
        ):
            # The stock cause says less than the case's own.
            said = {name: words for name, words in event.options.items() if words != CAUSE.default}
            event = Act(case.formula, frozendict({**case.facts, **said}))
        action, owner = self._equipment.actions[event.name], owner_of(event.name)
        if owner == OWNER:
            return event
        times = action.recalls(world.states[owner], world.knowledge[owner])
        truth = {name: world.books.clock(time) for name, time in times.items()}
        truth |= action.truth(world.states[owner])
        if case := self._case_of(world.books, event):
            truth |= casework.blanks(world.books, case)
        given = {TIME.name: world.books.clock(world.time), **truth, **event.options}
        return replace(event, options=with_defaults(action.options, given))

    def follow(self, world: World, event: Event, moment: Moment[Any, Any]) -> clerk.Written:
        """Enter an event that an installation has accepted. `world` is as it stood before."""
        books, entries = self._enter(world, event)
        books, breaches = self._keep_cases(books, event, moment)
        return clerk.Written(books, tuple(entries), breaches)

    def act(self, world: World, event: Act) -> clerk.Written | Refusal:
        """Do one of the actions that belong to every rig."""
        keys = {name: self._key(world, name) for name in self._key_posts}
        written = clerk.act(world.books, event, keys, world.time)
        inspection = event.name in (f"{OWNER}.handover", f"{OWNER}.close-books")
        if isinstance(written, Refusal) or not inspection:
            return written
        missed = self._owed(world.books, event.options.get("post"))
        breaches = (Breach(world.time, c.owed, self._post_of(c)) for c in missed if c.owed)
        undone = (*written.breaches, *breaches, *self._left_undone(world, event))
        return clerk.Written(casework.excuse(written.books, missed), breaches=undone)

    def elapse(self, books: Books, until: int) -> clerk.Written:
        return clerk.keys_left_on(books, self._key_posts, until)

    def cue(self, world: World, post: str) -> Cue | None:
        """The entry or the resealing that this post owes."""
        if not self._equipment.posts[post].signal_box:
            return None
        keys = (self._key(world, key) for key, kept in self._key_posts.items() if kept == post)
        owed = casework.cues(self._owed(world.books, post))
        return next(clerk.cues(world.books, keys), None) or next(owed, None)

    def _left_undone(self, world: World, event: Act) -> Iterator[Breach]:
        """The rules see a handover too, though nobody learns anything from it."""
        for owner, state in world.states.items():
            moment = Moment(state, event, state, world.knowledge[owner], world.time)
            for breach in self._procedures[owner].judge(moment):
                if event.options.get("post", breach.post) == breach.post:
                    yield breach

    def _post_of(self, case: Case) -> str:
        return self._equipment.post_of(Act(case.formula))

    def _owed(self, books: Books, post: str | None) -> list[Case]:
        return [case for case in casework.owed(books) if post in (None, self._post_of(case))]

    def _case_of(self, books: Books, event: Act) -> Case | None:
        if not books.cases:
            return None
        # Two numbered formulas may share their words, and then either will do.
        formula = self._equipment.actions[event.name].formula
        alike = [name for name, other in self.formulas.items() if other == formula]
        return casework.meant(books, alike, event.options)

    def _keep_cases(
        self, books: Books, event: Event, moment: Moment[Any, Any]
    ) -> tuple[Books, tuple[Breach, ...]]:
        owner = owner_of(event.name)
        if not (casebook := self._procedures[owner].casebook):
            return books, ()
        for arisen in casebook.arising(moment):
            books = casework.note(books, owner, arisen, moment.time)
        if not isinstance(event, Act) or moment.event.name not in casebook.formulas:
            return books, ()
        case = self._case_of(books, event)
        if case and casework.true_of(books, case, event.options, moment.time):
            return casework.settle(books, case), ()
        rule = casebook.wrong_blank if case else casebook.wrong_formula
        return books, (Breach(moment.time, rule, self._equipment.post_of(event)),)

    def _key(self, world: World, name: str) -> clerk.SealedKey:
        control, post, owner = self._equipment.sealed[name], self._key_posts[name], owner_of(name)
        state, casebook = world.states[owner], self._procedures[owner].casebook
        standing = KeyNeed.OVER
        if casebook and world.books.key(name).in_use:
            standing = casebook.standing(state, world.knowledge[owner], control.name)
        return clerk.SealedKey(
            name,
            post,
            control,
            accountable=self._equipment.posts[post].signal_box,
            unsealed=control.name in state.unsealed,
            at_rest=state.at(control.name, control.rest),
            standing=standing,
            wrong_blank=casebook.wrong_blank if casebook else None,
        )

    def _enter(self, world: World, event: Event) -> tuple[Books, list[Entry]]:
        if isinstance(event, Move | Unseal | Reseal) and event.name in self._key_posts:
            return clerk.follow(world.books, self._key(world, event.name), event, world.time), []
        actions = self._equipment.actions
        if not isinstance(event, Act) or not (action := actions[event.name]).formula:
            return world.books, []
        post = self._equipment.post_of(event)
        entry = Entry(
            book=action.formula.book,
            post=post,
            formula=event.name,
            words=action.formula.completed(glossed(action.options, event.options)),
            sender=post if action.to else "",
            receiver=f"{owner_of(post)}.{action.to}" if action.to else "",
        )
        return world.books.write(entry, world.time)
