"""A disk that fails, fills, stalls or loses power: the lamps work on, and no promise is broken."""

import shutil
from concurrent.futures import Future
from itertools import count

import pytest

from panel.record import write_queue
from panel.record.facts import Gap
from panel.record.stored import read_shift
from panel.script.files import load_rig
from panel.script.reply import Status
from tests.panel.record.disk import faulty_disk
from tests.panel.record.shifts import PATIENCE_S, after_a_power_cut, notes, record, running, until

RIG = load_rig("deac")
SHORT_SHIFT = ["do note 1", "set a.mr request", "do note 2", "set b.mc consent", "do note 3"]


@pytest.fixture
def disk(monkeypatch):
    monkeypatch.setattr(write_queue, "RETRY_S", 0.005)
    with faulty_disk() as disk:
        yield disk


def kept(data):
    """The steps of the short shift that a restart finds."""
    with running(data, RIG) as panel:
        assert not panel.shift.warning
        values = panel.values
    moved = [f"set {name} {values[f'deac.{name}']}" for name in ("a.mr", "b.mc")]
    return {*moved, *(f"do note {text}" for text in notes(data))}


@pytest.mark.parametrize("for_good", [False, True], ids=["once", "for good"])
@pytest.mark.parametrize("resumed", [False, True], ids=["new", "resumed"])
def test_the_nth_write_or_sync_fails(tmp_path, disk, for_good, resumed):
    failures = 0
    for n in count(1):
        data = tmp_path / str(n)
        if resumed:
            record(data, "do note 0", RIG)
        disk.calls = 0
        disk.fails = lambda call, n=n: call >= n if for_good else call == n
        with running(data, RIG) as panel:
            replies = {step: panel.durably(step).status for step in SHORT_SHIFT}
            assert panel.values["deac.b.a2"] == "green", n
            if for_good and Status.FAILED in replies.values():
                assert "not being saved" in panel.snapshot().troubles[0].en
            if not for_good:
                until(lambda panel=panel: not panel.shift.trouble, "the disk to be tried again")
        reached, disk.fails = disk.calls >= n, lambda call: False
        found = kept(data)
        assert found >= {step for step, status in replies.items() if status is Status.DONE}, n
        assert not resumed or "do note 0" in found
        if not for_good:
            assert notes(data)[resumed:] == ["1", "2", "3"], n
        failures += Status.FAILED in replies.values()
        if not reached:
            break
    assert failures >= 2 * len(SHORT_SHIFT)  # each step has a write and a sync


def test_what_is_acknowledged_has_been_synced(tmp_path, disk):
    with running(tmp_path / "live", RIG) as panel:
        images = []
        for step in SHORT_SHIFT:
            assert panel.durably(step).status is Status.DONE
            images.append({"0001.sqlite": disk.synced["new.draft"]} | disk.synced)
    for done, image in enumerate(images, start=1):
        shifts = tmp_path / str(done) / "shifts"
        shifts.mkdir(parents=True)
        for name in ("0001.sqlite", "0001.sqlite-wal"):
            (shifts / name).write_bytes(image[name])
        assert kept(shifts.parent) >= set(SHORT_SHIFT[:done])


def test_a_log_cut_short_gives_the_shift_up_to_some_step(tmp_path, disk):
    log, sizes = tmp_path / "live/shifts/0001.sqlite-wal", []
    with running(tmp_path / "live", RIG) as panel:
        panel.durably("wait 0s")
        merged = log.stat().st_size
        while log.stat().st_size == merged:  # the opening's part of the log is used again first
            panel.durably("do set-clock 10:00")
        for number in range(6):
            panel.durably(f"do note {number}")
            sizes.append(log.stat().st_size)
        whole = after_a_power_cut(panel, tmp_path / "live", tmp_path / "whole")
    for size in sorted({*range(0, sizes[-1], 1777), 31, 32, *sizes, *(s - 1 for s in sizes)}):
        data = shutil.copytree(whole, tmp_path / str(size))
        with (data / "shifts/0001.sqlite-wal").open("r+b") as file:
            file.truncate(size)
        with running(data, RIG) as panel:
            assert (panel.shift.name, panel.shift.warning) == ("0001", None)
        assert notes(data) == [str(n) for n, end in enumerate(sizes) if end <= size]


def test_a_file_cut_short_is_set_aside_as_it_is(tmp_path, disk):
    record(tmp_path / "whole")
    whole = (tmp_path / "whole/shifts/0001.sqlite").read_bytes()
    for size in {1, 100, len(whole) - 1, *range(0, len(whole), 2048)}:
        shifts = tmp_path / str(size) / "shifts"
        shifts.mkdir(parents=True)
        (shifts / "0001.sqlite").write_bytes(whole[:size])
        with running(shifts.parent) as panel:
            assert "0001.sqlite.damaged" in panel.snapshot().troubles[0].en
            assert panel.shift.name == "0002"
            assert panel.durably("do note on").status is Status.DONE
        assert (shifts / "0001.sqlite.damaged").read_bytes() == whole[:size]


@pytest.mark.parametrize("size", [0, 50, 4096, 6000])
def test_a_file_cut_short_keeps_its_log(tmp_path, size):
    record(tmp_path / "live")
    with running(tmp_path / "live") as panel:
        shifts = after_a_power_cut(panel, tmp_path / "live", tmp_path / "cut") / "shifts"
    with (shifts / "0001.sqlite").open("r+b") as file:
        file.truncate(size)
    before = [(shifts / f"0001.sqlite{end}").read_bytes() for end in ("", "-wal")]
    record(shifts.parent, "do note on")
    assert [(shifts / f"0001.sqlite.damaged{end}").read_bytes() for end in ("", "-wal")] == before


def test_an_idle_rig_writes_nothing(tmp_path, disk):
    with running(tmp_path, automatic=["deac.a", "deac.b"]) as panel:
        panel.durably("expect b.blue on")
        calls = disk.calls
        assert panel.durably("wait 24h").status is Status.DONE
        assert disk.calls == calls > 0


def test_a_stalled_disk_holds_up_no_lamp_and_no_reply_for_ever(tmp_path, disk, monkeypatch):
    with running(tmp_path, RIG) as panel:
        panel.durably("do note before")
        disk.answering.clear()
        answer = Future()
        panel.shift.acknowledge(panel.send("set a.mr request").result(), answer.set_result)
        assert panel.values["deac.a.a1"] == "red"
        assert not answer.done()
        with monkeypatch.context() as impatient:
            impatient.setattr(write_queue, "STALL_S", 0.01)
            assert answer.result(PATIENCE_S).status is Status.FAILED
        assert "does not answer" in panel.snapshot().troubles[0].en
        disk.answering.set()
        until(lambda: not panel.snapshot().troubles, "the warning to go")
    assert "set a.mr request" in kept(tmp_path)


def test_a_long_outage_leaves_a_gap_and_the_shift_goes_on(tmp_path, disk, monkeypatch, cli):
    monkeypatch.setattr(write_queue, "BACKLOG", 20)
    with running(tmp_path, RIG) as panel:
        panel.durably("do note before")
        disk.fails = lambda call: True
        assert panel.durably("do note 0").status is Status.FAILED
        panel.play("\n".join(f"do note {n}" for n in range(1, 500)))
        panel.play("set a.mr request")
        assert panel.durably("set b.mc blocked").status is Status.REFUSED
        disk.fails = lambda call: False
        until(lambda: panel.durably("wait 0s").status is Status.DONE, "the disk to come back")
        panel.durably("do note after")
        cut = after_a_power_cut(panel, tmp_path / "shifts", tmp_path / "cut/shifts").parent
    assert notes(cut) == ["before", *map(str, range(11)), "after"]
    with read_shift(cut) as shift:
        assert [gap.lost for gap in shift.only(Gap)] == [2 * 489 + 2]
    assert "set a.mr request" in kept(cut)
    assert "may be missing" in cli("register", "--data", cut)[1]
    assert "has a gap" in cli("replay", "--data", cut, "--script", cut / "s.banco")[2]
    assert cli("test", cut / "s.banco")[0] == 0


def test_a_folder_that_cannot_be_reached_is_a_warning_until_it_can(tmp_path, disk):
    record(tmp_path / "stick", "do note earlier", RIG)
    (tmp_path / "file").touch()
    (data := tmp_path / "data").symlink_to("file")
    with running(data, RIG) as panel:
        assert panel.durably("do note meanwhile").status is Status.FAILED
        assert str(data) in panel.snapshot().troubles[0].en
        (tmp_path / "mended").symlink_to("stick")
        (tmp_path / "mended").replace(data)
        until(lambda: not panel.shift.trouble, "the folder to be found")
    assert (notes(data, "1"), notes(data, "2")) == (["earlier"], ["meanwhile"])


def test_a_file_deleted_under_the_panel_is_not_taken_for_durable(tmp_path):
    with running(tmp_path, RIG) as panel:
        panel.durably("do note 1")
        shutil.rmtree(tmp_path / "shifts")
        assert panel.durably("do note 2").status is Status.FAILED
