import json
import os
import subprocess
import sys

import pytest

from panel.script.files import built_in_rigs
from tests.panel.record.shifts import record


def test_describe_lists_names_with_their_wording(cli):
    status, out, _ = cli("describe", "deac", "--lang", "it")
    assert status == 0
    for words in ("deac.b.t1", "Esonero Accertamento Coda", "deac.tail-check", "con piombo N."):
        assert words in out


@pytest.mark.parametrize("rig", built_in_rigs())
def test_describe_has_every_section_as_json(cli, rig):
    description = json.loads(cli("describe", rig, "--json")[1])
    assert all(description[key] for key in ("items", "faults", "actions", "rules", "formulas"))


def test_the_desk_takes_22_pins(cli):
    items = json.loads(cli("describe", "--json")[1])["items"]
    assert sum(len(item["pins"]) for item in items) == 22


def test_a_misspelt_command_gets_the_nearest(cli):
    status, _, errors = cli("tets")
    assert status == 2
    assert "did you mean test" in errors


def test_options_go_after_the_subcommand(cli):
    status, _, errors = cli("--lang", "en", "describe")
    assert status == 2
    assert "after the subcommand" in errors


def test_the_help_warns_against_a_working_railway(cli):
    status, out, _ = cli("--help")
    assert status == 0
    assert "working railway" in " ".join(out.split())


@pytest.mark.parametrize("command", [(), ("drill",)])
def test_help_is_also_a_word(cli, command):
    assert cli("help", *command) == cli(*command, "--help")


def test_a_word_like_no_command_is_sent_to_the_help(cli):
    status, _, errors = cli("zzzz")
    assert status == 2
    assert "`banco --help` lists them" in errors


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("check lesson.banco", "is no rig; give it to `banco test`"),
        ("test club.toml", "try it with `banco check`"),
        ("debrief club.toml", "this is no shift"),
        ("replay lesson.banco", "this is no shift"),
        ("shifts --data club.toml", "--data takes a folder"),
    ],
)
def test_a_file_of_the_wrong_kind_is_told_so_once(cli, tmp_path, monkeypatch, words, advice):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lesson.banco").write_text("rig deac\nfault miscount\nwait 1s\n")
    (tmp_path / "club.toml").write_text('name = "Club"\n[deac]\n')
    status, _, errors = cli(*words.split())
    assert status == 2
    (line,) = errors.splitlines()
    assert line.startswith(words.split()[-1])
    assert advice in line


def test_a_mistake_is_still_told_when_nobody_reads_the_json():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "tui", "check", "nowhere.toml", "--json", "--lang", "en"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writer)
    assert done.returncode == 2
    assert done.stderr == "nowhere.toml: no such file or folder; check the path\n"


@pytest.mark.parametrize(
    "words",
    [
        ("register", "--out", "club.TOML"),
        ("register", "--out", "lesson.banco"),
        ("debrief", "--out", "club.toml"),
        ("service", "--out", "club.toml"),
        ("service", "--out", "0001.sqlite-wal"),
        ("replay", "--script", "club.toml"),
    ],
)
def test_no_report_is_written_over_what_cannot_be_made_again(cli, tmp_path, words):
    record(tmp_path, "set a.mr request")
    (mine := tmp_path / words[-1]).write_text("mine")
    status, _, errors = cli(*words[:-1], mine, "--data", tmp_path)
    assert (status, mine.read_text()) == (2, "mine")
    assert "choose another" in errors


@pytest.mark.parametrize("command", ["shifts", "register", "debrief", "drill", "service"])
def test_every_report_says_whether_it_is_ok(cli, tmp_path, command):
    record(tmp_path, "set a.mr request")
    assert json.loads(cli(command, "--data", tmp_path, "--json")[1])["ok"] is True
