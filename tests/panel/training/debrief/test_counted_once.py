"""A class counts each shift once, and each trainee once."""

import json
import shutil
from datetime import datetime
from pathlib import Path

import pytest

from panel.training.grading.progress import progress, same_name
from tests.panel.record.shifts import running
from tests.panel.training.debrief.sittings import sit

FORMATS = Path(__file__).parents[2] / "record/formats"


def attempts(cli, *places):
    _, out, errors = cli("debrief", "--class", *places, "--json")
    return [(each["trainee"], each["attempts"]) for each in json.loads(out)["trainees"]], errors


@pytest.mark.parametrize("version", [1, 2])
def test_a_copied_or_exported_shift_counts_once(tmp_path, cli, version):
    (tmp_path / "shifts").mkdir()
    for name in ("0001", "0002"):
        shutil.copy(FORMATS / f"{version}-drill.sqlite", tmp_path / f"shifts/{name}.sqlite")
    cli("export", "--data", tmp_path, "--out", tmp_path / "sent.sqlite")
    counted, errors = attempts(cli, tmp_path, tmp_path / "sent.sqlite")
    assert (counted, errors.count("is counted once")) == ([("Allievo 1", 1)], 2)
    assert [each.attempts for each in progress(tmp_path, "Allievo 1").values()] == [1]


def test_the_fullest_copy_is_the_one_that_counts(tmp_path, cli):
    with running(tmp_path, drill="deac/1", trainee="Anna") as panel:
        panel.durably("do note one")
        early = shutil.copy(tmp_path / "shifts/0001.sqlite", tmp_path / "early.sqlite")
    assert "never closed" in attempts(cli, early)[1]
    counted, errors = attempts(cli, early, tmp_path)
    assert counted == [("Anna", 1)]
    assert errors.startswith(f"{early}: this is the same shift")
    assert "never closed" not in errors


def test_two_sittings_alike_in_all_else_count_twice(tmp_path, cli, monkeypatch):
    at = datetime.fromisoformat("2026-03-02T09:00:00+01:00")
    monkeypatch.setattr("panel.record.shift.wall_clock", lambda: at)
    for name in ("D'Angelo", "D'Angelo", "D’Angelo"):
        sit(tmp_path, "deac/1", name)
    assert attempts(cli, tmp_path) == ([("D'Angelo", 3)], "")


@pytest.mark.parametrize(
    "name",
    ["D’Angelo–Rossi", "d`angelo - rossi", "D\xb4Angelo\u2011Rossi", "D\u02bcAngelo-Ros\xadsi"],
)
def test_apostrophes_and_hyphens_are_all_alike(name):
    assert same_name(name) == same_name("D'Angelo-Rossi") != same_name("D'Angeli-Rossi")


def test_a_folder_of_exported_shifts_is_a_class_and_the_option_may_be_repeated(tmp_path, cli):
    (stick := tmp_path / "stick").mkdir()
    (stick / "._Anna.sqlite").write_bytes(b"\0\5\26\7")
    for name in ("Anna", "Bruno", "Carla"):
        with running(tmp_path / name, drill="deac/1", trainee=name):
            pass
    for name in ("Anna", "Bruno"):
        cli("export", "--data", tmp_path / name, "--out", stick / f"{name}.sqlite")
    counted, errors = attempts(cli, stick, "--class", tmp_path / "Carla")
    assert (counted, errors) == ([("Anna", 1), ("Bruno", 1), ("Carla", 1)], "")
