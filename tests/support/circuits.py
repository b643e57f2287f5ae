"""Every layout that has circuits, and a seeded walk through its states."""

from functools import cache

import pytest

from logic.circuits.schematic import schematic_of
from logic.proofs.explorer import played
from logic.proofs.model import models_of
from tests.support.layouts import LAYOUTS, rig_of


def _wired_layouts():
    for name, text in LAYOUTS.items():
        installation, *others = rig_of(text).engine.installations.values()
        larger = name in ("acei-four-track", "acei-junction")  # the terminus stands for them
        if not (others or larger) and installation.schematic:
            yield pytest.param(installation, id=name)


WITH_CIRCUITS = pytest.mark.parametrize("installation", list(_wired_layouts()))


@cache
def failures_of(installation):
    branches = schematic_of(installation).branches
    return [(name, how) for name, branch in branches.items() for how in branch.part.failures]


def walk(installation, chance, steps):
    """Each (state, play, state after), among the moves that the proofs make."""
    model = chance.choice(models_of(installation, 1))
    state = model.start()
    for _ in range(steps):
        play = chance.choice(list(model.plays(state)))
        after, _ = played(installation, state, play)
        if after is not None and model.admits(after):
            yield state, play, after
            state = after
