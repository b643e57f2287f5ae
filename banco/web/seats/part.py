"""Listing the seats with their links and QR codes, and issuing and revoking those."""

from __future__ import annotations

from dataclasses import dataclass

import segno

from banco.web.page_socket import FORBIDDEN
from banco.web.parts import INSTRUCTOR_ONLY, Message, Part, Role
from banco.web.seats.words import ABOUT, WORDS
from banco.web.shell.words import seat_title
from banco.web.visitor import Visitor
from logic.core.equipment import owner_of
from logic.language.errors import InputError
from logic.language.text import Text
from panel.session.seats import INSTRUCTOR, MAINTAINER, OBSERVER, VIEWER, seat_named

OWN_LINK = Text(
    "the instructor's own link cannot be revoked here",
    "il link dell'istruttore non si può revocare da qui",
)


@dataclass(frozen=True)
class Seat:
    name: str
    title: Text
    group: Text
    about: Text | None
    link: str | None
    code: str | None  # the link's QR code, as the address of a picture


def _as_instructor(visitor: Visitor) -> None:
    """While the instructor's page sits a drill, it is a trainee who has it in hand."""
    if Role.of(visitor.link.seat) in (Role.POST, Role.MAINTAINER):
        raise InputError(FORBIDDEN)


def _seat(visitor: Visitor, name: str) -> Seat:
    rig, link = visitor.room.rig, visitor.passes.link(name)
    installation = rig.engine.installations.get(owner_of(name)) if "." in name else None
    group = installation.title if installation else WORDS["others"]
    code = segno.make(link, micro=False).svg_data_uri(omitsize=True, light="#fff") if link else None
    return Seat(name, seat_title(rig, name), group, ABOUT.get(name), link, code)


async def _list(visitor: Visitor) -> dict[str, object]:
    _as_instructor(visitor)
    passes, posts = visitor.passes, visitor.room.rig.engine.posts
    # A link that was issued for another rig is listed too, so that it can be revoked.
    names = dict.fromkeys([*posts, OBSERVER, MAINTAINER, VIEWER, INSTRUCTOR, *passes.seats()])
    return {
        "seats": [_seat(visitor, name) for name in names],
        "warnings": [*filter(None, [passes.trouble]), *_exposure(passes.origins()[0])],
    }


def _exposure(origin: str) -> list[Text]:
    if origin.partition("://")[2].startswith(("127.", "localhost", "[::1]")):
        return [WORDS["loopback"]]
    return [WORDS["unencrypted"]] if origin.startswith("http:") else []


async def _issue(visitor: Visitor, seat: str) -> dict[str, object]:
    _as_instructor(visitor)
    visitor.passes.issue(seat_named(visitor.room.rig, seat))
    return await _list(visitor)


async def _revoke(visitor: Visitor, seat: str) -> dict[str, object]:
    _as_instructor(visitor)
    if seat == INSTRUCTOR:
        raise InputError(OWN_LINK)
    visitor.passes.revoke(seat)
    return await _list(visitor)


def _presence(visitor: Visitor, _: object) -> dict[str, int] | None:
    """How many pages are open at each seat that has a link."""
    if visitor.role is not Role.INSTRUCTOR:
        return None
    present = [other.granted for other in visitor.room.visitors]
    return {seat: present.count(seat) for seat in visitor.passes.seats()}


PART = Part(
    words=WORDS,
    scripts=("seats/seats.js",),
    styles=("seats/seats.css",),
    view=_presence,
    messages=(
        Message("seats.list", INSTRUCTOR_ONLY, _list),
        Message("seats.issue", INSTRUCTOR_ONLY, _issue),
        Message("seats.revoke", INSTRUCTOR_ONLY, _revoke),
    ),
)
