"""Cases for which a regulation prescribes its own numbered formula, and the judging of them.

An installation says when a case arises. The books remember it, so the formula can be filled in
truly, an entry that does not fit can be told from one that does, and a missing one is noticed.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Generic

from frozendict import frozendict

from logic.formulas import Formula
from logic.rules import K, Moment, Rule
from logic.state import M, State
from logic.stored import stored


def _plain(words: str) -> str:
    """A km is the same as 12+450 or as 12,450."""
    return re.sub(r"[+,.]", "+", words.casefold())


@stored("Addition")
@dataclass(frozen=True)
class Addition:
    """The longer resealing formula that a key takes, if it was used in this formula's case."""

    key: str
    formula: str
    name: str
    resealing: Formula


@stored("Case")
@dataclass(frozen=True, kw_only=True)
class Case:
    """Something that a formula would now say truly. In the books its names are full ones."""

    formula: str  # the action that writes it
    key: str = ""  # the sealed key whose unsealing it accounts for
    facts: frozendict[str, str] = field(default_factory=frozendict)  # blanks that must be right
    words: frozendict[str, str] = field(default_factory=frozendict)  # left to the writer
    times: frozendict[str, int] = field(default_factory=frozendict)  # in the shift
    cites: tuple[str, str] | None = None  # a blank, and the message whose number belongs in it
    replaces: str = ""  # a formula that no longer tells the whole story
    owed: Rule | None = None  # with no key: what is breached if it is never written
    anew: bool = False  # the same thing has happened again, so an earlier entry will not do
    addition: Addition | None = None  # to its key's resealing formula
    written: bool = False

    def same(self, other: Case) -> bool:
        return (self.formula, self.key, self.facts) == (other.formula, other.key, other.facts)

    def fits(self, blanks: Mapping[str, str]) -> bool:
        """A message may be cited by its serial alone, without the two digits after the stroke."""
        return all(
            _plain(blanks.get(name, fact)) in (_plain(fact), fact.partition("/")[0])
            for name, fact in self.facts.items()
        )


class Standing(Enum):
    """How far the matter for which a key was unsealed has got."""

    IN_HAND = auto()  # it is too soon for the entry
    LASTING = auto()  # the key may be needed again, so may stay unsealed (28/2001, art. 1)
    OVER = auto()


@dataclass(frozen=True, kw_only=True)
class Casebook(Generic[M, K]):
    """An installation declares one if it has numbered formulas."""

    formulas: frozenset[str]  # the actions that are judged against the cases
    arising: Callable[[Moment[M, K]], Iterable[Case | Addition]]
    standing: Callable[[State[M], K, str], Standing]
    wrong_formula: Rule
    wrong_blank: Rule
    omissions: tuple[Rule, ...] = ()  # those that its cases may be `owed` under
    resealings: Mapping[str, Formula] = field(default_factory=dict)  # of its additions, by name

    @property
    def rules(self) -> tuple[Rule, ...]:
        return (self.wrong_formula, self.wrong_blank, *self.omissions)
