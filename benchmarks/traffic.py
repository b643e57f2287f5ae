"""The work that the long runs repeat, and a shift to record it in."""

from __future__ import annotations

from concurrent.futures import Future
from contextlib import contextmanager
from itertools import cycle, islice

from logic.procedure.world import Outcome
from panel.pins.mock import MockPins
from panel.record.shift import open_shift
from panel.runtime.scan_loop import ScanLoop
from panel.runtime.step_record import INSTRUCTOR
from panel.script.parser import Parser
from panel.script.reply import Reply, Status

# A train that loses an axle, with its paperwork: 20 steps that leave the desk as they found it.
ROUND = (
    "fault miscount",
    "set a.mr request",
    "set b.mc consent",
    "set a.starter clear",
    "train 2473 depart",
    "set b.mc blocked",
    "set a.starter stop",
    "set b.home clear",
    "train 2473 arrive",
    "set b.home stop",
    "unseal b.t1",
    "do record b.t1",
    "set b.t1 turned",
    "set b.t1 rest",
    "set b.mc normal",
    "set a.mr normal",
    "reseal b.t1 4127",
    "do record b.t1",
    "do b.check-line",
    "do handover",
)
ROUND_MS = 20_000


def script(steps):
    return "\n".join(["rig desk", *islice(cycle(ROUND), steps), ""])


@contextmanager
def on_shift(data, rig):
    """The shift in that folder, new or resumed, and its loop with the lamps lit."""
    with open_shift(data, rig) as shift:
        loop = ScanLoop(rig, MockPins(rig), shift.world)
        shift.attach(loop)
        loop.panel.start()
        yield shift, loop


def work(shift, loop, events):
    """Give the engine this many events, and wait for the disk after each round of them."""
    parser = Parser(loop.panel.rig)
    steps = [parser.parse_line(step) for step in ROUND]
    for _ in range(events // len(steps)):
        for step in steps:
            assert isinstance(loop.panel.apply(step, INSTRUCTOR), Outcome), step
        loop.cycle(loop.panel.now + ROUND_MS)
        save(shift)


def save(shift):
    saved = Future()
    shift.acknowledge(Reply(), saved.set_result)
    assert saved.result().status is Status.DONE
