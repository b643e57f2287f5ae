"""Rules watch, and never block: what the apparatus allows happens, and is judged."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

from logic.events import Act, Drive, Event, Move
from logic.state import M, State
from logic.text import Text

K = TypeVar("K")


class Severity(StrEnum):
    MINOR = "minor"
    SERIOUS = "serious"
    DANGEROUS = "dangerous"

    @property
    def text(self) -> Text:
        italian = {"minor": "lieve", "serious": "grave", "dangerous": "pericolosa"}
        return Text(self.value, italian[self.value])


@dataclass(frozen=True, kw_only=True)
class Rule:
    name: str  # in full, such as `deac.tail-check`
    source: str  # the regulation and its article
    severity: Severity
    title: Text  # what was done wrong
    advice: Text  # what to do, and why


@dataclass(frozen=True)
class Breach:
    time: int
    rule: Rule
    post: str


@dataclass(frozen=True)
class Moment(Generic[M, K]):
    """An event that the equipment accepted, and what the staff knew just before it."""

    before: State[M]
    event: Event
    after: State[M]
    knew: K
    time: int

    def moves(self, control: str, *positions: str) -> bool:
        """The control was moved: to one of these positions, if any are given."""
        event = self.event
        if not isinstance(event, Move) or event.name != control:
            return False
        return not positions or event.position in positions

    def does(self, *actions: str) -> bool:
        return isinstance(self.event, Act) and self.event.name in actions

    def drives(self, *moves: str) -> bool:
        return isinstance(self.event, Drive) and self.event.name in moves


@dataclass(frozen=True)
class Watch(Generic[M, K]):
    """A rule, as it binds one post."""

    rule: Rule
    post: str
    breached: Callable[[Moment[M, K]], bool]
