"""`banco verify`: every property can fail, and its counter-example plays."""

import json

import pytest

from tests.logic.proofs.weakening import without


def verify(cli, arguments):
    status, out, _ = cli("verify", *arguments.split(), "--json")
    (proof,) = json.loads(out)["proofs"]
    assert status == (1 if proof["counter_example"] else 0)
    return proof


def failed(proof):
    return [each["name"] for each in proof["properties"] if each["status"] == "failed"]


def test_a_sound_rig_is_proved(cli):
    proof = verify(cli, "key-release --faults 0")
    assert proof["states"] > 100
    assert {each["status"] for each in proof["properties"]} == {"proved"}


def test_each_slice_is_reported_with_its_bounds(cli):
    status, out, _ = cli("verify", "ace", "--slice", "west", "--faults", "0", "--lang", "it")
    assert status == 0
    assert out.startswith("ace, west: Guasti insieme: 0. Leve 1 e 4")


def test_an_unknown_slice_is_answered_with_those_that_there_are(cli):
    status, _, errors = cli("verify", "acei", "--slice", "loop")
    assert status == 2
    assert "routes, west, east" in errors


@pytest.mark.parametrize(
    ("arguments", "interlock", "condition", "broken"),
    [
        ("deac", "a.starter.clear", "consent-unused", "one-train"),
        ("deac", "b.mc.normal", "released", "one-train"),
        ("deac", "b.release", "deac", "one-train"),
        ("deac", "a.starter.clear", "consent", "one-way"),
        ("deac pushes=manual", "b.release", "deac", "one-train"),
        ("deac track=single --slice b-to-a", "a.release", "deac", "one-train"),
        ("key-release", "motor", "key-in-unit", "crank-or-motor"),
        ("key-release", "blue", "key-in-unit", "one-key"),
        ("key-release", "blue", "set-for-route", "true-blue"),
        ("key-release", "key.take", "freed", "key-on-authority"),
        ("key-release layout=crossover", "machine.change", "key-withdrawn", "one-key"),
        ("pbi", "letter-a", "b-free", "one-train"),
        ("pbi points=yes", "signal", "points", "true-signal"),
        ("pbi", "letter-a", "at-danger", "true-letter"),
        ("ace --slice west", "p1.leaves", "lever-4", "points-held"),
        ("ace --slice west", "4-I.clears", "cdb-10-free", "true-signal"),
        ("ace --slice crossing", "crossing.opens", "lever-5", "road-closed"),
        ("ace --slice points-2", "5-II.clears", "p2-breaker", "true-signal"),
        ("acei --slice routes", "west-i.registers", "east-conflicts", "true-signal"),
        ("acei --slice routes", "command-key.comes-out", "loop-idle", "one-key"),
        ("acei --slice points-1", "west-ii.throws", "unclamped", "hands-or-motor"),
    ],
)
def test_a_missing_condition_gives_a_counter_example_that_plays(
    cli, tmp_path, arguments, interlock, condition, broken
):
    script = tmp_path / "counter-example.banco"
    with without(interlock, condition):
        proof = verify(cli, arguments)
        assert failed(proof) == [broken]
        script.write_text(proof["counter_example"])
        assert cli("test", script)[0] == 0
    assert cli("test", script)[0] == 1  # the sound equipment does not go along with it


COUNTER = "logic.apparatus.axle_counter.AxleCounter"


@pytest.mark.parametrize(
    ("arguments", "patched", "wrong", "broken"),
    [
        ("deac", f"{COUNTER}.counted_out", lambda self, _: type(self)(), "true-proof"),
        ("pbi --faults 1", f"{COUNTER}.zeroed", lambda self: self, "back-to-rest"),
        (
            "ace --slice points-1",
            "logic.apparatus.points.PointMachine.stopped",
            lambda self: self,
            "crank-or-motor",
        ),
        (
            "acei --slice routes",
            "logic.station.traffic.Traffic.signal_ahead",
            lambda *_: None,
            "one-train",
        ),
    ],
)
def test_wrong_apparatus_is_caught(cli, monkeypatch, tmp_path, arguments, patched, wrong, broken):
    monkeypatch.setattr(patched, wrong)
    proof = verify(cli, arguments)
    assert failed(proof) == [broken]
    script = tmp_path / "counter-example.banco"
    script.write_text(proof["counter_example"])
    assert cli("test", script)[0] == 0
