"""The ACEI station: its posts, equipment, forms, rules and hints."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache, partial

from logic.acei.equipment import diagram, layout, level_crossings, routes, signals
from logic.acei.equipment.layout import ASSISTANT, AceiState, Desk, RelayRoom
from logic.acei.equipment.trains import traffic, wagon_fault
from logic.acei.forms import actions, groundwork
from logic.acei.hints import assistant, staff
from logic.acei.misfits import misfits
from logic.acei.rules import (
    at_danger,
    dispacci,
    faults,
    guards,
    incaricato,
    openings,
    orders,
    running_track,
    single_line,
    terms,
    works,
)
from logic.acei.rules.terms import REGULATION
from logic.acei.rules.upgrade import upgrade
from logic.core.declarations import Conduct, Post, Relay, TrainSight
from logic.core.installation import Solvable
from logic.language.text import Text
from logic.procedure.rulebook import declared_in
from logic.procedure.staff import Part
from logic.station import key_unit, yard
from logic.station.installation import StationInstallation, station_option
from logic.station.plan import StationPlan

_ANYWHERE = (terms, incaricato, single_line, faults, openings, at_danger, works)
_PASSING = (terms, orders, running_track, incaricato, dispacci, guards, *_ANYWHERE)


@lru_cache(maxsize=8)
def _desk_for(plan: StationPlan) -> Desk:
    """A route's name is also that of its button, and an item's name is in lower case."""
    return Desk(replace(plan, routes=tuple(replace(r, name=r.name.lower()) for r in plan.routes)))


class Acei(StationInstallation[RelayRoom]):
    name = "acei"
    title = Text("ACEI station under a Dirigente Unico", "Stazione ACEI su linea a Dirigenza Unica")
    regulation = REGULATION
    declared_options = (station_option(name),)

    def __init__(self, options: Mapping[str, object], plan: StationPlan) -> None:
        self.desk = _desk_for(plan)
        self._of_route = {
            name: list(routes.declare_way(way, signals.clearing(way)))
            for name, way in self.desk.ways.items()
        }
        self._others = list(self._equipment())
        self._relays_of = {name: _relays(things) for name, things in self._of_route.items()}
        self._other_relays = _relays(self._others)
        super().__init__(options, self.desk.plan)

    @cached_property
    def schematic(self) -> Solvable:
        from logic.acei import circuits
        from logic.circuits.schematic import Schematic

        return Schematic(self, circuits.declare(self.desk))

    def memory_at_rest(self) -> RelayRoom:
        first = "".join(points.number for points in self.plan.points[:1])
        return replace(yard.at_rest(self.plan, RelayRoom), m45_points=first)

    def trains(self, state: AceiState) -> Iterator[TrainSight]:
        return traffic(self.desk).sights(state)

    def misfits(self) -> list[Text]:
        return list(misfits(self.desk))

    def live_relays(self, state: AceiState) -> Iterable[Relay[RelayRoom]]:
        names = sorted(state.memory.registered | state.memory.locked | state.memory.entered)
        return [*(relay for name in names for relay in self._relays_of[name]), *self._other_relays]

    def declare(self) -> Iterator[object]:
        desk = self.desk
        yield Post(
            name=ASSISTANT, title=Text("Assistant", "Aiutante di Movimento"), automatic=False
        )
        for name, title in (
            (layout.DU, Text("Dirigente Unico", "Dirigente Unico")),
            (layout.FIRST, Text("First guard", "Primo capotreno")),
            (layout.SECOND, Text("Second guard", "Secondo capotreno")),
            (layout.DRIVER, Text("Drivers", "Macchinisti")),
            (layout.MAINTAINER, Text("Maintainer", "Agente della manutenzione")),
        ):
            if desk.running or name not in (layout.FIRST, layout.SECOND):
                yield Post(name=name, title=title, signal_box=False)
        yield from (thing for things in self._of_route.values() for thing in things)
        yield from self._others
        yield from traffic(desk).declare()
        yield from actions.declare(desk)
        yield from groundwork.declare(desk)
        yield from self._conduct()

    def _equipment(self) -> Iterator[object]:
        """All but that of each route."""
        desk = self.desk
        yield from routes.declare(desk)
        yield from signals.declare(desk)
        yield from diagram.declare(desk)
        for points in desk.plan.points:
            yield from yard.point_machine(points)
        for crossing in desk.crossings:
            yield from level_crossings.declare(desk, crossing)
        for points in desk.units:
            yield from key_unit.declare(points, ASSISTANT)
        yield from map(yard.circuit_fault, desk.plan.circuits)
        yield from (wagon_fault(desk, berth) for berth in desk.berths)

    def _conduct(self) -> Iterator[Conduct]:
        """The rules that do not fit the station are not declared, so nobody is judged by them."""
        desk = self.desk
        yield from declared_in(*(_PASSING if desk.running else _ANYWHERE))
        yield from works.at_the_circuits()
        yield from (*faults.key_uses(desk), upgrade(desk))
        yield from (Part(ASSISTANT, partial(assistant.cues, desk)), *staff.parts(desk))


def _relays(things: list[object]) -> list[Relay[RelayRoom]]:
    return [thing for thing in things if isinstance(thing, Relay)]
