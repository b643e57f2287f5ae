"""A day of trains on the virtual clock, through mock pins and into a recorded shift."""

from __future__ import annotations

import gc
import sys

from benchmarks import traffic
from benchmarks.processes import apart, memory_mib
from benchmarks.table import Result
from panel.record.shift import open_shift
from panel.script.files import load_rig
from panel.script.reply import Status
from panel.session.virtual_panel import VirtualPanel

HOURS, WARM_HOURS = 24, 2
TRAINS_AN_HOUR = 12
FLAT = 1.05


def day(folder):
    (warm_mib, warm_blocks), (mib, blocks) = apart(_run, folder)
    trains = (HOURS - WARM_HOURS) * TRAINS_AN_HOUR
    yield Result(
        f"A day of traffic: memory, hour {WARM_HOURS} → {HOURS}",
        f"{warm_mib:.1f} → {mib:.1f} MiB, {blocks - warm_blocks:+} blocks",
        target=f"≤ {FLAT} ×, < 1 block a train",
        met=mib <= FLAT * warm_mib and blocks - warm_blocks < trains,
    )


def _run(folder):
    rig, hourly = load_rig("desk"), []
    desk = VirtualPanel(rig, automatic=rig.engine.posts)
    with open_shift(folder / "data", rig, seed=0) as shift:
        shift.attach(desk.loop)
        for hour in range(HOURS):
            for train in range(TRAINS_AN_HOUR):
                _pass_a_train(desk, 2001 + 2 * (hour * TRAINS_AN_HOUR + train))
                traffic.save(shift)
            gc.collect()
            sys._clear_type_cache()  # it holds on to a few thousand names, ever different ones
            hourly.append((memory_mib(), sys.getallocatedblocks()))
    assert desk.loop.counters.counts["did"]["deac.arrive"] == HOURS * TRAINS_AN_HOUR
    return hourly[WARM_HOURS - 1], hourly[-1]


def _pass_a_train(desk, number):
    for step in (f"train {number} offer", f"wait {60 // TRAINS_AN_HOUR}m", "expect no breach"):
        assert desk.send(step).result().status is Status.DONE, step
        desk.snapshot()
