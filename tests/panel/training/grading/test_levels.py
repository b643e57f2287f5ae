"""Guided, practice and exam: what is filled in for the trainee, and what they are told."""

import json
import re

import pytest

from panel.runtime.log import Kind
from panel.script.reply import Status
from panel.session.seats import Level
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.drills.rehearsal import Rehearsal
from panel.training.grading.grade import Grade
from tests.panel.training.debrief.sittings import sitting
from tests.panel.training.drills.sample import PLAIN, drill_of
from tests.panel.training.grading.test_grading import do, seated

UNAIDED = [Level.PRACTICE, Level.EXAM]


def as_instructor(panel, *steps):
    seat, panel.seat = panel.seat, "instructor"
    reply = do(panel, *steps)
    panel.seat = seat
    return reply


def authorised(level):
    """The crew has received a dispaccio about train 12 and points 1."""
    panel, director = seated(Playbook(course.find_drill("key-release/1")[1]).drill(0), level=level)
    as_instructor(panel, "train 12 approach", "do authorise")
    return panel, director


@pytest.mark.parametrize("level", Level)
def test_only_a_guided_trainee_is_given_answers(tmp_path, level):
    panel, director = seated(drill_of(tmp_path, PLAIN), level=level)
    do(panel, "unseal b.t1", "wait 5s")
    seen, guided = panel.snapshot(), level is Level.GUIDED
    assert [bool(seen.hints), bool(seen.due), bool(seen.next_seal)] == [guided] * 3
    for send in (do, as_instructor):
        assert (send(panel, "draft record b.t1").status is Status.DONE) == guided
    assert (as_instructor(panel, "do record b.t1").status is Status.DONE) == guided
    data = director.conclude().as_data()
    assert (data["level"], data["mode"]) == (level, "exam" if level == "exam" else "practice")


@pytest.mark.parametrize("level", UNAIDED)
def test_a_wrong_entry_is_told_at_once_only_in_practice(tmp_path, level):
    panel, director = seated(drill_of(tmp_path, PLAIN), level=level)
    assert do(panel, "unseal b.t1", "do record b.t1 time=11.15").status is Status.DONE
    told = any(line.kind is Kind.BREACH for line in panel.snapshot().log)
    assert told == (level is Level.PRACTICE)
    verdict = director.conclude().verdict.en
    assert "Written: «Ore 11:15 spiombato" in verdict
    assert "Right:   «Ore 08:00 spiombato" in verdict
    assert "Our assumption" in verdict


@pytest.mark.parametrize("train", [12, 13])
def test_an_exam_does_not_tell_whether_a_read_back_was_right(train):
    panel, _ = authorised(Level.EXAM)
    assert panel.snapshot().unread
    reply = do(panel, f'do read-back "treno {train}, deviatoio 1"')
    seen = panel.snapshot()
    assert (reply.status, reply.text.en, seen.unread) == (Status.DONE, "", ())
    assert seen.log[-1].text.en == f"Read back: «treno {train}, deviatoio 1»"


@pytest.mark.parametrize(("train", "breaches"), [(12, 0), (13, 1)])
def test_in_practice_a_read_back_is_judged_at_once_and_only_once(train, breaches):
    panel, _ = authorised(Level.PRACTICE)
    reply = do(panel, f'do read-back "treno {train}, deviatoio 1"')
    assert (reply.text.en == "Correct.") == (not breaches)
    as_instructor(panel, "do close-books")
    assert (
        sum("Dispaccio not read back" in line.text.en for line in panel.snapshot().log) == breaches
    )


def test_an_exams_reply_tells_of_no_danger():
    panel, director = authorised(Level.EXAM)
    as_instructor(panel, "fault obstruction", "set route reverse", "wait 1s")
    assert "derailed" not in do(panel, "do proceed").text.en
    assert "derailed" in director.conclude().verdict.en


def test_a_trainee_keeps_to_their_own_books():
    panel, _ = authorised(Level.PRACTICE)  # entry 1 is the sender's, and entry 2 the crew's
    for step in ("do correct 1 x", "do read-back x post=regulator", "do write-unaided regulator"):
        assert do(panel, step).status is Status.REFUSED, step
    assert do(panel, "do correct 2 x").status is Status.DONE


def test_beats_that_are_played_as_written_get_no_help():
    drill = Playbook(course.find_drill("deac/4")[1]).drill(0)
    assert not Rehearsal(drill, drill.answer, level=Level.EXAM, as_written=True).play().passed


@pytest.mark.parametrize(("mode", "level"), [("practice", "guided"), ("exam", "exam")])
def test_a_result_with_no_level_has_its_modes(mode, level):
    assert Grade.model_validate({"passed": True, "mode": mode}).level == level


def test_two_levels_at_once_are_an_error(cli):
    status, _, errors = cli("drill", "deac/1", "--exam", "--level", "practice")
    assert (status, "contradict" in errors) == (2, True)


def test_the_debrief_says_why_and_sets_the_wrong_entry_beside_the_right_one(tmp_path, cli):
    with sitting(tmp_path, "deac/1", "Allievo 1", level=Level.EXAM) as (panel, _):
        panel.play('unseal b.t1\ndo record b.t1 time=11.15 cause="<b>prova</b>"')
    data = json.loads(cli("debrief", "--data", tmp_path, "--json")[1])
    (wrong,), breach = data["wrong_entries"], data["breaches"][0]
    assert (wrong["written"][:9], wrong["right"][:9]) == ("Ore 11:15", f"Ore {breach['clock'][:5]}")
    assert "11:15" in breach["why"]
    assert (breach["assumed"], data["entries"][0]["free_text"]) == (True, True)
    for more, name in (((), "one"), (("--class",), "class")):
        for path in (tmp_path / f"{name}.txt", tmp_path / f"{name}.html"):
            cli("debrief", "--data", tmp_path, "--out", path, *more)
            words = " ".join(path.read_text(encoding="utf-8").split())
            assert "Our assumption" in words
            assert more or "for the instructor to read" in words
    assert "<b>prova" not in (tmp_path / "one.html").read_text(encoding="utf-8")


def test_a_failed_expectation_says_why_the_rule_was_broken():
    panel, _ = authorised(Level.PRACTICE)
    reply = as_instructor(panel, "do read-back 99", "expect no breach")
    assert "was read back as “99”" in reply.text.en


def test_a_rehearsal_makes_up_a_train_that_ran_before_the_shift(tmp_path):
    text = course.find_drill("pbi/7")[1].read_text()
    text = re.sub(r"  train 2399 .*\n", "", text).replace(" 2 times", "")
    (path := tmp_path / "drill.banco").write_text(text)
    drill = Playbook(path).drill(0)
    assert Rehearsal(drill, drill.answer, level=Level.EXAM).play().passed


def unaided_at(drill, level=Level.EXAM):
    return seated(Playbook(course.find_drill(drill)[1]).drill(0), level=level)


@pytest.mark.parametrize(("time", "broken"), [("8.00", []), ("3.00", ["seal.record-unsealing"])])
def test_an_entry_that_a_crew_need_not_write_still_has_to_be_true(time, broken):
    panel, director = authorised(Level.EXAM)
    steps = ('do read-back "12, 1"', "set cover open", "unseal release")
    assert do(panel, *steps, f"do record release time={time}").status is Status.DONE
    rules = [breach.rule.name for _, breach in director.conclude().breaches]
    assert [rule for rule in rules if rule.startswith("seal.")] == broken


def test_a_route_is_not_chosen_for_the_trainee():
    panel, _ = unaided_at("acei/8")
    refused = do(panel, "do check-route")
    assert refused.status is Status.REFUSED
    assert "the route (route=…): one of: west-i" in refused.text.en
    assert do(panel, "do check-route route=i-east").status is Status.DONE


def test_a_resealing_entry_without_its_seal_is_told_what_it_lacks(tmp_path):
    panel, _ = seated(drill_of(tmp_path, PLAIN), level=Level.EXAM)
    entry = "do record b.t1 time=8.00"
    untouched = do(panel, entry).text
    do(panel, "unseal b.t1", entry, "reseal b.t1 4101")
    assert do(panel, entry).text == untouched  # which does not tell that an entry is due
    assert "seal=" in untouched.en
    assert do(panel, f"{entry} seal=4101").status is Status.DONE
