"""Staff who follow their cues are never accused, refused or endangered, and trains get through."""

from random import Random

import pytest

from tests.support.careful import CarefulShift

CALLS = [
    "do p1.ask",
    "do p2.ask",
    "do home.order-release",
    "do starter.order-release",
    "do consent.order-release",
]


def careful_shift(visit, seed):
    chance = Random(seed)
    shift = CarefulShift("ace", chance, remote_visit=visit)
    faults = list(shift.engine.faults)
    for number in range(1, 25):
        roll = chance.random()
        if roll < 0.25:
            origin = chance.choice(["to=i", "to=ii", "from=east"])
            shift.attempt(f"train {number} offer {origin}")
        elif roll < 0.6:
            shift.attempt(f"fault {chance.choice(faults)}")
        elif roll < 0.8:
            standing = sorted(shift.state.faults) or faults
            shift.attempt(f"repair {chance.choice(standing)}")
        else:
            shift.attempt(chance.choice(CALLS))
        shift.carry_on(chance.choice([0, 1, 3, 8, 20]))
    shift.finish()
    state = shift.state
    astray = shift.trains() or state.unsealed or state.memory.locked
    assert not astray, "the station is not back at rest"
    return [outcome.step for outcome in shift.history if outcome.accepted]


@pytest.mark.parametrize("visit", ["required", "waived"])
def test_careful_staff(visit):
    steps = {step for seed in range(12) for step in careful_shift(visit, f"{visit} {seed}")}
    # The shifts are worth something only if they are hard ones.
    unsealed = {step.split()[1].rpartition(".")[2] for step in steps if step.startswith("unseal")}
    assert unsealed >= {"tt", "tc", "tb", "tf", "tl", "breaker"}
