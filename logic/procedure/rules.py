"""Rules watch, and never block: what the apparatus allows happens, and is judged."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from logic.core.declarations import Conduct
from logic.core.events import Act, Drive, Event, Move
from logic.core.state import M, State
from logic.language.text import Text, joined
from logic.registers.actions import HANDOVER
from logic.registers.breaches import Rule, Severity

K = TypeVar("K")


@dataclass(frozen=True)
class Rulebook:
    """Makes the rules of one installation, each citing its part of the regulation."""

    owner: str
    citation: str  # with {} for the article

    def rule(
        self, name: str, article: object, severity: Severity, title: Text, advice: Text
    ) -> Rule:
        name, source = f"{self.owner}.{name}", self.citation.format(article)
        return Rule(name=name, source=source, severity=severity, title=title, advice=advice)

    def assumed(
        self, name: str, article: object, severity: Severity, title: Text, advice: Text
    ) -> Rule:
        """The article implies it, or leaves it to a text that we do not have."""
        ours = Text(
            "(Our assumption: the regulation does not spell this step out.)",
            "(Nostra ipotesi: la norma non riporta questo passaggio per esteso.)",
        )
        return self.rule(name, article, severity, title, joined([advice, ours], " "))


@dataclass(frozen=True)
class Moment(Generic[M, K]):
    """An event that the equipment accepted, and what the staff knew just before it."""

    before: State[M]
    event: Event
    after: State[M]
    knew: K
    time: int

    @property
    def hands_over(self) -> bool:
        """The post is being handed over, with whatever has been left undone."""
        return self.does(HANDOVER)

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
class Watch(Conduct, Generic[M, K]):
    """A rule, as it binds one post."""

    rule: Rule
    post: str
    breached: Callable[[Moment[M, K]], bool]
