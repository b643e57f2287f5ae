import csv
import errno
import json
from pathlib import Path

import pytest

from banco.cli import output


def test_it_writes_the_page_and_its_files_beside_it(cli, tmp_path):
    status, out, _ = cli("sheet", "desk", "--out", tmp_path / "my desk.html", "--json")
    report = json.loads(out)
    assert (status, report["ok"]) == (0, True)
    files = [report[name] for name in ("sheet", "faceplate", "faceplate_dxf", "parts")]
    endings = (".html", "-faceplate.svg", "-faceplate.dxf", "-parts.csv")
    assert files == [f"{tmp_path / 'my desk'}{ending}" for ending in endings]
    written = {str(path) for path in tmp_path.rglob("*") if path.is_file()}
    assert written == {*files, *report["models"]}
    page = Path(report["sheet"]).read_text(encoding="utf-8")
    assert all(Path(file).name in page for file in written - {report["sheet"]})
    assert "None of these has ever been printed" in page
    svg = Path(report["faceplate"]).read_text(encoding="utf-8")
    assert f'width="{report["width_mm"]}mm" height="{report["height_mm"]}mm"' in svg


def test_each_model_stands_alone_and_has_this_rig_s_measures(cli, tmp_path):
    rig = tmp_path / "rig.toml"
    rig.write_text(
        '[key-release]\nnumber = "7"\n[pins]\nkey = { unit = 7, machine = 8, turned = 25 }\n'
        "release = 6\n[plate]\nthickness = 5\nholes.key = 22"
    )
    cli("sheet", rig, "--out", tmp_path / "a.html")
    models = {path.stem: path.read_text("utf-8") for path in (tmp_path / "a-models").iterdir()}
    assert set(models) == {"socket", "barrel", "guard"}
    assert all("\nplate = 5;" in text and "include <" not in text for text in models.values())
    assert '\nnumber = "7";' in models["socket"]
    assert "\nlocked = false;" in models["socket"]
    assert "\nhole = 22;" in models["guard"]


def test_levers_that_differ_have_a_file_each(cli, tmp_path):
    cli("sheet", "ace", "--out", tmp_path / "a.html")
    levers = {path.name for path in (tmp_path / "a-models").glob("lever*")}
    assert levers == {f"lever-{name}.lever.scad" for name in ("p1", "crossing", "home", "consent")}


def test_the_parts_file_is_safe_in_a_spreadsheet(cli, tmp_path):
    rig = tmp_path / "rig.toml"
    rig.write_text(
        "[deac]\n[pins]\nb.tex-key = 4\nb.mc-lock = 12\n"
        '[buttons.-2-a1]\npin = 5\nclosed = ["reset"]'
    )
    cli("sheet", rig, "--out", tmp_path / "a.html")
    with (tmp_path / "a-parts.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter=";"))
    assert all(int(row["Quantity"]) > 0 and row["Search for"] for row in rows)
    assert not any("{" in cell for row in rows for cell in row.values())
    (button,) = (row for row in rows if row["Part"].startswith("Push button"))
    assert (button["For"], button["Quantity"]) == ("'-2-a1", "1")
    assert "16 mm" in button["Search for"]
    assert button["Alternatives"]
    numbers = {row["Maker's part number"] for row in rows}
    assert numbers == {"", "Omron SS-01GL", "Alpha & Omega AO3400A"}


def test_a_file_in_the_way_of_the_models_spoils_nothing(cli, tmp_path):
    (tmp_path / "a-models").write_text("mine")
    status, _, err = cli("sheet", "--out", tmp_path / "a.html")
    assert status == 2
    assert "a-models" in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_it_speaks_italian(cli, tmp_path):
    _, out, _ = cli("sheet", "--out", tmp_path / "a.html", "--lang", "it")
    html = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "taglio laser" in out
    assert "Filo per filo" in html
    assert "(5 − 3 − 0,7) V" in html
    assert "Text(" not in html


def test_a_rig_with_no_pins_says_so(cli, tmp_path):
    (tmp_path / "bare.toml").write_text("[deac]")
    assert cli("sheet", tmp_path / "bare.toml", "--out", tmp_path / "a.html")[0] == 0
    assert "Nothing is wired yet" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_miswired_rig_gets_no_sheet(cli, tmp_path):
    rig = tmp_path / "rig.toml"
    rig.write_text("[deac]\n[pins]\nb.t1 = 17\nb.blue = 17")
    status, _, err = cli("sheet", rig, "--out", tmp_path / "a.html")
    assert status == 2
    assert f"{rig}:4: GPIO17" in err
    assert list(tmp_path.iterdir()) == [rig]


@pytest.mark.parametrize(
    ("out", "words"),
    [
        ("sheet.pdf", "ends in .html"),
        ("missing/a.html", "its folder does not exist"),
        ("folder.html", "this is a folder"),
        ("rig.html", "the rig file itself"),
        (f"{'x' * 300}.html", "too long"),
    ],
)
def test_a_bad_place_is_named_and_nothing_is_lost(cli, tmp_path, out, words):
    rig = tmp_path / "rig.html"
    rig.write_text("[deac]")
    (tmp_path / "folder.html").mkdir()
    status, _, err = cli("sheet", rig, "--out", tmp_path / out)
    assert status == 2
    assert err.startswith(f"{tmp_path / out}: ")
    assert words in err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder.html", "rig.html"]
    assert rig.read_text() == "[deac]"


def test_a_full_disk_leaves_the_earlier_sheet(cli, tmp_path, monkeypatch):
    page, write = tmp_path / "a.html", output._draft
    page.write_text("earlier")

    def full_at_the_faceplate(draft, data, path):
        if path.suffix == ".svg":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(draft, data, path)

    monkeypatch.setattr(output, "_draft", full_at_the_faceplate)
    status, _, err = cli("sheet", "--out", page)
    assert status == 2
    assert "the disk is full" in err
    assert list(tmp_path.iterdir()) == [page]
    assert page.read_text() == "earlier"
