"""The ACEI at stations other than its own. Staff who follow their cues get every train through."""

from random import Random

import pytest

from tests.support.careful import CarefulShift
from tests.support.stations import TREVIE, as_toml, tangle


def careful_shift(station, seed, rounds=12):
    chance = Random(seed)
    shift = CarefulShift("acei", chance, station=station)
    faults, desk = list(shift.engine.faults), shift.installation.desk
    offer = shift.installation.train_moves["offer"]
    for number in range(1, rounds):
        roll = chance.random()
        if roll < 0.5:
            chosen = (o for o in offer.options if o.name == "from" or chance.random() < 0.5)
            words = " ".join(f"{option.name}={chance.choice(option.choices)}" for option in chosen)
            shift.attempt(f"train {number} offer {words}")
        elif roll < 0.85:
            shift.attempt(f"fault {chance.choice(faults)}")
        elif roll < 0.95 or not desk.points:
            shift.attempt(f"repair {chance.choice(sorted(shift.state.faults) or faults)}")
        else:
            shift.attempt(f"do issue-m45 points={chance.choice(desk.plan.points).number}")
        shift.carry_on(chance.choice([0, 1, 3, 8, 20, 40]))
    shift.finish()
    relays = shift.state.memory
    left = (relays.locked, relays.registered, relays.clamped, relays.works, relays.lowered)
    assert not any([shift.trains(), shift.state.unsealed, *left]), f"not at rest, seed {seed}"
    return [outcome.step for outcome in shift.history if outcome.accepted]


@pytest.fixture
def trevie(tmp_path):
    (tmp_path / "trevie.toml").write_text(TREVIE)
    return str(tmp_path / "trevie.toml")


@pytest.mark.parametrize("station", ["trevie", "four-track", "terminus", "junction"])
def test_careful_staff_are_never_accused_at_any_station(station, trevie):
    named = trevie if station == "trevie" else station
    steps = [step for seed in range(4) for step in careful_shift(named, seed)]
    assert sum("advance" in step for step in steps) > 40
    assert any("check-route" in step for step in steps), "no signal ever stayed at danger"


@pytest.mark.parametrize("seed", range(12))
def test_a_train_drives_itself_through_any_tangle_of_track(seed, tmp_path):
    (file := tmp_path / "tangle.toml").write_text(as_toml(tangle(seed)))
    shift = CarefulShift("acei", Random(seed), station=str(file))
    assert shift.attempt("train 1 offer").accepted
    shift.finish()
    assert not shift.trains()


@pytest.mark.parametrize(("layout", "seed"), [(7, 0), (7, 1), (9, 0), (14, 1)])
def test_trains_on_single_track_are_never_left_facing_each_other(layout, seed, tmp_path):
    (file := tmp_path / "tangle.toml").write_text(as_toml(tangle(layout, size=4)))
    assert any("advance" in step for step in careful_shift(str(file), seed))
