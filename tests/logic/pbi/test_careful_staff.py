"""With every post following its cues, nothing that an instructor does gets anyone accused."""

from itertools import product
from random import Random

import pytest

from tests.support.careful import CarefulShift

STAFF = ("dm", "attendant")
LAYOUTS = [
    {"points": points, "crossings": crossings, "a-staff": a, "b-staff": b}
    for points, crossings, a, b in product(("no", "yes"), ("0", "2"), STAFF, STAFF)
] + [{"rockfall": "yes", "authorised": "yes"}]
SHIFTS = 4


def play_shift(layout, seed):
    chance = Random(seed)
    shift = CarefulShift("pbi", chance, **layout)
    faults = list(shift.engine.faults)
    calls = [name for name, action in shift.engine.actions.items() if name.startswith("pbi.plan-")]
    for number in range(1, 13):
        for step in chance.choices(
            [
                f"train {number} offer axles={chance.choice([8, 24])}",
                f"fault {chance.choice(faults)}",
                f"repair {chance.choice(faults)}",
                f"do {chance.choice(calls)}",
                "do works-done",
            ],
            weights=[6, 5, 5, 1, 2],
            k=3,
        ):
            shift.attempt(step)
            shift.carry_on(chance.choice([0, 1, 3, 8, 15]))
    shift.finish()
    return shift


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: "-".join(layout.values()))
def test_nobody_is_accused_and_every_train_gets_through(layout):
    for number in range(SHIFTS):
        shift = play_shift(layout, f"{layout} {number}")
        assert not shift.trains(), "a train never got through"
