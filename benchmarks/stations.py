"""A station from a file: deriving its routes, a step at its desk, and its proof."""

from __future__ import annotations

import subprocess
import sys
import time
from random import Random

from benchmarks.processes import PROJECT, apart
from benchmarks.table import Result, percentile, spread
from panel.script.files import load_rig
from panel.script.parser import Parser
from panel.script.writer import as_step
from panel.session.virtual_panel import VirtualPanel
from tests.support.stations import TREVIE, as_toml, large_station

POINTS, STEPS, MOST_MS = 50, 3000, 2


def stations(folder):
    (large := folder / "large.toml").write_text(as_toml(large_station(POINTS)))
    (example := folder / "trevie.toml").write_text(TREVIE)
    seconds = _command("routes", large, "--json")
    yield Result(
        f"`banco routes` on {POINTS} points, from start to exit",
        f"{seconds:.2f} s",
        target="< 1 s",
        met=seconds < 1,
    )
    ms = apart(_step_times, str(large))
    yield Result(
        f"A step at an ACEI of {POINTS} points, p99",
        spread(ms, 2),
        target=f"≤ {MOST_MS} ms",
        met=percentile(ms, 99) <= MOST_MS,
    )
    seconds = _command("verify", "acei", f"station={example}")
    yield Result(
        "`banco verify` on the manual's station of three tracks",
        f"{seconds:.1f} s",
        target="< 60 s",
        met=seconds < 60,
    )


def _command(*words):
    began = time.perf_counter()
    command = [sys.executable, "-m", "banco", *map(str, words)]
    subprocess.run(command, cwd=PROJECT, check=True, capture_output=True)
    return time.perf_counter() - began


def _step_times(station, clock=time.perf_counter):
    rig = load_rig("acei", {"station": station})
    virtual, parser, ms = VirtualPanel(rig), Parser(rig), []
    for line in _shift(rig.engine, virtual.loop.panel):
        step, began = parser.parse_line(line), clock()
        virtual.perform(step)
        ms.append((clock() - began) * 1000)
    virtual.close()
    return ms


def _shift(engine, panel):
    """Trains come and faults fall, and every post does what its hint says."""
    chance, faults = Random(20), list(engine.faults)
    lines = engine.installations["acei"].desk.lines
    for number in range(STEPS):
        cues = [cue for post in engine.posts if (cue := engine.cue(panel.world, post))]
        standing = sorted(panel.world.states["acei"].faults)
        if number % 40 == 0:
            yield f"train {number + 1} offer from={chance.choice(lines)}"
        elif number % 50 == 1:
            yield f"repair acei.{standing[0]}" if standing else f"fault {chance.choice(faults)}"
        else:
            yield as_step(engine, chance.choice(cues).event) if cues else "wait 1s"
