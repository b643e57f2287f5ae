"""Drills that are generated from the circuits: their cases, their grading and their debrief."""

import json
from functools import cache

import pytest

from logic.circuits.parts import OPEN_CIRCUITS
from logic.circuits.schematic import schematic_of
from logic.language.errors import InputError
from panel.script.files import load_rig
from panel.session.seats import Level
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.drills.rehearsal import Rehearsal
from panel.training.hunts.case import Difficulty, draw_case
from panel.training.hunts.suspects import units
from tests.panel.training.debrief.sittings import sit
from tests.panel.training.drills.sample import written

HUNTS = [name for name in course.drills() if "-hunt-" in name]
AT_REST = "rig deac\npost maintainer\ntitle\n en T\n it T\nbriefing\n en B\n it B\nhunt easy\n"
M45 = "do present-m45; wait 5s"


def begun(drill, level=Level.EXAM):
    rehearsal = Rehearsal(drill, level=level)
    rehearsal.panel.advance(drill.limit_ms, until=lambda: rehearsal.director.begun)
    rehearsal.panel.advance(100)
    return rehearsal.panel, rehearsal.director


@cache
def with_fault(part, name="deac/19"):
    book = Playbook(course.find_drill(name)[1])
    drills = map(book.drill, range(300))
    return next(drill for drill in drills if drill.hunt.case.culprit.part == part)


def sat(steps):
    """B's blue lamp has a supply, a fuse, a contact and a bulb in series. The bulb is burnt."""
    panel, director = begun(with_fault("b.blue.lamp"))
    for step in steps.split("; "):
        panel.send(step)
    return director.conclude()


def test_four_parts_in_series_take_two_measurements():
    case = with_fault("b.blue.lamp").hunt.case
    assert units(case.suspects) == [f"b.blue.{p}" for p in ("supply", "fuse", "b-rest-1", "lamp")]
    assert case.fewest == 2


def test_a_seed_gives_one_case_and_seeds_differ():
    engine = load_rig("pbi").engine
    cases = [draw_case(engine, [], Difficulty.EASY, seed) for seed in range(6)]
    assert cases[0] == draw_case(engine, [], Difficulty.EASY, 0)
    assert len({case.culprit for case in cases}) > 2


@pytest.mark.parametrize("name", HUNTS)
def test_the_guide_leads_to_a_pass_and_the_briefing_names_no_part(name):
    drill = Playbook(course.drills()[name]).drill(7)
    culprit = drill.hunt.case.culprit
    assert (culprit.failure in OPEN_CIRCUITS) != name.endswith("hard")
    assert all(culprit.part not in words for words in drill.briefing)
    panel, director = begun(drill, Level.GUIDED)
    state = panel.loop.panel.world.states[drill.hunt.case.owner]
    installation = drill.rig.engine.installations[drill.hunt.case.owner]
    assert schematic_of(installation).failures(state)[culprit.part] == culprit.failure
    for _ in range(20):
        _, advised, step = panel.snapshot().drill.message.en.partition("Next: ")
        if advised:
            panel.send(step.partition(" (")[0].rstrip("."))
        panel.advance(1000)
    assert director.result.passed, director.result.verdict.en
    assert not panel.loop.counters.counts["breach"], "nor do the staff set a bad example"
    assert director.result.hunt.measurements <= director.result.hunt.fewest


def test_each_reading_is_credited_with_what_it_ruled_out():
    result = sat(
        "measure volts b.blue.2 0; measure volts b.blue.1 0; measure volts a.blue.3 0; "
        f"measure volts b.blue.3 0; {M45}; replace b.blue.lamp; measure volts b.blue.3 0; test; "
        "do present-m45a; wait 3s"
    )
    assert result.passed
    assert [finding.ruled_out for finding in result.hunt.path] == [
        ("b.blue.supply", "b.blue.fuse"),
        (),
        (),
        ("b.blue.b-rest-1",),
        (),
    ]
    assert "(you took 4; the fewest that are sure to do: 2)" in result.verdict.en


@pytest.mark.parametrize(
    ("steps", "missed"),
    [
        (f"{M45}; replace b.blue.fuse; replace b.blue.lamp; test", "no good part (you replaced 1)"),
        (f"{M45}; replace b.blue.lamp; test; pull b.blue.fuse; refit b.blue.fuse", "functional"),
        ("measure volts b.blue.1 0; " * 7 + f"{M45}; replace b.blue.lamp; test", "you took 7"),
    ],
)
def test_each_shortcoming_misses_its_own_goal(steps, missed):
    result = sat(f"{steps}; do present-m45a; wait 3s")
    (title,) = (title.en for title, met in result.goals if not met)
    assert missed in title


@pytest.mark.parametrize(
    ("steps", "rule"),
    [
        ("replace b.blue.lamp; test", "works-without-m45"),
        (f"{M45}; bridge b.blue.b-rest-1", "bridged-contact"),
        (f"{M45}; replace b.blue.lamp; do present-m45a", "functional-test"),
    ],
)
def test_the_maintainers_breaches_count(steps, rule):
    result = sat(steps)
    assert [breach.rule.name for _, breach in result.breaches] == [f"deac.{rule}"]
    assert all(result.grade.counts(breach) for _, breach in result.breaches)


def test_an_m45a_that_came_before_the_works_does_not_close_them():
    early = f"do present-m45a; {M45}; replace b.blue.lamp; test; wait 3s"
    (title,) = (title.en for title, met in sat(early).goals if not met)
    assert "after your last works" in title
    assert sat(f"{early}; do present-m45a; wait 3s").passed


def test_the_du_answers_an_m45_that_is_handed_in_twice():
    drill = Playbook(course.find_drill("acei/14")[1]).drill(3)
    panel, director = begun(drill)
    for step in ["do issue-m45 points=1", "wait 5s"] * 2 + [
        f"replace {drill.hunt.case.culprit.part}"
    ]:
        panel.send(step)
    assert not director.conclude().breaches


def test_the_stored_hunt_is_told_and_drawn_in_the_debrief(cli, tmp_path):
    sit(tmp_path, "deac/19", seed=with_fault("b.blue.lamp").seed)
    hunt = json.loads(cli("debrief", "--data", tmp_path, "--json")[1])["result"]["hunt"]
    assert (hunt["part"], hunt["failure"], hunt["measurements"]) == ("b.blue.lamp", "burnt", 2)
    assert "It ruled out b.blue.supply" in " ".join(cli("debrief", "--data", tmp_path)[1].split())
    cli("debrief", "--data", tmp_path, "--out", page := tmp_path / "debrief.html")
    section = page.read_text(encoding="utf-8").partition('id="hunt"')[2].partition("</section>")[0]
    assert "<svg" in section
    assert "The faulty part" in section


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (AT_REST.replace("easy", "tricky"), 9, "difficulty"),
        (AT_REST.replace("maintainer", "b"), 2, "post maintainer"),
        (AT_REST + "wait 1s\n", 10, "only steps such as"),
        (AT_REST + "answer\n test\n", 10, "writes its own answer"),
        (AT_REST.replace("hunt easy", "before-works"), 9, "belongs to a hunt"),
        (AT_REST.replace("rig deac", "rig key-release layout=hand"), 9, "no fault of this"),
    ],
)
def test_a_bad_hunt_is_refused_at_its_line(tmp_path, text, line, words):
    with pytest.raises(InputError) as raised:
        Playbook(written(tmp_path, text)).drill(0)
    (mistake,) = raised.value.mistakes
    assert mistake.line == line
    assert words in mistake.text.en
