"""Every drill and demo that ships, and every example in the docs."""

import os
import re
from pathlib import Path

import pytest

from panel.session.seats import Level
from panel.testing.script_runner import describe_failure, run_file
from panel.training import course
from panel.training.check import check
from panel.training.drills.reader import Playbook
from panel.training.drills.rehearsal import Rehearsal

SEEDS = range(int(os.environ.get("BANCO_DRILL_SEEDS", 10 if os.environ.get("CI") else 1)))
WRITTEN = [name for name in course.drills() if "-hunt-" not in name]  # hunts/ tests the others
GUIDE = Path(__file__).parents[3] / "docs/instructor/writing-drills.md"
EXAMPLES = re.findall(r"```banco\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.DOTALL)


def follow_hints(drill):
    rehearsal = Rehearsal(drill)
    panel, director = rehearsal.panel, rehearsal.director
    while not director.result:
        panel.advance(drill.limit_ms, until=lambda: director.result or director.cue)
        if read := director.cue:
            panel.advance(read.pause_ms)  # the words of a hint say how long to hold a button
            for hint in panel.snapshot().hints if director.cue == read else ():
                panel.send(hint.step)
    return rehearsal.play()


@pytest.mark.parametrize("name", course.drills())
def test_the_answer_passes_while_idling_and_the_mistake_fail(name):
    book = Playbook(course.drills()[name])
    failure = check(book, SEEDS)
    assert not failure, describe_failure(book.file, failure, "en")
    assert list(book.rig.engine.installations) == [name.partition("/")[0]]


@pytest.mark.parametrize("name", course.drills())
def test_the_answer_passes_an_exam(name):
    """The test above has played it at the other two levels."""
    book = Playbook(course.drills()[name])
    for drill in map(book.drill, book.picks.covering_seeds()):
        result = Rehearsal(drill, drill.answer, level=Level.EXAM).play()
        assert result.passed, result.verdict.en


@pytest.mark.parametrize("name", WRITTEN)
def test_following_the_hints_passes(name):
    book = Playbook(course.drills()[name])
    for drill in map(book.drill, {*SEEDS, *book.picks.covering_seeds()}):
        if not drill.fault_finding:  # which has no hints
            result = follow_hints(drill)
            assert result.passed, result.verdict.en


@pytest.mark.parametrize("name", WRITTEN)
def test_a_lesson_explains_no_fault_when_none_was_picked(name):
    book = Playbook(course.drills()[name])
    lessons = {True: set(), False: set()}
    for seed in book.picks.covering_seeds():
        lessons[book.picks.drawn(seed).get("fault") == "none"].add(book.drill(seed).lesson)
    assert not lessons[True] & lessons[False]


@pytest.mark.parametrize("name", course.demos())
def test_a_demo_plays_through(name):
    book = Playbook(course.demos()[name])
    failure = check(book)
    assert not failure, describe_failure(book.file, failure, "en")


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_guides_examples_pass_their_check(example, tmp_path):
    (path := tmp_path / "example.banco").write_text(example, encoding="utf-8")
    failure, _ = run_file(path)
    assert not failure, describe_failure("example", failure, "en")
