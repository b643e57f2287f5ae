"""A route from its button to its release, and the command key that the loops' routes need."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment import layout
from logic.acei.equipment.layout import (
    ASSISTANT,
    AceiState,
    Desk,
    End,
    Itinerary,
    RelayRoom,
    built_once,
)
from logic.apparatus.fittings import Button, Lamp, SealedKey
from logic.core.declarations import Fault, Relay
from logic.core.interlock import Condition, Interlock
from logic.core.items import BUTTON, Control, Form, Indication
from logic.language.text import Text, joined
from logic.station import key_unit, yard
from logic.station.plan import Points

ENABLED = Condition[RelayRoom](
    "enabled",
    Text("the command key in the desk (Abilitato)", "Chiave di Comando nel banco (Abilitato)"),
    lambda state: state.at(layout.KEY, "desk"),
)


def declare(desk: Desk) -> Iterator[object]:
    if desk.running:
        yield from _command_key(desk)
    for end in desk.ends.values():
        yield from _release(end)


def loop_route_set(desk: Desk, state: AceiState) -> bool:
    return any(way.on_loop for way in layout.set_ways(desk, state))


def registered(way: Itinerary) -> Condition[RelayRoom]:
    return Condition(
        "registered",
        Text("the command registered", "comando registrato"),
        lambda state: way.name in state.memory.registered,
    )


def not_in_hand(way: Itinerary, points: Points) -> Iterator[Condition[RelayRoom]]:
    yield Condition(
        _each(way, "no-works", points),
        points.text("no works on points {n}", "nessun lavoro al deviatoio {n}"),
        lambda state: points.name not in state.memory.works,
    )
    if points in way.desk.units:
        yield key_unit.key_in(points)


def _each(way: Itinerary, name: str, points: Points) -> str:
    """A name that a route has once for each of its points."""
    return name if len(way.lies) == 1 else f"{name}-{points.name}"


@built_once
def registering(way: Itinerary) -> Interlock[RelayRoom]:
    def keeps_out(end: End, rivals: list[Itinerary]) -> Condition[RelayRoom]:
        text = Text("none of {routes} set", "nessuno fra {routes} comandato")
        names = frozenset(rival.name for rival in rivals)
        return Condition(
            f"{end.name}-conflicts",
            text.fill(routes=", ".join(rival.legend for rival in rivals)),
            lambda s: names.isdisjoint(s.memory.registered) and names.isdisjoint(s.memory.locked),
        )

    by_end: dict[End, list[Itinerary]] = {}
    for rival in way.rivals:
        by_end.setdefault(rival.end, []).append(rival)
    title = way.text("Route {route}: command", "Itinerario {route}: comando")
    key = [ENABLED] if way.on_loop else []
    return Interlock(f"{way.name}.registers", title, *key, *map(keeps_out, by_end, by_end.values()))


@built_once
def _waiting(way: Itinerary) -> Condition[RelayRoom]:
    return Condition(
        "waiting",
        Text("a command, not yet locked", "un comando non ancora bloccato"),
        lambda state: layout.awaits_train(state, way) and way.name not in state.memory.locked,
    )


@built_once
def throwing(way: Itinerary) -> dict[Points, Relay[RelayRoom]]:
    return {points: _throwing(way, points) for points in way.lies}


def _throwing(way: Itinerary, points: Points) -> Relay[RelayRoom]:
    """The two points of a crossover move together, so both their track circuits must be free."""
    plan, title = (
        way.desk.plan,
        way.text("Route {route}: throwing the points", "Itinerario {route}: manovra"),
    )
    partner = plan.points_of[plan.layout.partner.get(points.number, points.number)]
    unclamped = Condition[RelayRoom](
        "unclamped",
        Text("no clamp or spacer", "né fermascambio né distanziatore"),
        lambda state: not layout.fitted(state, points),
    )
    unlocked = Condition[RelayRoom](
        "unlocked",
        Text("no other route locked over them", "nessun altro itinerario che lo blocca"),
        lambda state: not any(points in way.desk.ways[n].lies for n in state.memory.locked),
    )
    interlock = Interlock(
        f"{way.name}.{_each(way, 'throws', points)}",
        title if len(way.lies) == 1 else joined([title, points.number], " "),
        _waiting(way),
        *(yard.free(plan, track) for track in dict.fromkeys([points.track, partner.track])),
        unclamped,
        *not_in_hand(way, points),
        *([unlocked] if points in _shared_points(way.desk) else []),
    )

    def throw(state: AceiState) -> AceiState:
        to = way.lies[points]
        return yard.throw(state, points, to, powered=yard.motor_fed(state, points, to))

    return Relay(interlock, throw)


@built_once
def _shared_points(desk: Desk) -> set[Points]:
    """Those that two routes can hold at once, since at least one of them does not run over them."""
    return {points for route in desk.plan.routes for points in route.protection}


def _at_rest(way: Itinerary, points: Points) -> Condition[RelayRoom]:
    return Condition(
        _each(way, "at-rest", points),
        points.text("the motor of points {n} at rest", "motore del deviatoio {n} fermo"),
        lambda state: not yard.moving(state, points),
    )


def declare_way(way: Itinerary, clearing: Interlock[RelayRoom]) -> Iterator[object]:
    """One route's equipment, in the order in which it acts, as the inside view lists it.

    None of its relays can pick up unless the route is set.
    """
    yield from _button(way)
    plan = way.desk.plan
    # The points are thrown before the locking is tried, so the locking waits for the motors.
    yield from throwing(way).values()
    yield Relay(
        Interlock(
            f"{way.name}.locks",
            way.text("Route {route}: locking", "Itinerario {route}: bloccamento"),
            _waiting(way),
            *(yard.free(plan, circuit) for circuit in way.circuits),
            *(_at_rest(way, points) for points in way.lies),
        ),
        lambda state: yard.lock(state, way.route),
        wired=True,
    )
    yield clearing
    sound = Condition[RelayRoom](
        "sound",
        Text("the release circuit working", "circuito di liberazione efficiente"),
        lambda state: not state.failed(way.end.release),
    )
    title = way.text("Route {route}: release", "Itinerario {route}: liberazione")
    by_train = yard.release_by_train(plan, way.route, sound).interlock
    yield Relay(
        Interlock(by_train.name, title, *by_train.conditions),
        # While the circuits are being solved, only its locking relay can free a locked route.
        lambda s: s if s.circuits and way.name in s.memory.locked else released(s, way),
    )


def released(state: AceiState, way: Itinerary) -> AceiState:
    return _cancel(yard.release(state, way.route), way)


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
        locks={("rest", "pushed"): registering(way)},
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
        name=way.lamp,
        title=way.text("Lamp of button {route}", "Lampada del pulsante {route}"),
        legend=f"Comando {way.legend}",
        post=ASSISTANT,
        colours={"on": "white"},
        shows=lambda state: "on" if way.name in state.memory.registered else "off",
        needs=registering(way),
    )


def _release(end: End) -> Iterator[object]:
    def release(state: AceiState) -> AceiState:
        way = None if state.circuits else layout.set_at(state, end)
        return yard.release(state, way.route) if way and state.at(end.tl, "turned") else state

    def dangers(before: AceiState, after: AceiState) -> Iterator[Text]:
        if (way := layout.set_at(before, end)) and not layout.set_at(after, end):
            for train in layout.trains_on(after, *way.throat):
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
        legend=f"Tl {end.number}",
        post=ASSISTANT,
        locks={("rest", "turned"): Interlock(f"{end.tl}.releases", title, cancelled)},
        effect=release,
        wired=True,
        dangers=dangers,
    )
    yield Fault(
        name=end.release,
        title=end.text("The {end} routes are not released", "Mancata liberazione, lato {end}"),
        symptom=Text(
            "The train has gone, but its route stays set.",
            "Il treno è passato, ma il suo itinerario resta formato.",
        ),
    )


def _command_key(desk: Desk) -> Iterator[object]:
    loops = joined((label for name, label in desk.berths.items() if name != desk.running), " / ")
    idle = Condition[RelayRoom](
        "loop-idle",
        Text("no route of track {n} set", "nessun itinerario del binario {n} comandato").fill(
            n=loops
        ),
        lambda state: not loop_route_set(desk, state),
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
