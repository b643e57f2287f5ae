"""An operator who follows the regulation is never accused, whatever faults fall and when."""

from random import Random

import pytest

from tests.support.careful import CarefulShift

SEEDS = range(30)


def disturb(shift, chance, others):
    faults = list(shift.engine.faults)
    for number in range(1, 25):
        step = chance.choice(
            [f"fault {chance.choice(faults)}", f"repair {chance.choice(faults)}"]
            + [chance.choice(others).format(n=number)] * 2
        )
        shift.attempt(step)
        shift.carry_on(chance.randrange(14))


@pytest.mark.parametrize("pushes", ["implied", "manual"])
@pytest.mark.parametrize("track", ["double", "single"])
def test_at_the_deac(track, pushes):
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
        shift = CarefulShift("deac", chance, track=track, pushes=pushes)
        disturb(shift, chance, others)
        shift.finish()
        for step in ("do a.staff", "do b.opening-time", "do b.present-m45a"):
            shift.attempt(step)
        shift.finish()
        assert (shift.trains(), shift["b.mc"]) == ([], "normal"), "a train never got through"


@pytest.mark.parametrize("near", ["normal", "reverse"])
@pytest.mark.parametrize("layout", ["single", "crossover", "hand"])
def test_at_the_points(layout, near):
    for seed in SEEDS:
        chance = Random(seed)
        shift = CarefulShift("key-release", chance, layout=layout, near=near)
        disturb(shift, chance, ["train {n} approach", "train {n} approach route=reverse"])
        shift.finish()
        assert (shift.trains(), shift["key"]) == ([], "unit"), "a train never got through"
