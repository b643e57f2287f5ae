"""The circuits that any installation may use: track, points and signal. They are our own designs.

Each is given its name, the thing's title, and tests on the installation's state. A test that is
called `meant` is what the interlocks say, with which `banco verify` compares the circuit.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from logic.apparatus.points import ENDS, LIE, PointMachine
from logic.circuits.netlist import Circuit, Line, Parallel
from logic.circuits.parts import (
    BATTERY,
    FUSE,
    LINK,
    Axle,
    Breaker,
    Bulb,
    Coil,
    Fuse,
    MotorWinding,
    Resistor,
    Supply,
    Switch,
    Test,
    Wire,
    always,
    back,
    core,
    front,
    return_core,
)
from logic.core.state import State
from logic.language.text import Text

Machine = Callable[[State[Any]], PointMachine]
SetMachine = Callable[[State[Any], PointMachine], State[Any]]

MAINS = Supply("supply", Text("Supply, 150 V AC", "Alimentazione a 150 V c.a."), volts=150, ac=True)
_OTHER = {"normal": "reverse", "reverse": "normal"}


def signal_lamp(name: str, title: Text, colour: str, meant: Test, safe: Test | None = None) -> Bulb:
    """A 25 W lamp, as the 150 V line sees it through its transformer."""
    return Bulb(name, title, colour=colour, meant=meant, safe=safe, ohms=800, picks=90, drops=90)


def track_circuit(name: str, title: Text, occupied: Test, meant: Test) -> Circuit:
    """Its relay, `NAME.relay`, is up while the track is clear. An axle shunts it."""
    feed = Text("Track feed, 6 V AC", "Alimentazione del binario a 6 V c.a.")
    relay = Text("Track relay, {x}", "Relè di binario, {x}").fill(x=title)
    return Circuit(
        name,
        Text("Track circuit: {x}", "Circuito di binario: {x}").fill(x=title),
        Supply("supply", feed, volts=6, ohms=0.2, ac=True),
        Fuse("fuse", Text("Fuse, 4 A", "Fusibile da 4 A"), amps=4),
        Resistor("resistor", Text("Feed resistor", "Resistenza di alimentazione"), ohms=2.5),
        Wire("feed-lead", Text("Lead to the rail", "Collegamento alla rotaia"), ohms=0.2),
        Parallel(
            Axle("axle", Text("A train's axles", "Assi di un treno"), closed=occupied),
            Resistor("ballast", Text("Ballast", "Massicciata"), ohms=8, natural=True),
            [
                Wire("rail", Text("Rail and its bonds", "Rotaia e connessioni"), ohms=0.3),
                LINK,
                Coil("relay", relay, meant=meant, ohms=20, picks=2.5, drops=1.5),
            ],
        ),
    )


def points_control(
    name: str, title: Text, machine: Machine, set_machine: SetMachine, *conditions: Line
) -> Circuit:
    """The combinator feeds `NAME.normal` or `NAME.reverse`, until the stroke's end cuts it off."""

    def towards(end: str) -> Line:
        def commanded(state: State[Any]) -> bool:
            return machine(state).heading == ENDS[end]

        def turns(state: State[Any], fed: bool) -> State[Any]:
            if fed and machine(state).heading is None:
                return set_machine(state, machine(state).started(end))
            stalls = commanded(state) and not fed
            return set_machine(state, machine(state).stopped()) if stalls else state

        def text(en: str, it: str) -> Text:
            return Text(en, it).fill(end=LIE[end])

        short = text("Limit contact: short of {end}", "Fine corsa: posizione {end} non raggiunta")
        winding = text("Motor, towards {end}", "Motore, verso la posizione {end}")
        return [
            Switch(
                "combinator",
                text("Combinator: to {end}", "Combinatore: manovra {end}"),
                closed=commanded,
            ),
            core(f"{end}-core", winding),
            Switch("limit", short, closed=lambda s: machine(s).blades != ENDS[end]),
            MotorWinding(end, winding, meant=commanded, writes=turns),
        ]

    return Circuit(
        name,
        Text("Points control: {x}", "Manovra del deviatoio: {x}").fill(x=title),
        Supply("supply", Text("Supply, 144 V DC", "Alimentazione a 144 V c.c."), volts=144),
        Breaker("breaker", Text("Breaker, 6 A", "Interruttore a scatto da 6 A")),
        *conditions,
        Parallel(*map(towards, ENDS)),
        return_core(),
    )


def points_detection(
    name: str, title: Text, machines: Sequence[Machine], whole: Test = always
) -> Circuit:
    """`NAME.normal` or `NAME.reverse` is up with every machine locked at that end.

    `whole` says that no named fault has cut the circuit. Such a fault stands for `NAME.feed`.
    """

    def detects(end: str) -> Line:
        def lies(machine: Machine) -> Test:
            return lambda state: machine(state).lie == end

        there = [lies(machine) for machine in machines]
        blades = Text("Blades locked {end}", "Aghi assicurati in posizione {end}").fill(
            end=LIE[end]
        )
        relay = Text("Detection relay, {end}, {x}", "Relè di controllo, posizione {end}, {x}")
        return [
            *(Switch("blades", blades, closed=test) for test in there),
            core(f"{end}-core", blades, beside=f"{_OTHER[end]}-core"),
            Coil(
                end,
                relay.fill(end=LIE[end], x=title),
                meant=lambda s: whole(s) and all(test(s) for test in there),
                safe=lambda s: all(test(s) for test in there),
                polarised=True,
            ),
        ]

    return Circuit(
        name,
        Text("Points detection: {x}", "Controllo del deviatoio: {x}").fill(x=title),
        BATTERY,
        FUSE,
        LINK,
        core("feed", Text("feed to the machine", "alimentazione della cassa di manovra")),
        Parallel(*map(detects, ENDS)),
    )


def signal_lighting(name: str, title: Text, control: str, meant: Test) -> Circuit:
    """The coil `control` lights `NAME.green`, and `NAME.red` is lit until the green is proved.

    Each lamp's current holds its proving relay, `NAME.green-proved` or `NAME.red-proved`.
    """

    def aspect(colour: str, words: Text, lit: Test, safe: Test | None, other: str) -> list[Line]:
        lamp = Text("{colour} lamp, {x}", "Lampada {colour}, {x}").fill(colour=words, x=title)
        relay = Text("Proving relay: {lamp}", "Relè di controllo: {lamp}").fill(lamp=lamp)
        return [
            Coil(f"{colour}-proved", relay, meant=lit, safe=safe, ohms=40, picks=5, drops=4),
            core(f"{colour}-core", lamp, beside=f"{other}-core"),
            signal_lamp(colour, lamp, colour, lit, safe),
        ]

    green = aspect("green", Text("Green", "verde"), meant, None, "red")
    red = aspect("red", Text("Red", "rossa"), lambda s: not meant(s), always, "green")
    return Circuit(
        name,
        Text("Signal lighting: {x}", "Illuminazione del segnale: {x}").fill(x=title),
        MAINS,
        FUSE,
        LINK,
        Parallel([front(control), *green], [back(f"{name}.green-proved"), *red]),
        return_core(),
    )
