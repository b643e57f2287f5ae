"""Staff who follow their cues are never accused, refused or endangered, and trains get through."""

from random import Random

from tests.support.careful import CarefulShift

OFFERS = ["from=west", "from=east"] * 2 + ["to=ii", "from=east to=ii"]


def careful_shift(seed):
    chance = Random(seed)
    shift = CarefulShift("acei", chance)
    faults = list(shift.engine.faults)
    faults += [fault for fault in faults if fault.endswith("calling-on")] * 2
    for number in range(1, 25):
        roll = chance.random()
        if roll < 0.1:
            origin = chance.choice(["from=west", "from=east"])
            shift.attempt(f"train {number} offer {origin}")
            shift.attempt(f"train {100 + number} offer {origin} overtakes")
        elif roll < 0.5:
            shift.attempt(f"train {number} offer {chance.choice(OFFERS)}")
        elif roll < 0.8:
            shift.attempt(f"fault {chance.choice(faults)}")
        elif roll < 0.95:
            standing = sorted(shift.state.faults) or faults
            shift.attempt(f"repair {chance.choice(standing)}")
        else:
            shift.attempt(f"do issue-m45 points={chance.choice('12')}")
        shift.carry_on(chance.choice([0, 0, 1, 3, 8, 20, 40]))
    shift.finish()
    state = shift.state
    desk = state.memory
    left = (desk.locked, desk.registered, desk.clamped, desk.spaced, desk.works, desk.incaricato)
    astray = shift.trains() or state.unsealed or any(left) or not state.at("command-key", "safe")
    assert not astray, "the station is not back at rest"
    return [outcome.step for outcome in shift.history if outcome.accepted]


def test_careful_staff():
    steps = [step.split() for seed in range(12) for step in careful_shift(seed)]
    # The shifts are worth something only if they are hard ones.
    done = {step[1].rpartition(".")[2] for step in steps if step[0] in ("do", "unseal")}
    assert done >= {"crossing", "late-crossing", "overtaking", "countersign", "begin-works"}
    assert done >= {"tl", "tz", "work-by-hand", "space", "hand-signal", "give-m40"}
