"""`banco test --junit`, `--vcd` and `--coverage`."""

import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.panel.training.drills.sample import PLAIN
from tests.support.programs import program


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def script(*lines, name="one.banco"):
    Path(name).write_text("\n".join(lines), encoding="utf-8")
    return name


def test_junit_has_a_case_for_each_script_whatever_is_in_it(cli):
    script("rig deac", "expect b.blue on", name="a.banco")
    script("rig deac", "expect b.blue off  # <&]]> \ufffe", name="b<&>.banco")
    script("rig deac", "jump", name="c.banco")
    assert cli("test", ".", "--junit", "out.xml")[0] == 2
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["3", "1", "1"]
    cases = {case.get("name"): [part.tag for part in case] for case in suite}
    assert cases == {"a.banco": [], "b<&>.banco": ["failure"], "c.banco": ["error"]}
    assert "found:    on" in suite.find("*/failure").text


def read_back(file):
    """Each signal's levels, a millisecond to a character, as sigrok reads them."""
    command = [program("sigrok-cli"), "-I", "vcd", "-i", file, "-O", "bits:width=0"]
    read = subprocess.run(command, capture_output=True, text=True, check=True)
    assert not read.stderr
    signals = {}
    for name, bits in re.findall(r"(?m)^(\S+):([01 ]+)$", read.stdout):
        signals[name] = signals.get(name, "") + bits.replace(" ", "")
    return signals


def test_sigrok_reads_the_debounce_and_the_flashes_of_a_script_that_fails(cli):
    steps = ["wait 5ms", "pin 22 high", "pin 23 low", "pin 5 low", "wait 1100ms", "pin 5 high"]
    assert cli("test", script("rig deac", *steps, "expect b.white on"), "--vcd", "a.vcd")[0] == 1
    signals = read_back("a.vcd")
    assert signals["GPIO5"] == "1" * 5 + "0" * 1100 + "1"
    assert signals["deac.a.mr=request"] == "0" * 15 + "1" * 1091
    script("rig deac", "force b.mc consent", "wait 1090ms")
    cli("test", "one.banco", "--vcd", "a.vcd")
    assert read_back("a.vcd")["GPIO18"] == "0" * 10 + "1" * 490 + "0" * 500 + "1" * 101


@pytest.mark.parametrize("rig", ["desk", "pbi", "ace", "acei"])
def test_sigrok_finds_every_signal_of_any_rig(cli, rig):
    cli("test", script(f"rig {rig}", "wait 7ms"), "--vcd", "a.vcd")
    declared = re.findall(r"\$var wire 1 \S+ (\S+)", Path("a.vcd").read_text())
    signals = read_back("a.vcd")
    assert list(signals) == declared
    assert set(signals.values()) == {"0" * 8, "1" * 8}


def test_a_waveform_is_of_one_plain_script(cli):
    two = [script("rig deac", "wait 1s", name=name) for name in ("a.banco", "b.banco")]
    for given in (two, [script(PLAIN)]):
        status, _, errors = cli("test", *given, "--vcd", "a.vcd")
        assert (status, "one plain script" in errors) == (2, True)
    assert not Path("a.vcd").exists()


@pytest.mark.parametrize("flag", ["--junit", "--vcd"])
@pytest.mark.parametrize("target", ["steps", "layout", "link", "twin", "new.banco", "no/folder"])
def test_a_report_replaces_no_input(cli, flag, target):
    inputs = [
        Path(script("[deac]", name="layout")),
        Path(script("rig layout", "wait 1s", name="steps")),
    ]
    Path("link").symlink_to("steps")
    Path("twin").hardlink_to("steps")
    before = [path.read_bytes() for path in inputs]
    status, _, errors = cli("test", "steps", flag, target)
    assert (status, errors.startswith(f"{target}: ")) == (2, True)
    assert [path.read_bytes() for path in inputs] == before


def test_two_reports_do_not_share_a_file(cli):
    assert cli("test", script("rig deac", "wait 1s"), "--junit", "out", "--vcd", "./out")[0] == 2


def never_reached(cli, *files):
    covered = json.loads(cli("test", *files, "--coverage", "--json")[1])["coverage"]
    return {kind: set(tally["never_reached"]) for kind, tally in covered.items()}


def test_coverage_adds_up_what_the_scripts_reach(cli):
    idle = script("rig deac", "wait 1s", name="idle.banco")
    refused = script("rig deac", "set b.mc consent", "expect refused", name="refused.banco")
    hasty = script("rig deac", "fault b.treadle", "unseal b.t1", "press b.t1")
    before, after = never_reached(cli, idle), never_reached(cli, refused, hasty)
    assert {kind: before[kind] - after[kind] for kind in before} == {
        "rules": {"deac.line-check-before-t1"},
        "faults": {"deac.b.treadle"},
        "conditions": {
            "deac.b.mc.consent:request",
            "deac.b.at-rest:treadle",
            "deac.b.proof:b-blue",
        },
    }


def test_coverage_in_words_says_that_a_drill_is_not_counted(cli):
    drill = script(PLAIN, name="drill.banco")
    status, out, _ = cli("test", drill, script("rig deac", "fault block"), "--coverage")
    assert status == 0
    assert re.search(r"Faults that never fell: 6 of 7\n  deac.a.treadle +A's treadle", out)
    assert "not counted" in out


def test_a_relay_that_undoes_its_own_condition_is_reached(cli):
    spent = "acei.west.tz.ends:spent"
    assert spent in never_reached(cli, script("rig acei", "wait 1s"))["conditions"]
    calling = sorted(Path(__file__).parents[2].glob("logic/acei/**/*calling-on*.banco"))
    assert spent not in never_reached(cli, *calling)["conditions"]


def test_a_refusal_is_reported_in_italian(cli):
    out = cli("test", script("rig deac", "press b.t1"), "--lang", "it")[1]
    assert re.search(r"atteso: +accettato\n +trovato: +rifiutato", out)


@pytest.mark.parametrize("last_step", ["wait 1s", "jump"])
def test_a_report_never_replaces_the_rig_of_its_script(cli, last_step):
    Path("club.rig").write_text("[deac]", encoding="utf-8")
    assert cli("test", script("rig club.rig", last_step), "--junit", "club.rig")[0] == 2
    assert Path("club.rig").read_text(encoding="utf-8") == "[deac]"


def test_an_unusable_script_replaces_an_earlier_report(cli):
    cli("test", script("rig deac", "wait 1s"), "--junit", "out.xml")
    cli("test", script("rig deac", "jump"), "--junit", "out.xml")
    assert ElementTree.parse("out.xml").getroot().get("errors") == "1"
