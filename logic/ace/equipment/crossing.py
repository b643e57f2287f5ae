"""The level crossing's lever, which stands reversed while the road is open (art. 6)."""

from __future__ import annotations

from collections.abc import Iterator

from logic.ace.equipment import layout
from logic.ace.equipment.layout import CABIN, CROSSING, UNDER_CROSSING, AceState, Frame
from logic.core.declarations import Fault
from logic.core.interlock import Condition, Interlock
from logic.core.items import Control, Form, Indication
from logic.language.text import Text
from logic.station import yard

KEY, DETECTION, TRAVEL = "crossing.unlock", "crossing.detection", "crossing.travel"
TRAVEL_MS = 5000
STOPS = {
    "open": Text("open", "aperto"),
    "wait-open": Text("awaiting detection, open", "attesa controllo di apertura"),
    "wait-closed": Text("awaiting detection, closed", "attesa controllo di chiusura"),
    "closed": Text("closed", "chiuso"),
}


def detected(state: AceState) -> bool:
    if state.circuits is not None:
        return f"{DETECTION}.{state.memory.barriers}" in state.circuits.on
    return not state.running(TRAVEL) and not state.failed(DETECTION)


def failed(state: AceState) -> bool:
    """The barriers' detection has failed, by the named fault or by any of its parts."""
    return state.failed(DETECTION) or not (state.running(TRAVEL) or detected(state))


def road_closed(state: AceState) -> bool:
    return state.memory.barriers == "closed" and not state.running(TRAVEL)


PROVED_CLOSED = Condition[Frame](
    "barriers",
    Text("the barriers detected closed", "controllo di chiusura delle barriere"),
    lambda state: road_closed(state) and detected(state),
)


def _command(state: AceState) -> AceState:
    wanted = state.positions[CROSSING].removeprefix("wait-")
    if wanted == state.memory.barriers:
        return state
    return state.remember(barriers=wanted).start(TRAVEL, TRAVEL_MS)


def _dangers(before: AceState, after: AceState) -> Iterator[Text]:
    if before.memory.barriers == "closed" and after.memory.barriers == "open":
        for train in yard.standing_on(after, UNDER_CROSSING):
            yield Text(
                "The road has been opened with {n} on the crossing: a car could have struck it.",
                "La strada è stata riaperta con {n} sul passaggio a livello: un veicolo poteva "
                "urtarlo.",
            ).fill(n=train.number)


def declare() -> Iterator[object]:
    detection = Condition(
        "detection", Text("detection of the barriers", "controllo delle barriere"), detected
    )
    finishes = layout.ElectricLock(
        "crossing.locks.finish",
        "crossing.finishes",
        Text("Lever 3: finishing its stroke", "Leva 3: fine corsa"),
        layout.or_key(detection, KEY, "Ts"),
    )
    opens = Interlock(
        "crossing.opens",
        Text("Lever 3: leaving closed", "Leva 3: uscita dalla posizione di chiusura"),
        *map(layout.normal, layout.levers_over(UNDER_CROSSING)),
    )
    yield Control(
        name=CROSSING,
        title=Text("Lever 3 (level crossing)", "Leva 3 (passaggio a livello)"),
        legend="3 Barriere",
        form=Form.LEVER,
        post=CABIN,
        values=STOPS,
        locks={
            ("wait-closed", "closed"): finishes,
            ("wait-open", "open"): finishes,
            ("closed", "wait-closed"): opens,
        },
        effect=_command,
        dangers=_dangers,
        source="art. 6",
    )
    yield layout.sealed_key(
        KEY,
        "Ts 3",
        Text("Artificial unlocking key of lever 3", "Tasto di sbloccamento della leva 3"),
        "art. 6",
    )
    yield Indication[Frame](
        name="crossing.barriers",
        title=Text("Detection lamps of the barriers", "Lampade di controllo delle barriere"),
        legend="Controllo P.L.",
        form=Form.INDICATOR,
        post=CABIN,
        values={
            "off": Text("dark", "spente"),
            "open": Text("open", "aperte"),
            "closed": Text("closed", "chiuse"),
        },
        colours={"open": "red", "closed": "white"},
        shows=lambda state: state.memory.barriers if detected(state) else "off",
    )
    yield Fault(
        name=DETECTION,
        title=Text("The barriers lose detection", "Le barriere perdono il controllo"),
        symptom=Text(
            "The barriers move, but lever 3 sticks between its two detection stops.",
            "Le barriere si muovono, ma la leva 3 resta incagliata fra le posizioni d'attesa.",
        ),
    )
