"""The station, and all that it is given."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei import assistant, diagram, groundwork, messages, routes, signals, staff, watches
from logic.acei.knowledge import KNOWLEDGE
from logic.acei.layout import (
    ASSISTANT,
    BERTHS,
    DRIVER,
    DU,
    FIRST,
    MAINTAINER,
    PLAN,
    SECOND,
    WAYS,
    AceiState,
    Desk,
)
from logic.acei.rules import REGULATION
from logic.acei.traffic import TRAFFIC, wagon_fault
from logic.apparatus import station
from logic.declarations import Post, TrainSight
from logic.installation import Installation
from logic.staff import Part
from logic.text import Text


class Acei(Installation[Desk]):
    name = "acei"
    title = Text("ACEI station under a Dirigente Unico", "Stazione ACEI su linea a Dirigenza Unica")
    regulation = REGULATION
    declared_options = ()

    def memory_at_rest(self) -> Desk:
        return station.at_rest(PLAN, Desk)

    def trains(self, state: AceiState) -> Iterator[TrainSight]:
        return TRAFFIC.sights(state)

    def declare(self) -> Iterator[object]:
        yield Post(
            name=ASSISTANT, title=Text("Assistant", "Aiutante di Movimento"), automatic=False
        )
        for name, title in (
            (DU, Text("Dirigente Unico", "Dirigente Unico")),
            (FIRST, Text("First guard", "Primo capotreno")),
            (SECOND, Text("Second guard", "Secondo capotreno")),
            (DRIVER, Text("Drivers", "Macchinisti")),
            (MAINTAINER, Text("Maintainer", "Agente della manutenzione")),
        ):
            yield Post(name=name, title=title, signal_box=False)
        for way in WAYS.values():
            yield from routes.declare_way(way, signals.CLEARING[way])
        yield from routes.declare()
        yield from signals.declare()
        yield from diagram.declare()
        for points in PLAN.points:
            yield from station.point_machine(points)
        yield from (station.circuit_fault(circuit) for circuit in PLAN.circuits)
        yield from map(wagon_fault, BERTHS)
        yield from TRAFFIC.declare()
        yield from messages.declare()
        yield from groundwork.declare()
        yield from watches.declare()
        yield from (KNOWLEDGE, Part(ASSISTANT, assistant.cues), *staff.PARTS)
