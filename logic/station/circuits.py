"""Our own teaching circuits for any station, made from its plan.

The track circuits, points and signals are alike at the ACE and the ACEI, and so is the release of
a route by its train. Each installation adds the contacts of its own levers or buttons.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from logic.apparatus.circuits import (
    points_control,
    points_detection,
    signal_lighting,
    track_circuit,
)
from logic.apparatus.points import ENDS, LIE, PointMachine
from logic.circuits.netlist import Circuit, Line, Parallel, StandsFor
from logic.circuits.parts import (
    BATTERY,
    FUSE,
    LINK,
    Coil,
    Switch,
    Test,
    Wire,
    back,
    core,
    front,
    key,
    return_core,
)
from logic.core.interlock import Condition
from logic.core.state import State
from logic.language.text import Text
from logic.station import key_unit, yard
from logic.station.plan import Points, Route, Signal, StationPlan

YardState = State[Any]


def contact(name: str, condition: Condition[Any]) -> Switch:
    """A contact that is closed while this condition holds."""
    return Switch(name, condition.text.capitalised(), closed=condition.holds)


def track_clear(circuits: Sequence[str]) -> list[Line]:
    return [replace(front(f"{circuit}.relay"), name=circuit) for circuit in circuits]


def points_proved(points: Points, lie: str) -> Line:
    return replace(front(f"{points.name}.agreement.{lie}"), name=f"{points.name}-{lie}")


def circuit_name(route: Route, kind: str) -> str:
    return f"{route.name.lower()}.{kind}"


def unlocked_relay(route: Route) -> str:
    return circuit_name(route, "locking.unlocked")


def about(route: Route, en: str, it: str) -> Text:
    return Text(en, it).fill(route=route.legend or route.label)


def track_circuits(plan: StationPlan) -> Iterator[Circuit | StandsFor]:
    def of(name: str) -> Circuit:
        def occupied(state: YardState) -> bool:
            return bool(yard.standing_on(state, name))

        title = plan.track(name).title
        return track_circuit(name, title, occupied, lambda state: yard.shows_free(state, name))

    for name in plan.circuits:
        yield of(name)
        yield StandsFor(name, {f"{name}.feed-lead": "open"})


def points_circuits(
    points: Points, called: Test, in_service: Sequence[Switch], *undisturbed: Switch
) -> Iterator[Circuit | StandsFor]:
    """The motor, the detection, and the relays that compare the detection with the command.

    `called` says that a lever or a route keeps asking for the commanded lie, so the combinator
    stays closed even if the motor does not turn. The contacts `in_service` cut both the motor and
    the agreement, and those in `undisturbed` cut only the agreement.
    """
    name, title = points.name, points.text("no. {n}", "n. {n}")
    guards = [*in_service, *undisturbed]

    def machine(state: YardState) -> PointMachine:
        found: PointMachine = state.memory.machines[name]
        return found

    def as_commanded(state: YardState) -> PointMachine:
        real = machine(state)
        if real.heading is not None or not called(state) or state.failed(f"{name}.motor"):
            return real
        end = ENDS[state.memory.commanded[name]]
        return real if real.blades == end else replace(real, heading=end)

    def set_machine(state: YardState, changed: PointMachine) -> YardState:
        return yard.with_machine(state, points, lambda _: changed)

    def agrees(lie: str) -> Line:
        def meant(state: YardState) -> bool:
            return yard.detected(state, points, lie) and all(c.closed(state) for c in guards)

        commanded = Text("Commanded {lie}", "Comando per la posizione {lie}").fill(lie=LIE[lie])
        relay = points.text(
            "Agreement relay, {lie}, points {n}",
            "Relè di concordanza, posizione {lie}, deviatoio {n}",
            lie=LIE[lie],
        )
        return [
            Switch("command", commanded, closed=lambda s: s.memory.commanded[name] == lie),
            front(f"{name}.detection.{lie}"),
            Coil(lie, relay, meant=meant),
        ]

    feed = Wire("feed", Text("Feed to the combinator", "Alimentazione del combinatore"), ohms=0.5)
    yield points_control(f"{name}.motor", title, as_commanded, set_machine, feed, *in_service)
    yield StandsFor(f"{name}.motor", {f"{name}.motor.feed": "open"})
    detection = f"{name}.detection"
    yield points_detection(detection, title, [machine], lambda s: not s.failed(detection))
    yield StandsFor(detection, {f"{detection}.feed": "open"})
    yield Circuit(
        f"{name}.agreement",
        points.text(
            "Agreement of command and detection: points {n}",
            "Concordanza fra comando e controllo: deviatoio {n}",
        ),
        BATTERY,
        FUSE,
        *guards,
        Parallel(*map(agrees, ENDS)),
    )


def key_consent(points: Points) -> Iterator[Circuit | StandsFor]:
    """The consent for the key-release unit of these points."""
    name = f"{points.name}.consent"
    given = key(name, Text("Consent given", "Consenso concesso"), "on")
    relay = points.text("Consent relay of unit {n}", "Relè di consenso dell'unità {n}")
    arrives = partial(key_unit.consent_arrives, points=points)
    yield Circuit(
        name,
        points.text("Consent to unit {n}", "Consenso all'unità {n}"),
        BATTERY,
        FUSE,
        given,
        LINK,
        core("line", relay),
        Coil("relay", relay, meant=arrives, safe=given.closed),
        return_core(),
        given,
    )
    yield StandsFor(name, {f"{name}.line": "open"})


def barrier_detection(
    name: str, title: Text, standing: Callable[[YardState], str]
) -> Iterator[Circuit | StandsFor]:
    """`NAME.open` or `NAME.closed` is up with the barriers there. NAME is a named fault too."""

    def detects(end: str, words: Text) -> Line:
        def there(state: YardState) -> bool:
            return standing(state) == end

        relay = Text("Detection relay: {it}", "Relè di controllo: {it}").fill(it=words)
        return [
            Switch("barriers", words.capitalised(), closed=there),
            core(f"{end}-core", words),
            Coil(end, relay, meant=lambda s: there(s) and not s.failed(name), safe=there),
        ]

    yield Circuit(
        name,
        Text("Barrier detection: {x}", "Controllo delle barriere: {x}").fill(x=title),
        BATTERY,
        FUSE,
        LINK,
        core("feed", Text("feed to the barriers", "alimentazione delle barriere")),
        Parallel(
            detects("open", Text("barriers open", "barriere aperte")),
            detects("closed", Text("barriers closed", "barriere chiuse")),
        ),
    )
    yield StandsFor(name, {f"{name}.feed": "open"})


def not_passed(route: Route) -> Switch:
    title = Text("Treadle: no train past the signal", "Pedale: nessun treno oltre il segnale")
    return Switch("treadle", title, closed=lambda state: route.name not in state.memory.entered)


def route_locking(
    plan: StationPlan,
    route: Route,
    *,
    until_locked: Line,
    by_hand: Line,
    being_set: Test,
    releases: Callable[[YardState], YardState],
) -> Circuit:
    """Its relay is up while the route is free, so that any break in the circuit locks the route.

    The relay holds itself through `until_locked`. The train picks it up again, and so does
    `by_hand`. It may stay up harmlessly while the route is `being_set`, since the signal then
    stays at danger.
    """

    def unlocked(state: YardState) -> bool:
        return route.name not in state.memory.locked

    def entered(state: YardState) -> bool:
        return route.name in state.memory.entered

    def writes(state: YardState, up: bool) -> YardState:
        if up == unlocked(state):
            return state
        return releases(state) if up else yard.lock(state, route)

    passed = Text("Treadle: a train past the signal", "Pedale: un treno oltre il segnale")
    by_train: list[Line] = [
        Switch("treadle", passed, closed=entered),
        core("release", Text("release by the train", "liberazione da parte del treno")),
        *track_clear(plan.released_by(route)),
    ]
    return Circuit(
        circuit_name(route, "locking"),
        about(route, "Locking and release: route {route}", "Bloccamento e liberazione: {route}"),
        BATTERY,
        FUSE,
        LINK,
        Parallel([front(unlocked_relay(route)), until_locked], by_train, by_hand),
        Coil(
            "unlocked",
            about(route, "Locking relay, route {route}", "Relè di bloccamento, itinerario {route}"),
            meant=unlocked,
            safe=lambda state: unlocked(state) or (being_set(state) and not entered(state)),
            writes=writes,
        ),
    )


def release_fault(fault: str, routes: Sequence[Route]) -> StandsFor:
    return StandsFor(fault, {circuit_name(route, "locking.release"): "open" for route in routes})


def route_proving(plan: StationPlan, route: Route, meant: Test, *commanded: Line) -> Circuit:
    """Its relay is up while this route allows its signal to clear."""
    relay = about(route, "Proving relay, route {route}", "Relè di controllo, itinerario {route}")
    return Circuit(
        circuit_name(route, "proving"),
        about(route, "Proving: route {route}", "Controllo dell'itinerario {route}"),
        BATTERY,
        FUSE,
        *commanded,
        back(unlocked_relay(route)),
        *(points_proved(points, lie) for points, lie in route.lies.items()),
        *track_clear(plan.circuits_of(route)),
        Coil("proved", relay, meant=meant),
    )


def signal_circuits(plan: StationPlan, signal: Signal, clear: Test) -> Iterator[Circuit]:
    """A signal that reads to no route is always at danger, and has no circuits."""
    proved = [
        replace(front(circuit_name(route, "proving.proved")), name=route.name.lower())
        for route in plan.routes_from[signal.name]
    ]
    if not proved:
        return
    relay = Text("Control relay, {x}", "Relè di manovra, {x}").fill(x=signal.title)
    yield Circuit(
        f"{signal.name}.control",
        Text("Signal control: {x}", "Manovra del segnale: {x}").fill(x=signal.title),
        BATTERY,
        FUSE,
        Parallel(*proved) if len(proved) > 1 else proved[0],
        LINK,
        core("line", relay),
        Coil("relay", relay, meant=clear),
    )
    control = f"{signal.name}.control.relay"
    yield signal_lighting(f"{signal.name}.lighting", signal.title, control, clear)
