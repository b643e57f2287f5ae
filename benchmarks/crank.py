"""A 24-pulse crank at 3 turns a second: the pulses that the engine never hears of."""

from __future__ import annotations

from collections import Counter

from benchmarks.processes import apart
from benchmarks.table import Result
from benchmarks.wires import LEAD_S, Edge, Wires, served
from logic.core.events import Turn
from logic.procedure.world import Outcome
from panel.pins.alarm import Alarm
from panel.script.files import load_rig
from panel.script.reply import Status
from panel.service.live_panel import pause_ms
from panel.session.virtual_panel import VirtualPanel

TURNS_A_SECOND = 3
STROKES, TURNS_A_STROKE = 3, 12
FREEING = (
    "set consent on",
    "set cover open",
    "set key hand",
    "set key machine",
    "set key turned",
)


def crank(folder):
    lost, sent = on_the_virtual_clock(TURNS_A_SECOND)
    yield Result(
        "Crank at 3 turns a second, polled on the virtual clock: pulses lost",
        f"{lost} of {sent}",
        target="none",
        met=lost == 0,
    )
    lost, sent = apart(_in_real_time, folder)
    yield Result(
        "The same in real time, with edges and a mirror",
        f"{lost} of {sent}",
        target="none",
        met=lost == 0,
    )


def on_the_virtual_clock(turns_a_second):
    """Scans come when the live loop would make them on a back end with no edges."""
    desk = VirtualPanel(load_rig("desk"))
    desk.pins.alarm = Alarm()
    for step in FREEING:
        assert desk.send(step).result().status is Status.DONE, step
    panel, now = desk.loop.panel, desk.loop.panel.now
    heard = _pulses_heard(panel)
    edges = Wires(desk.pins, lambda: now / 1000).schedule(_strokes(panel.rig, turns_a_second))
    while now / 1000 < edges[-1].at + LEAD_S:
        now += pause_ms(panel, desk.loop.cycle(now))
    return _lost(heard, edges)


def _in_real_time(folder):
    with served(load_rig("desk"), folder / "data", FREEING, ["crew"]) as live:
        panel = live.loop.panel
        heard = _pulses_heard(panel)
        edges = Wires(panel.pins).play(_strokes(panel.rig, TURNS_A_SECOND))
    return _lost(heard, edges)


def _strokes(rig, turns_a_second):
    """From end to end and back. The contact that closes first gives the direction."""
    (encoder,) = rig.cranks.values()
    levels = []
    for stroke in range(STROKES):
        pins = (encoder.a.pin, encoder.b.pin) if stroke % 2 else (encoder.b.pin, encoder.a.pin)
        pulse = [(pin, level) for level in (False, True) for pin in pins]
        levels += pulse * encoder.pulses * TURNS_A_STROKE
    each = 1 / (4 * encoder.pulses * turns_a_second)
    return [Edge(n * each, *level) for n, level in enumerate(levels)]


def _pulses_heard(panel):
    """Fills with the number of pulses in each direction, clockwise being True."""
    heard = Counter()

    def listen(record):
        if isinstance(record.event, Turn) and isinstance(record.result, Outcome):
            heard[record.event.turns > 0] += 1

    panel.listeners.append(listen)
    return heard


def _lost(heard, edges):
    """Each direction apart, so that a pulse counted backwards makes up for nothing."""
    sent = len(edges) // 4
    clockwise = sent // STROKES * (STROKES // 2)
    return abs(clockwise - heard[True]) + abs(sent - clockwise - heard[False]), sent
