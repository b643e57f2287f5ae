"""The proof of any station holds, and fails when the interlocking is weakened."""

import pytest

from logic.proofs.explorer import explore
from logic.proofs.model import models_of
from panel.script.files import load_rig
from tests.logic.proofs.weakening import without

SIDINGS = """
tracks = ["west", "road", "I", "II", "spur"]
points = ["1", "2"]
lines = ["west"]
joins = [
  ["west.b", "road.a"], ["road.b", "1.toe"], ["1.normal", "I.a"], ["1.reverse", "2.normal"],
  ["2.toe", "II.a"], ["2.reverse", "spur.b"],
]
signals = { A = "west.b", 1s = "I.a" }
flank = { A-I = ["2.reverse"] }
level_crossings = { 1 = { on = "road" } }
"""


def failures(tmp_path):
    (tmp_path / "sidings.toml").write_text(SIDINGS)
    acei = load_rig(str(tmp_path / "sidings.toml")).engine.installations["acei"]
    proofs = map(explore, models_of(acei))
    return [proof.counter_example.property for proof in proofs if proof.counter_example]


def test_the_sound_interlocking_is_proved(tmp_path):
    assert failures(tmp_path) == []


@pytest.mark.parametrize(
    ("interlock", "condition", "broken"),
    [
        ("1s-west.registers", "west-conflicts", "no-conflict"),
        ("a-ii.release", "cdb-1-free", "points-held"),
        ("a-ii.clears", "cdb-ii-free", "true-signal"),
        ("a-ii.clears", "p2-normal", "true-signal"),
        ("a-i.clears", "p2-reverse", "true-signal"),
        ("a-i.clears", "pl1-closed", "road-closed"),
    ],
)
def test_a_missing_condition_is_found(tmp_path, interlock, condition, broken):
    with without(interlock, condition):
        assert failures(tmp_path) == [broken]
