"""The illuminated diagram: dark at rest, white along a locked route, red where it is occupied."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment import layout
from logic.acei.equipment.layout import ASSISTANT, PLAN, WAYS, AceiState, End, RelayRoom
from logic.apparatus.fittings import Bell, Lamp
from logic.apparatus.points import LIE
from logic.core.items import Form, Indication, on_when
from logic.language.text import Text
from logic.station import yard
from logic.station.plan import circuit_number

RINGING, RING_MS = "approach-bell", 2000
STRIP = {
    "off": Text("dark", "spento"),
    "route": Text("route locked", "itinerario bloccato"),
    "occupied": Text("occupied", "occupato"),
}


def declare() -> Iterator[Indication[RelayRoom]]:
    yield from map(_strip, PLAN.circuits)
    for end in layout.ENDS:
        yield from _lamps(end)
    yield Bell[RelayRoom](
        name=RINGING,
        title=Text("Bell of an approaching train", "Soneria di annuncio"),
        legend="Annuncio",
        post=ASSISTANT,
        shows=on_when(lambda state: state.running(RINGING)),
    )


def _strip(circuit: str) -> Indication[RelayRoom]:
    def shows(state: AceiState) -> str:
        if not yard.shows_free(state, circuit):
            return "occupied"
        lit = any(circuit in WAYS[name].route.tracks for name in state.memory.locked)
        return "route" if lit else "off"

    return Indication(
        name=circuit,
        title=Text("Diagram: {it}", "Quadro luminoso: {it}").fill(it=PLAN.track(circuit).title),
        legend=f"c.d.b. {circuit_number(circuit)}",
        form=Form.INDICATOR,
        post=ASSISTANT,
        values=STRIP,
        colours={"route": "white", "occupied": "red"},
        shows=shows,
    )


def _lamps(end: End) -> Iterator[Indication[RelayRoom]]:
    points = end.points
    yield Indication[RelayRoom](
        name=f"{points.name}.detection",
        title=end.text("Detection of points {n}", "Controllo del deviatoio {n}"),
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
    yield Lamp[RelayRoom](
        name=f"{end.name}.approach",
        title=end.text("Approach lamp, {end}", "Lampada di annuncio {end}"),
        legend=f"Annuncio {points.number}",
        post=ASSISTANT,
        colours={"on": "yellow"},
        shows=on_when(lambda state: bool(layout.trains(state, end.name))),
    )
