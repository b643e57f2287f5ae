"""Level crossings. A route lowers the barriers, which rise when no route or vehicle holds them."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment.layout import ASSISTANT, AceiState, Crossing, Desk, RelayRoom
from logic.core.declarations import Fault, Relay
from logic.core.interlock import Condition, Interlock
from logic.core.items import Form, Indication
from logic.language.text import Text
from logic.station import yard

TRAVEL_MS = 5000


def moving(state: AceiState, crossing: Crossing) -> bool:
    return state.running(crossing.name)


def road_closed(state: AceiState, crossing: Crossing) -> bool:
    return crossing.name in state.memory.lowered and not moving(state, crossing)


def standing(state: AceiState, crossing: Crossing) -> str:
    """Whether the barriers stand open or closed. It is empty while they move."""
    if moving(state, crossing):
        return ""
    return "closed" if crossing.name in state.memory.lowered else "open"


def undetected(state: AceiState, crossing: Crossing) -> bool:
    if state.circuits is not None and (end := standing(state, crossing)):
        return f"{crossing.name}.detection.{end}" not in state.circuits.on
    return state.failed(f"{crossing.name}.detection")


def proved_closed(crossing: Crossing) -> Condition[RelayRoom]:
    return Condition(
        f"{crossing.name}-closed",
        crossing.text("level crossing {n} detected closed", "controllo di chiusura del P.L. {n}"),
        lambda state: road_closed(state, crossing) and not undetected(state, crossing),
    )


def declare(desk: Desk, crossing: Crossing) -> Iterator[object]:
    name, text = crossing.name, crossing.text
    over = {way.name for way in desk.ways.values() if crossing in way.crossings}

    def wanted(state: AceiState) -> bool:
        return not over.isdisjoint(state.memory.registered | state.memory.locked)

    def lowered(state: AceiState) -> bool:
        return name in state.memory.lowered

    def worked(state: AceiState) -> AceiState:
        return state.remember(lowered=state.memory.lowered ^ {name}).start(name, TRAVEL_MS)

    yield Relay(
        Interlock(
            f"{name}.closes",
            text("Level crossing {n}: closing", "P.L. {n}: chiusura"),
            Condition(
                "route", Text("a route set over it", "un itinerario che lo percorre"), wanted
            ),
            Condition("up", Text("the barriers up", "barriere alzate"), lambda s: not lowered(s)),
        ),
        worked,
    )
    yield Relay(
        Interlock(
            f"{name}.opens",
            text("Level crossing {n}: opening", "P.L. {n}: apertura"),
            Condition("down", Text("the barriers down", "barriere abbassate"), lowered),
            Condition(
                "no-route",
                Text("no route set over it", "nessun itinerario che lo percorre"),
                lambda state: not wanted(state),
            ),
            yard.free(desk.plan, crossing.track),
        ),
        worked,
    )

    def shows(state: AceiState) -> str:
        return "off" if undetected(state, crossing) else standing(state, crossing) or "off"

    yield Indication(
        name=f"{name}.barriers",
        title=text("Detection of level crossing {n}", "Controllo del P.L. {n}"),
        legend=f"P.L. {crossing.number}",
        form=Form.INDICATOR,
        post=ASSISTANT,
        values={
            "open": Text("open", "aperto"),
            "closed": Text("closed", "chiuso"),
            "off": Text("no detection", "manca controllo"),
        },
        colours={"open": "red", "closed": "white"},
        shows=shows,
    )
    yield Fault(
        name=f"{name}.detection",
        title=text("Level crossing {n} loses detection", "Il P.L. {n} perde il controllo"),
        symptom=Text(
            "The barriers move, but no signal over them clears.",
            "Le barriere si muovono, ma i segnali che le proteggono non si aprono.",
        ),
    )
