"""A stored shift of each version of the format can still be read, resumed and replayed."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from logic.registers.breaches import Breach
from panel.record import database
from panel.record.stored import read_shift
from panel.session.replay import Replay
from tests.panel.record.shifts import notes, record


@pytest.fixture(params=range(1, len(database.MIGRATIONS) + 1))
def data(request, tmp_path):
    (tmp_path / "shifts").mkdir()
    stored = Path(__file__).parent / "formats" / f"{request.param}.sqlite"
    shutil.copy(stored, tmp_path / "shifts/0001.sqlite")
    return tmp_path


def test_it_says_what_it_said(data, cli):
    entries = json.loads(cli("register", "--data", data, "--json")[1])["entries"]
    assert [(entry["date"], entry["text"]) for entry in (entries[0], entries[3])] == [
        ("2026-03-02", "Ore 23:59 spiombato tasto T1 DEAC per mancato conteggio di un asse"),
        ("2026-03-03", "Ore 00:02 ripiombato tasto T1 DEAC con piombo N. 4127"),
    ]
    with read_shift(data) as shift:
        rule = next(shift.only(Breach)).rule
        assert (rule.name, shift.result) == ("deac.tail-check", {"passed": False})
        assert "26/2000" in rule.source
        assert shift.automatic["deac.driver"]
        replay = Replay(shift)
        replay.send("seek 1m")
        assert replay.snapshot().values["deac.b.blue"] == "off"


@pytest.mark.parametrize("version", range(1, len(database.MIGRATIONS) + 1))
def test_a_drill_keeps_its_result(version, tmp_path, cli):
    (tmp_path / "shifts").mkdir()
    stored = Path(__file__).parent / "formats" / f"{version}-drill.sqlite"
    shutil.copy(stored, tmp_path / "shifts/0001.sqlite")
    debrief = json.loads(cli("debrief", "--data", tmp_path, "--json")[1])
    assert (debrief["trainee"], debrief["result"]["passed"]) == ("Allievo 1", False)
    counted = [breach["rule"] for breach in debrief["breaches"] if not breach["excused"]]
    assert "deac.tail-check" in counted
    assert "Allievo 1" in cli("debrief", "--class", "--data", tmp_path)[1]


def test_it_is_resumed(data):
    assert record(data, "expect key turned\nexpect breach tail-check").shift.name == "0001"


def test_a_later_format_migrates_it_only_to_resume_it(data, monkeypatch):
    later = [*database.MIGRATIONS, "ALTER TABLE facts ADD COLUMN later TEXT"]
    monkeypatch.setattr(database, "MIGRATIONS", later)
    before = (file := data / "shifts/0001.sqlite").read_bytes()
    assert notes(data) == ["T1 before the tail check"]
    assert file.read_bytes() == before
    record(data, "do note later")
    assert notes(data) == ["T1 before the tail check", "later"]
    with closing(sqlite3.connect(file)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (len(later),)


@pytest.mark.parametrize("statement", ["UPDATE facts SET data = ''", "DELETE FROM facts"])
def test_facts_cannot_be_edited(data, statement):
    db = sqlite3.connect(data / "shifts/0001.sqlite")
    with closing(db), pytest.raises(sqlite3.IntegrityError, match="never"):
        db.execute(statement)
