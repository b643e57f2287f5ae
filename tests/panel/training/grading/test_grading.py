import pytest

from panel.runtime.log import Kind
from panel.script.parser import Parser
from panel.script.reply import Status
from panel.session.seats import Level
from panel.session.virtual_panel import VirtualPanel
from panel.training import course
from panel.training.drills.director import DrillDirector
from panel.training.drills.reader import Playbook
from panel.training.drills.rehearsal import Rehearsal
from panel.training.grading.grade import Ending
from tests.panel.training.drills.sample import HEAD, PLAIN, RECEIVE, TRAIN, drill_of

LOST_AXLE = PLAIN + "setup\n fault miscount\n"


def play(folder, steps, more="", **mode):
    drill = drill_of(folder, f"{HEAD}{TRAIN}{more}\nanswer\n{steps}")
    return Rehearsal(drill, drill.answer, **mode).play()


def seated(drill, **mode):
    panel = VirtualPanel(drill.rig, drill.seed, drill.other_posts, drill.post)
    director = DrillDirector(panel.session, drill, **mode)
    panel.advance(0)
    return panel, director


def do(panel, *steps):
    return [panel.send(step).result() for step in steps][-1]


def test_another_correct_order_passes(tmp_path):
    home_last = "until a.mr request\nset b.mc consent\nuntil did depart\nset b.mc blocked\n"
    rest = "set b.home clear\nuntil did arrive\ndo b.check-tail\nset b.home stop\nset b.mc normal"
    result = play(tmp_path, home_last + rest)
    assert (result.passed, result.ending) == (True, Ending.FINISHED)


def test_doing_nothing_fails_when_time_is_up(tmp_path):
    result = play(tmp_path, "")
    assert (result.passed, result.ending, result.elapsed_ms) == (False, Ending.TIME_UP, 180_000)


def test_a_breach_fails_though_the_goal_is_met_and_the_debrief_cites_it(tmp_path):
    steps = f"{RECEIVE}unseal b.t1\npress b.t1\ndo record b.t1\nset b.mc normal"
    result = play(tmp_path, steps, "setup\n fault miscount")
    assert result.goals_met
    assert not result.passed
    assert [breach.rule.name for _, breach in result.breaches] == ["deac.tail-check"]
    for words in ("NON SUPERATA", "art. 3.5 b", "Asse non contato"):
        assert words in result.verdict.it


def test_the_books_are_checked_at_the_end(tmp_path):
    result = play(tmp_path, f"unseal b.t1\n{RECEIVE}set b.mc normal")
    assert [breach.rule.name for _, breach in result.breaches] == ["seal.record-unsealing"]


def test_another_posts_breach_is_not_the_trainees(tmp_path):
    careless = "setup\ntrain 9 shunt\ntrain 9 back\nafter 1ms\ntrain 9 shunt\ntrain 9 back"
    result = play(tmp_path, f"{RECEIVE}set b.mc normal\nexpect breach shunt-line-free", careless)
    assert result.passed


def test_a_goal_reached_by_an_automatic_post_fails(tmp_path):
    panel, director = seated(drill_of(tmp_path, PLAIN))
    do(panel, "do b.check-line")
    panel.perform(Parser(panel.rig).parse_line("auto b on"), "instructor")
    panel.advance(60_000)
    assert director.result.goals_met
    assert not director.result.passed


def test_a_trainee_cannot_make_trains_or_faults_or_ask_the_panel(tmp_path):
    panel, _ = seated(drill_of(tmp_path, LOST_AXLE))
    for step in ("train 1 depart by-order", "repair miscount", "arm block", "expect no breach"):
        assert do(panel, step).status is Status.REFUSED, step


@pytest.mark.parametrize("exam", [False, True])
def test_an_exam_keeps_hints_and_breaches_for_the_end(tmp_path, exam):
    panel, director = seated(
        drill_of(tmp_path, LOST_AXLE), level=Level.EXAM if exam else Level.GUIDED
    )
    do(panel, "unseal b.t1", "press b.t1", "wait 5s")
    seen, instructors = panel.snapshot(), panel.session.snapshot("instructor")
    assert bool(seen.hints) != exam
    assert any(line.kind is Kind.BREACH for line in seen.log) != exam
    assert any(line.kind is Kind.BREACH for line in instructors.log)
    assert (seen.faults, instructors.faults) == ((), ("deac.miscount",))
    assert (do(panel, "speed 0").status is Status.REFUSED) == exam
    director.conclude()
    assert "art. 3.5 a" in panel.snapshot().verdict.en


def test_an_examinee_cannot_end_the_instructors_pause(tmp_path):
    panel, _ = seated(drill_of(tmp_path, PLAIN), level=Level.EXAM)
    assert do(panel, "speed 2").status is Status.DONE
    panel.perform(Parser(panel.rig).parse_line("speed 0"), "instructor")
    assert (do(panel, "speed 1").status, panel.snapshot().speed) == (Status.REFUSED, 0)


@pytest.mark.parametrize("exam", [False, True])
def test_an_exam_keeps_a_danger_for_the_end(exam):
    panel, director = seated(
        Playbook(course.find_drill("key-release/1")[1]).drill(0),
        level=Level.EXAM if exam else Level.GUIDED,
    )
    panel.perform(Parser(panel.rig).parse_line("fault motor"), "instructor")
    do(panel, "wait 30s", "do proceed")
    assert any(line.kind is Kind.DANGER for line in panel.snapshot().log) != exam
    assert "would have derailed" in director.conclude().verdict.en


def test_an_exam_waits_for_the_handover(tmp_path):
    steps = f"do handover\n{RECEIVE}set b.mc normal\nwait 60s\ndo handover"
    result = play(tmp_path, steps, level=Level.EXAM)
    assert (result.passed, result.ending) == (True, Ending.FINISHED)
    assert result.elapsed_ms > 60_000


def test_an_exam_does_not_announce_that_its_goals_are_met(tmp_path):
    drill = drill_of(tmp_path, PLAIN)
    rehearsal = Rehearsal(drill, drill.answer, level=Level.EXAM)
    rehearsal.panel.advance(1)
    before = rehearsal.panel.snapshot().caption.en
    rehearsal.panel.advance(drill.limit_ms, until=lambda: rehearsal.trainee.over)
    after = rehearsal.panel.snapshot().caption.en
    assert rehearsal.director.conclude().passed
    assert after.partition("]")[2] == before.partition("]")[2]


def test_a_pause_stops_the_limit_and_the_events(tmp_path):
    panel, director = seated(drill_of(tmp_path, PLAIN))
    do(panel, "speed 0", "wait 1h")
    assert director.result is None
    assert not panel.snapshot().trains["deac"]


def test_only_the_waits_are_sped_up(tmp_path):
    panel, _ = seated(drill_of(tmp_path, PLAIN), hurry=10)
    do(panel, "wait 250ms")
    assert (panel.snapshot().values["deac.a.mr"], panel.snapshot().speed) == ("request", 1)
    do(panel, "set b.mc consent")
    assert panel.snapshot().speed == 10


@pytest.mark.parametrize("seed", range(3))
def test_a_maintainer_sees_inside_and_has_one_answer(seed):
    book = Playbook(course.find_drill("find-on-arrival")[1])
    fault = book.picks.drawn(seed)["fault"]
    panel, director = seated(book.drill(seed))
    assert not panel.snapshot().armed
    for step in (f"diagnose {fault}", "set b.home clear", "repair counter"):
        assert do(panel, step).status is Status.REFUSED
    do(panel, "wait 2m")
    seen = panel.snapshot()
    assert seen.conditions
    assert seen.gauges
    assert not seen.faults
    assert not any(line.kind is Kind.FAULT for line in seen.log)
    do(panel, "diagnose block", f"diagnose {fault}", "wait 1s")
    assert not director.result.passed
