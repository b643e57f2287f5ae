"""How an installation with numbered formulas says when each case arises."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Generic

from logic.core.declarations import Conduct
from logic.core.formulas import Formula
from logic.core.state import M, State
from logic.procedure.rules import K, Moment
from logic.registers.breaches import Rule
from logic.registers.cases import Addition, Case


class KeyNeed(Enum):
    """How far the matter for which a key was unsealed has got."""

    IN_HAND = auto()  # it is too soon for the entry
    LASTING = auto()  # the key may be needed again, so may stay unsealed (28/2001, art. 1)
    OVER = auto()


@dataclass(frozen=True, kw_only=True)
class Casebook(Conduct, Generic[M, K]):
    """An installation declares one if it has numbered formulas."""

    formulas: frozenset[str]  # the actions that are judged against the cases
    arising: Callable[[Moment[M, K]], Iterable[Case | Addition]]
    standing: Callable[[State[M], K, str], KeyNeed]
    wrong_formula: Rule
    wrong_blank: Rule
    omissions: tuple[Rule, ...] = ()  # those that its cases may be `owed` under
    resealings: Mapping[str, Formula] = field(default_factory=dict)  # of its additions, by name

    @property
    def rules(self) -> tuple[Rule, ...]:
        return (self.wrong_formula, self.wrong_blank, *self.omissions)
