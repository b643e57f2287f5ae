import errno
import json
from pathlib import Path

import pytest

from banco.cli import output


def test_it_writes_the_page_and_the_faceplate_beside_it(cli, tmp_path):
    status, out, _ = cli("sheet", "desk", "--out", tmp_path / "my desk.html", "--json")
    report = json.loads(out)
    assert (status, report["ok"]) == (0, True)
    assert sorted(tmp_path.iterdir()) == [Path(report["faceplate"]), Path(report["sheet"])]
    assert "my desk-faceplate.svg" in Path(report["sheet"]).read_text(encoding="utf-8")
    svg = Path(report["faceplate"]).read_text(encoding="utf-8")
    assert f'width="{report["width_mm"]}mm" height="{report["height_mm"]}mm"' in svg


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
