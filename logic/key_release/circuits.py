"""Our own teaching circuits for the key-release unit and its points."""

from __future__ import annotations

from collections.abc import Iterator

from logic.apparatus.circuits import points_control, points_detection
from logic.apparatus.points import PointMachine
from logic.circuits.netlist import Circuit, Parallel, StandsFor
from logic.circuits.parts import (
    BATTERY,
    FUSE,
    LINK,
    QUENCHING_DIODE,
    Bulb,
    Coil,
    Delay,
    Solenoid,
    core,
    front,
    key,
    return_core,
)
from logic.key_release.equipment import unit
from logic.key_release.equipment.layout import Layout, SiteState, set_for_route, with_machines
from logic.key_release.equipment.point_machine import BLUE
from logic.language.text import Text

KEY_HOME = key("key", Text("Key in the unit", "Chiave nell'unità"), "unit")


def declare(layout: Layout) -> Iterator[Circuit | StandsFor]:
    yield from _unit()
    if layout.motor:
        yield from _points(layout)


def _unit() -> Iterator[Circuit | StandsFor]:
    def consented(state: SiteState) -> bool:
        return state.at("consent", "on")

    def unlocked(state: SiteState) -> bool:
        return state.at("key", "unit") and state.at("cover", "open") and unit.freed(state)

    yield Circuit(
        "consent",
        Text("The regulator's consent", "Consenso del regolatore"),
        BATTERY,
        FUSE,
        key("consent", Text("Consent given", "Consenso concesso"), "on"),
        LINK,
        core("line", Text("consent to the unit", "consenso all'unità")),
        Coil("cs", Text("Consent relay", "Relè di consenso"), meant=unit.white, safe=consented),
        return_core(),
        key("consent", Text("Consent given", "Consenso concesso"), "on"),
    )
    yield StandsFor("consent", {"consent.line": "open"})
    yield Circuit(
        "release",
        Text("Artificial release", "Liberazione artificiale"),
        BATTERY,
        FUSE,
        key("release", Text("Release key turned", "Tasto di liberazione ruotato"), "turned"),
        Coil(
            "la",
            Text("Release relay", "Relè di liberazione artificiale"),
            meant=unit.released,
            delay=Delay("release", unit.RELEASE_MS),
        ),
    )
    yield Circuit(
        "unit",
        Text("The unit's lamp and lock", "Lampada e serratura dell'unità"),
        BATTERY,
        FUSE,
        LINK,
        Parallel(
            [
                front("consent.cs"),
                Bulb("white", Text("White lamp", "Lampada bianca"), meant=unit.white),
            ],
            [
                Parallel(front("consent.cs"), front("release.la")),
                key("cover", Text("Cover open", "Coperchio aperto"), "open"),
                KEY_HOME,
                Parallel(
                    Solenoid("lock", Text("Lock solenoid", "Elettromagnete"), meant=unlocked),
                    QUENCHING_DIODE,
                ),
            ],
        ),
    )


def _points(layout: Layout) -> Iterator[Circuit | StandsFor]:
    title = Text("no. {n}", "n. {n}").fill(n=layout.number)
    indices = range(2 if layout.crossover else 1)
    motors = [_motor(index, title) for index in indices]
    yield from motors
    yield StandsFor("motor", {f"{motor.name}.return": "open" for motor in motors})
    machines = [lambda s, index=index: s.memory.machines[index] for index in indices]
    yield points_detection("detection", title, machines, lambda s: not s.failed("detection"))
    yield StandsFor("detection", {"detection.feed": "open"})
    lamp = Text("Blue lamp", "Lampada blu")
    yield Circuit(
        "signal",
        Text("The blue signal", "Segnale a luce blu"),
        BATTERY,
        FUSE,
        Parallel(
            [
                key("route", Text("Route normal", "Itinerario normale"), "normal"),
                front("detection.normal"),
            ],
            [
                key("route", Text("Route reverse", "Itinerario rovescio"), "reverse"),
                front("detection.reverse"),
            ],
        ),
        KEY_HOME,
        LINK,
        core("line", lamp),
        Bulb(
            "blue",
            lamp,
            colour="blue",
            meant=BLUE.met,
            safe=lambda s: set_for_route(s) and s.at("key", "unit"),
        ),
        return_core(),
    )


def _motor(index: int, title: Text) -> Circuit:
    def set_machine(state: SiteState, machine: PointMachine) -> SiteState:
        return with_machines(state, lambda _: machine, only=index)

    second = Text("{x}, second machine", "{x}, seconda cassa").fill(x=title)
    name, title = ("motor-2", second) if index else ("motor", title)
    return points_control(name, title, lambda s: s.memory.machines[index], set_machine, KEY_HOME)
