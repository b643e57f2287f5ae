"""Shifts that the first release (commit 2fbb4b5) stored read the same, and resume as they stood.

Each folder of `released/` holds one shift, and in `expected.json` what that release made of it.
They stand for files that users have, so they are never made again. A shift with a gap can be
resumed only from its checkpoint. `killed` was left by SIGKILL, with its log not yet merged.
"""

import json
import shutil
from dataclasses import asdict
from datetime import timedelta
from pathlib import Path

import pytest

from panel.record import codec
from panel.record.stored import read_shift
from panel.script.files import load_rig
from panel.session.replay import Replay
from tests.panel.record.shifts import running

RELEASED = Path(__file__).parent / "released"
SHIFTS = sorted(folder.name for folder in RELEASED.iterdir() if folder.is_dir())
CHECKPOINTS = (RELEASED / "checkpoints.jsonl").read_text(encoding="utf-8").splitlines()


def copy_of(name, data):
    shutil.copytree(RELEASED / name, data / "shifts")
    return json.loads((data / "shifts/expected.json").read_text(encoding="utf-8"))


def as_much_as(released, today):
    """Today's report without the fields that were added since, which are no break."""
    if isinstance(released, dict) and isinstance(today, dict):
        return {key: as_much_as(released[key], today[key]) for key in released if key in today}
    if isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        return list(map(as_much_as, released, today))
    return today


@pytest.mark.parametrize("command", ["register", "debrief"])
@pytest.mark.parametrize("name", SHIFTS)
def test_it_reads_the_same(name, command, tmp_path, cli):
    expected = copy_of(name, tmp_path)[command]
    today = json.loads(cli(command, "--data", tmp_path, "--json")[1])
    assert as_much_as(expected, today) == expected


@pytest.mark.parametrize("name", [name for name in SHIFTS if name != "drill"])
def test_it_resumes_as_it_stood_and_the_work_goes_on(name, tmp_path, monkeypatch):
    expected = copy_of(name, tmp_path)
    with read_shift(tmp_path) as shift:
        stopped_at = shift.header.started + timedelta(milliseconds=shift.duration)
    monkeypatch.setattr("panel.record.shift.wall_clock", lambda: stopped_at)
    with running(tmp_path, load_rig(*expected["rig"])) as panel:
        assert panel.shift.resumed
        snapshot = json.loads(json.dumps(asdict(panel.snapshot())))
        assert as_much_as(expected["resumed"], snapshot) == expected["resumed"]
        panel.play("\n".join(expected["then"]))


@pytest.mark.parametrize("name", SHIFTS)
def test_it_is_replayed_faithfully(name, tmp_path):
    copy_of(name, tmp_path)
    with read_shift(tmp_path) as shift:
        replay = Replay(shift)
        replay.send("seek 1h")
        assert not replay.snapshot().troubles


@pytest.mark.parametrize("number", range(len(CHECKPOINTS)))
def test_every_type_that_its_checkpoints_could_hold_is_read(number):
    checkpoint = json.loads(CHECKPOINTS[number])
    ((name, options),) = checkpoint["installations"].items()
    engine = load_rig(name, {key: value for key, value in options.items() if value}).engine
    world = engine.upgraded(codec.decode(json.dumps(checkpoint["world"])))
    assert as_much_as(checkpoint["values"], engine.values(world)) == checkpoint["values"]
    assert codec.decode(codec.encode(world)) == world
