"""A Pi has no clock battery, so its clock is often corrected while a shift is under way."""

import json
from datetime import datetime, timedelta

import pytest

from panel.record.facts import ClockJump
from panel.record.stored import read_shift
from tests.panel.record.shifts import running

STALE = "2026-03-28T22:00:00+01:00"


@pytest.fixture
def computer(monkeypatch):
    """Its clock, which the test sets. The steady clock stands still."""
    clock = [datetime.fromisoformat(STALE)]
    monkeypatch.setattr("panel.record.shift.wall_clock", lambda: clock[0])
    monkeypatch.setattr("panel.record.wall_clock.monotonic", lambda: 0)
    return clock


def test_entries_take_the_corrected_date_and_time_and_no_timer_moves(tmp_path, computer, cli):
    with running(tmp_path) as panel:
        panel.play("set route reverse")  # the motor takes 3 s
        computer[0] = datetime.fromisoformat("2026-04-02T09:15:00+02:00")
        panel.shift.follow_clock()
        assert panel.snapshot().clock == "09:15:00"
        assert "clock has jumped" in panel.snapshot().log[-1].text.en
        panel.play(
            "wait 2900ms\nexpect key-release.blue off\nwait 200ms\nexpect key-release.blue on"
        )
        panel.play("unseal b.t1\ndo record b.t1")
    (entry,) = json.loads(cli("register", "--data", tmp_path, "--json")[1])["entries"]
    assert (entry["date"], entry["clock"]) == ("2026-04-02", "09:15")
    heading = "2026-03-28 22:00 · the computer's clock jumped to 2026-04-02 09:15"
    for command in ("register", "debrief"):
        assert heading in cli(command, "--data", tmp_path)[1]
    for command in (["debrief"], ["replay", "--script", tmp_path / "again.banco"]):
        assert cli(*command, "--data", tmp_path)[0] == 0
    assert cli("test", tmp_path / "again.banco")[0] == 0


def test_summer_time_is_the_same_instant_an_hour_later(tmp_path, computer):
    with running(tmp_path) as panel:
        computer[0] = datetime.fromisoformat("2026-03-28T23:00:00+02:00")
        panel.shift.follow_clock()
        computer[0] += timedelta(seconds=2)  # which is only rounding
        panel.shift.follow_clock()
        assert panel.snapshot().clock == "23:00:00"
    with read_shift(tmp_path) as shift:
        assert [jump.by_ms for jump in shift.only(ClockJump)] == [3_600_000]


def test_a_clock_that_the_instructor_has_set_stays_as_set(tmp_path, computer):
    with running(tmp_path) as panel:
        panel.play("do set-clock 14:30")
        computer[0] += timedelta(hours=5)
        panel.shift.follow_clock()
        assert panel.snapshot().clock == "14:30:00"
