"""The ACE cabin: its posts, equipment, forms, rules and hints."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property

from logic.ace.equipment import crossing, point_levers, point_machines, route_levers, trains
from logic.ace.equipment.layout import CABIN, PLAN, REMOTE, ROUTE_LEVERS, AceState, Frame
from logic.ace.forms import actions, wordings
from logic.ace.hints import staff
from logic.ace.rules import (
    cases,
    circuits,
    entries,
    pace,
    points_work,
    releases,
    requests,
    terms,
    upgrade,
)
from logic.apparatus.fittings import Lamp
from logic.core.declarations import Post, TrainSight
from logic.core.installation import Solvable
from logic.core.items import Indication, on_when
from logic.language.options import Option, OptionError
from logic.language.text import Text
from logic.procedure.maintenance import works_rules
from logic.procedure.rulebook import declared_in
from logic.procedure.staff import Part
from logic.station import yard
from logic.station.installation import STATION, StationInstallation, station_option
from logic.station.plan import StationPlan, Use, circuit_number

ONE_STATION = Text(
    "the ACE's frame is built for its own station only; give this station to [acei]",
    "il banco ACE è costruito solo per la sua stazione; assegna questa ad [acei]",
)


class Ace(StationInstallation[Frame]):
    name = "ace"
    title = Text("ACE lever frame", "Apparato centrale elettrico")
    regulation = "Disposizione RFI 28/2001"
    declared_options = (
        Option(
            "remote-visit",
            Text(
                "the visit to a remote track circuit (art. 11)",
                "la visita a un c.d.b. decentrato (art. 11)",
            ),
            "required",
            ("required", "waived"),
        ),
        station_option(name),
    )

    def __init__(self, options: Mapping[str, object], plan: StationPlan) -> None:
        super().__init__(options, plan)
        if not self.has_own_station:
            raise OptionError(STATION, ONE_STATION)

    @property
    def waived(self) -> tuple[str, ...]:
        """The track circuits whose visit may always be left out (art. 11)."""
        return REMOTE if self.options["remote-visit"] == "waived" else ()

    @cached_property
    def schematic(self) -> Solvable:
        from logic.ace.circuits import declare
        from logic.circuits.schematic import Schematic

        return Schematic(self, declare(self))

    def memory_at_rest(self) -> Frame:
        return yard.at_rest(PLAN, Frame)

    def trains(self, state: AceState) -> Iterator[TrainSight]:
        return trains.TRAFFIC.sights(state)

    def declare(self) -> Iterator[object]:
        yield Post(name=CABIN, title=Text("Signaller", "Deviatore"), automatic=False)
        for name, title in (
            (actions.MASTER, Text("Station master", "Capo Stazione")),
            ("maintainer", Text("Maintainer", "Agente della manutenzione")),
            ("driver", Text("Driver", "Macchinista")),
        ):
            yield Post(name=name, title=title, signal_box=False)
        for points in PLAN.points:
            yield from point_levers.declare(points)
            yield from point_machines.declare(points)
        yield from point_levers.declare_bell()
        yield from crossing.declare()
        for lever in ROUTE_LEVERS:
            yield from route_levers.declare(lever)
        yield from map(route_levers.declare_signal, PLAN.signals)
        for circuit in PLAN.circuits:
            yield _diagram_lamp(circuit)
            yield yard.circuit_fault(circuit)
        yield from map(trains.wagon_fault, PLAN.named(Use.RUNNING))
        yield from trains.TRAFFIC.declare()
        yield from actions.declare()
        yield from wordings.ACTIONS
        yield from declared_in(
            terms, entries, points_work, releases, circuits, requests, pace, cases, upgrade
        )
        yield from works_rules(terms.rule, "11")
        yield from (staff.DRIVER, staff.MASTER)
        yield Part[Frame](
            CABIN,
            lambda state, ledger: staff.signaller_cues(state, ledger, self, self.waived),
        )


def _diagram_lamp(circuit: str) -> Indication[Frame]:
    """A failed circuit shows as an occupied one."""
    title = Text("Diagram, {track}", "Quadro luminoso, {track}")
    return Lamp(
        name=circuit,
        title=title.fill(track=PLAN.track(circuit).title),
        legend=f"c.d.b. {circuit_number(circuit)}",
        post=CABIN,
        values={
            "off": Text("dark (occupied)", "spento (occupato)"),
            "on": Text("white (free)", "bianco (libero)"),
        },
        colours={"on": "white"},
        shows=on_when(lambda state: yard.shows_free(state, circuit)),
        source="art. 8, 11",
    )
