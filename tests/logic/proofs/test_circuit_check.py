"""`banco verify` notices a circuit that is wrong, or that is dangerous when it is cut."""

import json
from dataclasses import replace

import pytest

from logic.circuits import parts
from logic.deac import circuits as deac
from logic.key_release import circuits as key_release


def verify(cli, rig):
    status, out, _ = cli("verify", *rig.split(), "--faults", "0", "--json")
    report = json.loads(out)
    assert report["ok"] == (status == 0)
    return report


def failed(report):
    return [p["name"] for p in report["proofs"][0]["properties"] if p["status"] == "failed"]


def test_each_failure_is_reported_as_safe_or_not(cli):
    report = verify(cli, "pbi points=yes")
    found = {(f["part"], f["failure"]): f for f in report["circuits"][0]["failures"]}
    assert report["ok"]
    assert found["signal.green", "burnt"]["safe"]
    assert "signal.green" in found["control.bl-1", "welded"]["endangers"]
    assert "signal.green" in found["signal.red-core", "crossed"]["endangers"]
    assert not found["letter.flasher-1", "welded"]["safe"]  # a steady A vouches for the points


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("KEY_HOME", parts.LINK),  # the solenoid no longer needs the key
        ("BATTERY", replace(parts.BATTERY, volts=24)),
    ],
)
def test_a_circuit_that_disagrees_fails_the_proof(cli, monkeypatch, name, wrong):
    monkeypatch.setattr(key_release, name, replace(wrong, name="wrong"))
    assert failed(verify(cli, "key-release layout=hand")) == ["circuits-agree"]


def test_a_stick_relay_that_can_never_pick_fails_the_proof(cli, monkeypatch):
    def key(control, title, *positions):
        return parts.key(
            control, title, *(() if positions == ("turned",) and "tla" in control else positions)
        )

    monkeypatch.setattr(deac, "key", key)
    assert failed(verify(cli, "deac")) == ["circuits-agree"]


def test_an_open_circuit_that_frees_the_key_fails_the_proof(cli, monkeypatch):
    """The consent is taken from a back contact, of a relay that is up while there is none."""
    declare = key_release.declare

    def front(coil):
        return parts.back("inverse.up") if coil == "consent.cs" else parts.front(coil)

    def with_inverse(layout):
        title = parts.FUSE.title
        withheld = parts.Coil("up", title, meant=lambda s: s.at("consent", "off"))
        off = parts.key("consent", title, "off")
        yield key_release.Circuit("inverse", title, parts.BATTERY, off, withheld)
        yield from declare(layout)

    monkeypatch.setattr(key_release, "front", front)
    monkeypatch.setattr(key_release, "declare", with_inverse)
    report = verify(cli, "key-release layout=hand")
    assert not failed(report)
    assert not report["ok"]
    unsafe = {(f["part"], f["failure"]) for f in report["circuits"][0]["failures"] if not f["safe"]}
    assert ("inverse.up", "open") in unsafe
