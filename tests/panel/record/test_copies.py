"""A shift that is copied, exported or damaged says what it is, and reading it leaves no trace."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from logic.language.errors import InputError
from panel.record.stored import StoredShift, read_shift
from panel.session.replay import Replay
from tests.panel.record.shifts import WORKED, notes, record, running, tamper

HERE = Path(__file__).parent
ENDINGS = [("",), ("", "-wal"), ("", "-wal", "-shm")]


def copy_while_running(data, to, endings=("",), steps=WORKED):
    (to / "shifts").mkdir(parents=True)
    with running(data) as panel:
        panel.durably("wait 0s")  # the opening is written on its own
        panel.play(steps)
        panel.durably("wait 0s")
        for ending in endings:
            shutil.copy(data / f"shifts/0001.sqlite{ending}", to / "shifts")
    return to


def state(cli, *words):
    report = json.loads(cli("debrief", *words, "--json")[1])
    return report["complete"], report["closed"], len(report["notes"])


@pytest.mark.parametrize("resumed", [False, True])
def test_a_copy_without_its_log_says_so_to_every_reader(tmp_path, cli, resumed):
    if resumed:
        record(tmp_path / "live", "wait 1s")
    copy = copy_while_running(tmp_path / "live", tmp_path / "copy")
    assert state(cli, "--data", copy) == (False, False, 0)
    for words in (
        ["shifts"],
        ["debrief"],
        ["debrief", "--format", "html"],
        ["register"],
        ["register", "--format", "html"],
        ["register", "--format", "csv"],
        ["replay", "--script", tmp_path / "s.banco"],
        ["export", "--out", tmp_path / "out.sqlite"],
    ):
        status, *said = cli(*words, "--data", copy)
        assert (status, "never closed" in "".join(said)) == (0, True), words
    assert state(cli, tmp_path / "out.sqlite") == (False, False, 0)
    with read_shift(copy) as shift:
        assert "never closed" in Replay(shift).snapshot().troubles[0].en


def test_a_killed_shift_is_whole_with_its_log_and_closed_once_resumed(tmp_path, cli):
    copy = copy_while_running(tmp_path / "live", tmp_path / "copy", ENDINGS[1])
    assert state(cli, "--data", copy) == (True, False, 1)
    record(copy, "do note more")
    assert state(cli, "--data", copy) == (True, True, 2)


@pytest.mark.parametrize("endings", ENDINGS)
def test_reading_changes_nothing_in_the_folder(tmp_path, cli, endings):
    def contents():
        files = (copy / "shifts").iterdir()
        return {file.name: file.name.endswith("-shm") or file.read_bytes() for file in files}

    copy = copy_while_running(tmp_path / "live", tmp_path / "copy", endings)
    before = contents()
    for command in ("shifts", "register", "debrief"):
        assert cli(command, "--data", copy)[0] == cli(command, "--data", tmp_path / "live")[0] == 0
    assert contents() == before
    assert os.listdir(tmp_path / "live/shifts") == ["0001.sqlite"]  # noqa: PTH208


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's permissions")
@pytest.mark.parametrize("endings", ENDINGS[1:])
def test_a_copy_is_read_from_a_read_only_folder(tmp_path, endings):
    copy = copy_while_running(tmp_path / "live", tmp_path / "copy", endings)
    for file in (copy / "shifts").iterdir():
        file.chmod(0o444)
    (copy / "shifts").chmod(0o555)
    as_a_user = [] if os.geteuid() else ["setpriv", "--bounding-set=-dac_override"]
    if as_a_user and subprocess.run([*as_a_user, "touch", copy / "shifts/x"]).returncode != 1:
        pytest.skip("root cannot give up its power to write here")
    command = [*as_a_user, sys.executable, "-m", "banco", "debrief", "--data", copy, "--json"]
    report = json.loads(subprocess.check_output(command))
    assert (report["complete"], report["notes"][0]["text"]) == (True, "T1 before the tail check")


def test_a_reader_that_outlives_the_panel_leaves_one_whole_file(tmp_path, cli):
    with running(tmp_path) as panel:
        panel.durably("do note one")
        shift = read_shift(tmp_path)
    shift.close()
    assert [file.name for file in (tmp_path / "shifts").iterdir()] == ["0001.sqlite"]
    assert state(cli, "--data", tmp_path) == (True, True, 1)


def test_a_closed_shift_is_read_as_it_stood_while_a_panel_resumes_it(tmp_path):
    record(tmp_path)
    with read_shift(tmp_path) as first:
        facts = list(first.facts())
    with read_shift(tmp_path) as shift:
        record(tmp_path, "do note more\n" * 300)
        assert list(shift.facts()) == facts


def test_a_running_shift_is_exported_whole_and_can_be_resumed(tmp_path, cli, monkeypatch):
    (shifts := tmp_path / "other/shifts").mkdir(parents=True)
    monkeypatch.chdir(shifts)
    with running(tmp_path) as panel:
        panel.play(WORKED)
        panel.durably("wait 0s")
        assert cli("export", "--data", tmp_path) == (0, "Written: 0001.sqlite\n", "")
        original = cli("debrief", "--data", tmp_path, "--json")
    assert cli("debrief", "0001.sqlite", "--json") == original
    assert [file.name for file in shifts.iterdir()] == ["0001.sqlite"]
    assert "exists already" in cli("export", "--data", tmp_path)[2]
    assert "ends in .sqlite" in cli("export", "--data", tmp_path, "--out", "a.html")[2]
    copy = copy_while_running(shifts.parent, tmp_path / "copy", steps="do note more")
    assert notes(shifts.parent) == ["T1 before the tail check", "more"]
    assert state(cli, "--data", copy) == (False, False, 1)


def test_a_killed_shift_of_the_first_release_is_exported_whole(tmp_path, cli):
    shutil.copytree(HERE / "released/killed", tmp_path / "shifts")
    assert cli("export", "--data", tmp_path, "--out", out := tmp_path / "0001.sqlite")[0] == 0
    assert cli("debrief", out, "--json") == cli("debrief", "--data", tmp_path, "--json")


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ("UPDATE facts SET data = replace(data, 'T1 before', 'T3 before')", "fails its checksum"),
        ("UPDATE facts SET kind = 'breaci' WHERE kind = 'breach'", "fails its checksum"),
        ("UPDATE facts SET kind = CAST(kind AS BLOB) WHERE serial = 3", "fact 3 fails"),
        ("UPDATE facts SET checksum = NULL WHERE serial = 3", "fact 3 fails"),
        ("UPDATE shift SET trainee = 'Rossi'", "header fails"),
        ("DROP TRIGGER never_removed; DELETE FROM facts WHERE serial = 3", "facts are missing"),
    ],
)
def test_a_changed_row_is_damage_to_every_reader(tmp_path, cli, change, why):
    record(tmp_path)
    tamper(tmp_path, change, unnoticed=False)
    for words in (
        ["register"],
        ["debrief"],
        ["replay"],
        ["export", "--out", tmp_path / "a.sqlite"],
    ):
        status, _, errors = cli(*words, "--data", tmp_path)
        assert (status, why in errors) == (2, True), words
    assert why in cli("shifts", "--data", tmp_path)[1]
    assert "0001.sqlite.damaged" in record(tmp_path, "").shift.warning.en


def test_a_changed_checkpoint_gives_way_to_the_events(tmp_path):
    world = record(tmp_path).loop.panel.world
    tamper(
        tmp_path, "UPDATE checkpoints SET world = replace(world, '4127', '4126')", unnoticed=False
    )
    assert record(tmp_path, "").shift.world == world


def test_a_resumed_shift_of_format_1_has_checksums_on_its_new_facts(tmp_path):
    (tmp_path / "shifts").mkdir()
    file = shutil.copy(HERE / "formats/1.sqlite", tmp_path / "shifts/0001.sqlite")
    record(tmp_path, "do note later")
    with closing(sqlite3.connect(file)) as db:
        assert db.execute("SELECT count(*) FROM facts WHERE checksum IS NULL").fetchone()[0] > 20
    file.write_bytes(file.read_bytes().replace(b"later", b"lates"))
    with pytest.raises(InputError, match="checksum"):
        notes(tmp_path)


def test_no_flipped_bit_changes_a_shift_silently(tmp_path):
    def told(path):
        with StoredShift(path) as shift:
            return shift.header, list(shift.facts()), shift.counts()

    record(tmp_path)
    whole, flipped = tmp_path / "shifts/0001.sqlite", tmp_path / "flipped.sqlite"
    truth, data, noticed = told(whole), whole.read_bytes(), 0
    for place in range(0, len(data), 61):
        byte = bytes([data[place] ^ 1 << place % 8])
        flipped.write_bytes(data[:place] + byte + data[place + 1 :])
        try:
            assert told(flipped) == truth, place
        except InputError:
            noticed += 1
    assert noticed > 100
