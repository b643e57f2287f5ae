"""How long a long shift takes to resume, and how much memory it takes to record and to resume.

Run `python benchmarks/resume.py`. Each figure comes from a process of its own.
"""

import multiprocessing
import os
import resource
import shutil
import sqlite3
import statistics
import sys
import tempfile
import time
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

from logic.engine import Outcome
from panel.files import load_rig
from panel.happening import INSTRUCTOR
from panel.loop import ScanLoop
from panel.pins.mock import MockPins
from panel.record.shift import list_shifts, open_shift
from panel.reply import Reply, Status
from panel.script.parser import Parser

SIZES = (10_000, 100_000)
RUNS = 5
# A train that loses an axle, with its paperwork. It leaves the desk as it found it.
ROUND = """fault miscount; set a.mr request; set b.mc consent; set a.starter clear
train 2473 depart; set b.mc blocked; set a.starter stop; set b.home clear; train 2473 arrive
set b.home stop; unseal b.t1; do record b.t1; set b.t1 turned; set b.t1 rest; set b.mc normal
set a.mr normal; reseal b.t1 4127; do record b.t1; do b.check-line; do handover"""


def peak_mib():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def record(folder):
    """One shift, copied at each size as a power cut would leave it. Returns the peak memory."""
    rig = load_rig("desk")
    events = [Parser(rig).parse_line(step) for step in ROUND.replace("\n", ";").split(";")]
    peaks, done = {}, 0
    with open_shift(folder / "live", rig) as shift:
        loop = ScanLoop(rig, MockPins(rig), shift.world)
        shift.attach(loop)
        loop.panel.start()
        for size in SIZES:
            while done < size:
                for event in events:
                    assert isinstance(loop.panel.apply(event, INSTRUCTOR), Outcome), event
                done += len(events)
                loop.cycle(done * 1000)
                saved = Future()
                shift.acknowledge(Reply(), saved.set_result)
                assert saved.result().status is Status.DONE
            shutil.copytree(folder / "live", folder / str(size))
            peaks[size] = peak_mib()
    return peaks


def resume(data):
    """From opening the shift to the lamps lit: seconds, seconds of CPU, and the peak memory."""
    rig = load_rig("desk")
    pins = MockPins(rig)
    began, cpu = time.perf_counter(), time.process_time()
    with open_shift(data, rig) as shift:
        loop = ScanLoop(rig, pins, shift.world)
        shift.attach(loop)
        loop.panel.start()
        assert shift.resumed
        return time.perf_counter() - began, time.process_time() - cpu, peak_mib()


def apart(job, argument):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(job, argument).result()


def measure(original, *, checkpoints=True):
    data = shutil.copytree(original, original.with_name("copy"))
    if not checkpoints:
        with closing(sqlite3.connect(next(data.rglob("*.sqlite")))) as db, db:
            db.execute("DELETE FROM checkpoints")
    figures = apart(resume, data)
    shutil.rmtree(data)
    return figures


def main():
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        recording = apart(record, folder)
        print("  events  files MiB  recording MiB  resume s  of CPU s  resume MiB")
        for size in SIZES:
            data = folder / str(size)
            runs = [measure(data) for _ in range(RUNS)]
            wall, cpu, peak = map(statistics.median, zip(*runs, strict=True))
            stored = sum(path.stat().st_size for path in data.rglob("*.sqlite*")) / 2**20
            print(
                f"{list_shifts(data)[0].events:8} {stored:10.1f} {recording[size]:14.1f}"
                f" {wall:9.2f} {cpu:9.2f} {peak:11.1f}"
            )
        wall, cpu, peak = measure(data, checkpoints=False)
        print(f"With no checkpoint to use: {wall:.1f} s, {cpu:.1f} s of CPU, {peak:.1f} MiB")
        print(f"Medians of {RUNS}; {os.cpu_count()} cores; load average {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    main()
