"""Who may start, end and see what, and above all that an exam gives nothing away."""

import html
import json

import pytest

from panel.record.stored import read_shift
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.grading.grade import grade_of

DRILL = "deac/03-start-of-shift"
TREADLES = ("deac.b.treadle", "deac.a.treadle")
SEATS = ["instructor", "deac.a", "deac.b", "maintainer", "viewer", "observer"]


def seed_with(fault, drill=DRILL):
    """A seed that makes this fault fall, and that could be in a message by no accident."""
    book = Playbook(course.drills()[drill])
    seeds = range(987654001, 987654100)
    return next(str(s) for s in seeds if f"fault {fault}" in dict(book.picks.lines(s)).values())


@pytest.mark.parametrize("sitter", ["instructor", "deac.a"])
def test_an_exam_tells_no_bound_seat_its_seed_fault_answer_or_breach(serve, tablet, sitter):
    served, seed = serve("deac"), seed_with("b.treadle")
    tablets = {seat: tablet(served.link(seat)) for seat in SEATS}
    instructor, examinee = tablets["instructor"], tablets[sitter]
    instructor.have("training.drill", drill=DRILL, level="exam", sitter=sitter, seed=seed)
    for page in tablets.values():
        page.at("drill").heard[:] = [json.dumps([page.setup, page.view])]
    assert examinee.setup["seat"] == "deac.b"
    examinee.wait_for(lambda: examinee.view["values"]["deac.b.blue"] == "off")
    served.do('do note "whispered"')
    examinee.do("unseal b.t1", "press b.t1")  # with no line check, against art. 3.5 a
    shift = examinee.view["drill"]["shift"]

    engine = served.room.stage.rig.engine
    drill = Playbook(course.drills()[DRILL]).drill(int(seed))
    secrets = [seed, "whispered", drill.lesson.en, drill.goals[0].title.en]
    secrets += [engine.rules[engine.rules.resolve("line-check-before-t1")].title.en]
    fell, twin = ((name, engine.faults[name].title.en) for name in TREADLES)
    bound = [page for seat, page in tablets.items() if seat != "instructor" or seat == sitter]
    for page in bound:
        debriefs = (f"debrief/{name}" for name in (shift, int(shift), 1))
        for path in (*debriefs, "handout/deac", "registers"):
            assert page.get(path).status in (400, 403, 404), path
        for name, fields in {
            "course": {},
            "shifts": {},
            "scenes": {},
            "replay": {"shift": shift},
            "demo": {"installation": "deac"},
            "take-over": {"on": True},
            "drill": {"drill": DRILL, "level": "guided"},
            "desk": {},
        }.items():
            assert page.refusal(f"training.{name}", **fields), name
        for step in ("expect no breach", "speed 0", "auto b on", "repair b.treadle"):
            assert not page.step(step)["accepted"], step
        assert page is examinee or page.refusal("training.end")
        page.wait_for(lambda page=page: page.view["values"]["deac.b.blue"] == "on")
        heard = "".join(page.heard)
        assert [secret for secret in secrets if secret in heard] == []
        # Some seats are sent the list of all faults, in which the one that fell must not stand out.
        assert [*map(heard.count, fell)] == [*map(heard.count, twin)]
        assert not any(page.view[field] for field in ("hints", "due", "conditions", "faults"))

    examinee.have("training.end")
    debrief = examinee.get(f"debrief/{shift}").text
    assert [secret for secret in (*secrets, fell[1]) if secret not in html.unescape(debrief)] == []


def test_an_instructor_who_watches_sees_the_fault_and_pauses_but_cannot_replay_it(serve, tablet):
    served = serve("deac")
    instructor, trainee = tablet(served.link()), tablet(served.link("deac.b"))
    seed = seed_with("b.treadle")
    instructor.have("training.drill", drill=DRILL, level="exam", sitter="deac.b", seed=seed)
    instructor.wait_for(lambda: instructor.view["faults"] == ["deac.b.treadle"])
    instructor.do("speed 0")
    shift = trainee.at("drill").view["drill"]["shift"]
    assert instructor.get(f"debrief/{shift}").status == 200
    assert "under way" in instructor.refusal("training.replay", shift=shift)


@pytest.mark.parametrize(
    ("level", "goals"),
    [
        ("guided", [["Receive train {} and put the block back at rest", False]]),
        ("practice", [[None, False]]),
        ("exam", []),
    ],
)
def test_goals_are_shown_as_the_level_allows(serve, tablet, level, goals):
    page = tablet(serve("deac").link())
    page.have("training.drill", drill="deac/01-first-train", level=level)
    drill = page.view["drill"]
    train = drill["briefing"].partition("for train ")[2][:4]
    assert drill["goals"] == [[title and title.format(train), met] for title, met in goals]
    assert 590 <= drill["seconds_left"] <= 600


def test_a_trainee_starts_a_drill_and_reaches_only_its_own_debrief(serve, tablet):
    served = serve("deac")
    trainee, other = tablet(served.link("deac.a")), tablet(served.link("deac.b"))
    start = {"drill": "ace/01-through-the-loop", "level": "practice", "trainee": "Anna"}
    assert trainee.refusal("training.drill", **start, seed="4")
    assert trainee.refusal("training.drill", **start, speed="10")
    assert trainee.refusal("training.drill", **start, sitter="deac.b")
    trainee.have("training.drill", **start)
    assert (trainee.setup["seat"], other.at("drill").setup["seat"]) == ("ace.cabin", "observer")
    trainee.have("training.end")
    assert [trainee.get(f"debrief/{name}").status for name in ("0002", "0001")] == [200, 400]
    assert other.get("debrief/0002").status == 400
    trainee.do("next")
    assert not other.at("replay").step("next")["accepted"]
    assert other.refusal("training.drill", **start)
    assert other.refusal("training.desk")
    trainee.have("training.desk")
    assert trainee.setup["seat"] == "deac.a"
    with read_shift(served.data, "2") as shift:
        grade = grade_of(shift)
        assert (shift.header.trainee, shift.header.drill) == ("Anna", start["drill"])
        assert (grade.passed, grade.level, grade.ending) == (False, "practice", "left")


def test_a_trainee_does_not_interrupt_a_demo(serve, tablet):
    served = serve("deac")
    trainee = tablet(served.link("deac.b"))
    assert trainee.get("handout/deac").status == 400
    tablet(served.link()).have("training.demo", installation="deac")
    assert trainee.at("demo").refusal("training.drill", drill=DRILL, level="guided")
    assert trainee.get("handout/deac").status == 200


@pytest.mark.parametrize(
    ("name", "fields", "says"),
    [
        ("drill", {"drill": "own.banco", "level": "exam"}, "own.banco"),
        ("drill", {"drill": DRILL, "level": "exam", "seed": "x"}, "whole number"),
        ("drill", {"drill": DRILL, "level": "exam", "trainee": "x" * 81}, "80 characters"),
        ("drill", {"drill": DRILL, "level": "exam", "sitter": "deac.a"}, "No link"),
        ("replay", {"shift": "99"}, "no shift"),
        ("replay", {"shift": "shifts/0001.sqlite"}, "cannot understand"),
        ("demo", {"installation": "tram"}, "tram"),
        ("demo", {"installation": "deac", "scene": 11}, "from 1 to 10"),
        ("end", {}, "No drill"),
        ("take-over", {"on": True}, "No demo"),
    ],
)
def test_bad_input_is_refused_and_leaves_the_free_desk(serve, tablet, name, fields, says):
    page = tablet(serve("deac").link())
    assert says in page.refusal(f"training.{name}", **fields)
    page.at("desk").do("set a.mr request")
