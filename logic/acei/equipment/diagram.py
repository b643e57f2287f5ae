"""The illuminated diagram: dark at rest, white along a locked route, red where it is occupied."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment import layout
from logic.acei.equipment.layout import ASSISTANT, AceiState, Desk, End, RelayRoom
from logic.apparatus.fittings import Bell, Lamp
from logic.apparatus.points import LIE
from logic.core.items import Form, Indication, on_when
from logic.language.text import Text
from logic.station import yard
from logic.station.plan import Points

RINGING, RING_MS = "approach-bell", 2000
STRIP = {
    "off": Text("dark", "spento"),
    "route": Text("route locked", "itinerario bloccato"),
    "occupied": Text("occupied", "occupato"),
}


def declare(desk: Desk) -> Iterator[Indication[RelayRoom]]:
    yield from (_strip(desk, circuit) for circuit in desk.plan.circuits)
    yield from map(_detection, desk.plan.points)
    yield from map(_approach, desk.homes)
    yield Bell[RelayRoom](
        name=RINGING,
        title=Text("Bell of an approaching train", "Soneria di annuncio"),
        legend="Annuncio",
        post=ASSISTANT,
        shows=on_when(lambda state: state.running(RINGING)),
    )


def _strip(desk: Desk, circuit: str) -> Indication[RelayRoom]:
    track = desk.plan.track(circuit)
    over = frozenset(route.name for route in desk.plan.routes if circuit in route.tracks)

    def shows(state: AceiState) -> str:
        if not yard.shows_free(state, circuit):
            return "occupied"
        return "off" if over.isdisjoint(state.memory.locked) else "route"

    return Indication(
        name=circuit,
        title=Text("Diagram: {it}", "Quadro luminoso: {it}").fill(it=track.title),
        legend=f"c.d.b. {track.label}",
        form=Form.INDICATOR,
        post=ASSISTANT,
        values=STRIP,
        colours={"route": "white", "occupied": "red"},
        shows=shows,
    )


def _detection(points: Points) -> Indication[RelayRoom]:
    return Indication[RelayRoom](
        name=f"{points.name}.detection",
        title=points.text("Detection of points {n}", "Controllo del deviatoio {n}"),
        legend=f"Deviatoio {points.number}",
        form=Form.INDICATOR,
        post=ASSISTANT,
        values={
            "normal": LIE["normal"],
            "reverse": LIE["reverse"],
            "off": Text("no detection", "manca controllo"),
        },
        colours={"normal": "white", "reverse": "yellow"},
        shows=lambda state: yard.lie(state, points) if layout.detected(state, points) else "off",
        source="punto 8",
    )


def _approach(end: End) -> Indication[RelayRoom]:
    return Lamp[RelayRoom](
        name=end.approach,
        title=end.text("Approach lamp, {end}", "Lampada di annuncio {end}"),
        legend=f"Annuncio {end.number}",
        post=ASSISTANT,
        colours={"on": "yellow"},
        shows=on_when(lambda state: bool(layout.trains_on(state, end.line))),
    )
