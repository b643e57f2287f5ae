"""An interlock is a list of named conditions.

The same list decides a move, words its refusal and draws the maintainer's inside view.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic

from logic.core.state import M, State
from logic.language.text import Text, joined


@dataclass(frozen=True)
class Condition(Generic[M]):
    name: str
    text: Text  # reads after "It needs:" and "Occorre:"
    holds: Callable[[State[M]], bool]


class Interlock(Generic[M]):
    def __init__(self, name: str, title: Text, *conditions: Condition[M]) -> None:
        self.name = name
        self.title = title
        self.conditions = conditions

    def met(self, state: State[M]) -> bool:
        for condition in self.conditions:  # noqa: SIM110 - the proofs spend their time here
            if not condition.holds(state):
                return False
        return True

    def missing(self, state: State[M]) -> list[Text]:
        return [condition.text for condition in self.conditions if not condition.holds(state)]


@dataclass(frozen=True)
class Refusal:
    """The equipment made a move impossible. Nothing has changed."""

    what: Text
    missing: tuple[Text, ...] = ()

    @property
    def text(self) -> Text:
        if not self.missing:
            return Text("{what}.", "{what}.").fill(what=self.what)
        return Text("{what}. It needs: {missing}.", "{what}. Occorre: {missing}.").fill(
            what=self.what, missing=joined(self.missing, "; ")
        )
