"""What one installation declares about its staff, and the ledger and breaches that follow."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from logic.core.declarations import Conduct
from logic.core.installation import Installation
from logic.core.state import State
from logic.language.names import by_name
from logic.language.text import Text
from logic.procedure.assurances import Kept
from logic.procedure.casebook import Casebook
from logic.procedure.key_use import KeyUse
from logic.procedure.ledger import Holding, Ledger
from logic.procedure.moment import Moment
from logic.procedure.rulebook import DeclaredRule, InTheBooks, Owed, When
from logic.procedure.staff import Part
from logic.procedure.statements import Statement
from logic.procedure.terms import Trigger, subjects_in
from logic.registers.breaches import Breach, Rule

_CHARGED = Text("it was charged as a breach", "è stato contestato come infrazione")


class Carried(NamedTuple):
    kept: Kept
    post: str
    about: str = ""
    detail: str = ""
    since: int | None = None  # None for the time of the checkpoint


@dataclass(frozen=True)
class Upgrade(Conduct):
    """Turns what the first release's checkpoints kept of the staff's knowledge into holdings.

    `carry` is given that record, whose attributes are its stored fields, and the state.
    """

    carry: Callable[[Any, State[Any]], Iterable[Carried]]


class Procedure:
    def __init__(self, installation: Installation[Any]) -> None:
        self.installation, declared = installation, installation.declared
        self.parts: list[Part[Any]] = declared(Part)
        self.casebook = by_name(("casebook", one) for one in declared(Casebook)).get("casebook")
        self.declared_rules = declared(DeclaredRule)
        self.kept = by_name((kept.name, kept) for kept in declared(Kept))
        self.statements = by_name((name, s) for s in declared(Statement) for name in s.actions)
        self._key_uses = by_name((key, use) for use in declared(KeyUse) for key in use.keys)
        self._concerned = cache(self._concerned_by)

    def judge(self, moment: Moment[Any]) -> tuple[Ledger, tuple[Breach, ...]]:
        """The ledger after this moment, and its breaches: one at most for each rule and post."""
        clauses, started = self._concerned(moment.event.name)
        ledger, breaches = moment.knew, dict[tuple[str, str], Breach]()
        for rule, clause in clauses:
            for post, why, duty in clause.charges(moment):
                blamed = f"{self.installation.name}.{post}"
                breach = Breach(moment.time, rule, blamed, why, clause.assumed)
                breaches.setdefault((rule.name, post), breach)
                if duty:
                    ledger = duty[0].end(ledger, duty[1], moment.time, _CHARGED)
        return self._advance(ledger, moment, started), tuple(breaches.values())

    def learn(self, moment: Moment[Any]) -> Ledger:
        """The ledger after a change that no rule judges, since nobody made it."""
        return self._advance(moment.knew, moment, self._concerned(moment.event.name)[1])

    def reasons_for(self, key: str, moment: Moment[Any]) -> frozenset[str]:
        use = self._key_uses.get(key)
        return frozenset(
            subjects_in(use.reasons(moment.about(key))) if use else moment.state.faults
        )

    def upgraded(self, known: Any, state: State[Any], time: int) -> Ledger:
        ledger = Ledger()
        for upgrade in self.installation.declared(Upgrade):
            for kept, post, about, detail, since in upgrade.carry(known, state):
                holding = Holding(about, post, time if since is None else since, detail)
                ledger = ledger.give(kept.name, holding)
        return ledger

    def _advance(self, ledger: Ledger, moment: Moment[Any], started: set[str]) -> Ledger:
        for name, kept in self.kept.items():
            if name in started or name in ledger.held:
                ledger = kept.advance(ledger, moment)
        return ledger

    def _concerned_by(self, event: str) -> tuple[list[tuple[Rule, When | Owed]], set[str]]:
        """The clauses that an event of this name can break, and what it can put in the ledger."""

        def may_be(trigger: Trigger) -> bool:
            return trigger.events is None or event in trigger.events

        clauses = [
            (declared.rule, clause)
            for declared in self.declared_rules
            for clause in declared.clauses
            if not isinstance(clause, InTheBooks) and may_be(clause.trigger)
        ]
        return clauses, {name for name, k in self.kept.items() if any(map(may_be, k.starters))}
