"""Staff who follow their cues are never accused, refused or endangered, and trains get through."""

from random import Random

import pytest

from panel.script.files import load_rig
from tests.support.careful import CarefulShift

CALLS = [
    "do p1.ask",
    "do p2.ask",
    "do home.order-release",
    "do starter.order-release",
    "do consent.order-release",
]


def careful_shift(rig, seed):
    chance = Random(seed)
    shift, faults = CarefulShift(rig, chance), list(rig.engine.faults)
    for number in range(1, 25):
        roll = chance.random()
        if roll < 0.25:
            origin = chance.choice(["to=i", "to=ii", "from=east"])
            shift.instruct(f"train {number} offer {origin}")
        elif roll < 0.6:
            shift.instruct(f"fault {chance.choice(faults)}")
        elif roll < 0.8:
            standing = sorted(shift.world.states["ace"].faults) or faults
            shift.instruct(f"repair {chance.choice(standing)}")
        else:
            shift.instruct(chance.choice(CALLS))
        shift.play(chance.choice([0, 1, 3, 8, 20]))
    shift.finish()
    state = shift.world.states["ace"]
    if shift.trains() or state.unsealed or state.memory.locked:
        shift.fail("the station is not back at rest")
    return shift.script


@pytest.mark.parametrize("visit", ["required", "waived"])
def test_careful_staff(visit):
    rig = load_rig("ace", options={"remote-visit": visit})
    steps = {step for seed in range(12) for step in careful_shift(rig, f"{visit} {seed}")}
    # The shifts are worth something only if they are hard ones.
    unsealed = {step.split()[1].rpartition(".")[2] for step in steps if step.startswith("unseal")}
    assert unsealed >= {"tt", "tc", "tb", "tf", "tl", "breaker"}
