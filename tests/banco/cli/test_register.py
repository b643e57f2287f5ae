"""`banco register` and `banco shifts`."""

import csv
import io
import json
import re
from pathlib import Path

import pytest

from tests.panel.record.shifts import record, tamper

# Disposizione 28/2001, art. 1.
RESEALING = "Ore.....ripiombato.....(specificare l'apparecchiatura) con piombo N....."

SCRIPTS = Path(__file__).parents[2] / "logic/registers"


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    data = tmp_path_factory.mktemp("worked")
    record(data, trainee="Allievo 3")
    return data


def entries(cli, data, *words):
    return json.loads(cli("register", "--data", data, "--json", *words)[1])["entries"]


def sheet(cli, data):
    assert cli("register", "--data", data, "--lang", "it", "--out", data / "r.CSV")[0] == 0
    raw = (data / "r.CSV").read_bytes()
    assert raw.startswith(b"\xef\xbb\xbf")
    assert raw.count(b"\n") == raw.count(b"\r\n")
    return list(csv.DictReader(io.StringIO(raw.decode("utf-8-sig")), delimiter=";"))


@pytest.mark.parametrize(
    ("script", "unsealed", "blanks"),
    [
        ("resealing-formula", "09:12", ("09:47", "tasto Tex DEAC", "4127")),
        ("first-and-last", "14:00", ("14:20", "tasto T1 DEAC", "502")),
    ],
)
def test_the_m125a_has_the_prescribed_formula(tmp_path, cli, script, unsealed, blanks):
    steps = (SCRIPTS / f"{script}.banco").read_text().partition("rig deac")[2]
    record(tmp_path, steps.replace("expect refused", "#"), "deac")
    first, last = entries(cli, tmp_path)
    words = re.split(r"\.{4,}(?:\(.*\))?", RESEALING.replace("N.....", "N.|...."))
    completed = " ".join(f"{w.strip(' |')} {b}" for w, b in zip(words, blanks, strict=False))
    assert last["text"] == completed
    assert first["text"].startswith(f"Ore {unsealed} spiombato {blanks[1]}")
    assert {(entry["book"], entry["post"]) for entry in (first, last)} == {("M.125a", "deac.b")}


def test_a_correction_is_a_new_entry_in_the_book_of_the_old(worked, cli):
    wrong, correction = entries(cli, worked)[1:3]
    assert (wrong["text"][-4:], wrong["corrected_by"]) == ("4172", [3])
    assert (correction["book"], correction["post"]) == ("M.125a", "deac.b")
    assert correction["corrects"] == 2
    book = cli("register", "--data", worked, "--lang", "it")[1].split("\n\n")[1]
    assert book.startswith("M.125a")
    assert book.index("4172") < book.index("vedi n. 3") < book.index("Rettifica della")


def test_so_is_the_correction_of_a_correction(tmp_path, cli):
    record(tmp_path, "do b.sign-m45\ndo correct 1 a\ndo correct 2 b\ndo correct 1 c")
    found = [(entry["book"], entry["corrected_by"]) for entry in entries(cli, tmp_path)]
    assert found == [("M.45", [2, 4]), ("M.45", [3]), ("M.45", []), ("M.45", [])]


def test_a_dispaccio_is_at_both_ends_with_its_numbers(worked, cli):
    sent, received = (entry for entry in entries(cli, worked) if entry["message"])
    message = sent["message"]
    assert (sent["post"], received["post"]) == (message["from"], message["to"])
    assert (received["text"], received["message"]) == (sent["text"], message)
    text = " ".join(cli("register", "--data", worked)[1].split())
    heading = f"No. {message['number']}, from Regulator to Train crew; control no."
    assert text.count(f"{heading} {message['control']}") == 2


def test_the_csv_is_an_italian_excels(worked, cli):
    rows = sheet(cli, worked)
    assert [row["Testo"] for row in rows] == [entry["text"] for entry in entries(cli, worked)]
    assert re.fullmatch(r"\d\d/\d\d/\d{4}", rows[0]["Data"])
    assert re.fullmatch(r"n\. 1/\d\d", rows[4]["Dispaccio"])  # or Excel would make a date of it
    printed = cli("register", "--data", worked, "--lang", "it", "--format", "csv")[1]
    assert printed.encode() == (worked / "r.CSV").read_bytes()


@pytest.mark.parametrize("start", ["=", "+", "-", "@", " =", "\t=", "\uff1d"])
def test_no_cell_is_taken_for_a_formula(tmp_path, cli, start):
    record(tmp_path, 'do b.sign-m45 remarks="a;=1+1;""b"""', trainee=f"{start}1+1")
    (row,) = sheet(cli, tmp_path)
    assert row["Allievo"].startswith("'")
    assert row["Testo"].endswith('a;=1+1;"b"')


def test_the_page_keeps_text_as_text_and_fits_the_paper(tmp_path, cli, page):
    markup = "<img src=x><b>{rig}</b>"
    steps = f'do authorise train=1\ndo correct 1 "{markup}"\ndo correct 1 {"x" * 900}'
    record(tmp_path, steps + "\ndo b.sign-m45" * 40, trainee=markup)
    assert cli("register", "--data", tmp_path, "--out", tmp_path / "r.html")[0] == 0
    page.set_viewport_size({"width": 703, "height": 1000})  # A4 within its margins
    page.emulate_media(media="print")
    page.goto((tmp_path / "r.html").as_uri())
    assert page.locator("img, b").count() == 0
    assert markup in page.inner_text("header")
    assert markup in page.locator("section", has_text="Recorded messages · Regulator").inner_text()
    assert page.locator("tbody tr").count() == 44
    assert page.evaluate("document.documentElement.scrollWidth") <= 703


def test_an_entry_is_what_was_stored_even_if_the_rig_cannot_be_built(tmp_path, cli):
    record(tmp_path, "do b.sign-m45")
    tamper(
        tmp_path,
        "UPDATE facts SET data = replace(data, '[deac]', '[gone]')",
        "UPDATE facts SET data = replace(data, 'inizio lavori', 'vecchia dicitura')",
    )
    assert "vecchia dicitura" in cli("register", "--data", tmp_path)[1]


def test_the_latest_or_a_named_shift(tmp_path, cli):
    record(tmp_path, "do b.sign-m45")
    record(tmp_path, "", new=True)
    assert "Nothing was entered" in cli("register", "--data", tmp_path)[1]
    for name in ("1", "0001", tmp_path / "shifts/0001.sqlite"):
        assert len(entries(cli, tmp_path, name)) == 1


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["7"], "the latest is 0001"),
        (["nowhere.sqlite"], "no such file"),
        ([__file__], "this is no shift"),
        (["--out", "/"], "this is a folder"),
    ],
)
def test_mistakes_are_explained(worked, cli, words, said):
    status, _, errors = cli("register", "--data", worked, *words)
    assert (status, said in errors) == (2, True), errors


def test_an_empty_folder(tmp_path, cli):
    assert cli("register", "--data", tmp_path / "none")[0] == 2
    listed = json.loads(cli("shifts", "--data", tmp_path / "none", "--json")[1])
    assert listed == {"ok": True, "shifts": []}
    assert not (tmp_path / "none").exists()


def test_shifts_are_listed_with_those_that_cannot_be_read(tmp_path, cli):
    record(tmp_path, "unseal b.t1\ndo record b.t1\nwait 61m\ndo handover", trainee="Allievo 3")
    (tmp_path / "shifts/0002.sqlite").write_text("junk")
    good, bad = json.loads(cli("shifts", "--data", tmp_path, "--json")[1])["shifts"]
    assert (good["entries"], good["breaches"], good["duration_ms"]) == (1, 1, 61 * 60_000)
    assert "damaged" in bad["trouble"]
    _, first, second = cli("shifts", "--data", tmp_path)[1].splitlines()
    assert re.fullmatch(r"0001 .* 1:01:00 +4 +1 +1  Desk, Allievo 3", first)
    assert second.startswith("0002   this shift's file is damaged")


def test_a_format_that_is_not_written_is_not_faked(cli, tmp_path):
    record(tmp_path)
    status, _, errors = cli("register", "--data", tmp_path, "--out", tmp_path / "turno.XLSX")
    assert (status, "use .csv" in errors) == (2, True)
    assert not (tmp_path / "turno.XLSX").exists()
