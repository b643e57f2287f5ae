"""Our own teaching circuits for the PBI's signal, its letter A, and what they depend on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from logic.apparatus.circuits import MAINS, signal_lamp, signal_lighting
from logic.circuits.netlist import Circuit, Line, Parallel, StandsFor
from logic.circuits.parts import (
    BATTERY,
    FUSE,
    LINK,
    Box,
    Coil,
    Flasher,
    Resistor,
    Switch,
    Test,
    Wire,
    always,
    core,
    front,
    key,
    return_core,
)
from logic.language.text import Text
from logic.pbi.equipment.block import SECTIONS, free
from logic.pbi.equipment.line import ENDS, LineState
from logic.pbi.equipment.post import DEVICES, BlockPost, unproved


def declare(post: BlockPost) -> Iterator[Circuit | StandsFor]:
    layout = post.layout
    for end in ENDS:
        yield from _section(end)
    ahead: list[Line] = [front("b.section.bl")]
    proved: list[Line] = []
    if layout.rockfall:
        yield from _rockfall()
        ahead.append(front("rockfall.cm"))
    if layout.points:
        yield from _points()
        proved.append(front("points.kd"))
    if layout.crossings:
        yield from _crossings(layout.crossings)
        proved.append(front("crossings.kpl"))
    yield Circuit(
        "control",
        Text("The signal's control", "Comando del segnale"),
        BATTERY,
        FUSE,
        *ahead,
        *proved,
        key(DEVICES["crossings"], Text("Holding device off", "Inibizione rimossa"), "off"),
        LINK,
        Coil("sg", Text("Signal relay", "Relè di comando del segnale"), meant=post.clear),
    )
    yield StandsFor("signal", {"control.sg": "open"})
    yield signal_lighting("signal", Text("PBI", "PBI"), "control.sg", post.clear)
    yield _letter(post, ahead)
    yield StandsFor("letter-lamp", {"letter.lamp": "burnt"})


def _proving(name: str, title: Text, relay: str, meant: Test, *outside: Line) -> Circuit:
    """A relay that is fed through contacts by the track, at the far end of a cable."""
    coil = Coil(relay, Text("Relay: {x}", "Relè: {x}").fill(x=title), meant=meant)
    return Circuit(
        name, title, BATTERY, FUSE, *outside, core("line", title), LINK, coil, return_core()
    )


def _section(end: str) -> Iterator[Circuit | StandsFor]:
    def text(en: str, it: str) -> Text:
        return Text(en, it).fill(s=SECTIONS[end])

    box = Box(f"{end}.section.unit", text("Counting unit, {s}", "Unità di conteggio, {s}"))
    yield _proving(
        f"{end}.section",
        text("Section {s} free", "Sezione {s} libera"),
        "bl",
        lambda s: free(s, end),
        Resistor("board", Text("Power board", "Scheda di alimentazione"), ohms=2, box=box),
        Switch(
            "zero",
            Text("Count at zero", "Conteggio a zero"),
            closed=lambda s: s.memory.counters[end].balanced,
            box=box,
        ),
    )
    yield StandsFor(f"{end}.counter", {f"{end}.section.board": "open"})


def _rockfall() -> Iterator[Circuit | StandsFor]:
    net = Wire("net", Text("Wire of the rockfall net", "Filo della rete paramassi"), ohms=12)
    title = Text("Rockfall net whole", "Rete paramassi integra")
    yield _proving("rockfall", title, "cm", lambda s: not s.failed("rockfall"), net)
    yield StandsFor("rockfall", {"rockfall.net": "open"})


def _points() -> Iterator[Circuit | StandsFor]:
    yield _proving(
        "points",
        Text("Points detected", "Controllo dei deviatoi"),
        "kd",
        lambda s: "points" not in unproved(s),
        Switch(
            "blades",
            Text("Blades locked normal", "Aghi assicurati in posizione normale"),
            closed=always,
        ),
        key(DEVICES["points"], Text("Works device off", "Dispositivo per lavori rimosso"), "off"),
    )
    yield StandsFor("points", {"points.blades-1": "open"})


def _crossings(how_many: int) -> Iterator[Circuit | StandsFor]:
    down = Text("Barriers of crossing {n} closed", "Barriere del PL {n} chiuse")
    yield _proving(
        "crossings",
        Text("Crossings proved closed", "Controllo di chiusura dei PL"),
        "kpl",
        lambda s: not s.failed("crossings"),
        *(Switch("barriers", down.fill(n=n + 1), closed=always) for n in range(how_many)),
    )
    yield StandsFor("crossings", {"crossings.barriers-1": "open"})


def _letter(post: BlockPost, ahead: list[Line]) -> Circuit:
    """§2.2: a lit letter vouches for the block. It flashes if the points are not detected."""

    def block_holds(state: LineState) -> bool:
        return free(state, "b") and not state.failed("rockfall")

    title = Text("Letter A's lamp", "Lampada della lettera A")
    lamp = signal_lamp("lamp", title, "white", lambda s: post.letter(s) != "off", block_holds)
    flasher = Flasher("flasher", Text("Flasher", "Lampeggiatore"))
    return Circuit(
        "letter",
        Text("Letter A", "Lettera A"),
        MAINS,
        FUSE,
        front("signal.red-proved"),
        *ahead,
        *([Parallel(front("points.kd"), flasher)] if post.layout.points else []),
        LINK,
        core("line", title),
        replace(lamp, must_flash=lambda s: "points" in unproved(s)),
        return_core(),
    )
