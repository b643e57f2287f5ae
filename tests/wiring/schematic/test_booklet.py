"""`banco circuit --out` writes the diagrams to print."""

import json

import pytest


@pytest.mark.parametrize(
    ("language", "label"),
    [("en", "Our own teaching circuit,"), ("it", "Nostro circuito didattico")],
)
def test_every_circuit_is_printed_and_labelled(cli, tmp_path, language, label):
    page = tmp_path / "circuits.html"
    _, out, _ = cli("circuit", "pbi", "--out", str(page), "--json", "--lang", language)
    html = page.read_text()
    assert json.loads(out)["diagrams"] == str(page)
    assert html.count(label) == len(json.loads(out)["circuits"]) > 0
    assert 'data-wire="dead"' not in html


def test_after_a_script_the_diagrams_are_live(cli, tmp_path):
    (script := tmp_path / "given.banco").write_text("set consent on\n")
    cli("circuit", "key-release", "--after", str(script), "--out", str(tmp_path / "live.html"))
    assert 'data-wire="carrying"' in (tmp_path / "live.html").read_text()


@pytest.mark.parametrize("out", ["diagrams.pdf", "script.html", "no/such/folder.html"])
def test_a_bad_name_is_refused_and_nothing_is_lost(cli, tmp_path, out):
    (script := tmp_path / "script.html").write_text("set consent on\n")
    status, *_ = cli("circuit", "key-release", "--after", str(script), "--out", str(tmp_path / out))
    assert status == 2
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [
        (script, "set consent on\n")
    ]
