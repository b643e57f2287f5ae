"""The layouts that the points may have, and the equipment that each is given."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from logic.apparatus.points import ENDS, PointMachine
from logic.core.declarations import Post, TrainSight
from logic.core.installation import Installation, Solvable
from logic.key_release.equipment import point_machine, trains, unit
from logic.key_release.equipment.layout import Layout, Site, SiteState
from logic.key_release.forms import actions
from logic.key_release.hints import staff
from logic.key_release.rules import checking, hand_operation, terms, upgrade
from logic.language.options import Option
from logic.language.text import Text
from logic.procedure.maintenance import works_rules
from logic.procedure.rulebook import declared_in


class KeyRelease(Installation[Site]):
    name = "key-release"
    title = Text("Key-release unit for points", "Unità bloccabile del deviatoio")
    regulation = "Disposizione di esercizio Ferrotramviaria, 1/10/2024"
    declared_options = (
        Option(
            "layout", Text("the points", "il deviatoio"), "single", ("single", "crossover", "hand")
        ),
        Option("number", Text("the points' number", "il numero del deviatoio"), "1", longest=6),
        Option(
            "turns",
            Text("crank turns in a full stroke", "i giri di manovella di una corsa"),
            "12",
            within=range(3, 101),
        ),
        Option(
            "near",
            Text("the end nearer the machine", "la posizione più vicina alla cassa"),
            "normal",
            tuple(ENDS),
        ),
    )

    @cached_property
    def layout(self) -> Layout:
        options = self.options
        return Layout(options["layout"], options["number"], int(options["turns"]), options["near"])

    @cached_property
    def schematic(self) -> Solvable:
        from logic.circuits.schematic import Schematic
        from logic.key_release import circuits

        return Schematic(self, circuits.declare(self.layout))

    def memory_at_rest(self) -> Site:
        return Site((PointMachine(),) * (2 if self.layout.crossover else 1))

    def trains(self, state: SiteState) -> Iterator[TrainSight]:
        return trains.sights(state)

    def declare(self) -> Iterator[object]:
        yield Post(
            name="regulator",
            title=Text("Regulator", "Regolatore della Circolazione"),
            signal_box=False,
        )
        yield Post(
            name="crew", title=Text("Train crew", "Agente treno"), automatic=False, signal_box=False
        )
        yield from unit.declare(self.layout)
        yield from point_machine.declare(self.layout)
        yield trains.APPROACH
        yield from actions.declare(self.layout)
        yield from staff.declare(self.layout)
        yield from declared_in(terms, checking, hand_operation, upgrade)
        yield from works_rules(terms.rule, "4")
