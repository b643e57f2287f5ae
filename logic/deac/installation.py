"""The layouts that a DEAC may have, and the equipment that each is given."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from frozendict import frozendict

from logic.core.declarations import Post, TrainSight
from logic.core.installation import Installation, Solvable
from logic.deac.equipment import block, device, instrument, trains
from logic.deac.equipment.layout import ENDS, Block, DeacState, Section, Way
from logic.deac.forms import actions
from logic.deac.hints import staff
from logic.deac.rules import arrival, exclusion, failures, normal_working, terms, upgrade
from logic.language.options import Option, OptionError, flag
from logic.language.text import Text
from logic.procedure.maintenance import works_rules
from logic.procedure.rulebook import declared_in

_KINDS = ("station", "block-post")


class Deac(Installation[Section]):
    name = "deac"
    title = Text("DEAC on manual block", "DEAC su blocco manuale")
    regulation = "Disposizione FS 26/2000"
    declared_options = (
        Option("track", Text("the line", "la linea"), "double", ("double", "single")),
        Option(
            "pushes",
            Text("the handles' buttons", "i pulsanti delle maniglie"),
            "implied",
            ("implied", "manual"),
        ),
        flag(
            "rear-transfers",
            Text(
                "an unstaffed end hands its duties to the station behind it (art. 3.4)",
                "le funzioni del posto impresenziato passano alla stazione a monte (art. 3.4)",
            ),
        ),
        Option("a-name", Text("A's name", "il nome di A"), "Alberone", longest=24),
        Option("b-name", Text("B's name", "il nome di B"), "Belvedere", longest=24),
        Option("a-kind", Text("what A is", "che cos'è A"), "station", _KINDS),
        Option("b-kind", Text("what B is", "che cos'è B"), "station", _KINDS),
    )

    @cached_property
    def ways(self) -> list[Way]:
        directions = [("a", "b"), ("b", "a")] if self.options["track"] == "single" else [("a", "b")]
        return [Way(*ends, self.options) for ends in directions]

    @cached_property
    def schematic(self) -> Solvable:
        from logic.circuits.schematic import Schematic
        from logic.deac import circuits

        return Schematic(self, circuits.declare(self.ways))

    def memory_at_rest(self) -> Section:
        return Section(frozendict({way.receiver: Block() for way in self.ways}))

    def trains(self, state: DeacState) -> Iterator[TrainSight]:
        return trains.sights(state)

    def declare(self) -> Iterator[object]:
        for end in ENDS:
            yield self._post(end)
        yield Post(name="driver", title=Text("Driver", "Macchinista"), signal_box=False)
        for way in self.ways:
            yield from device.declare(way)
            yield from block.declare(way)
            yield from instrument.declare(way)
            yield from actions.declare(way, self.options[f"{way.sender}-name"])
        yield from device.declare_counter()
        yield block.BLOCK_FAULT
        for end in ENDS:
            yield from instrument.bell(end, self.ways)
            yield actions.check_line(end)
        traffic = trains.Traffic(self.ways, lambda s, name: self.indications[name].shows(s))
        yield from traffic.declare()
        yield from staff.declare(self.ways)
        yield from declared_in(terms, normal_working, arrival, failures, exclusion, upgrade)
        yield from works_rules(terms.rule, "3.6", exclusion.UNDER_M45, exclusion.HANDS_BACK)

    def _post(self, end: str) -> Post:
        title = Text("Station {X}, {name}", "Stazione {X}, {name}")
        if self.options[f"{end}-kind"] == "block-post":
            title = Text("Block post {X}, {name}", "Posto di blocco {X}, {name}")
            if any(way.receiver == end for way in self.ways):
                raise OptionError(
                    f"{end}-kind",
                    Text(
                        "a DEAC section must end in a station, not a block post "
                        "(Disposizione FS 26/2000, art. 2); set {end}-kind to station",
                        "una sezione con DEAC deve avere termine in una stazione, non in un posto "
                        "di blocco (Disposizione FS 26/2000, art. 2); imposta {end}-kind a station",
                    ).fill(end=end),
                )
        name = self.options[f"{end}-name"]
        return Post(name=end, title=title.fill(X=end.upper(), name=name), automatic=end == "a")
