"""From a contact to its lamp: under load, and with the debounce left out."""

from __future__ import annotations

import math
import random
import time
from contextlib import nullcontext
from itertools import accumulate
from unittest.mock import patch

from benchmarks import peers
from benchmarks.processes import apart
from benchmarks.table import Result, percentile, spread
from benchmarks.wires import Edge, Wires, served
from panel.pins.alarm import Alarm
from panel.record.writer import ShiftWriter
from panel.script.files import built_in_rigs
from wiring.model import Source
from wiring.pins import Pin
from wiring.reader import read_rig

CHANGES = 500
GAP_S = 0.03, 0.06  # drawn at random, so that the changes keep no step with the scans
STALL_S = 0.5
MEDIAN_MS, LONGEST_MS, LONGEST_POLLED_MS = 12, 16, 25

# One contact in each installation, with the output that follows it: the home lever and its signal,
# which the desk has only on screen, and the cover and the key's lock.
DESK = built_in_rigs()["desk"] + "b.home-signal = { clear = 2 }\n"
FOLLOWS = {Pin(4): Pin(2), Pin(5): Pin(12)}


def contact(folder):
    whole, _ = apart(_measure_under_load, folder)
    yield Result(
        "Contact to lamp, three mirrors and a stalling disk: p99",
        spread(whole, 1),
        target=f"≤ {LONGEST_MS} ms (median ≤ {MEDIAN_MS})",
        met=percentile(whole, 99) <= LONGEST_MS and percentile(whole, 50) <= MEDIAN_MS,
    )
    whole, _ = apart(_measure_under_load, folder / "polled", False)
    yield Result(
        "The same, on a back end with no edges",
        spread(whole, 1),
        target=f"≤ {LONGEST_POLLED_MS} ms",
        met=percentile(whole, 99) <= LONGEST_POLLED_MS,
    )


def settled(folder):
    _, ours = apart(contact_to_lamp, folder)
    theirs = peers.pinball_latencies_ms(folder, gaps())
    yield Result(
        "Settled level to lamp, headless: p99",
        spread(ours, 3),
        f"MPF {spread(theirs, 3)}",
        "≤ MPF",
        percentile(ours, 99) <= percentile(theirs, 99),
    )


def gaps():
    chance = random.Random(0)
    return [chance.uniform(*GAP_S) for _ in range(CHANGES)]


def moves():
    """The two contacts move in turn."""
    contacts = list(FOLLOWS)
    return [
        Edge(at, contacts[n % 2], level=bool(n // 2 % 2)) for n, at in enumerate(accumulate(gaps()))
    ]


def answers(edges, writes):
    """For each edge, the write that answered it before its contact moved again, or None."""
    for n, edge in enumerate(edges):
        again = next((later.at for later in edges[n + 1 :] if later.pin == edge.pin), math.inf)
        wanted = FOLLOWS[edge.pin], not edge.level
        yield next((w for w in writes if edge.at < w.at < again and w[1:3] == wanted), None)


def forgiving(panel):
    """No hand is as quick as a benchmark, and the contacts would be named as flapping."""

    def forgive(*_):
        for reader in panel.inputs.readers.values():
            reader.forgive()

    return forgive


def _measure_under_load(folder, hears_edges=True):
    append, stalls = ShiftWriter.append, []

    def stalled(writer, batch):
        time.sleep(STALL_S)
        stalls.append(batch.world.time)
        append(writer, batch)

    with patch.object(ShiftWriter, "append", stalled):
        latencies = contact_to_lamp(folder, ("instructor", "b", "crew"), hears_edges)
    assert len(stalls) > sum(gaps()) / STALL_S / 2, "the disk was to stall throughout"
    return latencies


def contact_to_lamp(folder, seats=(), hears_edges=True, beside=nullcontext):
    """In milliseconds: from each edge, and from the reading of the scan that believed it.

    `beside` is given the data folder, and keeps other clients attached meanwhile.
    """
    rig = read_rig(Source(file="desk", text=DESK))
    with served(rig, folder / "data", ["set consent on"], seats) as live, beside(folder / "data"):
        panel = live.loop.panel
        if not hears_edges:
            panel.pins.alarm, panel.pins.edges = Alarm(), ()
        wires = Wires(panel.pins, on_edge=forgiving(panel))
        edges = wires.play(moves())
    pairs = list(zip(edges, answers(edges, wires.writes), strict=True))
    return (
        [1000 * (write.at - edge.at) if write else math.inf for edge, write in pairs],
        [1000 * (write.at - write.read_at) if write else math.inf for _, write in pairs],
    )
