"""How long a long shift takes to resume, and the memory that it takes to record and to resume."""

from __future__ import annotations

import shutil
import time
from statistics import median

from benchmarks import traffic
from benchmarks.processes import apart, memory_mib
from benchmarks.table import Result
from panel.record.stored import list_shifts
from panel.script.files import load_rig

SHORT, LONG = 10_000, 100_000
RUNS = 5
LONGEST_S = 2
FLAT = 1.1


def resume(folder):
    recording = apart(_record, folder)
    seconds, resuming = {}, {}
    for events in (SHORT, LONG):
        assert list_shifts(folder / str(events))[0].events >= events
        runs = [apart(_resume_a_copy, folder / str(events)) for _ in range(RUNS)]
        seconds[events], resuming[events] = map(median, zip(*runs, strict=True))
    stored = sum(path.stat().st_size for path in (folder / str(LONG)).rglob("*.sqlite*"))
    yield Result(
        f"Resuming a shift of {LONG:,} events",
        f"{seconds[LONG]:.2f} s, from {stored / 2**20:.0f} MiB of files",
        target=f"< {LONGEST_S} s",
        met=seconds[LONG] < LONGEST_S,
    )
    for job, peaks in (("recording", recording), ("resuming", resuming)):
        yield Result(
            f"Peak memory {job}, {SHORT:,} → {LONG:,} events",
            f"{peaks[SHORT]:.1f} → {peaks[LONG]:.1f} MiB",
            target=f"≤ {FLAT} ×",
            met=peaks[LONG] <= FLAT * peaks[SHORT],
        )


def _record(folder):
    """One shift, copied at each length as a power cut would leave it."""
    peaks = {}
    with traffic.on_shift(folder / "live", load_rig("desk")) as (shift, loop):
        for done, events in ((0, SHORT), (SHORT, LONG)):
            traffic.work(shift, loop, events - done)
            shutil.copytree(folder / "live", folder / str(events))
            peaks[events] = memory_mib(peak=True)
    return peaks


def _resume_a_copy(original):
    rig, data = load_rig("desk"), shutil.copytree(original, original.with_name("copy"))
    began = time.perf_counter()
    with traffic.on_shift(data, rig) as (shift, _):
        figures = time.perf_counter() - began, memory_mib(peak=True)
        assert shift.resumed
    shutil.rmtree(data)
    return figures
