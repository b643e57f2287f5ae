"""What circuits cost: nothing while they are whole, and a few milliseconds a step with faults."""

from __future__ import annotations

import time
from random import Random
from statistics import median

from benchmarks import traffic
from benchmarks.bench_speed import checked_out, script_seconds
from benchmarks.processes import PROJECT, apart
from benchmarks.table import Result, percentile, spread
from logic.catalogue import installations
from logic.circuits.schematic import schematic_of
from logic.core.events import CIRCUITS, Damage, Maintain, renamed
from logic.proofs.model import models_of
from panel.script.files import load_rig
from panel.script.steps import Wait
from panel.session.virtual_panel import VirtualPanel

BEFORE, SCRIPT_STEPS, RUNS = "13f4085", 10_000, 5
JOBS, FAULTS, STEPS_IN_A_JOB, MOST_MS = 60, 2, 50, 5


def whole_circuits(folder):
    (script := folder / "long.banco").write_text(traffic.script(SCRIPT_STEPS))
    trees = PROJECT, checked_out(BEFORE, folder / "before")
    _, *runs = ([script_seconds("banco", tree, script) for tree in trees] for _ in range(1 + RUNS))
    ours, theirs = map(median, zip(*runs, strict=True))
    yield Result(
        f"`banco test` on {SCRIPT_STEPS:,} steps, with no circuit fault and no meter",
        f"{ours:.2f} s",
        f"{BEFORE} {theirs:.2f} s",
        f"≤ {BEFORE}",
        ours <= theirs,
    )


def faulty_circuits(_folder):
    for name in installations():
        if ms := apart(_step_times, name):
            yield Result(
                f"A step with failed parts and the meter, p99: `{name}`",
                spread(ms, 2),
                target=f"≤ {MOST_MS} ms",
                met=percentile(ms, 99) <= MOST_MS,
            )


def _step_times(name):
    rig, chance, ms = load_rig(name), Random(18), []
    installation = rig.engine.installations[name]
    for _ in range(JOBS if installation.schematic else 0):
        virtual = VirtualPanel(rig)
        for step in _job(installation, virtual.loop.panel, chance):
            named = Wait(step) if isinstance(step, int) else renamed(step, f"{name}.{step.name}")
            began = time.perf_counter()
            virtual.perform(named)
            ms.append((time.perf_counter() - began) * 1000)
        virtual.close()
    return ms


def _job(installation, panel, chance):
    """Parts fail, the desk is worked and measured by turns, and the parts are replaced."""
    schematic, model = schematic_of(installation), chance.choice(models_of(installation, 0))
    parts = [branch for branch in schematic.branches.values() if branch.part.failures]
    failed = chance.sample(parts, FAULTS)
    yield from (Damage(CIRCUITS, each.name, chance.choice(each.part.failures)) for each in failed)
    for _ in range(STEPS_IN_A_JOB // 2):
        yield from chance.choice(list(model.plays(panel.world.states[installation.name]))).steps
        part, quantity = chance.choice(parts), chance.choice(["volts", "ohms", "amps"])
        probes = [f"{schematic.circuit_of[part.name].name}.{n}" for n in (part.start, part.end)]
        yield Maintain(CIRCUITS, quantity, *([part.name] if quantity == "amps" else probes))
    for each in failed:
        yield Maintain(CIRCUITS, "test")
        yield Maintain(CIRCUITS, "replace", each.unit)
