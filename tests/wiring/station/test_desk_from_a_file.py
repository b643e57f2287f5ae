"""A station file, wherever a user may name one."""

import csv
import json

import pytest

from banco import Bench
from panel.record.stored import read_shift
from panel.script.files import load_rig
from tests.panel.record.shifts import record
from tests.support.stations import TREVIE, as_toml, large_station
from wiring.checks import warnings
from wiring.model import Source
from wiring.reader import read_rig

TO_TRACK_III = "set command-key hand\nset command-key desk\npress a-3d.push\nwait 3s"


@pytest.fixture
def club(tmp_path):
    """A folder that is not the current one."""
    (tmp_path / "trevie.toml").write_text(TREVIE)
    (tmp_path / "rig.toml").write_text('[acei]\nstation = "trevie.toml"\n')
    return tmp_path


def test_the_table_comes_in_four_forms(cli, club):
    station = club / "trevie.toml"
    station.write_text(TREVIE.replace("Trevie", "<b>Trevie"))
    assert "A-2d     A     2d    1 R, 3 N" in cli("routes", station)[1]
    assert json.loads(cli("routes", station, "--json")[1])["routes"][0]["points"] == {"1": "normal"}
    for name in ("routes.csv", "routes.html"):
        assert cli("routes", station, "--out", club / name)[0] == 0
    rows = list(csv.reader((club / "routes.csv").read_text().splitlines(), delimiter=";"))
    assert (len(rows), rows[2][:4]) == (13, ["A-2d", "A", "2d", "1 R, 3 N"])
    assert "<h1>&lt;b&gt;Trevie</h1>" in (club / "routes.html").read_text()


@pytest.mark.parametrize("rig", ["rig.toml", "acei station=trevie.toml", "trevie.toml"])
def test_a_script_finds_the_station_beside_it(cli, club, rig):
    (club / "a.banco").write_text(f"rig {rig}\n{TO_TRACK_III}\nexpect signal.a clear\n")
    status, out, errors = cli("test", club / "a.banco")
    assert status == 0, out + errors


def test_a_bench_reads_the_file_afresh(club):
    assert Bench(club / "rig.toml")["p4.detection"] == "normal"
    (club / "trevie.toml").write_text(TREVIE.replace('"4', '"7'))
    assert Bench(club / "rig.toml")["p7.detection"] == "normal"


def test_mistakes_name_the_file_that_has_them(cli, club):
    (club / "trevie.toml").write_text(TREVIE.replace('"4.normal"', '"5.normal"'))
    status, _, errors = cli("check", club / "rig.toml")
    assert (status, errors.startswith(f"{club / 'trevie.toml'}:9: ")) == (2, True)
    (club / "trevie.toml").unlink()
    assert cli("check", club / "rig.toml")[2].startswith(f"{club / 'rig.toml'}:2: ")


def test_another_process_needs_no_file(club):
    sent = load_rig(str(club / "rig.toml")).source.model_dump_json()
    (club / "trevie.toml").unlink()
    assert "acei.a-3d.push" in read_rig(Source.model_validate_json(sent)).items


def test_a_shift_keeps_its_station_and_a_changed_file_begins_a_new_one(cli, club):
    data, rig = club / "data", str(club / "rig.toml")
    record(data, TO_TRACK_III, rig=rig)
    record(data, "wait 1s", rig=rig)
    assert len(list(data.rglob("*.sqlite"))) == 1
    (club / "trevie.toml").write_text(TREVIE.replace("3d =", "9d ="))
    record(data, "wait 1s", rig=rig)
    assert len(list(data.rglob("*.sqlite"))) == 2
    with read_shift(data, "1") as shift:
        assert "acei.a-3d.push" in shift.rig.items
    assert cli("replay", "1", "--data", data, "--script", club / "again.banco")[0] == 0
    assert "expect signal.a clear" in (club / "again.banco").read_text()
    assert cli("test", club / "again.banco")[0] == 0


def test_init_wires_every_item_of_a_usual_station(cli, club):
    (club / "desk").mkdir()
    out = club / "desk" / "mine.toml"
    report = cli("init", "acei", f"station={club / 'trevie.toml'}", "--out", out, "--json")[1]
    assert json.loads(report)["on_screen"] == []
    assert 'station = "../trevie.toml"' in out.read_text()
    rig = load_rig(str(out))
    assert (rig.wired.keys(), list(warnings(rig))) == (rig.engine.items.keys(), [])
    with Bench(out) as bench:
        bench.play(f"{TO_TRACK_III}\nexpect signal.a clear")


def test_init_says_what_eight_expanders_leave_on_screen(cli, club):
    (club / "large.toml").write_text(as_toml(large_station(16)))
    out = club / "mine.toml"
    report = json.loads(cli("init", club / "large.toml", "--out", out, "--json")[1])
    rig = load_rig(str(out))
    assert report["expanders"] == 8
    assert len(report["on_screen"]) == len(rig.engine.items) - len(rig.wired) > 0


def test_check_says_which_procedures_do_not_fit(cli, club):
    (club / "rig.toml").write_text('[acei]\nstation = "junction"\n')
    assert "the number of lines is 3, not 2" in cli("check", club / "rig.toml")[1]
    assert "acei.running-track" not in load_rig("junction").engine.rules
    assert json.loads(cli("check", "acei", "--json")[1])["misfits"] == []
