"""The one table of routes and socket messages, each with the seats that may use it.

A folder of `banco/web` adds to the table, and to the page, with a `part.py` that holds its `PART`.
"""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Mapping, Set
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import ConfigDict, validate_call
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from logic.language.text import Text
from panel.session.snapshot import Snapshot

if TYPE_CHECKING:
    from banco.web.room import Room
    from banco.web.visitor import Caller, Visitor

_PRINTABLE_POLICY = (
    "default-src 'none'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)


class Role(StrEnum):
    """The kinds of seat."""

    INSTRUCTOR = "instructor"
    POST = "post"
    MAINTAINER = "maintainer"
    VIEWER = "viewer"
    OBSERVER = "observer"

    @classmethod
    def of(cls, seat: str) -> Role:
        return cls.POST if "." in seat else cls(seat)


EVERYONE = frozenset(Role)
INSTRUCTOR_ONLY = frozenset({Role.INSTRUCTOR})


@dataclass(frozen=True)
class Message:
    """What a page may ask over its socket.

    The handler takes the Visitor and then the message's fields, which are checked against its
    annotations. It refuses by raising InputError.
    """

    name: str
    roles: Set[Role]
    handler: Callable[..., Awaitable[object]]

    @cached_property
    def checked_handler(self) -> Callable[..., Awaitable[object]]:
        return validate_call(config=ConfigDict(arbitrary_types_allowed=True))(self.handler)


@dataclass(frozen=True)
class Route:
    """What a page may GET, at a path relative to its own."""

    path: str
    roles: Set[Role]
    handler: Callable[[Caller, Request], Awaitable[Response]]


@dataclass(frozen=True)
class Part:
    """The page finds a part's words, setup and view under the name of the part's folder."""

    words: Mapping[str, Text] = field(default_factory=dict)
    scripts: tuple[str, ...] = ()  # modules, by their paths in `static/`
    styles: tuple[str, ...] = ()
    setup: Callable[[Visitor], object] | None = None  # what lasts as long as the stage does
    view: Callable[[Visitor, Snapshot], object] | None = None  # called for every frame
    messages: tuple[Message, ...] = ()
    routes: tuple[Route, ...] = ()
    resume: Callable[[Room], Awaitable[Any]] | None = None  # called once, as the server starts


@cache
def parts() -> dict[str, Part]:
    folders = {file.parent.name for file in Path(__file__).parent.glob("*/part.py")}
    names = sorted(folders, key=lambda name: (name != "shell", name))
    return {name: import_module(f"banco.web.{name}.part").PART for name in names}


@cache
def messages() -> dict[str, Message]:
    return {message.name: message for part in parts().values() for message in part.messages}


def routes() -> list[Route]:
    return [route for part in parts().values() for route in part.routes]


def printable(html: str) -> Response:
    """A document for printing, which may carry its own styles and can run no script."""
    return HTMLResponse(html, headers={"Content-Security-Policy": _PRINTABLE_POLICY})
