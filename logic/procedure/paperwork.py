"""What each event does to the books: the entries that it writes, owes or leaves undone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from frozendict import frozendict

from logic.core.equipment import Equipment, owner_of
from logic.core.events import Act, Event, Move, Reseal, Unseal
from logic.core.interlock import Refusal
from logic.core.state import State
from logic.language.names import by_name
from logic.language.options import glossed, with_defaults
from logic.language.text import Text, joined
from logic.procedure import casework, clerk, read_back
from logic.procedure.case_clerk import CaseClerk
from logic.procedure.casebook import KeyNeed
from logic.procedure.clerk import Written
from logic.procedure.ledger import Ledger
from logic.procedure.moment import Moment, TimePasses
from logic.procedure.procedure import Procedure
from logic.procedure.staff import Cue
from logic.procedure.statements import Truth, blanks_of, falsehood, parsed, usual
from logic.procedure.world import World
from logic.registers.actions import (
    CLOSE_BOOKS,
    FORMULAS,
    HANDOVER,
    OWNER,
    READ_BACK,
    RECORD,
    SEAL,
    SOURCE,
)
from logic.registers.blanks import REMARKS, TIME
from logic.registers.books import Books, Entry
from logic.registers.cases import Case


class Filled(NamedTuple):
    """An event, with every blank filled in if it is an action."""

    event: Event
    untrue: tuple[Text, ...] = ()
    right: Act | None = None  # the same action with the truth in its untrue blanks
    case: Case | None = None  # what a numbered formula is taken to be about


class Paperwork:
    """Names here are full ones, except in a Moment."""

    def __init__(self, equipment: Equipment, procedures: Mapping[str, Procedure]) -> None:
        self._equipment, self._procedures = equipment, procedures
        self._cases = CaseClerk(equipment, procedures)
        written = [(name, a.formula) for name, a in equipment.actions.items() if a.formula]
        for owner, procedure in procedures.items():
            resealings = procedure.casebook.resealings if procedure.casebook else {}
            written += [(f"{owner}.{name}", formula) for name, formula in resealings.items()]
        self.formulas = by_name([*written, *FORMULAS.items()])
        self._key_posts = {name: equipment.post_of(Unseal(name)) for name in equipment.sealed}

    def fill(self, world: World, event: Act) -> Filled | Refusal:
        """Read an action's blanks, put the truth in those that were left out, and judge them."""
        books, action = world.books, self._equipment.actions[event.name]
        unaided = self._equipment.post_of(event) in books.unaided
        if event.name == RECORD:
            if not unaided and (numbered := self._cases.numbered_formula(books, event)):
                return self.fill(world, numbered)
            required = [TIME] if unaided else []
        else:
            required = [b for b in blanks_of(action) if unaided and b.type is not REMARKS]
        given = parsed(action, event.options, required)
        if isinstance(given, Refusal):
            return given
        event = replace(event, options=frozendict(given))
        if owner_of(event.name) == OWNER:
            return Filled(event)
        # A numbered formula is about whichever case it is truest of.
        cases: Sequence[Case | None] = self._cases.candidates(books, event.name) or (None,)
        readings = (self._judged(world, event, case, unaided) for case in cases)
        return min(readings, key=lambda filled: len(filled.untrue))

    def filled_in(self, world: World, act: Act) -> Act:
        aided = replace(world, books=replace(world.books, unaided=frozenset()))
        filled = self.fill(aided, act)
        if isinstance(filled, Refusal) or not isinstance(filled.event, Act):
            return act
        act = filled.event
        if act.name == RECORD and (owed := world.books.key(act.options["key"]).owed):
            truth = {TIME.name: owed[0].clock, SEAL.name: owed[0].seal}
            act = replace(act, options=frozendict({**truth, **act.options}))
        return replace(act, options=frozendict({k: v for k, v in act.options.items() if v}))

    def _judged(self, world: World, event: Act, case: Case | None, unaided: bool) -> Filled:
        books, action = world.books, self._equipment.actions[event.name]
        owner, _, name = event.name.partition(".")
        state, statement = world.states[owner], self._procedures[owner].statements.get(name)
        truth: dict[str, Truth] = {option.name: option.default for option in action.options}
        truth |= {
            TIME.name: world.time,
            **action.recalls(state, world.knowledge[owner]),
        }  # LEGACY recalls
        truth |= action.truth(state)

        def filled(given: Mapping[str, str]) -> Act:
            usuals = {name: usual(value, books) for name, value in truth.items()}
            return replace(event, options=with_defaults(action.options, {**usuals, **given}))

        if statement:
            truth |= statement.blanks(self.moment(world, owner, filled(event.options), state))
        if case:
            truth |= casework.truth(case, event.options)
        whole = filled(event.options)
        wrong = {
            blank.name: why
            for blank in blanks_of(action)
            if blank.name in event.options or truth[blank.name] == ()
            if (
                why := falsehood(
                    blank,
                    whole.options[blank.name],
                    truth[blank.name],
                    books,
                    world.time,
                    unaided=unaided,
                )
            )
        }
        misfit = self._cases.misfit(books, event.name, case)
        untrue = [misfit] if misfit else list(wrong.values())
        if statement:
            said = self.moment(world, owner, whole, state)
            said = said.about(said.train)
            untrue += [term.why_not(said) for term in statement.says if not term.holds(said)]
        right = (
            filled({k: v for k, v in event.options.items() if k not in wrong}) if wrong else None
        )
        return Filled(whole, tuple(untrue), None if misfit else right, case)

    def moment(
        self, world: World, owner: str, event: Event | TimePasses, after: State[Any]
    ) -> Moment[Any]:
        """The event as this installation's rules see it."""
        post = ""
        if isinstance(event, Act) and owner_of(event.name) == OWNER:
            post = event.options.get("post", "")
        elif not isinstance(event, TimePasses):
            post = self._equipment.post_of(event)
            event = replace(event, name=event.name.partition(".")[2])
        installation, before = self._equipment.installations[owner], world.states[owner]
        known, local = world.knowledge[owner], post.partition(".")[2]
        return Moment(installation, before, event, after, known, world.books, world.time, local)

    def follow(self, world: World, filled: Filled, moment: Moment[Any], ledger: Ledger) -> Written:
        """Enter an event that an installation has accepted. `ledger` is as the event leaves it."""
        books, entries = self._enter(world, filled, moment)
        books = self.outlast(books, moment.settled(ledger))
        judged = Written(books)
        if isinstance(filled.event, Act):
            name, in_blanks = filled.event.name, filled.right is not None
            judged = self._cases.judge(books, name, filled.case, moment, in_blanks=in_blanks)
        return Written(self._cases.note(judged.books, moment), tuple(entries), judged.breaches)

    def outlast(self, books: Books, settled: Moment[Any]) -> Books:
        """End the use of each key whose reasons have all gone."""
        for key, record in books.keys.items():
            owner, _, name = key.partition(".")
            if record.reasons and owner == settled.installation.name:
                books = clerk.outlast(
                    books, key, self._procedures[owner].reasons_for(name, settled)
                )
        return books

    def act(self, world: World, event: Act) -> Written | Refusal:
        """Do one of the actions that belong to every rig."""
        post = event.options.get("post")
        if event.name == READ_BACK:
            return read_back.read_back(world.books, post, event.options["text"], world.time)
        keys = {name: self._key(world, name) for name in self._key_posts}
        written = clerk.act(world.books, event, keys, world.time)
        if isinstance(written, Refusal) or event.name not in (HANDOVER, CLOSE_BOOKS):
            return written
        missed = self._cases.inspect(written.books, post, world.time)
        unread = read_back.inspect(missed.books, post, world.time)
        return Written(unread.books, breaches=written.breaches + missed.breaches + unread.breaches)

    def elapse(self, world: World) -> Written:
        return clerk.keys_left_on(world.books, partial(self._key, world), world.time)

    def cue(self, world: World, post: str) -> Cue | None:
        """The entry or the resealing that this post owes."""
        unread = next(read_back.cues(world.books, post), None)
        if unread or not self._equipment.posts[post].signal_box:
            return unread
        keys = (self._key(world, key) for key, kept in self._key_posts.items() if kept == post)
        owed = self._cases.cues(world.books, post)
        return next(clerk.cues(world.books, keys), None) or next(owed, None)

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
            assumed=not SOURCE.startswith(self._equipment.installations[owner].regulation),
            standing=standing,
            casebook=casebook,
        )

    def _enter(
        self, world: World, filled: Filled, moment: Moment[Any]
    ) -> tuple[Books, list[Entry]]:
        event, actions = filled.event, self._equipment.actions
        if isinstance(event, Move | Unseal | Reseal) and event.name in self._key_posts:
            key = self._key(world, event.name)
            reasons = self._procedures[owner_of(key.name)].reasons_for(key.control.name, moment)
            return clerk.follow(world.books, key, event, reasons, world.time), []
        if not isinstance(event, Act) or not (formula := (action := actions[event.name]).formula):
            return world.books, []
        post, blanks, right = self._equipment.post_of(event), list(blanks_of(action)), filled.right
        entry = Entry(
            book=formula.book,
            post=post,
            formula=event.name,
            words=formula.completed(glossed(action.options, event.options)),
            sender=post if action.to else "",
            receiver=f"{owner_of(post)}.{action.to}" if action.to else "",
            right=formula.completed(glossed(action.options, right.options)) if right else None,
            untrue=joined(filled.untrue, " ") if filled.untrue else None,
            free_text=any(blank.is_free_text(event.options[blank.name]) for blank in blanks),
        )
        books, entries = world.books.write(entry, world.time)
        particulars = {b.name: event.options[b.name] for b in blanks if b.type is not REMARKS}
        return read_back.receive(books, entries[0], formula.wording.it, particulars), entries
