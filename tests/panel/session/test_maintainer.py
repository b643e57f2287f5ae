"""The maintainer's steps: who may take them, what is told, and what the shift keeps."""

import pytest

from banco import Bench, InputError
from panel.record import writer
from panel.runtime.log import Kind
from panel.script.files import load_rig
from panel.script.parser import Parser
from panel.script.reply import Status
from panel.script.writer import as_step
from panel.session.virtual_panel import VirtualPanel
from tests.panel.record.shifts import after_a_power_cut, running

JOBS = [
    "measure volts counter.1 0",
    "measure amps counter.fuse",
    "pull counter.fuse",
    "measure ohms counter.board",
    "refit counter.fuse",
    "disconnect counter.link",
    "reconnect counter.link",
    "bridge counter.zero-1",
    "unbridge counter.zero-1",
    "replace counter.board",
    "test deac",
]


def replies(seat, *steps, rig="deac"):
    panel = VirtualPanel(load_rig(rig), seat=seat)
    return [panel.send(step).result().status for step in steps]


@pytest.mark.parametrize("seat", ["maintainer", "instructor"])
def test_the_maintainer_and_the_instructor_work_at_the_circuits(seat):
    assert set(replies(seat, *JOBS, "do present-m45")) == {Status.DONE}


@pytest.mark.parametrize("seat", ["deac.b", "viewer", "observer"])
def test_nobody_else_does(seat):
    assert set(replies(seat, *JOBS)) == {Status.REFUSED}


def test_the_maintainer_breaks_nothing_and_signs_nothing():
    steps = "fault counter.fuse blown", "repair counter.fuse", "do sign-m45", "set a.mr request"
    assert set(replies("maintainer", *steps)) == {Status.REFUSED}


def test_the_maintainer_has_the_forms_and_the_device_at_a_pbi():
    steps = "do issue-m45-block", "set crossings-device applied", "do countersign-m45"
    assert replies("maintainer", *steps, rig="pbi") == [Status.DONE, Status.DONE, Status.REFUSED]


def test_only_the_instructor_is_told_of_a_failed_part():
    panel = VirtualPanel(load_rig("key-release"))
    for step in ("fault unit.lock open", "set consent on", "set cover open"):
        panel.send(step)
    refusal = panel.send("set key hand").result().text.en
    assert refusal.endswith("It needs: current in its circuit.")
    assert any(line.kind is Kind.FAULT for line in panel.snapshot().log)
    assert "unit.lock" not in repr(panel.session.snapshot("maintainer"))


@pytest.mark.parametrize("rig", ["deac", "desk"])
def test_each_step_is_written_as_it_is_read(rig):
    rig = load_rig(rig)
    for line in (*JOBS, "fault counter.link resistive", "repair counter.link"):
        event = Parser(rig).parse_line(line)
        assert Parser(rig).parse_line(as_step(rig.engine, event)) == event


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("measure watts unit.fuse", "choose from: volts, ohms, amps"),
        ("measure volts unit.1 99", "unknown terminal"),
        ("measure volts unit.1 consent.1", "different circuits"),
        ("measure amps unit.1 unit.2", "write: measure"),
        ("pull unit.link", "cannot be done to unit.link"),
        ("bridge unit.lock", "cannot be done to unit.lock"),
        ("replace fuse", "ambiguous part"),
        ("fault unit.fuse welded", "choose from: blown"),
        ("test deac", "installation"),
        ("expect reading 5 1", "the lowest and the highest"),
        ("expect reading nan inf", "the lowest and the highest"),
    ],
)
def test_a_step_that_makes_no_sense_says_why(step, cause):
    with pytest.raises(InputError, match=cause):
        Parser(load_rig("key-release")).parse_line(step)


def test_a_bench_has_the_reading():
    with Bench("key-release") as rig:
        rig.fault("unit.link", "open")
        assert rig.measure("volts", "unit.2", 0).reading == 48
        assert not rig.measure("ohms", "unit.link")
        assert not rig.test()
        assert rig.replace("unit.link").reading is None
        assert rig.test()


def test_a_wired_button_takes_the_maintainers_steps(tmp_path):
    button = '[buttons.fuse]\npin = 17\nseat = "maintainer"\nclosed = ["pull signal.fuse"]\n'
    (file := tmp_path / "rig.toml").write_text(f"[key-release]\n{button}")
    with Bench(file) as rig:
        rig.play("expect blue on\npress fuse\nexpect blue off")


@pytest.mark.parametrize("checkpoint_every", [2, 10**6])
def test_a_shift_resumes_with_its_failures_links_and_bridges(
    tmp_path, monkeypatch, checkpoint_every
):
    monkeypatch.setattr(writer, "CHECKPOINT_EVERY", checkpoint_every)
    steps = "fault b.lamps.a3 burnt", "bridge counter.zero-1", "pull b.blue.fuse", *JOBS[:2], "test"
    with running(tmp_path / "before", "deac") as before:
        for step in steps:
            before.durably(step)
        after_a_power_cut(before, tmp_path / "before", tmp_path / "after")
    with running(tmp_path / "after", "deac") as after:
        assert after.shift.world == before.loop.panel.world
        after.play("expect b.blue off\ntrain 9 shunt\nexpect a.blue on")
