"""`banco serve desk` beside MPF: the time to the first lamp, and the memory once it is lit."""

from __future__ import annotations

import time
from statistics import median

from benchmarks import peers
from benchmarks.processes import BANCO, memory_mib, ready
from benchmarks.table import Result

RUNS = 9
REST_S = 0.3
MEMORY_TO_MPF, TIME_TO_MPF = 1.1, 1.5


def start(folder):
    serve = [BANCO, "serve", "desk", "--data", folder / "data", "--lang", "en"]
    commands = serve, peers.pinball(folder, "serve")
    # The first start of each is left out: MPF fills its cache in it.
    _, *runs = ([_started(command) for command in commands] for _ in range(1 + RUNS))
    (our_s, our_mib), (their_s, their_mib) = (
        map(median, zip(*program, strict=True)) for program in zip(*runs, strict=True)
    )
    yield Result(
        "`banco serve desk`: memory",
        f"{our_mib:.1f} MiB",
        f"MPF {their_mib:.1f} MiB",
        f"≤ {MEMORY_TO_MPF} × MPF",
        our_mib <= MEMORY_TO_MPF * their_mib,
    )
    yield Result(
        "`banco serve desk`: time to the first lamp",
        f"{our_s:.2f} s",
        f"MPF {their_s:.2f} s",
        f"≤ {TIME_TO_MPF} × MPF",
        our_s <= TIME_TO_MPF * their_s,
    )


def _started(command):
    began = time.perf_counter()
    with ready(command) as process:
        seconds = time.perf_counter() - began
        time.sleep(REST_S)
        return seconds, memory_mib(process.pid)
