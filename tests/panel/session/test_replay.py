"""Playing a shift back, in the mirror and on the lamps."""

import pytest

from panel.pins.mock import MockPins
from panel.record import writer
from panel.record.stored import read_shift
from panel.runtime.log import Kind
from panel.script.files import load_rig
from panel.script.reply import Status
from panel.session.playback_lamps import on_lamps
from panel.session.replay import Replay
from tests.panel.record.shifts import WORKED, record, running, tamper, until
from tui import terminal
from tui.mirror.app import Mirror

TRAIN = """
    wait 10s
    set a.mr request
    set b.mc consent
    set a.starter clear
    wait 50s
    train 2473 depart
    wait 1m
"""


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def replay_of(tmp_path):
    shifts = []

    def make(steps=None):
        if steps:
            record(tmp_path, steps)
        shifts.append(read_shift(tmp_path))
        clock = Clock()
        replay = Replay(shifts[-1], clock)
        replay.snapshot()
        return replay, clock

    yield make
    for shift in shifts:
        shift.close()


def test_it_plays_pauses_speeds_up_and_ends(replay_of):
    replay, clock = replay_of(TRAIN)
    clock.now = 9.9
    assert replay.snapshot().values["deac.a.mr"] == "normal"
    clock.now = 10
    assert replay.snapshot().values["deac.a.mr"] == "request"
    replay.send("speed 0")
    clock.now = 1000
    assert replay.snapshot().caption.en == "Replay of shift 0001: 0:00:10 of 0:02:00"
    replay.send("speed 10")
    clock.now = 1006
    snapshot = replay.snapshot()
    assert (snapshot.time, snapshot.values["deac.b.blue"]) == (70_000, "off")
    assert [train.number for train in snapshot.trains["deac"]] == ["2473"]
    clock.now = 2000
    snapshot = replay.snapshot()
    assert (snapshot.speed, snapshot.troubles) == (0, ())
    assert snapshot.caption.en.endswith("0:02:00 of 0:02:00, the end")


@pytest.mark.parametrize(
    ("steps", "time", "blue"),
    [
        (["seek 61s"], 61_000, "off"),
        (["seek +30s", "seek +30s", "seek +30s"], 90_000, "off"),
        (["seek 61s", "seek -30s"], 31_000, "on"),
        (["seek 61s", "seek -9h"], 0, "on"),
        (["seek 9h"], 120_010, "off"),
    ],
)
def test_seek(replay_of, steps, time, blue):
    replay, _ = replay_of(TRAIN)
    for step in steps:
        assert replay.send(step).result().status is Status.DONE
    snapshot = replay.snapshot()
    assert (snapshot.time, snapshot.values["deac.b.blue"]) == (time, blue)


def test_next_shows_each_state_that_the_panel_had_and_back_undoes_it(
    tmp_path, replay_of, monkeypatch
):
    monkeypatch.setattr(writer, "CHECKPOINT_EVERY", 9)
    with running(tmp_path) as panel:
        live = [dict(panel.values)]
        panel.loop.panel.listeners.append(lambda _: live.append(dict(panel.values)))
        for line in ["wait 1s", *WORKED.strip().splitlines()]:
            panel.durably(line)
    replay, _ = replay_of()
    seen = [replay.snapshot()]
    while "the end" not in seen[-1].caption.en:
        replay.send("next")
        seen.append(replay.snapshot())

    def distinct(states):
        return [now for before, now in zip([None, *states], states, strict=False) if now != before]

    assert distinct([snapshot.values for snapshot in seen]) == distinct(live)
    assert [line.text for line in seen[-1].log] == [x.text for x in panel.loop.log.lines][1:]
    assert len(seen) < len(live) - 20  # a turn of the crank is not 24 stops
    for earlier in reversed(seen[:-2]):
        replay.send("back")
        snapshot = replay.snapshot()
        assert (snapshot.time, snapshot.values) == (earlier.time, earlier.values)
        assert snapshot.log == earlier.log


def test_the_lamps_are_the_stored_ones(tmp_path, replay_of):
    record(tmp_path, TRAIN)
    dark, lit = '"deac.b.blue":"off"', '"deac.b.white":"on"'
    tamper(
        tmp_path,
        "DELETE FROM checkpoints",
        f"UPDATE facts SET data = replace(data, '{dark}', '{lit}')",
    )
    replay, _ = replay_of()
    replay.send("seek 90s")
    snapshot = replay.snapshot()
    assert (snapshot.values["deac.b.blue"], snapshot.values["deac.b.white"]) == ("on", "on")
    assert "as recorded" in snapshot.troubles[0].en


@pytest.mark.parametrize("step", ["set a.mr request", "speed 999", "seek +", "seek soon", ""])
def test_a_viewer_moves_nothing(replay_of, step):
    replay, _ = replay_of(TRAIN)
    before = replay.snapshot()
    assert replay.send(step).result().status is Status.UNUSABLE
    assert replay.snapshot() == before


def test_the_rigs_lamps_follow_but_no_solenoid(replay_of):
    replay, _ = replay_of("wait 1s\nset consent on\nset cover open\nwait 1m")
    rig = load_rig("desk")
    pins = MockPins(rig)

    def lit(name):
        return pins.level(rig.lamps[name].loads["on"].pin)

    with on_lamps(replay, rig, pins):
        until(lambda: lit("deac.b.blue"), "the blue lamp")
        assert not lit("key-release.white")
        replay.send("seek 30s")
        until(lambda: lit("key-release.white"), "the white lamp")
        assert replay.snapshot().values["key-release.lock"] == "on"
        assert not lit("key-release.lock")
    assert not any(map(lit, rig.lamps))


async def test_the_mirrors_keys_drive_it(replay_of):
    replay, _ = replay_of(TRAIN)
    mirror = Mirror(replay, "en")
    async with mirror.run_test() as pilot:
        await pilot.press("right")
        for _ in range(2000):
            if mirror.snapshot.values["deac.a.mr"] == "request":
                break
            await pilot.pause(0.03)
    assert (mirror.snapshot.time, mirror.snapshot.speed) == (10_000, 0)
    assert mirror.snapshot.log[0].kind is Kind.MOVE


def test_the_command_begins_where_it_is_told(tmp_path, cli, monkeypatch):
    record(tmp_path, TRAIN)
    shown = []
    monkeypatch.setattr(terminal, "require_terminal", lambda: None)
    monkeypatch.setattr("banco.cli.seats.show", lambda link, _: shown.append(link.snapshot()) or 0)
    assert cli("replay", "1", "--data", tmp_path, "--from", "90s", "--pins", "mock")[0] == 0
    assert (shown[0].values["deac.b.blue"], shown[0].backend) == ("off", "mock")


def test_the_lamps_are_not_driven_by_a_wiring_that_has_gone(tmp_path, cli):
    (rig := tmp_path / "rig.toml").write_text("[deac]\n[pins]\nb.white = 5")
    record(tmp_path, TRAIN, rig)
    rig.unlink()
    status, _, errors = cli("replay", "--data", tmp_path, "--pins", "mock")
    assert (status, "--rig" in errors) == (2, True)
