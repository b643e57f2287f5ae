"""What a page may write or do away from the desk, under the headings by which it is listed."""

from __future__ import annotations

from dataclasses import dataclass

from banco.web.paper.words import WITHDRAWN
from logic.core.equipment import owner_of
from logic.core.events import Act
from logic.language.errors import InputError
from logic.language.text import Text
from logic.registers.actions import HANDOVER, OWNER
from panel.runtime.shorthand import FIRST_TRAIN
from panel.session import paperwork
from panel.session.choice import Choice
from panel.session.link import Link
from panel.session.menus import Menus, free_number
from panel.session.permissions import is_the_maintainers
from panel.session.seats import INSTRUCTOR, MAINTAINER


@dataclass(frozen=True)
class Offer:
    """A line in the list of forms."""

    key: str  # names it from one request to the next, and after a restart
    heading: str  # the key of its heading's wording, or a book
    label: Text
    book: str
    name: str
    verb: str
    hinted: bool
    has_form: bool  # otherwise one tap does it

    @classmethod
    def of(cls, choice: Choice) -> Offer:
        book = choice.formula.book if choice.formula else ""
        return cls(
            key_of(choice),
            _heading(choice),
            choice.label.capitalised(),
            book,
            choice.name,
            choice.step.split()[0],
            choice.preferred,
            bool(choice.blanks or book) or choice.name == HANDOVER,
        )


def writes(link: Link) -> bool:
    return link.seat in (INSTRUCTOR, MAINTAINER) or link.seat in link.rig.engine.posts


def choices(link: Link, installation: str) -> dict[str, Choice]:
    """All that this seat is offered, by key."""
    engine, snapshot = link.rig.engine, link.snapshot()
    if not writes(link) or installation not in engine.installations:
        return {}
    menus = Menus(engine, installation, snapshot, link.seat, free_number(snapshot, FIRST_TRAIN))
    offered = [choice for menu in ("actions", "seals", "trains") for choice in menus.choices(menu)]
    if link.seat == INSTRUCTOR:
        offered += [menus.new_train(), paperwork.register_choice(engine, "note")]
    elif link.seat == MAINTAINER:
        actions = (c for c in offered if c.name in engine.actions and owner_of(c.name) != OWNER)
        offered = [choice for choice in actions if is_the_maintainers(engine, Act(choice.name))]
    return {key_of(choice): choice for choice in offered}


def chosen(link: Link, installation: str, key: str) -> Choice:
    if choice := choices(link, installation).get(key):
        return choice
    raise InputError(WITHDRAWN)


def key_of(choice: Choice) -> str:
    """The label tells apart two forms that have one step, such as a key's two entries."""
    return f"{choice.step} # {choice.label.en}"


def _heading(choice: Choice) -> str:
    verb = choice.step.split()[0]
    if choice.due:
        return "due"
    if choice.formula:
        return choice.formula.book
    if verb == "train":
        return "trains" if choice.name else "newTrain"
    if verb != "do":
        return "seals"
    if choice.name == f"{OWNER}.note":
        return "note"
    return "post" if owner_of(choice.name) == OWNER else "checks"
