"""Contacts that move by the clock, whether or not the scan loop is there to see them."""

from __future__ import annotations

import math
import threading
import time
from collections import deque
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from benchmarks.processes import mirror
from panel.runtime.step_record import INSTRUCTOR
from panel.script.reply import Status
from panel.service.assembly import PanelSettings, open_panel
from panel.service.live_panel import favour_scanning
from wiring.pins import Pin

LEAD_S = 1.0  # before the first edge, and after the last


class Edge(NamedTuple):
    at: float  # in seconds
    pin: Pin
    level: bool


class Write(NamedTuple):
    at: float
    pin: Pin
    level: bool
    read_at: float  # when the scan that made it had read its levels


class Wires:
    """The far ends of a panel's mock pins.

    An edge is put on its pin as the pin is read. A thread that drove the pins would wait for the
    interpreter whenever the scan did, and so hide that wait. For the same reason a timer stands
    in for the kernel's interrupt, where one `wakes` the scan: both end its sleep at the edge's
    time, and leave it to wait for a core and for the interpreter.
    """

    def __init__(self, pins, clock=time.perf_counter, on_edge=lambda: None, *, wakes=True):
        self.writes: list[Write] = []
        self._pins, self._clock, self._on_edge = pins, clock, on_edge
        self._coming, self._read_at = deque(), -math.inf
        self._moving = threading.Lock()
        self._read, self._write, self._wait = pins.read, pins.write, pins.alarm.wait
        pins.read, pins.write = self._read_at_this_instant, self._write_and_note
        if wakes and pins.alarm.hears_edges:
            pins.alarm.wait = self._wait_for_an_edge

    def schedule(self, edges):
        """Their times run from a little later than now. Returns them with the clock's times."""
        origin = self._clock() + LEAD_S
        timed = [edge._replace(at=origin + edge.at) for edge in edges]
        self._coming = deque(timed)
        return timed

    def play(self, edges):
        timed = self.schedule(edges)
        time.sleep(edges[-1].at + 2 * LEAD_S)
        return timed

    def catch_up(self):
        with self._moving:
            while self._coming and self._coming[0].at <= self._clock():
                self._pins.drive(*self._coming.popleft()[1:])
                self._on_edge()

    def _wait_for_an_edge(self, seconds):
        with self._moving:
            left = self._coming[0].at - self._clock() if self._coming else math.inf
        return self._wait(min(seconds, left)) or left < seconds

    def _read_at_this_instant(self, now):
        self.catch_up()
        levels = self._read(now)
        self._read_at = self._clock()
        return levels

    def _write_and_note(self, pin, level):
        self._write(pin, level)
        self.writes.append(Write(self._clock(), pin, level, self._read_at))


@contextmanager
def served(rig, data, steps=(), seats=()):
    """The panel as `banco serve` opens it, after these steps, with a mirror at each seat."""
    with (
        open_panel(rig, PanelSettings(data, "mock", automatic=())) as running,
        ExitStack() as mirrors,
    ):
        favour_scanning()
        for step in steps:
            reply = running.live.send(step, INSTRUCTOR, client=None).result()
            assert reply.status is Status.DONE, (step, reply)
        for seat in seats:
            mirrors.enter_context(mirror(data, seat))
        yield running.live
