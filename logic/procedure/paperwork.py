"""What each event does to the books: the entries that it writes, owes or leaves undone."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from logic.core.equipment import Equipment, owner_of
from logic.core.events import Act, Move, Reseal, Unseal
from logic.core.interlock import Refusal
from logic.language.names import by_name
from logic.language.options import glossed
from logic.language.text import joined
from logic.procedure import clerk, read_back
from logic.procedure.case_clerk import CaseClerk
from logic.procedure.casebook import KeyNeed
from logic.procedure.clerk import Written
from logic.procedure.filling import Filled
from logic.procedure.ledger import Ledger
from logic.procedure.moment import Moment
from logic.procedure.procedure import Procedure
from logic.procedure.staff import Cue
from logic.procedure.statements import blanks_of
from logic.procedure.world import World
from logic.registers.actions import (
    CLOSE_BOOKS,
    FORMULAS,
    HANDOVER,
    READ_BACK,
    SOURCE,
)
from logic.registers.blanks import REMARKS
from logic.registers.books import Books, Entry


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
