"""Our own teaching circuits for the ACE: the levers' electric locks, and their contacts.

The locking between one lever and another is mechanical, so no circuit can defeat it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from logic.ace.equipment import crossing, layout, point_levers, route_levers
from logic.ace.equipment.layout import PLAN, AceState, Frame, LeverPull, RouteLever
from logic.apparatus.points import ENDS
from logic.circuits.netlist import Circuit, Line, Parallel, StandsFor
from logic.circuits.parts import BATTERY, FUSE, LINK, Coil, Solenoid, Switch, Test, back, front, key
from logic.core.installation import Installation
from logic.language.text import Text
from logic.station import circuits as station
from logic.station import yard
from logic.station.plan import Points


def declare(ace: Installation[Frame]) -> Iterator[Circuit | StandsFor]:
    yield from station.track_circuits(PLAN)
    for points in PLAN.points:
        yield from _point_lever(ace, points)
    yield from _crossing_lever(ace)
    for lever in layout.ROUTE_LEVERS:
        yield from _route_lever(ace, lever)
    for signal in PLAN.signals:
        yield from station.signal_circuits(PLAN, signal, partial(route_levers.clear, shown=signal))


def _held(ace: Installation[Frame], name: str) -> Switch:
    title = Text("{key} held", "{key} azionato").fill(key=ace.controls[name].legend)
    return key(name, title, "turned")


def _solenoid(ace: Installation[Frame], interlock: str, safe: Test | None = None) -> Solenoid:
    """It frees the lever while it is fed."""
    lock = ace.interlocks[interlock]
    assert isinstance(lock, layout.ElectricLock)
    title = Text("Lock solenoid ({it})", "Elettromagnete ({it})").fill(it=lock.title)
    return Solenoid(lock.load.rpartition(".")[2], title, meant=lock.is_fed, safe=safe)


def _locks(name: str, number: str, *locks: Line) -> Circuit:
    title = Text("Electric locks of lever {n}", "Elettromagneti della leva {n}").fill(n=number)
    line = Parallel(*locks) if len(locks) > 1 else locks[0]
    return Circuit(f"{name}.locks", title, BATTERY, FUSE, LINK, line)


def _point_lever(ace: Installation[Frame], points: Points) -> Iterator[Circuit | StandsFor]:
    name = points.name

    def called(state: AceState) -> bool:
        frame = state.memory
        return name in frame.strokes and name not in frame.tripped | frame.jammed

    breaker = station.contact("trip", point_levers.breaker_closed(points))
    yield from station.points_circuits(points, called, [breaker])
    tb, tc, tf = (_held(ace, f"{name}.{kind}") for kind in ("tb", "tc", "tf"))
    detected = Parallel(*(station.points_proved(points, lie) for lie in ENDS), tc)
    onward = station.contact("stroke", point_levers.carried_through(points))
    yield _locks(
        name,
        points.number,
        [detected, _solenoid(ace, f"{name}.leaves")],
        [Parallel(*station.track_clear([points.track]), tb), _solenoid(ace, f"{name}.throws")],
        [Parallel([detected, onward], tf), _solenoid(ace, f"{name}.finishes")],
    )
    yield StandsFor(f"{name}.tb", {f"{name}.locks.tb-1": "open"})


def _crossing_lever(ace: Installation[Frame]) -> Iterator[Circuit | StandsFor]:
    def standing(state: AceState) -> str:
        return "" if state.running(crossing.TRAVEL) else state.memory.barriers

    title = Text("level crossing {n}", "P.L. {n}").fill(n=layout.CROSSING_NUMBER)
    yield from station.barrier_detection(crossing.DETECTION, title, standing)
    detected = (front(f"{crossing.DETECTION}.{end}") for end in ("open", "closed"))
    freed = Parallel(*detected, _held(ace, crossing.KEY))
    yield _locks("crossing", layout.CROSSING_NUMBER, [freed, _solenoid(ace, "crossing.finishes")])


def _route_lever(ace: Installation[Frame], lever: RouteLever) -> Iterator[Circuit | StandsFor]:
    def harmless(state: AceState) -> bool:
        """This lock meets the lever only on its way back, short of the end."""
        return state.at(lever.lever, *(pull.end for pull in lever.pulls))

    routes = [pull.route for pull in lever.pulls]
    for pull in lever.pulls:
        yield from _route(ace, lever, pull)
    yield station.release_fault(f"{lever.name}.release", routes)
    released: list[Line] = [front(station.unlocked_relay(route)) for route in routes]
    locks: list[Line] = [
        [
            Parallel(released, _held(ace, lever.tl)),
            _solenoid(ace, f"{lever.name}.returns", harmless),
        ]
    ]
    if lever is layout.CONSENT:
        clear = station.track_clear(PLAN.circuits_of(routes[0]))
        tb = _held(ace, route_levers.CONSENT_TB)
        locks.append([Parallel(clear, tb), _solenoid(ace, "consent.gives")])
    yield _locks(lever.name, lever.number, *locks)


def _route(ace: Installation[Frame], lever: RouteLever, pull: LeverPull) -> Iterator[Circuit]:
    route, stops = pull.route, ace.controls[lever.lever].values

    def lever_off(en: str, it: str, *positions: str) -> Switch:
        others = (stop for stop in stops if stop not in positions)
        return key(lever.lever, lever.text(en, it), *others)

    def is_ready(state: AceState) -> bool:
        used = right_over.closed(state) and route.name not in state.memory.locked
        return not used and route.name not in state.memory.entered

    right_over = key(
        lever.lever, lever.text("Lever {n} right over", "Leva {n} a fondo corsa"), pull.end
    )
    short = lever_off("Lever {n} not right over", "Leva {n} non a fondo corsa", pull.end)
    ready = station.circuit_name(route, "once.ready")
    relay = station.about(route, "Ready relay, route {route}", "Relè di antiripetizione, {route}")
    yield Circuit(
        station.circuit_name(route, "once"),
        station.about(route, "One train to a pull: route {route}", "Antiripetizione: {route}"),
        BATTERY,
        FUSE,
        station.not_passed(route),
        Parallel(short, front(ready)),
        Coil("ready", relay, meant=is_ready),
    )
    yield station.route_locking(
        PLAN,
        route,
        until_locked=Parallel(short, back(ready)),
        by_hand=lever_off("Lever {n} put back", "Leva {n} riportata", pull.held, pull.end),
        being_set=right_over.closed,
        releases=lambda state: yard.release(state, route),
    )
    conditions: list[Line] = [right_over, front(ready)]
    if layout.UNDER_CROSSING in route.tracks:
        conditions.append(front(f"{crossing.DETECTION}.closed"))
    if lever is layout.STARTER:
        conditions.append(station.contact("line", route_levers.LINE_FREE))
    clears = ace.interlocks[f"{route.name}.clears"]
    yield station.route_proving(PLAN, route, clears.met, *conditions)
