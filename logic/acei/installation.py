"""The ACEI station: its posts, equipment, forms, rules and hints."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment import diagram, layout, routes, signals
from logic.acei.equipment.layout import PLAN, WAYS, AceiState, RelayRoom
from logic.acei.equipment.trains import TRAFFIC, wagon_fault
from logic.acei.forms import actions, groundwork
from logic.acei.hints import assistant, staff
from logic.acei.rules import (
    at_danger,
    dispacci,
    faults,
    guards,
    normal_working,
    openings,
    orders,
    terms,
    upgrade,
    works,
)
from logic.acei.rules.terms import REGULATION
from logic.core.declarations import Post, TrainSight
from logic.language.text import Text
from logic.procedure.rulebook import declared_in
from logic.procedure.staff import Part
from logic.station import yard
from logic.station.installation import StationInstallation, station_option


class Acei(StationInstallation[RelayRoom]):
    name = "acei"
    title = Text("ACEI station under a Dirigente Unico", "Stazione ACEI su linea a Dirigenza Unica")
    regulation = REGULATION
    declared_options = (station_option(name),)

    def memory_at_rest(self) -> RelayRoom:
        return yard.at_rest(PLAN, RelayRoom)

    def trains(self, state: AceiState) -> Iterator[TrainSight]:
        return TRAFFIC.sights(state)

    def declare(self) -> Iterator[object]:
        yield Post(
            name=layout.ASSISTANT, title=Text("Assistant", "Aiutante di Movimento"), automatic=False
        )
        for name, title in (
            (layout.DU, Text("Dirigente Unico", "Dirigente Unico")),
            (layout.FIRST, Text("First guard", "Primo capotreno")),
            (layout.SECOND, Text("Second guard", "Secondo capotreno")),
            (layout.DRIVER, Text("Drivers", "Macchinisti")),
            (layout.MAINTAINER, Text("Maintainer", "Agente della manutenzione")),
        ):
            yield Post(name=name, title=title, signal_box=False)
        for way in WAYS.values():
            yield from routes.declare_way(way, signals.CLEARING[way])
        yield from routes.declare()
        yield from signals.declare()
        yield from diagram.declare()
        for points in PLAN.points:
            yield from yard.point_machine(points)
        yield from (yard.circuit_fault(circuit) for circuit in PLAN.circuits)
        yield from map(wagon_fault, layout.BERTHS)
        yield from TRAFFIC.declare()
        yield from actions.declare()
        yield from groundwork.declare()
        yield from declared_in(
            terms,
            orders,
            normal_working,
            dispacci,
            guards,
            faults,
            openings,
            at_danger,
            works,
            upgrade,
        )
        yield from (Part(layout.ASSISTANT, assistant.cues), *staff.PARTS)
