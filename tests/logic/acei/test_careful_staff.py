"""Staff who follow their cues are never accused, refused or endangered, and trains get through."""

from random import Random

from panel.script.files import load_rig
from tests.support.careful import CarefulShift

OFFERS = ["from=west", "from=east"] * 2 + ["to=ii", "from=east to=ii"]


def careful_shift(rig, seed):
    chance = Random(seed)
    shift, faults = CarefulShift(rig, chance), list(rig.engine.faults)
    faults += [fault for fault in faults if fault.endswith("calling-on")] * 2
    for number in range(1, 25):
        roll = chance.random()
        if roll < 0.1:
            origin = chance.choice(["from=west", "from=east"])
            shift.instruct(f"train {number} offer {origin}")
            shift.instruct(f"train {100 + number} offer {origin} overtakes")
        elif roll < 0.5:
            shift.instruct(f"train {number} offer {chance.choice(OFFERS)}")
        elif roll < 0.8:
            shift.instruct(f"fault {chance.choice(faults)}")
        elif roll < 0.95:
            standing = sorted(shift.world.states["acei"].faults) or faults
            shift.instruct(f"repair {chance.choice(standing)}")
        else:
            shift.instruct(f"do issue-m45 points={chance.choice('12')}")
        shift.play(chance.choice([0, 0, 1, 3, 8, 20, 40]))
    shift.finish()
    state = shift.world.states["acei"]
    desk = state.memory
    left = (desk.locked, desk.registered, desk.clamped, desk.spaced, desk.works, desk.incaricato)
    if shift.trains() or state.unsealed or any(left) or not state.at("command-key", "safe"):
        shift.fail("the station is not back at rest")
    return shift.script


def test_careful_staff():
    rig = load_rig("acei")
    steps = [step.split() for seed in range(12) for step in careful_shift(rig, seed)]
    # The shifts are worth something only if they are hard ones.
    done = {step[1].rpartition(".")[2] for step in steps if step[0] in ("do", "unseal")}
    assert done >= {"crossing", "late-crossing", "overtaking", "countersign", "begin-works"}
    assert done >= {"tl", "tz", "work-by-hand", "space", "hand-signal", "give-m40"}
