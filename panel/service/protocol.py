"""What a client and the panel say to each other: one JSON object a line.

It is private to one release of banco. Programs should use `banco do --json`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Literal

from pydantic import Field, TypeAdapter

from logic.language.text import Text
from panel.script.reply import Reply
from panel.session.snapshot import Snapshot
from wiring.model import Source

VERSION = 1
LONGEST_REQUEST = 16 * 2**10
PULSE = b"\n"  # sent when there is nothing to say, so that silence means trouble
PULSE_S = 1.0


@dataclass(frozen=True)
class Hello:
    seat: str
    version: int = VERSION
    kind: Literal["hello"] = "hello"


@dataclass(frozen=True)
class Order:
    number: int
    step: str
    kind: Literal["order"] = "order"


@dataclass(frozen=True)
class Look:
    """Asks for one snapshot, as soon as there is a new one: none piles up for a slow client."""

    kind: Literal["look"] = "look"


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
class Dismissal:
    why: Text
    kind: Literal["dismissal"] = "dismissal"


Request = Hello | Order | Look
Message = Welcome | Answer | View | Dismissal


# Built on first use: a panel that nobody attaches to never needs them.
@cache
def _requests() -> TypeAdapter[Request]:
    return TypeAdapter(Annotated[Request, Field(discriminator="kind")])


@cache
def _messages() -> TypeAdapter[Message]:
    return TypeAdapter(Annotated[Message, Field(discriminator="kind")])


def encode(said: Request | Message) -> bytes:
    if isinstance(said, Request):
        return _requests().dump_json(said) + b"\n"
    return _messages().dump_json(said) + b"\n"


def read_request(line: bytes) -> Request:
    """Raises ValueError if it is garbled."""
    return _requests().validate_json(line)


def read_message(line: bytes) -> Message:
    """Raises ValueError if it is garbled."""
    return _messages().validate_json(line)
