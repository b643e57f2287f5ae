"""The home signals with their calling-on signals, and the starters."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment import layout, level_crossings
from logic.acei.equipment.layout import (
    ASSISTANT,
    AceiState,
    Desk,
    End,
    Itinerary,
    RelayRoom,
    built_once,
)
from logic.acei.equipment.routes import not_in_hand, registered
from logic.apparatus.fittings import Lamp, SealedKey
from logic.apparatus.signals import signal
from logic.core.declarations import Fault, Relay
from logic.core.interlock import Condition, Interlock
from logic.core.items import FLASHING
from logic.language.text import Text
from logic.station import yard
from logic.station.plan import Signal

SOUND = "sound"  # the name of the condition that the signal's own fault breaks


@built_once
def clearing(way: Itinerary) -> Interlock[RelayRoom]:
    return Interlock(
        f"{way.name}.clears",
        way.text("Route {route}: signal", "Itinerario {route}: segnale"),
        registered(way),
        *yard.proving(way.desk.plan, way.route),
        *(condition for points in way.lies for condition in not_in_hand(way, points)),
        *map(level_crossings.proved_closed, way.crossings),
        Condition(
            SOUND,
            Text("the signal's circuit working", "circuito del segnale efficiente"),
            lambda state: not state.failed(way.signal.name),
        ),
    )


def clear(desk: Desk, state: AceiState, shown: Signal) -> bool:
    if state.circuits is not None:
        return yard.green_lit(state, shown)
    for name in state.memory.locked:
        if (way := desk.ways[name]).signal is shown and clearing(way).met(state):
            return True
    return False


def is_clear(state: AceiState, way: Itinerary) -> bool:
    """The route's signal is clear, for this route or for another."""
    return clear(way.desk, state, way.signal)


def stuck(state: AceiState, way: Itinerary) -> bool:
    """The apparatus has done all that it will for this command, and the signal is at danger."""
    return (
        layout.awaits_train(state, way)
        and not any(yard.moving(state, points) for points in way.lies)
        and not any(level_crossings.moving(state, crossing) for crossing in way.crossings)
        and not is_clear(state, way)
    )


def calling(state: AceiState, end: End) -> bool:
    if state.circuits is not None:
        return f"{end.calling_on}.lamps" in state.circuits.on
    return end.name in state.memory.calling and not state.failed(end.calling_on)


def declare(desk: Desk) -> Iterator[object]:
    for shown in desk.plan.signals:
        yield from _main_signal(desk, shown)
    for end in desk.homes:
        yield from _calling_on(end)


def _main_signal(desk: Desk, shown: Signal) -> Iterator[object]:
    title, routes = shown.title.capitalised(), desk.plan.routes_from[shown.name]
    needs = clearing(desk.ways[routes[0].name]) if len(routes) == 1 else None
    yield signal(shown.name, title, shown.legend, ASSISTANT, lambda s: clear(desk, s, shown), needs)
    yield Fault(
        name=shown.name,
        title=Text("{it} will not clear", "{it}: non si apre").fill(it=title),
        symptom=Text(
            "The route locks and the points are proved, but it stays at danger.",
            "L'itinerario si blocca e i deviatoi hanno il controllo, ma resta a via impedita.",
        ),
    )


def _calling_on(end: End) -> Iterator[object]:
    def held(state: AceiState) -> bool:
        way = layout.set_at(state, end)
        return way is not None and way.arrival and stuck(state, way)

    def call(state: AceiState) -> AceiState:
        if state.at(end.tz, "rest"):
            return state
        return state.remember(calling=state.memory.calling | {end.name})

    title = end.text("Calling-on signal, {end}", "Segnale di chiamata {end}")
    lights = Interlock[RelayRoom](
        f"{end.tz}.calls",
        title,
        Condition(
            "held",
            Text(
                "an arrival route commanded, with its signal still at danger",
                "un itinerario di arrivo comandato, col segnale rimasto a via impedita",
            ),
            held,
        ),
        Condition(
            "train",
            Text("a train at the signal", "un treno al segnale"),
            lambda state: bool(layout.trains_on(state, end.line)),
        ),
    )
    yield SealedKey(
        name=end.tz,
        title=end.text("Calling-on key, {end}", "Tasto di chiamata, lato {end}"),
        legend=f"Tz {end.number}",
        post=ASSISTANT,
        locks={("rest", "turned"): lights},
        effect=call,
    )
    spent = Condition[RelayRoom](
        "spent",
        Text(
            "the train past it, or the home signal clear",
            "treno oltre il segnale, o protezione a via libera",
        ),
        lambda state: end.name in state.memory.calling and not held(state),
    )
    yield Relay(
        Interlock(
            f"{end.tz}.ends",
            end.text("Calling-on signal, {end}: going out", "Chiamata {end}: spegnimento"),
            spent,
        ),
        lambda state: state.remember(calling=state.memory.calling - {end.name}),
    )
    yield Lamp[RelayRoom](
        name=end.calling_on,
        title=title,
        legend=f"Chiamata {end.number}",
        post=ASSISTANT,
        values={"off": Text("dark", "spento"), FLASHING: Text("flashing", "lampeggia")},
        colours={FLASHING: "white"},
        shows=lambda state: FLASHING if calling(state, end) else "off",
        needs=lights,
        source="punto 9",
    )
    yield Fault(
        name=end.calling_on,
        title=end.text("The {end} calling-on signal fails", "Guasto al segnale di chiamata {end}"),
        symptom=Text("It stays dark when Tz is turned.", "Resta spento azionando il Tz."),
    )
