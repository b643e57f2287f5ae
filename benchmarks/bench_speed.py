"""Headless testing: opening a Bench, and a long script beside the first release's time for it."""

from __future__ import annotations

import compileall
import subprocess
import sys
import time
from statistics import median

from banco import Bench
from benchmarks import traffic
from benchmarks.processes import PROJECT, apart
from benchmarks.table import Result
from panel.script.files import built_in_rigs

OPENINGS, MOST_MS = 21, 20
RELEASE, STEPS, RUNS, MOST_OF_RELEASE = "2fbb4b5", 10_000, 5, 0.5


def opening(folder):
    for what, edited, most_ms in (
        ("Opening a `Bench` after the first", False, MOST_MS),
        ("The same, with a rig file that is new each time", True, None),
    ):
        ms = {rig: apart(_opening_ms, folder, rig, edited) for rig in built_in_rigs()}
        slowest = max(ms, key=ms.get)
        yield Result(
            f"{what}: the slowest rig",
            f"{ms[slowest]:.1f} ms (`{slowest}`)",
            target=f"≤ {most_ms} ms" if most_ms else "",
            met=most_ms and ms[slowest] <= most_ms,
        )


def _opening_ms(folder, name, edited):
    """A Bench keeps its reading of a rig's text, so `edited` shows what a new text costs."""
    times, file = [], folder / "rig.toml"
    for number in range(1 + OPENINGS):
        file.write_text(f"{built_in_rigs()[name]}# {number}\n", encoding="utf-8")
        began = time.perf_counter()
        with Bench(file if edited else name):
            times.append(time.perf_counter() - began)
    return median(times[1:]) * 1000


def against_release(folder):
    (script := folder / "long.banco").write_text(traffic.script(STEPS))
    # Each tree is keyed by the module that starts it.
    trees = {"banco": PROJECT, "tui": checked_out(RELEASE, folder / "release")}
    # The first run of each is left out, since it fills the system's cache of files.
    _, *runs = ([script_seconds(*tree, script) for tree in trees.items()] for _ in range(1 + RUNS))
    ours, theirs = map(median, zip(*runs, strict=True))
    yield Result(
        f"`banco test` on {STEPS:,} steps, beside the first release",
        f"{ours:.2f} s ({ours / theirs:.2f} ×)",
        f"{RELEASE} {theirs:.2f} s",
        f"≤ {MOST_OF_RELEASE} × {RELEASE}",
        ours <= MOST_OF_RELEASE * theirs,
    )


def checked_out(commit, tree):
    tree.mkdir()
    archive = subprocess.check_output(["git", "archive", commit], cwd=PROJECT)
    subprocess.run(["tar", "-x"], input=archive, cwd=tree, check=True)
    compileall.compile_dir(tree, quiet=1)
    return tree


def script_seconds(module, tree, script):
    """`-m` looks in the working folder first, so each tree runs its own code."""
    command = [sys.executable, "-m", module, "test", script]
    began = time.perf_counter()
    subprocess.run(command, cwd=tree, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - began
