"""What the page is told of the books, and the messages by which it writes in them."""

from __future__ import annotations

import asyncio
from dataclasses import dataclass, field
from typing import Annotated

from pydantic import Field
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from banco.web.paper import offers
from banco.web.paper.form import Form, form_of, problems
from banco.web.paper.words import NO_RECORD, WORDS
from banco.web.parts import EVERYONE, INSTRUCTOR_ONLY, Message, Part, Route, printable
from banco.web.stage import FREE_DESK
from banco.web.visitor import Caller, Visitor
from logic.core.events import Unseal
from logic.core.formulas import Book
from logic.language.errors import InputError
from logic.language.text import Text
from panel.record import shift_folder
from panel.record.register import BOOKS, Register
from panel.record.register_formats import as_page
from panel.record.stored import StoredShift
from panel.runtime.latest_entries import ENTRIES_KEPT, BookLine
from panel.script.reply import SILENCE, Reply, Status
from panel.session.choice import Choice, drafted
from panel.session.seats import INSTRUCTOR
from panel.session.snapshot import Snapshot

TICKETS_KEPT = 256
Ticket = Annotated[str, Field(max_length=64)]


@dataclass(frozen=True)
class Outcome:
    """What became of a form. `failed` means that nobody knows whether it was entered."""

    status: Status
    text: Text = SILENCE
    problems: dict[str, Text] = field(default_factory=dict)  # by blank


def _setup(visitor: Visitor) -> dict[str, object]:
    link = visitor.link
    return {
        "writes": offers.writes(link),
        "prints": link.seat == INSTRUCTOR and visitor.stage.name == FREE_DESK,
        "kept": ENTRIES_KEPT,
        "books": {book: {"title": BOOKS[book], "loose": book.is_loose} for book in Book},
        "posts": {name: post.title.capitalised() for name, post in link.rig.engine.posts.items()},
    }


def _view(visitor: Visitor, snapshot: Snapshot) -> dict[str, object]:
    seat, engine = visitor.link.seat, visitor.link.rig.engine

    def rings_here(line: BookLine) -> bool:
        """The instructor answers for each post that does not play itself."""
        answers = seat == line.post or (seat == INSTRUCTOR and line.post not in snapshot.automatic)
        own = line.sender == seat or (seat == INSTRUCTOR and line.sender not in snapshot.automatic)
        return line.post == line.receiver and answers and not own

    unread = [message for message in snapshot.unread if seat in (message.post, INSTRUCTOR)]
    due = [d for d in snapshot.due if seat in (engine.post_of(Unseal(d.key)), INSTRUCTOR)]
    offers_depend_on = (
        (snapshot.due, snapshot.unread, snapshot.unaided, snapshot.automatic),
        tuple(hint.step for hint in snapshot.hints),
        tuple(snapshot.values[f"{key}.seal"] for key in engine.sealed),
    )
    return {
        "revision": str(hash(offers_depend_on)),
        "calls": [line.number for line in snapshot.entries if line.receiver and rings_here(line)],
        "owed": len(unread) + len(due) if offers.writes(visitor.link) else 0,
    }


async def _offers(visitor: Visitor, installation: str) -> list[offers.Offer]:
    return [
        offers.Offer.of(choice) for choice in offers.choices(visitor.link, installation).values()
    ]


async def _open(visitor: Visitor, installation: str, key: str) -> Form | None:
    """None if the form is no longer offered, as when someone else has written the entry."""
    rig, choice = visitor.link.rig, offers.choices(visitor.link, installation).get(key)
    if choice is None:
        return None
    # The panel refuses a draft to a post that writes unaided, and it is not asked for one.
    truth = drafted(rig, await visitor.send(choice.draft)) if choice.draft else {}
    action = rig.engine.actions.get(choice.name)
    return form_of(choice, truth, visitor.language, is_message=bool(action and action.to))


async def _check(
    visitor: Visitor, installation: str, key: str, words: dict[str, str]
) -> dict[str, Text]:
    choice = offers.chosen(visitor.link, installation, key)
    return problems(choice, _tidied(choice, words))


async def _write(
    visitor: Visitor, installation: str, key: str, words: dict[str, str], ticket: Ticket
) -> Outcome:
    """A form is entered once, however often it comes with the same ticket."""
    sent = _sent(visitor)
    earlier = sent.get(ticket)
    if not earlier or (earlier.done() and earlier.result().status is not Status.DONE):
        choice = offers.chosen(visitor.link, installation, key)
        words = _tidied(choice, words)
        if wrong := problems(choice, words):
            return Outcome(Status.UNUSABLE, problems=wrong)
        sent[ticket] = visitor.send(choice.step_with(words))
        if len(sent) > TICKETS_KEPT:
            del sent[next(iter(sent))]
    return await _outcome(visitor, ticket)


async def _outcome(visitor: Visitor, ticket: Ticket) -> Outcome:
    """For a page that lost its link before the answer came."""
    if not (answer := _sent(visitor).get(ticket)):
        return Outcome(Status.FAILED)
    reply = await asyncio.shield(answer)
    return Outcome(reply.status, reply.text.capitalised())


def _sent(visitor: Visitor) -> dict[str, asyncio.Future[Reply]]:
    """The replies to the latest forms from this seat, by their tickets."""
    by_seat: dict[str, dict[str, asyncio.Future[Reply]]] = visitor.room.kept.setdefault("paper", {})
    return by_seat.setdefault(visitor.granted, {})


def _tidied(choice: Choice, words: dict[str, str]) -> dict[str, str]:
    return {blank.name: " ".join(words.get(blank.name, "").split()) for blank in choice.blanks}


async def _print(caller: Caller, _: Request) -> Response:
    """The whole of the free desk's registers, from its stored shift."""

    def page() -> str:
        files = shift_folder.shift_files(shift_folder.folder_of(caller.room.settings.data))
        if caller.room.stage.name != FREE_DESK or not files:
            raise InputError(NO_RECORD)
        with StoredShift(files[-1]) as shift:
            return as_page(Register(shift), caller.language)

    try:
        return printable(await asyncio.to_thread(page))
    except InputError as error:
        return PlainTextResponse(error.mistakes[0].text.say(caller.language), 404)


PART = Part(
    words=WORDS,
    scripts=("paper/paper.js",),
    styles=("paper/paper.css",),
    setup=_setup,
    view=_view,
    messages=(
        # Each looks at the seat in use, which a stage may have put in place of the granted one.
        Message("paper.offers", EVERYONE, _offers),
        Message("paper.open", EVERYONE, _open),
        Message("paper.check", EVERYONE, _check),
        Message("paper.write", EVERYONE, _write),
        Message("paper.outcome", EVERYONE, _outcome),
    ),
    routes=(Route("registers", INSTRUCTOR_ONLY, _print),),
)
