import json

import pytest

from logic.interlock import Interlock


def remove(monkeypatch, interlock, condition):
    """Build every interlock of this name without that condition."""
    build = Interlock.__init__

    def without(self, name, title, *conditions):
        build(
            self, name, title, *(c for c in conditions if (name, c.name) != (interlock, condition))
        )

    monkeypatch.setattr(Interlock, "__init__", without)


def test_a_sound_rig_is_proved(cli):
    status, out, _ = cli("verify", "key-release", "--faults", "0", "--json")
    (proof,) = json.loads(out)["installations"]
    assert status == 0
    assert proof["states"] > 100
    assert {each["status"] for each in proof["properties"]} == {"proved"}


@pytest.mark.parametrize(
    ("rig", "interlock", "condition", "broken"),
    [
        ("deac", "a.starter.clear", "consent-unused", "one-train"),
        ("deac", "b.mc.normal", "released", "one-train"),
        ("deac", "b.release", "deac", "one-train"),
        ("deac", "a.starter.clear", "consent", "one-way"),
        ("key-release", "motor", "key-in-unit", "crank-or-motor"),
        ("key-release", "blue", "key-in-unit", "one-key"),
        ("key-release", "blue", "set-for-route", "true-blue"),
        ("key-release", "key.take", "freed", "key-on-authority"),
    ],
)
def test_a_missing_condition_gives_a_counter_example_that_plays(
    cli, monkeypatch, tmp_path, rig, interlock, condition, broken
):
    with monkeypatch.context() as weakened:
        remove(weakened, interlock, condition)
        status, out, _ = cli("verify", rig, "--faults", "0", "--json")
        (proof,) = json.loads(out)["installations"]
        assert status == 1
        assert [each["name"] for each in proof["properties"] if each["status"] == "failed"] == [
            broken
        ]
        script = tmp_path / "counter-example.banco"
        script.write_text(proof["counter_example"])
        assert cli("test", script)[0] == 0
    assert cli("test", script)[0] == 1  # the sound equipment does not go along with it


@pytest.mark.parametrize(
    ("rig", "patched", "wrong", "broken"),
    [
        (
            "deac",
            "logic.apparatus.axle_counter.AxleCounter.counted_out",
            lambda self, _: type(self)(),
            "true-proof",
        ),
        (
            "deac",
            "logic.apparatus.axle_counter.AxleCounter.zeroed",
            lambda self: self,
            "back-to-rest",
        ),
    ],
)
def test_a_wrong_counter_is_caught(cli, monkeypatch, rig, patched, wrong, broken):
    monkeypatch.setattr(patched, wrong)
    (proof,) = json.loads(cli("verify", rig, "--faults", "1", "--json")[1])["installations"]
    assert f"{rig}.{broken}" in proof["counter_example"]
