"""From a lamp to an MQTT subscriber, with the panel, the bridge and mosquitto as processes."""

from __future__ import annotations

import math
import shutil
import sys
import time

from benchmarks.latency import DESK, answers, forgiving, moves
from benchmarks.processes import apart, ready
from benchmarks.table import Result, percentile, spread
from benchmarks.wires import Wires, served
from tests.support.mosquitto import Mosquitto, Peer
from wiring.model import Source
from wiring.pins import Pin
from wiring.reader import read_rig

LONGEST_MS = 20
# The topic of each output that follows a contact, and its payloads when low and when high.
TOPICS = {
    Pin(2): ("banco/state/deac.b.home-signal", ("stop", "clear")),
    Pin(12): ("banco/state/key-release.lock", ("off", "on")),
}
BROKERS = {
    "Lamp to MQTT subscriber, mosquitto's defaults: p99": (),
    "The same, with `set_tcp_nodelay true`": ("set_tcp_nodelay true",),
}


def mqtt(folder):
    program = shutil.which("mosquitto") or "/usr/sbin/mosquitto"
    for n, (measure, settings) in enumerate(BROKERS.items()):
        with (
            Mosquitto(program, folder, "allow_anonymous true", *settings) as broker,
            Peer(broker.port, "banco/#") as subscriber,
        ):
            writes = apart(_work_the_lamps, folder / str(n), broker.address)
        ms = list(latencies_ms(writes, subscriber.heard))
        yield Result(
            measure,
            spread(ms, 1),
            target=f"≤ {LONGEST_MS} ms",
            met=percentile(ms, 99) <= LONGEST_MS,
        )


def latencies_ms(writes, heard):
    """Each message answers one write, in order, so a late one is never taken for the next."""
    yield from (math.inf for write in writes if write is None)
    for pin, (topic, payloads) in TOPICS.items():
        messages = iter([(payload, at) for name, payload, at in heard if name == topic])
        for write in (write for write in writes if write and write.pin == pin):
            wanted = payloads[write.level]
            found = (at for payload, at in messages if payload == wanted and at > write.at)
            yield 1000 * (next(found, math.inf) - write.at)


def _work_the_lamps(data, broker):
    """Returns the write that answered each edge, timed by the clock that all processes share."""
    bridge = [
        sys.executable,
        "-m",
        "banco",
        "mqtt",
        "--lang=en",
        "--broker",
        broker,
        "--data",
        data,
    ]
    rig = read_rig(Source(file="desk", text=DESK))
    with served(rig, data, ["set consent on"]) as live, ready(bridge):
        panel = live.loop.panel
        wires = Wires(panel.pins, time.monotonic, on_edge=forgiving(panel))
        edges = wires.play(moves())
    return list(answers(edges, wires.writes))
