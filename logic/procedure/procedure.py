"""What one installation declares about its staff: their knowledge, rules, cases and hints."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from logic.core.installation import Installation
from logic.language.names import by_name
from logic.procedure.casebook import Casebook
from logic.procedure.rules import Moment, Watch
from logic.procedure.staff import Knowledge, Part
from logic.registers.breaches import Breach


class Procedure:
    def __init__(self, installation: Installation[Any]) -> None:
        self.owner, declared = installation.name, installation.declared
        self.watches: list[Watch[Any, Any]] = declared(Watch)
        self.parts: list[Part[Any, Any]] = declared(Part)
        self.knowledge = by_name(("knowledge", one) for one in declared(Knowledge))["knowledge"]
        self.casebook = by_name(("casebook", one) for one in declared(Casebook)).get("casebook")
        self.rules = [watch.rule for watch in self.watches]
        self.rules += self.casebook.rules if self.casebook else ()

    def judge(self, moment: Moment[Any, Any]) -> Iterator[Breach]:
        for watch in self.watches:
            if watch.breached(moment):
                yield Breach(moment.time, watch.rule, f"{self.owner}.{watch.post}")
