"""How the time that a debrief's page takes grows with the shift.

Run `python benchmarks/debrief.py`.
"""

import os
import tempfile
import time
from concurrent.futures import Future
from pathlib import Path

from logic.engine import Outcome
from panel.debrief.page import as_page
from panel.files import load_rig
from panel.happening import INSTRUCTOR
from panel.loop import ScanLoop
from panel.pins.mock import MockPins
from panel.record.shift import open_shift, read_shift
from panel.reply import Reply, Status
from panel.script.parser import Parser

SIZES = (1000, 10_000, 100_000)
TRAINS_TO_A_BREACH = 100
PLAIN = """set a.mr request; set b.mc consent; set a.starter clear; train 2473 depart
set b.mc blocked; set a.starter stop; set b.home clear; train 2473 arrive; set b.home stop
set b.mc normal; set a.mr normal"""
# T1 after a lost axle, with no look at the tail.
CARELESS = "fault miscount;" + PLAIN.replace(
    "set b.mc normal",
    "unseal b.t1; do record b.t1; set b.t1 turned; set b.t1 rest; set b.mc normal;"
    "reseal b.t1 4127; do record b.t1",
)


def record(data, size):
    rig = load_rig("desk")
    plain, careless = (
        [Parser(rig).parse_line(step) for step in steps.replace("\n", ";").split(";")]
        for steps in (PLAIN, CARELESS)
    )
    with open_shift(data, rig) as shift:
        loop = ScanLoop(rig, MockPins(rig), shift.world)
        shift.attach(loop)
        loop.panel.start()
        for train in range(size // len(plain)):
            for event in plain if train % TRAINS_TO_A_BREACH else careless:
                assert isinstance(loop.panel.apply(event, INSTRUCTOR), Outcome), event
            loop.cycle((train + 1) * 300_000)
            saved = Future()
            shift.acknowledge(Reply(), saved.set_result)
            assert saved.result().status is Status.DONE


def main():
    print("  events  CPU s  strips  page KiB")
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            record(Path(folder), size)
            began = time.process_time()
            with read_shift(Path(folder)) as shift:
                page = as_page(shift, "en")
            cpu = time.process_time() - began
        print(f"{size:8} {cpu:6.1f} {page.count('<figure'):7} {len(page) // 1024:9}", flush=True)
    print(f"One run each; {os.cpu_count()} cores; load average {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    main()
