import json
import re

import pytest

from panel.record.rows import as_json
from panel.session.seats import Level
from tests.panel.record.shifts import record, running, tamper
from tests.panel.training.debrief.sittings import NO_TAIL_CHECK, play, sit, sitting

# Disposizione 28/2001, art. 3: Tb frees the lever whatever is on the points.
TB_UNDER_A_TRAIN = """
    train 2471 offer
    train 2471 advance by-order
    train 2471 advance
    set p1.lever check-n
    unseal p1.tb
    set p1.tb turned
    set p1.lever wait-n
    set p1.tb rest
    set p1.lever wait-r
"""
WRONG_RELEASE = """
    set a.starter clear
    train 2473 depart
    set a.starter stop
    train 2473 pass
    unseal b.tl-bca
    set b.tl-bca turned
    wait 5s
    set b.tl-bca rest
"""


@pytest.fixture
def debrief(cli, tmp_path):
    def run(*words):
        status, out, errors = cli("debrief", *words, "--data", tmp_path)
        assert (status, errors) == (0, "")
        return json.loads(out) if "--json" in words else " ".join(out.split())

    return run


def test_a_breach_has_its_time_its_article_and_what_to_do(debrief, tmp_path):
    record(tmp_path, "do set-clock 14:30" + NO_TAIL_CHECK)
    (breach,) = debrief("--json")["breaches"]
    assert (breach["rule"], breach["post"]) == ("deac.tail-check", "deac.b")
    assert (breach["clock"], breach["excused"]) == ("14:32:00", False)
    assert "26/2000, art. 3.5 b" in breach["source"]
    text = debrief()
    assert f"14:32:00 Breach (dangerous): {breach['title']} ({breach['source']})" in text
    assert breach["advice"] in text
    assert "not graded" in text
    assert "14:32:00 Infrazione pericolosa" in debrief("--lang", "it")


def test_a_passed_drill_has_its_goals_its_fault_and_its_registers(debrief, tmp_path):
    sit(tmp_path, "deac/4", "Allieva 1", level=Level.EXAM)
    data, text = debrief("--json"), debrief()
    assert (data["result"]["passed"], data["trainee"], data["breaches"]) == (True, "Allieva 1", [])
    assert [fault["fault"] for fault in data["faults"]] == ["deac.miscount"]
    assert [entry["book"] for entry in data["entries"]] == ["M.125a", "M.125a"]
    assert "PASSED: Two trains in a row Exam" in text
    assert "ripiombato tasto T1 DEAC con piombo N. 4101" in text


@pytest.mark.parametrize(
    ("rig", "steps", "said"),
    [
        ("pbi", WRONG_RELEASE, r"free.*2473|2473.*free"),
        ("ace", TB_UNDER_A_TRAIN, "derail"),
        ("deac", "train 2471 depart by-order\nunseal b.t1\npress b.t1", r"DEAC.*free.*2471"),
    ],
)
def test_it_says_what_a_move_would_have_done(debrief, tmp_path, rig, steps, said):
    record(tmp_path, steps, rig)
    (danger,) = debrief("--json")["dangers"]
    assert re.search(said, danger["text"])
    assert f"Danger: {danger['text']}" in debrief()


def test_notes_and_dangers_are_in_the_verdict_on_screen_too(debrief, tmp_path):
    with sitting(tmp_path, "key-release/1", level=Level.EXAM) as (panel, _):
        panel.play('wait 40s\ndo note "Look {up}"\nset route normal\nwait 1s')
        panel.play("do stop-before-blades\ndo proceed\nexpect danger")
        verdict = panel.director.conclude().verdict.en
        panel.play('do note "Afterwards"')
    data = debrief("--json")
    assert [note["text"] for note in data["notes"]] == ["Look {up}", "Afterwards"]
    assert "The instructor's note: Look {up}" in verdict
    assert f"Danger: {data['dangers'][0]['text']}" in verdict


def test_another_posts_breach_and_one_after_the_result_are_not_the_trainees(debrief, tmp_path):
    with sitting(tmp_path, "deac/1") as (panel, drill):
        play(panel, drill, drill.answer)
        panel.play("train 77 offer\nauto a off\ntrain 9 shunt from=a")
        panel.director.conclude()
        panel.play("do b.sign-m45\nexpect breach deac.exclude-before-m45")
    data = debrief("--json")
    assert data["result"]["passed"]
    assert {(b["post"], b["excused"]) for b in data["breaches"]} == {("deac.a", True)}
    assert "not counted against the trainee" in debrief()


def test_a_drill_that_was_cut_off_has_no_result(debrief, tmp_path):
    record(tmp_path, NO_TAIL_CHECK, drill="deac/04-two-trains")
    assert "has no result" in debrief()
    assert debrief("--json")["result"] is None


def test_the_record_outlasts_the_engine_that_wrote_it(debrief, tmp_path):
    record(tmp_path, NO_TAIL_CHECK)
    rule = {"source": "art. 99", "severity": "minor", "post": "deac.b"}
    rule |= {"title": ["As it was worded", "Com'era"], "advice": ["Old advice.", "Consiglio."]}
    tamper(
        tmp_path,
        "UPDATE facts SET name = 'deac.gone', data = '{}' WHERE kind = 'breach'".format(
            as_json(rule).replace("'", "''")
        ),
        "UPDATE facts SET data = json_set(data, '$.rig.text', '[gone]') WHERE kind = 'opening'",
    )
    assert "Breach (minor): As it was worded (art. 99). [deac.b] Old advice." in debrief()
    page = debrief("--format", "html")
    assert 'data-lane="deac.b.white"' in page
    assert 'data-lane="train 2473"' in page
    assert "cannot work out where the trains stood" in page


def test_a_gap_in_the_record_is_owned_up_to(debrief, tmp_path):
    record(tmp_path, NO_TAIL_CHECK)
    gap = as_json({"lost": 9, "values": {"deac.b.mc": "normal"}})
    tamper(tmp_path, f"UPDATE facts SET kind = 'gap', data = '{gap}' WHERE kind = 'closing'")
    last = debrief("--json")["steps"][-1]
    assert (last["changes"], "missing" in last["text"]) == ({"deac.b.mc": "normal"}, True)
    for form in ("text", "html"):
        assert "The disk was out" in debrief("--format", form)


def test_a_crank_and_a_bell_do_not_flood_the_chart(debrief, tmp_path):
    by_hand = "fault motor\nset route reverse\nset consent on\nset cover open\nunseal release"
    by_hand += "\npress release\nset key hand\nset key machine\nset key turned\nturn crank ccw 3"
    record(tmp_path, f"set a.mr request\nwait 10s\n{by_hand}")
    steps = debrief("--json")["steps"][1:]
    assert [step["changes"]["deac.b.bell"] for step in steps[:2]] == ["on", "off"]
    assert not any("deac.b.bell" in step["changes"] for step in steps[2:])
    assert 1 <= sum("crank" in step["text"] for step in steps) <= 2  # the blades leave their place


def test_a_shift_is_read_while_it_runs_and_across_a_restart(debrief, tmp_path):
    record(tmp_path, "set a.mr request")
    with running(tmp_path) as panel:
        panel.durably("set b.mc consent")
        said = [step["text"] for step in debrief("--json")["steps"]]
    assert said.count("The panel is started.") == 2
    assert said[-1] == "B's Mc: consent"


def test_a_shift_is_chosen_by_number_by_file_or_by_trainee(debrief, tmp_path):
    for trainee in ("Allieva 1", "Allieva 1", "Allievo 2"):
        record(tmp_path, "", trainee=trainee, drill="deac/01-first-train")
    choices = [(), ("1",), (tmp_path / "shifts" / "0001.sqlite",), ("--trainee", "allieva  1")]
    assert [int(debrief(*words, "--json")["shift"]) for words in choices] == [3, 1, 1, 2]


@pytest.mark.parametrize(
    ("name", "start"),
    [("d.html", "<!DOCTYPE"), ("d", "<!DOCTYPE"), ("d.json", "{"), ("d.txt", "Debrief")],
)
def test_the_files_ending_chooses_the_format(debrief, tmp_path, name, start):
    record(tmp_path, "")
    debrief("--out", tmp_path / name)
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_a_note_cannot_steer_the_terminal(debrief, tmp_path):
    record(tmp_path, 'do note "x"')
    tamper(tmp_path, r"""UPDATE facts SET data = '{"text":"a\u001b[2Jb"}' WHERE kind = 'note'""")
    assert "a?[2Jb" in debrief()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("9", 'no shift "9"'),
        ("--format csv", "--class"),
        ("1 --class", "not both"),
        ("--trainee nobody", "no stored drill fits"),
        ("--class", "no stored drill fits"),
        ("--class absent", "absent: there is no shift here"),
        ("--class --since 31/02/2025", "--since takes a day"),
        ("--out absent/d.html", "d.html"),
        ("--out 0001.sqlite", "a shift's own file"),
    ],
)
def test_unusable_input_is_explained(cli, tmp_path, monkeypatch, words, said):
    monkeypatch.chdir(tmp_path)
    record(tmp_path, "")
    status, out, errors = cli("debrief", *words.split(), "--data", tmp_path)
    assert (status, out) == (2, "")
    assert said in errors


def test_a_result_that_makes_no_sense_is_called_damage(cli, tmp_path):
    with running(tmp_path, drill="own") as panel:
        panel.shift.conclude({"passed": True, "goals": 7})
    status, _, errors = cli("debrief", "--data", tmp_path)
    assert (status, "0001.sqlite: this shift's file is damaged" in errors) == (2, True)
