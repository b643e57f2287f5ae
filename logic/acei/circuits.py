"""Our own teaching circuits for the ACEI: the way check, Tl, and the calling-on signals.

A button's command, and the exclusion of conflicting commands, are not solved. A registered command
closes its contacts here.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from logic.acei.equipment import layout, level_crossings, routes, signals
from logic.acei.equipment.layout import AceiState, Crossing, Desk, End, Itinerary
from logic.apparatus.circuits import MAINS, signal_lamp
from logic.circuits.netlist import Circuit, Line, Parallel, StandsFor
from logic.circuits.parts import (
    BATTERY,
    FUSE,
    LINK,
    Coil,
    Switch,
    back,
    core,
    front,
    key,
    return_core,
)
from logic.language.text import Text
from logic.station import circuits as station
from logic.station import key_unit, yard
from logic.station.plan import Points


def declare(desk: Desk) -> Iterator[Circuit | StandsFor]:
    plan = desk.plan
    yield from station.track_circuits(plan)
    for points in plan.points:
        yield from _points(desk, points)
    for crossing in desk.crossings:
        yield from _barriers(crossing)
    for end in desk.ends.values():
        yield _artificial_release(end)
        for way in end.ways:
            yield from _route(way)
        yield station.release_fault(end.release, [way.route for way in end.ways])
    for signal in (each for each in plan.signals if plan.routes_from[each.name]):
        yield from station.signal_circuits(plan, signal, partial(signals.clear, desk, shown=signal))
        yield StandsFor(signal.name, {f"{signal.name}.control.line": "open"})
    for end in desk.homes:
        yield from _calling_on(end)


def _points(desk: Desk, points: Points) -> Iterator[Circuit | StandsFor]:
    def called(state: AceiState) -> bool:
        ways = (desk.ways[name] for name in state.memory.registered)
        lie = state.memory.commanded[points.name]
        throws = (routes.throwing(w)[points].interlock for w in ways if w.lies.get(points) == lie)
        return any(each.met(state) and each.met(state.with_circuits(None)) for each in throws)

    title = points.text("No works on points {n}", "Nessun lavoro al deviatoio {n}")
    no_works = Switch("works", title, closed=lambda state: points.name not in state.memory.works)
    unit = [station.contact("key", key_unit.key_in(points))] if points in desk.units else []
    yield from station.points_circuits(points, called, unit, no_works)
    if unit:
        yield from station.key_consent(points)


def _barriers(crossing: Crossing) -> Iterator[Circuit | StandsFor]:
    title = crossing.text("level crossing {n}", "P.L. {n}")
    standing = partial(level_crossings.standing, crossing=crossing)
    return station.barrier_detection(f"{crossing.name}.detection", title, standing)


def _artificial_release(end: End) -> Circuit:
    """Its relay drops if a route is commanded with Tl held, so that one turn frees one route."""

    def uncommanded(state: AceiState) -> bool:
        return not any(way.name in state.memory.registered for way in end.ways)

    def meant(state: AceiState) -> bool:
        return state.at(end.tl, "rest") or not layout.set_at(state, end)

    unlocked: list[Line] = [
        replace(front(station.unlocked_relay(way.route)), name=way.name) for way in end.ways
    ]
    no_command = end.text("No route commanded, {end}", "Nessun itinerario comandato, lato {end}")
    relay = end.text("Tl's ready relay, {end}", "Relè di antiripetizione del Tl, lato {end}")
    return Circuit(
        f"{end.name}.once",
        end.text("One route to a turn of Tl: {end}", "Antiripetizione del Tl: lato {end}"),
        BATTERY,
        FUSE,
        Parallel(
            key(end.tl, Text("Tl at rest", "Tl a riposo"), "rest"),
            [
                Switch("command", no_command, closed=uncommanded),
                Parallel(front(f"{end.name}.once.ready"), unlocked),
            ],
        ),
        Coil("ready", relay, meant=meant),
    )


def _motor_idle(way: Itinerary, points: Points) -> Switch:
    """It opens as soon as a throw is due, so the route cannot lock before the motor starts."""
    lie, throws = way.lies[points], routes.throwing(way)[points].interlock

    def idle(state: AceiState) -> bool:
        if yard.moving(state, points):
            return False
        if not throws.met(state.with_circuits(None)):
            return True
        stays = state.memory.machines[points.name].started(lie).heading is None
        dead = state.failed(f"{points.name}.motor")
        return state.memory.commanded[points.name] == lie and (stays or dead)

    title = points.text("No throw due at points {n}", "Nessuna manovra al deviatoio {n}")
    return Switch(points.name, title, closed=idle)


def _route(way: Itinerary) -> Iterator[Circuit]:
    route, plan = way.route, way.desk.plan
    command = station.contact("command", routes.registered(way))
    unused = station.not_passed(route)
    idle = [_motor_idle(way, points) for points in way.lies]

    def checked(state: AceiState) -> bool:
        closed = all(each.closed(state) for each in (command, unused, *idle))
        return closed and all(yard.shows_free(state, circuit) for circuit in way.circuits)

    relay = way.text("Way-check relay, route {route}", "Relè di controllo della via, {route}")
    yield Circuit(
        f"{way.name}.check",
        way.text("Way check: route {route}", "Controllo della via: itinerario {route}"),
        BATTERY,
        FUSE,
        command,
        unused,
        *station.track_clear(way.circuits),
        *idle,
        Coil("checked", relay, meant=checked),
    )
    tl = key(way.end.tl, Text("Tl held", "Tl azionato"), "turned")
    yield station.route_locking(
        plan,
        route,
        until_locked=back(f"{way.name}.check.checked"),
        by_hand=[tl, front(f"{way.end.name}.once.ready")],
        being_set=command.closed,
        releases=partial(routes.released, way=way),
    )
    barriers = (replace(front(f"{c.name}.detection.closed"), name=c.name) for c in way.crossings)
    proved = [each for each in signals.clearing(way).conditions if each.name != signals.SOUND]

    def meant(state: AceiState) -> bool:
        return all(condition.holds(state) for condition in proved)

    yield station.route_proving(plan, route, meant, command, unused, *barriers)


def _calling_on(end: End) -> Iterator[Circuit | StandsFor]:
    def called(state: AceiState) -> bool:
        return end.name in state.memory.calling

    lamps = end.text("Calling-on lamps, {end}", "Lampade di chiamata {end}")
    yield Circuit(
        end.calling_on,
        end.text("Calling-on signal: {end}", "Segnale di chiamata: lato {end}"),
        MAINS,
        FUSE,
        Switch("tz", Text("Called by Tz", "Chiamata comandata col Tz"), closed=called),
        LINK,
        core("line", lamps),
        signal_lamp("lamps", lamps, "white", partial(signals.calling, end=end), called),
        return_core(),
    )
    yield StandsFor(end.calling_on, {f"{end.calling_on}.line": "open"})
