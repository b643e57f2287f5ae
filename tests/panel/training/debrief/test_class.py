import csv
import io
import json
import shutil

import pytest

from panel.session.seats import Level
from tests.panel.record.shifts import record, tamper
from tests.panel.training.debrief.sittings import NO_TAIL_CHECK, sit

FORMULA = '=HYPERLINK("x";"è")'


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    data = tmp_path_factory.mktemp("school")
    sit(data, "deac/4", "Allieva 1", "deac.tail-check")
    sit(data, "deac/4", "ALLIEVA 1", "deac.tail-check", seed=1)
    sit(data, "deac/4", "Allieva 1", level=Level.EXAM)
    sit(data, "deac/4", FORMULA, "deac.tail-check")
    sit(data, "ace/4", "Allievo 2", "ace.wrong-formula")
    record(data, NO_TAIL_CHECK)  # a free shift is nobody's
    record(data, NO_TAIL_CHECK, trainee="Allievo 2", drill="own.banco")  # cut off, so not graded
    return data


def table(cli, *words):
    return json.loads(cli("debrief", "--json", "--class", *words)[1])


def test_a_rule_counts_the_trainees_who_broke_it(cli, school):
    data = table(cli, "--data", school)
    rules = {rule["rule"]: (rule["trainees"], rule["breaches"]) for rule in data["rules"]}
    assert (rules["deac.tail-check"], rules["ace.wrong-formula"]) == ((2, 3), (1, 1))
    assert list(rules).index("deac.tail-check") < list(rules).index("ace.wrong-formula")
    assert [(t["trainee"], t["attempts"], t["passes"]) for t in data["trainees"]] == [
        (FORMULA, 1, 0),
        ("Allieva 1", 3, 1),
        ("Allievo 2", 2, 0),
    ]
    text = cli("debrief", "--class", "--data", school)[1]
    assert "2 of 3: Tail not checked (dangerous; Disposizione FS 26/2000, art. 3.5 b" in text
    assert "Allieva 1 ×2" in text


def test_the_csv_suits_an_italian_excel_and_holds_no_formula(cli, school, tmp_path):
    cli("debrief", "--class", "--data", school, "--lang", "it", "--out", tmp_path / "c.csv")
    raw = (tmp_path / "c.csv").read_bytes()
    assert raw.startswith(b"\xef\xbb\xbfRegola;")
    assert raw.count(b"\r\n") == raw.count(b"\n")
    head, *rows = csv.reader(io.StringIO(raw.decode("utf-8-sig")), delimiter=";")
    assert head[4:] == ["Allievi", "Volte", f"'{FORMULA}", "Allieva 1", "Allievo 2"]
    assert {row[0]: row[4:] for row in rows}["deac.tail-check"] == ["2", "3", "1", "2", "0"]


@pytest.mark.parametrize(
    ("words", "attempts"),
    [
        ("--drill deac", 4),
        ("--drill ACE/4", 1),
        ("--drill own", 1),
        ("--since 2001-01-01", 6),
        ("--since 01/01/2001 --drill deac/04", 4),
    ],
)
def test_the_table_can_be_narrowed(cli, school, words, attempts):
    data = table(cli, "--data", school, *words.split())
    assert sum(trainee["attempts"] for trainee in data["trainees"]) == attempts


def test_drills_before_the_day_are_left_out(cli, school):
    assert cli("debrief", "--class", "--data", school, "--since", "9999-01-01")[0] == 2


def test_folders_are_added_up_once_each_and_a_damaged_shift_is_named(cli, school, tmp_path):
    (tmp_path / "shifts").mkdir()
    shutil.copy(school / "shifts" / "0005.sqlite", tmp_path / "shifts" / "0001.sqlite")
    tamper(tmp_path, "UPDATE shift SET token = 'another sitting'")
    (tmp_path / "shifts" / "0002.sqlite").write_text("torn")
    status, out, errors = cli("debrief", "--json", "--class", school, tmp_path, school)
    assert (status, "0002.sqlite: this shift's file is damaged" in errors) == (0, True)
    assert [trainee["attempts"] for trainee in json.loads(out)["trainees"]] == [1, 3, 3]
