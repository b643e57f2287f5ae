"""Every example in the manual is run."""

import re
import shlex

import pytest

from banco.cli.main import _parse
from panel.runtime.automatic_posts import usually_automatic
from panel.script.files import built_in_rigs, load_rig
from panel.script.script_file import parse_lines, play
from panel.session.seats import seat_named
from panel.session.virtual_panel import VirtualPanel
from tests.docs.pages import FENCED, PAGES, ROOT, examples, links, text_of
from tests.panel.record.shifts import WORKED, record
from tools import reference

# These need a terminal, real pins or a running panel, or take minutes: their own tests run them.
PARSED_ONLY = {"run", "web", "serve", "attach", "drill", "demo", "selftest", "verify"}
PARSED_ONLY |= {"get", "watch", "mqtt"}


@pytest.mark.parametrize("script", list(examples("banco")))
def test_a_script_passes(script, cli, tmp_path):
    (tmp_path / "example.banco").write_text(script, encoding="utf-8")
    status, out, errors = cli("test", tmp_path)
    assert status == 0, out + errors


@pytest.mark.parametrize("rig", list(examples("toml")))
def test_a_rig_file_has_no_mistake(rig, cli, tmp_path):
    (tmp_path / "example.toml").write_text(rig, encoding="utf-8")
    status, out, errors = cli("check", tmp_path / "example.toml")
    assert status == 0, out + errors


@pytest.mark.parametrize("source", list(examples("python")))
def test_python_passes_under_pytest(source, pytester):
    pytester.makepyfile(test_example=source)
    outcomes = pytester.runpytest_inprocess("-p", "no:asyncio").parseoutcomes()
    assert set(outcomes) - {"warnings"} == {"passed"}


@pytest.mark.parametrize("shell", list(examples("sh", "console")))
def test_commands_work_as_written(shell, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    desk = load_rig("desk")
    panel = VirtualPanel(desk, automatic=usually_automatic(desk))  # what `banco do` would reach
    for line in shell.splitlines():
        if line.startswith(("make ", "$ make ")):
            target = next(word for word in line.split() if word not in ("$", "make"))
            assert re.search(rf"^{target}:", text_of(ROOT / "Makefile"), re.MULTILINE)
        elif command := re.match(r"(\$ )?(\.venv/bin/)?banco\b(.*)", line):
            run_command(shlex.split(command[3], comments=True), cli, tmp_path, panel)


def run_command(words, cli, folder, panel):
    for rig in (word for word in words if word.endswith(".toml") and "init" not in words):
        (folder / rig).write_text(built_in_rigs()["desk"], encoding="utf-8")
    for script in (word for word in words if word.endswith(".banco") and words[0] == "test"):
        (folder / script).write_text("rig desk\npress b.t1\nexpect refused\n", encoding="utf-8")
    arguments = _parse(words, "en")
    name = arguments.command.__name__.rpartition(".")[2]
    if name == "do":
        seat = seat_named(panel.rig, arguments.seat)
        lines = parse_lines(enumerate(arguments.steps), panel.rig, "banco do")
        assert play(lines, lambda line: panel.perform(line.step, seat)) is None
    elif name not in PARSED_ONLY and (name != "replay" or arguments.script):
        if hasattr(arguments, "data") and not arguments.data.exists():
            for _ in range(7):
                record(arguments.data, WORKED, new=True)
        status, out, errors = cli(*words)
        assert status == 0, out + errors


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere_and_examples_are_of_a_known_kind(page):
    for file, anchor in links(page):
        assert file.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(file), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
    kinds = {block[1] for block in FENCED.finditer(text_of(page))}
    assert kinds <= {"banco", "toml", "python", "sh", "console", "text", "json"}


def test_the_readme_leads_to_every_page():
    reached, frontier = set(), [ROOT / "README.md"]
    while frontier:
        reached.add(page := frontier.pop())
        frontier += {file for file, _ in links(page) if file.suffix == ".md"} - reached
    assert reached == set(PAGES)


def test_the_reference_is_what_the_declarations_give():
    stale = [page.name for page, text in reference.pages().items() if text_of(page) != text]
    assert not stale, "run `make docs`"
