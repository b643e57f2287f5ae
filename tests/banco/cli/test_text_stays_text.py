"""One hostile text in every name and note, followed into everything that banco writes."""

import csv
import json
import unicodedata
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from textual.events import Paste

from panel.script.words import quoted
from tests.panel.service.support import attached, do, needs_sockets, serving
from tests.panel.training.drills.sample import PLAIN
from tests.support.mirror import at_the_mirror

pytestmark = needs_sockets
HOSTILE = '={x}<x>[/b]";#$\x1b[2J\x9b\u202e'
SHOWN = '={x}<x>[/b]";#$?[2J??'
IN_TOML = json.dumps(HOSTILE)
RIG = f"""name = {IN_TOML}
[deac]
a-name = {IN_TOML}
b-name = {IN_TOML}
[pins]
b.t1 = 17
[legends]
b.t1 = {IN_TOML}
"""


def assert_harmless(text):
    unseen = {c for c in text if unicodedata.category(c) in ("Cc", "Cf", "Cs")}
    assert unseen <= set("\r\n\ufeff")


def page_text(page):
    reader, tags, words = HTMLParser(), [], []
    reader.handle_starttag = lambda tag, _: tags.append(tag)
    reader.handle_data = words.append
    reader.feed(page)
    assert "x" not in tags
    return "".join(words)


@pytest.fixture
def rig(tmp_path):
    (tmp_path / "rig.toml").write_text(RIG, "utf-8")
    return tmp_path / "rig.toml"


@pytest.fixture
def shift(tmp_path, rig):
    """The options that name a shift whose every text is hostile."""
    text = quoted(HOSTILE)
    steps = ["unseal t1", f"do record t1 cause={text}", f"do correct 1 {text}", f"do note {text}"]
    with serving(tmp_path, str(rig), trainee=HOSTILE), attached(tmp_path) as link:
        assert {do(link, step).status for step in steps} == {"done"}
    return "--data", tmp_path


@pytest.fixture
def banco(cli):
    def run(*words, status=0):
        found, out, errors = cli(*words)
        assert found == status, errors
        assert_harmless(out + errors)
        return out + errors

    return run


def test_in_the_register(banco, shift):
    assert f"per {SHOWN}" in banco("register", *shift)
    assert SHOWN in banco("shifts", *shift)
    assert json.loads(banco("register", *shift, "--json"))["entries"][1]["text"].endswith(SHOWN)
    assert f"per {SHOWN}" in page_text(banco("register", *shift, "--format", "html"))
    table = banco("register", *shift, "--format", "csv").splitlines()
    heading, *rows = csv.reader(table, delimiter=";")
    assert [(len(row), row[-1]) for row in rows] == [(len(heading), f"'{SHOWN}")] * 2


def test_in_the_debrief(banco, shift):
    assert SHOWN in banco("debrief", *shift)
    assert SHOWN in page_text(banco("debrief", *shift, "--format", "html"))


def test_in_a_replays_script(banco, shift, tmp_path):
    banco("replay", *shift, "--script", script := tmp_path / "again.banco")
    written = script.read_text("utf-8")
    assert_harmless(written + script.with_suffix(".rig.toml").read_text("utf-8"))
    assert f"\ndo note text={quoted(SHOWN)}\n" in written
    banco("test", script)


def test_on_the_sheet_and_the_faceplate(banco, rig, tmp_path):
    banco("sheet", rig, "--out", tmp_path / "s.html")
    page, plate = ((tmp_path / name).read_text("utf-8") for name in ("s.html", "s-faceplate.svg"))
    assert_harmless(page + plate)
    assert SHOWN in page_text(page)
    assert SHOWN in "".join(ElementTree.fromstring(plate).itertext())


def test_in_a_description(banco, rig):
    assert SHOWN in banco("describe", rig)
    assert json.dumps(SHOWN)[1:-1] in banco("describe", rig, "--json")


def test_in_what_is_said_of_a_mistake(banco, tmp_path):
    folder = tmp_path / "a\x1b[2J\nb"
    folder.mkdir()
    (folder / "good.banco").write_text("rig deac\nwait 1s")
    (folder / "step.banco").write_text(f"rig deac\npress {quoted(HOSTILE)}", "utf-8")
    (folder / "drill.banco").write_text(PLAIN.replace("set b.mc normal", "wait 1s # \x1b"), "utf-8")
    (folder / "rig.toml").write_text(f"[deac]\ntrack = {IN_TOML}\n{HOSTILE}", "utf-8")
    said = banco("test", folder, status=2)
    assert (said.count("a?[2J?b"), said.count(SHOWN)) == (3, 1)
    banco("test", folder, "--json", status=2)
    assert SHOWN in banco("check", folder / "rig.toml", status=2)
    assert SHOWN in banco("check", "desk", HOSTILE, status=2)
    assert "a unit cannot" in banco("service", "--data", folder, status=2)


async def test_on_the_mirror_and_its_command_line(rig):
    async with at_the_mirror(rig) as user:
        await user.type_step(f"\ufeffDO\xa0note\u200b\t“già {HOSTILE}”")
        assert f"Note: già {SHOWN}" in user.screen
        await user.type_step(f"press {quoted(HOSTILE)}")
        assert f'Unknown item "{SHOWN}"' in user.screen
        assert_harmless(user.screen)
        await user.type_step("wait 1.500 ms")
        assert "two ways" in user.words
        await user.press(":")
        user.mirror.focused.post_message(Paste(HOSTILE))
        await user.settle()
        assert_harmless(user.screen)
