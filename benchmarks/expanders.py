"""The `ace` rig, the largest, on a 100 kHz bus: at rest, from lever to lamp, and brief contacts."""

from __future__ import annotations

import math
import random
import time
from itertools import accumulate, pairwise
from unittest.mock import patch

from benchmarks.bus import BUS_HZ, BusPins
from benchmarks.latency import forgiving
from benchmarks.processes import apart
from benchmarks.table import Result, percentile, spread
from benchmarks.wires import LEAD_S, Edge, served
from logic.core.events import Move
from panel.script.files import built_in_rigs
from wiring.model import Source
from wiring.reader import read_rig

BUSIEST, LONGEST_MS = 0.3, 25
REST_S, CHANGES, TOUCHES = 5, 500, 100
GAP_S, TOUCH_S = (0.04, 0.07), 0.02
HOME, SIGNAL, POINTS = "ace.home.lever", "ace.home.signal", "ace.p1.lever"
INTA = {"left": 13, "middle": 16, "right": 19}


def expanders(folder):
    text = built_in_rigs()["ace"]
    busy, ms, missed = apart(_measure, text, folder / "polled")
    yield Result(
        "`ace` on a 100 kHz bus: busy at rest",
        f"{100 * busy:.0f} %",
        target=f"≤ {100 * BUSIEST:.0f} %",
        met=busy <= BUSIEST,
    )
    yield Result(
        "Its lever to its lamp: p99",
        spread(ms, 1),
        target=f"≤ {LONGEST_MS} ms",
        met=percentile(ms, 99) <= LONGEST_MS,
    )
    yield Result(
        "Its contacts of 20 ms: missed", f"{missed} of {TOUCHES}", target="none", met=not missed
    )
    for name, pin in INTA.items():
        text = text.replace(f"[expanders.{name}]", f"[expanders.{name}]\ninta = {pin}")
    busy, ms, missed = apart(_measure, text, folder / "inta")
    yield Result(
        "The same three, with INTA wired", f"{100 * busy:.0f} %; {spread(ms, 1)}; {missed}"
    )


def _measure(text, data):
    rig, chance = read_rig(Source(file="ace", text=text)), random.Random(0)
    pins = BusPins(rig)
    with patch("panel.service.assembly.open_pins", return_value=pins), served(rig, data) as live:
        panel, events = live.loop.panel, []
        panel.listeners += [lambda record: events.append(record.event), forgiving(panel)]
        time.sleep(LEAD_S)
        bits, began = pins.bits, time.perf_counter()
        time.sleep(REST_S)
        busy = (pins.bits - bits) / BUS_HZ / (time.perf_counter() - began)

        pauses = [s for _ in range(TOUCHES) for s in (chance.uniform(*GAP_S), TOUCH_S)]
        pins.wires.play(_moves(rig, POINTS, ["normal", *["check-n", "normal"] * TOUCHES], pauses))
        missed = TOUCHES - events.count(Move(POINTS, "check-n"))

        positions = ["normal", "wait-i", *["i", "wait-i"] * (CHANGES // 2)]
        pauses = [chance.uniform(*GAP_S) for _ in positions[1:]]
        edges = pins.wires.play(_moves(rig, HOME, positions, pauses))
    times = [edge.at for edge in edges[2::2]]
    aspects = [rig.lamps[SIGNAL].loads[aspect].pin for aspect in ("clear", "stop")]
    ms = [
        next((1000 * (w.at - at) for w in pins.lit if w.pin == pin and at < w.at < end), math.inf)
        for (at, end), pin in zip(
            pairwise([*times, math.inf]), aspects * (CHANGES // 2), strict=True
        )
    ]
    return busy, ms, missed


def _moves(rig, lever, positions, pauses):
    """At each move one contact opens, and the next closes."""
    contacts = rig.switches[lever].contacts
    return [
        Edge(at, contacts[position].pin, contacts[position].level(made=position == to))
        for at, (left, to) in zip(accumulate(pauses), pairwise(positions), strict=True)
        for position in (left, to)
    ]
