"""Cases for which a regulation prescribes its own numbered formula.

An installation says when a case arises. The books remember it, so the formula can be filled in
truly, an entry that does not fit can be told from one that does, and a missing one is noticed.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from frozendict import frozendict

from logic.core.formulas import Formula
from logic.core.stored import stored
from logic.registers.breaches import Rule


@stored("Addition")
@dataclass(frozen=True)
class Addition:
    """The longer resealing formula that a key takes, if it was used in this formula's case."""

    key: str
    formula: str
    name: str
    resealing: Formula


@stored("Case", "past_key")
@dataclass(frozen=True, kw_only=True)
class Case:
    """Something that a formula would now say truly. In the books its names are full ones."""

    formula: str  # the action that writes it
    key: str = ""  # the sealed key whose unsealing it accounts for
    # What tells it from other cases of its formula. An empty one is a blank with nothing to name.
    facts: frozendict[str, str] = field(default_factory=frozendict)
    words: frozendict[str, str] = field(default_factory=frozendict)  # its other blanks
    times: frozendict[str, int] = field(default_factory=frozendict)  # in the shift
    cites: tuple[str, str] | None = None  # a blank, and the message whose number belongs in it
    replaces: str = ""  # a formula that no longer tells the whole story
    owed: Rule | None = None  # with no key: what is breached if it is never written
    # It has happened again. With no key, that takes a new entry; with a key, it takes none.
    anew: bool = False
    addition: Addition | None = None  # to its key's resealing formula
    written: bool = False
    past_key: str = ""  # in place of `key`, once a later use of that key has begun

    def same(self, other: Case) -> bool:
        return (self.formula, self.key, self.facts) == (other.formula, other.key, other.facts)
