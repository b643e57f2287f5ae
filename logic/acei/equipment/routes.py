"""A route from its button to its release, and the command key that the loop's routes need."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment import layout
from logic.acei.equipment.layout import ASSISTANT, PLAN, WAYS, AceiState, End, Itinerary, RelayRoom
from logic.apparatus.fittings import Button, Lamp, SealedKey
from logic.core.declarations import Fault, Relay
from logic.core.interlock import Condition, Interlock
from logic.core.items import BUTTON, Control, Form, Indication, on_when
from logic.language.text import Text
from logic.station import yard

ENABLED = Condition[RelayRoom](
    "enabled",
    Text("the command key in the desk (Abilitato)", "Chiave di Comando nel banco (Abilitato)"),
    lambda state: state.at(layout.KEY, "desk"),
)


def declare() -> Iterator[object]:
    yield from _command_key()
    for end in layout.ENDS:
        yield from _release(end)


def loop_route_set(state: AceiState) -> bool:
    return any(way.berth == layout.LOOP and layout.is_set(state, way) for way in WAYS.values())


def registered(way: Itinerary) -> Condition[RelayRoom]:
    return Condition(
        "registered",
        Text("the command registered", "comando registrato"),
        lambda state: way.name in state.memory.registered,
    )


def no_works(end: End) -> Condition[RelayRoom]:
    return Condition(
        "no-works",
        end.text("no works on points {n}", "nessun lavoro al deviatoio {n}"),
        lambda state: end.points.name not in state.memory.works,
    )


def _registering(way: Itinerary) -> Interlock[RelayRoom]:
    def keeps_out(end: End) -> Condition[RelayRoom]:
        rivals = [other for other in WAYS.values() if other.end is end and way.conflicts(other)]
        text = Text("none of {routes} set", "nessuno fra {routes} comandato")
        return Condition(
            f"{end.name}-conflicts",
            text.fill(routes=", ".join(rival.legend for rival in rivals)),
            lambda state: not any(layout.is_set(state, rival) for rival in rivals),
        )

    title = way.text("Route {route}: command", "Itinerario {route}: comando")
    key = [ENABLED] if way.berth == layout.LOOP else []
    return Interlock(f"{way.name}.registers", title, *key, *map(keeps_out, layout.ENDS))


REGISTERING = {way: _registering(way) for way in WAYS.values()}


def declare_way(way: Itinerary, clearing: Interlock[RelayRoom]) -> Iterator[object]:
    """One route's equipment, in the order in which it acts, as the inside view lists it."""
    yield from _button(way)
    points = way.end.points
    fresh = Condition[RelayRoom](
        "waiting",
        Text("a command, not yet locked", "un comando non ancora bloccato"),
        lambda state: layout.awaits_train(state, way) and way.name not in state.memory.locked,
    )
    unclamped = Condition[RelayRoom](
        "unclamped",
        Text("no clamp or spacer", "né fermascambio né distanziatore"),
        lambda state: points.name not in state.memory.clamped | state.memory.spaced,
    )
    # The points are thrown before the locking is tried, so the locking waits for the motor.
    yield Relay(
        Interlock(
            f"{way.name}.throws",
            way.text("Route {route}: throwing the points", "Itinerario {route}: manovra"),
            fresh,
            yard.free(PLAN, points.track),
            unclamped,
            no_works(way.end),
        ),
        lambda state: yard.throw(state, points, way.lie),
    )
    yield Relay(
        Interlock(
            f"{way.name}.locks",
            way.text("Route {route}: locking", "Itinerario {route}: bloccamento"),
            fresh,
            *(yard.free(PLAN, circuit) for circuit in PLAN.circuits_of(way.route)),
            Condition(
                "at-rest",
                way.end.text("the motor of points {n} at rest", "motore del deviatoio {n} fermo"),
                lambda state: not yard.moving(state, points),
            ),
        ),
        lambda state: yard.lock(state, way.route),
    )
    yield clearing
    sound = Condition[RelayRoom](
        "sound",
        Text("the release circuit working", "circuito di liberazione efficiente"),
        lambda state: not state.failed(f"{way.end.name}.release"),
    )
    title = way.text("Route {route}: release", "Itinerario {route}: liberazione")
    by_train = yard.release_by_train(PLAN, way.route, sound).interlock
    yield Relay(
        Interlock(by_train.name, title, *by_train.conditions),
        lambda state: _cancel(yard.release(state, way.route), way),
    )


def _cancel(state: AceiState, way: Itinerary) -> AceiState:
    """Cancel the route's command. A route that has already locked stays locked."""
    relays = state.memory
    if way.name not in relays.registered:
        return state
    state = state.remember(
        registered=relays.registered - {way.name}, calling=relays.calling - {way.end.name}
    )
    return state if way.name in relays.locked else yard.release(state, way.route)


def _button(way: Itinerary) -> Iterator[object]:
    def push(state: AceiState) -> AceiState:
        if state.at(way.push, "rest"):
            return state
        return state.remember(registered=state.memory.registered | {way.name})

    yield Button(
        name=way.push,
        title=way.text("Button of route {route}", "Pulsante dell'itinerario {route}"),
        legend=way.legend,
        post=ASSISTANT,
        locks={("rest", "pushed"): REGISTERING[way]},
        effect=push,
    )
    yield Button[RelayRoom](
        name=way.pull,
        title=way.text("Button {route}, pulled to cancel", "Pulsante {route}, estratto: annulla"),
        legend=f"Annulla {way.legend}",
        post=ASSISTANT,
        values={"rest": BUTTON["rest"], "pulled": Text("pulled", "estratto")},
        effect=lambda state: _cancel(state, way) if state.at(way.pull, "pulled") else state,
    )
    yield Lamp[RelayRoom](
        name=f"{way.name}.lamp",
        title=way.text("Lamp of button {route}", "Lampada del pulsante {route}"),
        legend=f"Comando {way.legend}",
        post=ASSISTANT,
        colours={"on": "white"},
        shows=on_when(registered(way).holds),
        needs=REGISTERING[way],
    )


def _release(end: End) -> Iterator[object]:
    def release(state: AceiState) -> AceiState:
        way = layout.set_at(state, end)
        return yard.release(state, way.route) if way and state.at(end.tl, "turned") else state

    def dangers(before: AceiState, after: AceiState) -> Iterator[Text]:
        if layout.set_at(before, end) and not layout.set_at(after, end):
            for train in layout.trains(after, end.points.track):
                yield Text(
                    "The route has been released under train {n}: a conflicting one could be set.",
                    "L'itinerario è stato liberato sotto il treno {n}: se ne poteva comandare uno "
                    "incompatibile.",
                ).fill(n=train.number)

    def uncommanded(state: AceiState) -> bool:
        way = layout.set_at(state, end)
        return not way or way.name not in state.memory.registered

    cancelled = Condition[RelayRoom](
        "cancelled",
        Text("the route's button pulled first", "pulsante dell'itinerario già estratto"),
        uncommanded,
    )
    title = end.text("Artificial release, {end}", "Liberazione artificiale, lato {end}")
    yield SealedKey(
        name=end.tl,
        title=title,
        legend=f"Tl {end.points.number}",
        post=ASSISTANT,
        locks={("rest", "turned"): Interlock(f"{end.tl}.releases", title, cancelled)},
        effect=release,
        dangers=dangers,
    )
    yield Fault(
        name=f"{end.name}.release",
        title=end.text("The {end} routes are not released", "Mancata liberazione, lato {end}"),
        symptom=Text(
            "The train has gone, but its route stays set.",
            "Il treno è passato, ma il suo itinerario resta formato.",
        ),
    )


def _command_key() -> Iterator[object]:
    idle = Condition[RelayRoom](
        "loop-idle",
        Text("no route of track II set", "nessun itinerario del binario II comandato"),
        lambda state: not loop_route_set(state),
    )
    title = Text("Command key: taking it out", "Chiave di Comando: estrazione")
    yield Control(
        name=layout.KEY,
        title=Text("Command key", "Chiave di Comando"),
        legend="Chiave di Comando",
        form=Form.SENSOR,
        post=ASSISTANT,
        values={
            "safe": Text("in the safe", "in cassaforte"),
            "hand": Text("in the hand", "in mano"),
            "desk": Text("in the desk", "nel banco"),
        },
        locks={("desk", "hand"): Interlock(f"{layout.KEY}.comes-out", title, idle)},
        source="punto 2",
    )
    yield Indication[RelayRoom](
        name="regime",
        title=Text("The station's regime", "Regime dell'impianto"),
        legend="Regime",
        form=Form.INDICATOR,
        post=ASSISTANT,
        values={
            "disabled": Text("Disabilitato", "Disabilitato"),
            "enabled": Text("Abilitato", "Abilitato"),
        },
        colours={"disabled": "white", "enabled": "green"},
        shows=lambda state: "enabled" if ENABLED.holds(state) else "disabled",
        source="punti 2, 3",
    )
