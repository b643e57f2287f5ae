"""The terminal, the browser and `banco watch` show a seat only its snapshots and its feed."""

from contextlib import ExitStack

import pytest

from logic.circuits.parts import FAILURES
from logic.core.events import Damage, Fail
from panel.session.seats import MAINTAINER, OBSERVER, VIEWER, Level
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.drills.rehearsal import Rehearsal

FAULT_FINDING = [name for name, drill in course.read_drills().items() if drill.fault_finding]
# Conditions that are nothing but a fault's absence are worded like this.
TELLING = (" working", "Fault: ", "Anormalità: ")


def watched(drill):
    """The faults that fell, and each seat's snapshots and feed, up to the model answer's end."""
    rehearsal = Rehearsal(drill, drill.answer[:-1], level=Level.EXAM)
    panel, fell = rehearsal.panel, []
    seats = (MAINTAINER, VIEWER, OBSERVER, *drill.rig.engine.posts)
    seen = {seat: [] for seat in seats}

    def look(record):
        if isinstance(record.event, Fail | Damage):
            fell.append(record.event)
        if record.event:
            seen[MAINTAINER].append(panel.session.snapshot(MAINTAINER))

    panel.loop.panel.listeners.append(look)
    with ExitStack() as stack:
        feeds = {seat: stack.enter_context(panel.session.subscribe(seat)) for seat in seats}
        panel.advance(drill.limit_ms, lambda: rehearsal.trainee.over or rehearsal.director.result)
        assert not rehearsal.director.result
        for seat in seats:
            seen[seat].append(panel.session.snapshot(seat, circuits=True))
        return fell, seen, {seat: feed.take() for seat, feed in feeds.items()}


def names_of(engine, event):
    if isinstance(event, Damage):
        return [repr(FAILURES[event.failure].en), f"{event.part}', '{event.failure}"]
    return [*engine.faults[event.name].title, engine.faults[event.name].symptom.en]


@pytest.mark.parametrize("name", FAULT_FINDING)
def test_no_seat_is_told_the_fault_and_yet_the_cases_look_different(name):
    book, looks = Playbook(course.drills()[name]), {}
    for seed in book.picks.covering_seeds():
        fell, seen, feeds = watched(drill := book.drill(seed))
        assert fell or book.picks.drawn(seed)["fault"] == "none"
        secrets = [*TELLING, *(w for event in fell for w in names_of(drill.rig.engine, event))]
        for seat, snapshots in seen.items():
            assert not any(s.conditions or s.faults or s.armed or s.hints for s in snapshots)
            if circuits := snapshots[-1].circuits:
                assert not circuits.failed
                assert not any(each.flow for each in circuits.appearances.values())
            last = snapshots[-1]
            shown = repr((last.log, last.entries, last.caption, last.drill.message, feeds[seat]))
            assert not [words for words in secrets if words in shown], seat
        sights = {repr((s.values, s.gauges)) for s in seen[MAINTAINER]}
        looks[frozenset(sights)] = seed
    assert len(looks) == len(book.picks.covering_seeds())


@pytest.mark.parametrize("rig", sorted({name.partition("/")[0] for name in FAULT_FINDING}))
def test_no_refusal_can_say_that_a_part_is_not_working(rig):
    name = next(name for name in FAULT_FINDING if name.startswith(f"{rig}/"))
    controls = course.read_drills()[name].rig.engine.controls.values()
    locks = [lock for control in controls for lock in control.locks.values()]
    needs = [condition.text.en for lock in locks for condition in lock.conditions]
    assert needs
    assert not [words for words in needs if " working" in words]
