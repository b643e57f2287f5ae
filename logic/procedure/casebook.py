"""How an installation with numbered formulas says when each case arises."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from logic.core.declarations import Conduct
from logic.core.formulas import Formula
from logic.core.state import State
from logic.procedure.ledger import Ledger
from logic.procedure.moment import Moment
from logic.procedure.rulebook import DeclaredRule
from logic.registers.cases import Addition, Case


class KeyNeed(Enum):
    """How far the matter for which a key was unsealed has got."""

    IN_HAND = auto()  # it is too soon for the entry
    LASTING = auto()  # the key may be needed again, so may stay unsealed (28/2001, art. 1)
    OVER = auto()


@dataclass(frozen=True, kw_only=True)
class Casebook(Conduct):
    """An installation declares one if it has numbered formulas, and declares its rules too."""

    formulas: frozenset[str]  # the actions that are judged against the cases
    arising: Callable[[Moment[Any]], Iterable[Case | Addition]]
    standing: Callable[[State[Any], Ledger, str], KeyNeed]
    wrong_formula: DeclaredRule
    wrong_blank: DeclaredRule
    resealings: Mapping[str, Formula] = field(default_factory=dict)  # of its additions, by name
