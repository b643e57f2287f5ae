import json
import re
import tomllib
from pathlib import Path

import pytest

from panel.script.files import built_in_rigs, load_rig
from wiring.model import Contact, Encoder, Expander, Lamp, Load, Settings, Switch


def essence(rig):
    """All but where in the file each thing was written."""
    return re.sub(
        r"'line': \d+|(?<='), \d+(?=\))", "", repr(sorted_deep(rig.model_dump(exclude={"source"})))
    )


def sorted_deep(value):
    if isinstance(value, dict):
        return {key: sorted_deep(value[key]) for key in sorted(value)}
    return value


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", built_in_rigs())
def test_a_built_in_rig_has_no_mistake(cli, name):
    status, out, _ = cli("check", name, "--json")
    assert (status, json.loads(out)["mistakes"]) == (0, [])


def test_the_desk_takes_22_pins_of_the_header(cli):
    report = json.loads(cli("check", "--json")[1])
    [header] = report["ports"]
    assert (header["inputs"], header["outputs"], report["free_gpios"]) == (15, 7, [2, 3])
    assert report["warnings"] == []
    assert "inputs 15, outputs 7" in cli("check")[1]


def test_mistakes_give_status_2_with_file_and_line(cli, tmp_path):
    (tmp_path / "my.toml").write_text("[deac]\n[pins]\nb.t1 = 14\nb.tx = 4\n")
    status, out, err = cli("check", "my.toml", "--lang", "it")
    assert (status, out) == (2, "")
    assert [line.split(" ")[0] for line in err.splitlines()] == ["my.toml:3:", "my.toml:4:"]
    assert "porta seriale" in err
    assert [m["line"] for m in json.loads(cli("check", "my.toml", "--json")[1])["mistakes"]] == [
        3,
        4,
    ]


def test_a_warning_leaves_status_0(cli, tmp_path):
    (tmp_path / "my.toml").write_text("[deac]\n[pins]\nb.white = 5\n")
    status, out, _ = cli("check", "my.toml")
    assert status == 0
    assert out.startswith("my.toml:3: warning: ")


def test_check_opens_no_back_end(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("panel.pins.ports.Pins.__init__", None)
    (tmp_path / "my.toml").write_text('backend = "lgpio"\n[deac]\n[pins]\nb.t1 = 17\n')
    assert cli("check", "my.toml")[0] == 0


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("name", built_in_rigs())
def test_init_writes_the_same_rig_with_every_option_and_item_named(cli, tmp_path, name, language):
    assert cli("init", name, "--lang", language)[0] == 0
    text, rig = (tmp_path / f"{name}.toml").read_text("utf-8"), load_rig(name)
    assert essence(load_rig(f"{name}.toml")) == essence(rig)
    assert set(rig.installations) < set(tomllib.loads(text))
    options = [option for given in rig.installations.values() for option in given]
    for key in (*options, *map(rig.engine.items.short, rig.engine.items)):
        assert re.search(rf"^(# )?{re.escape(key)} = ", text, re.MULTILINE), key


def test_the_commented_lines_work_once_they_have_pins(cli, tmp_path):
    cli("init", "desk")
    path, pins = tmp_path / "desk.toml", (f'"left:{port}{n}"' for port in "AB" for n in range(7))
    wanted = r"(?m)^# (?=route|indicator|mismatch|a\.mr|\[expanders|chip|address|b\.white)"
    lines = re.sub(wanted, "", path.read_text("utf-8")).splitlines()
    filled = (
        line if line[:1] == "#" else re.sub("…", lambda _: next(pins), line) for line in lines
    )
    path.write_text("\n".join(filled), "utf-8")
    assert len(load_rig("desk.toml").wires) == 22 + 6


def test_checking_the_built_in_rig_beside_its_copy_is_pointed_out(cli):
    cli("init", "desk")
    assert "write desk.toml" in cli("check", "desk")[1]
    assert "warning" not in cli("check", "desk.toml")[1]


def test_init_never_overwrites(cli, tmp_path):
    (tmp_path / "mine.toml").write_text("an evening's work")
    status, _, err = cli("init", "deac", "--out", "mine.toml")
    assert (status, (tmp_path / "mine.toml").read_text()) == (2, "an evening's work")
    assert "--out" in err


@pytest.mark.parametrize(
    ("words", "remedy"), [(["dsek"], "did you mean desk?"), (["--out", "no/x.toml"], "create it")]
)
def test_init_explains_what_it_cannot_do(cli, tmp_path, words, remedy):
    status, _, err = cli("init", *words)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert remedy in err


def test_the_reference_names_every_key():
    page = (Path(__file__).parents[2] / "docs/builder/rig-files.md").read_text("utf-8")
    models = (Settings, Contact, Load, Switch, Encoder, Lamp, Expander)
    keys = {key for model in models for key in model.model_fields}
    keys -= {"line", "inta_line", "contacts", "loads"}
    assert {key for key in keys if f"`{key}`" not in page} == set()
