"""Work that is ten times as long should take ten times the time."""

from __future__ import annotations

import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks import traffic
from benchmarks.processes import BANCO, apart
from benchmarks.table import Result
from panel.record.stored import read_shift
from panel.script.files import load_rig
from panel.testing.script_runner import run_file
from panel.training.debrief.page import as_page

SHORT, LONG = 1_000, 10_000
RUNS = 3
MOST_TIMES = 11
SECONDS = 10


def script(folder):
    path = _script_file(folder, LONG)
    began = time.perf_counter()
    subprocess.run([BANCO, "test", path], stdout=subprocess.DEVNULL, check=True)
    seconds = time.perf_counter() - began
    yield Result(
        f"`banco test` on {LONG:,} steps",
        f"{seconds:.1f} s",
        target=f"< {SECONDS} s",
        met=seconds < SECONDS,
    )


def scaling(folder):
    for what, unit, prepare in (
        ("script", "steps", _playing),
        ("shift", "events", _recording),
        ("debrief", "events", _debriefing),
    ):
        short, long = apart(_cpu_seconds, prepare, folder)
        yield Result(
            f"A {what}, {SHORT:,} → {LONG:,} {unit}: CPU time",
            f"{long / short:.1f} × ({short:.3f} → {long:.2f} s)",
            target=f"≤ {MOST_TIMES} ×",
            met=long <= MOST_TIMES * short,
        )


def _cpu_seconds(prepare, folder):
    """Each long run sits between short ones that add up to it, so both meet the same machine."""
    short, long = prepare(folder, SHORT), prepare(folder, LONG)
    short()  # whatever is done only once would flatter the ratio
    half, runs = LONG // SHORT // 2, []
    for _ in range(RUNS):
        before, between, after = _mean_cpu(short, half), _mean_cpu(long, 1), _mean_cpu(short, half)
        runs.append(((before + after) / 2, between))
    ratio = median(long / short for short, long in runs)
    return next((short, long) for short, long in runs if long / short == ratio)


def _mean_cpu(job, times):
    began = time.process_time()
    for _ in range(times):
        job()
    return (time.process_time() - began) / times


def _script_file(folder, steps):
    path = folder / f"{steps}.banco"
    path.write_text(traffic.script(steps))
    return path


def _playing(folder, steps):
    path = _script_file(folder, steps)

    def play():
        assert run_file(path) == (None, steps)

    return play


def _recording(folder, events):
    rig = load_rig("desk")

    def record():
        data = Path(tempfile.mkdtemp(dir=folder))
        with traffic.on_shift(data, rig) as (shift, loop):
            traffic.work(shift, loop, events)
        return data

    return record


def _debriefing(folder, events):
    data = _recording(folder, events)()

    def debrief():
        with read_shift(data) as shift:
            assert "</html>" in "".join(as_page(shift, "en", whole=True))

    return debrief
