"""An operator who follows the regulation is never accused, whatever faults fall and when."""

from random import Random

import pytest

from panel.script.files import load_rig
from tests.support.careful import CarefulShift

SEEDS = range(30)


def disturb(shift, chance, others):
    faults = list(shift.engine.faults)
    for number in range(1, 25):
        step = chance.choice(
            [f"fault {chance.choice(faults)}", f"repair {chance.choice(faults)}"]
            + [chance.choice(others).format(n=number)] * 2
        )
        shift.instruct(step)
        shift.play(chance.randrange(14))


@pytest.mark.parametrize("pushes", ["implied", "manual"])
@pytest.mark.parametrize("track", ["double", "single"])
def test_at_the_deac(track, pushes):
    rig = load_rig("deac", {"track": track, "pushes": pushes})
    far_end = "b" if track == "single" else "a"
    others = [
        "train {n} offer",
        "train {n} offer freight",
        "train {n} offer loses=4",
        f"train {{n}} offer from={far_end}",
        *(f"do b.{call}" for call in ("present-m45", "present-m45a")),
        *(f"do b.{call}" for call in ("closing-time", "opening-time")),
        *(f"do a.{action}" for action in ("unstaff", "staff")),
    ]
    for seed in SEEDS:
        chance = Random(seed)
        shift = CarefulShift(rig, chance)
        disturb(shift, chance, others)
        shift.finish()
        for step in ("do a.staff", "do b.opening-time", "do b.present-m45a"):
            shift.instruct(step)
        shift.finish()
        if shift.trains() or shift.engine.values(shift.world)["deac.b.mc"] != "normal":
            shift.fail("a train never got through")


@pytest.mark.parametrize("near", ["normal", "reverse"])
@pytest.mark.parametrize("layout", ["single", "crossover", "hand"])
def test_at_the_points(layout, near):
    rig = load_rig("key-release", {"layout": layout, "near": near})
    for seed in SEEDS:
        chance = Random(seed)
        shift = CarefulShift(rig, chance)
        disturb(shift, chance, ["train {n} approach", "train {n} approach route=reverse"])
        shift.finish()
        if shift.trains() or shift.engine.values(shift.world)["key-release.key"] != "unit":
            shift.fail("a train never got through")
