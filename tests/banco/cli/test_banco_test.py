import json

import pytest


@pytest.fixture
def play(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *options):
        (tmp_path / "s.banco").write_text(text, encoding="utf-8")
        return cli("test", "s.banco", *options)

    return run


def test_a_failure_says_where_what_and_why(play):
    status, out, _ = play("rig deac\n\nset a.mr request\nexpect b.released on\n")
    assert status == 1
    assert "s.banco:4: expect b.released on" in out
    assert "expected: on" in out
    assert "found:    off" in out
    assert "It needs: Mc at blocked" in out


def test_a_refusal_fails_unless_it_is_expected(play):
    assert play("rig deac\nset b.mc consent\n")[0] == 1
    assert play("rig deac\nset b.mc consent\n# why\nexpect refused\n")[0] == 0
    assert play("rig deac\nset b.mc consent\nexpect refused\nexpect refused\n")[0] == 1


@pytest.mark.parametrize(
    "steps",
    [
        "set a.mr request\nexpect refused",
        "expect b.t1.seal broken",
        "expect pin 9 low",
        "expect mismatch b.mc",
        "force b.mc consent\nexpect no mismatch",
        "expect breach tail-check",
        "train 1 place\nexpect no breach",
        "train 1 place\nexpect no breach shunt-line-free",
        "expect danger",
        "expect entry sign-m45",
        "expect did depart",
    ],
)
def test_every_expectation_can_fail(play, steps):
    assert play(f"rig deac\n{steps}\n")[0] == 1


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "no steps"),
        ("# only a comment\nrig deac\n", 2, "no steps"),
        ("set b.mc consent\n", 1, "the first step must be"),
        ("rig desc\nwait 1s", 1, "did you mean desk"),
        ("rig gone.toml\nwait 1s", 1, "no such file"),
        ("rig deac track=triple\nwait 1s", 1, "double, single"),
        ("rig deac\nsett b.mc consent", 2, "did you mean set?"),
        ("rig deac\nset b.mc", 2, "set NAME POSITION"),
        ("rig deac\nset b.mc open", 2, "normal, consent, blocked"),
        ("rig deac\nset b.white on", 2, "not a control"),
        ("rig desk\nexpect white on", 2, "b.white, key-release.white"),
        ("rig desk\nforce a.mr request", 2, "no contacts"),
        ("rig deac\npress b.tex", 2, "not a sprung key"),
        ("rig deac\nunseal b.mc", 2, "not a sealed key"),
        ("rig deac\npin 9 low", 2, "not an input"),
        ("rig deac\nwait 3", 2, "not a duration"),
        ("rig deac\ntrain 1 depart axles=0", 2, "from 1 to 999"),
        ("rig deac\ntrain 1 depart by-ordr", 2, "did you mean by-order?"),
        ("rig deac\ndo record", 2, "key="),
        ('rig deac\ndo note "open', 2, "quote"),
        ("rig key-release\nturn crank cw -1", 2, "above 0"),
    ],
)
def test_a_mistake_is_named_with_its_line(play, text, line, words):
    status, _, errors = play(text)
    assert status == 2
    assert errors.startswith(f"s.banco:{line}: ")
    assert words in errors


def test_keywords_and_names_take_any_case_and_text_keeps_its_own(play):
    script = "RIG Deac TRACK=Single\nSet A.MR Request\nExpect DEAC.a.Mr REQUEST\nEXPECT No Breach\n"
    assert play(script + 'do note "A # is text here"\nwait 0,5 S\nExpect NO MISMATCH')[0] == 0


def test_a_rig_file_is_found_beside_its_script(cli, tmp_path):
    (tmp_path / "My rig.toml").write_text("[deac]\n[pins]\nb.blue = 9\n")
    (tmp_path / "s.banco").write_text('rig "My rig.toml"\nexpect pin 9 high\n')
    assert cli("test", tmp_path)[0] == 0


def test_a_folder_with_no_scripts_is_not_a_pass(cli, tmp_path):
    status, _, errors = cli("test", tmp_path)
    assert status == 2
    assert "no *.banco script" in errors


def test_json_reports_the_failure(play):
    status, out, _ = play("rig deac\nexpect b.blue off\n", "--json")
    report = json.loads(out)
    assert (status, report["ok"], report["failed"]) == (1, False, 1)
    assert {"line": 2, "expected": "off", "found": "on"}.items() <= report["scripts"][0].items()


def test_italian_is_chosen_by_the_option_or_the_locale(play, monkeypatch):
    assert "Occorre" in play("rig deac\nset b.mc consent\n", "--lang", "it")[1]
    monkeypatch.setenv("LC_ALL", "it_IT.UTF-8")
    assert "Occorre" in play("rig deac\nset b.mc consent\n")[1]


def test_a_crash_in_the_loop_is_status_3(play, monkeypatch):
    monkeypatch.setattr("panel.runtime.panel.Panel.scan", lambda *_: 1 / 0)
    status, _, errors = play("rig deac\nwait 1s\n")
    assert status == 3
    assert "ZeroDivisionError" in errors
    assert "Traceback" not in errors
