"""What a client and the panel say to each other: one JSON object a line.

It is private to one release of banco. Programs should use `banco do --json` and `banco watch`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, cast

from pydantic import Field, TypeAdapter

from logic.language.text import Text
from panel.script.reply import Reply
from panel.session.snapshot import Snapshot
from panel.session.subscription import Fact, NewValues
from wiring.model import Source

VERSION = 2
LONGEST_REQUEST = 16 * 2**10
PULSE = b"\n"  # sent when there is nothing to say, so that silence means trouble
PULSE_S = 1.0


@dataclass(frozen=True)
class Hello:
    seat: str
    version: int = VERSION
    sits: bool = True  # false for a client that only looks, and so relieves no automatic post
    kind: Literal["hello"] = "hello"


@dataclass(frozen=True)
class Order:
    number: int
    step: str
    kind: Literal["order"] = "order"


@dataclass(frozen=True)
class Look:
    """Asks for the next new snapshot. Only one is sent, so none pile up for a slow client."""

    circuits: bool = False  # whether it is to show them
    kind: Literal["look"] = "look"


@dataclass(frozen=True)
class Follow:
    """Asks for news from now on."""

    kind: Literal["follow"] = "follow"


@dataclass(frozen=True)
class Welcome:
    seat: str
    rig: Source
    kind: Literal["welcome"] = "welcome"


@dataclass(frozen=True)
class Answer:
    number: int
    reply: Reply
    kind: Literal["answer"] = "answer"


@dataclass(frozen=True)
class View:
    snapshot: Snapshot
    kind: Literal["view"] = "view"


@dataclass(frozen=True)
class News:
    missed: int = 0  # how many facts before these were dropped, because the client was slow
    facts: tuple[Fact, ...] = ()
    standing: NewValues | None = None  # every value after these facts: at first, and after a gap
    kind: Literal["news"] = "news"


@dataclass(frozen=True)
class Dismissal:
    why: Text
    kind: Literal["dismissal"] = "dismissal"


Request = Hello | Order | Look | Follow
Message = Welcome | Answer | View | News | Dismissal


@cache  # built on first use: a panel that nobody attaches to never needs one
def _adapter(union: object) -> TypeAdapter[Any]:
    tagged: Any = Annotated[union, Field(discriminator="kind")]
    return TypeAdapter(tagged)


def encode(said: Request | Message) -> bytes:
    return _adapter(Request if isinstance(said, Request) else Message).dump_json(said) + b"\n"


def read_request(line: bytes) -> Request:
    """Raises ValueError if the line is garbled."""
    return cast(Request, _adapter(Request).validate_json(line))


def read_message(line: bytes) -> Message:
    """Raises ValueError if the line is garbled."""
    return cast(Message, _adapter(Message).validate_json(line))
