"""A session by itself: no thread, no clock and no socket."""

import threading
from dataclasses import replace

import pytest

from panel.pins.mock import MockPins
from panel.runtime.log import Kind, LogLine
from panel.runtime.scan_loop import ScanLoop
from panel.script.files import built_in_rigs, load_rig
from panel.script.parser import Parser
from panel.script.reply import Status
from panel.session.seats import DrillTerms, Level, seat_named
from panel.session.session import Session
from panel.session.subscription import NewValues


def opened(automatic=(), rig="desk"):
    rig = load_rig(rig)
    session = Session(ScanLoop(rig, MockPins(rig), rig.engine.at_rest(), automatic))
    session.loop.panel.start()
    return session


def submit(session, line, seat="instructor", client="client"):
    replies = []
    session.submit(Parser(session.rig).parse_line(line), seat, client, replies.append)
    return replies


def do(session, *lines, seat="instructor"):
    for line in lines:
        replies = submit(session, line, seat)
        while not replies:
            session.wake(session.deadline)
    return replies[0]


def kinds(changes):
    return {change.kind for change in changes if isinstance(change, LogLine)}


def test_waking_it_at_its_deadlines_is_enough_and_it_starts_no_thread():
    threads, session = set(threading.enumerate()), opened()
    do(session, "set route reverse")
    wakes = 0
    while session.deadline is not None:
        session.wake(session.deadline)
        wakes += 1
    assert session.snapshot("instructor").values["key-release.indicator"] == "reverse"
    assert 3000 <= session.loop.panel.now < 3100  # the motor's stroke
    assert wakes < 10
    assert set(threading.enumerate()) <= threads


def test_a_wait_holds_up_no_other_step_and_ends_when_its_client_leaves():
    session = opened()
    waited = submit(session, "wait 1h")
    assert do(session, "set a.mr request").status is Status.DONE
    session.leave("someone else")
    assert not waited
    session.leave("client")
    assert [reply.status for reply in waited] == [Status.DONE]


@pytest.mark.parametrize(
    ("step", "allowed"),
    [
        ("set b.home clear", {"instructor", "deac.b"}),
        ("do a.check-line", {"instructor", "deac.a"}),
        ("do handover post=b", {"instructor", "deac.b"}),
        ("train 7 offer", {"instructor", "deac.a", "deac.b"}),
        ("fault miscount", {"instructor"}),
        ("arm miscount", {"instructor"}),
        ("auto a on", {"instructor"}),
        ("force b.home clear", {"instructor"}),
        ("pin 4 low", {"instructor"}),
        ("do note seen", {"instructor"}),
        ("speed 2", {"instructor", "deac.a", "deac.b", "maintainer", "viewer"}),
        ("expect b.blue on", {"instructor", "deac.a", "deac.b", "maintainer", "viewer"}),
    ],
)
def test_what_each_seat_may_do(step, allowed):
    seats = ("instructor", "deac.a", "deac.b", "maintainer", "viewer", "observer")
    assert {s for s in seats if do(opened(), step, seat=s).status is Status.DONE} == allowed


@pytest.mark.parametrize(
    ("seat", "exam", "hidden"),
    [
        ("instructor", True, set()),
        ("viewer", False, set()),
        ("viewer", True, {Kind.FAULT, Kind.NOTE, Kind.BREACH}),
        ("maintainer", False, {Kind.FAULT, Kind.NOTE}),
        ("observer", False, {Kind.FAULT, Kind.NOTE}),
        ("observer", True, {Kind.FAULT, Kind.NOTE, Kind.BREACH}),
        ("deac.b", False, {Kind.FAULT, Kind.NOTE}),
        ("deac.b", True, {Kind.FAULT, Kind.NOTE, Kind.BREACH}),
    ],
)
def test_a_subscription_and_a_snapshot_hide_the_same_things(seat, exam, hidden):
    session = opened()
    session.terms = DrillTerms("deac.b", Level.EXAM if exam else Level.GUIDED, bool, None)
    with session.subscribe(seat) as subscription:
        do(session, "arm motor", "fault miscount", "do note seen", "unseal t1", "press t1")
        missed, changes = subscription.take()
    assert missed == 0
    assert {Kind.FAULT, Kind.NOTE, Kind.BREACH} - kinds(changes) == hidden
    assert tuple(c for c in changes if isinstance(c, LogLine)) == session.snapshot(seat).log
    assert {"deac.b.t1.seal": "broken"} in [c.values for c in changes if isinstance(c, NewValues)]


@pytest.mark.parametrize("rig", built_in_rigs())
def test_an_observer_is_shown_no_more_than_a_post_and_no_hint(rig):
    session = opened(rig=rig)
    faults = list(session.rig.engine.faults)
    do(session, f"arm {faults[0]}", *(f"fault {name}" for name in faults[1:]))
    seen = session.snapshot(seat_named(session.rig, "Observer"))
    at_a_post = session.snapshot(next(iter(session.rig.engine.posts)))
    assert session.snapshot("instructor").faults
    assert (seen.faults, seen.armed, seen.conditions) == ((), (), {})
    assert seen == replace(at_a_post, hints=(), due=(), next_seal="")
    assert not session.rig.engine.posts.knows("observer")


def test_a_reader_that_falls_behind_keeps_the_latest_and_is_told_how_many_it_missed():
    session, notified = opened(), []
    with session.subscribe("instructor", 3, lambda: notified.append(None)) as subscription:
        do(session, *(f"do note {n}" for n in range(10)))
        missed, changes = subscription.take()
        assert (missed, [line.text.en for line in changes]) == (7, ["7", "8", "9"])
        assert subscription.take() == (0, [])
    do(session, "do note after")
    assert (len(notified), subscription.take()) == (10, (0, []))


@pytest.mark.parametrize("seat", ["viewer", "maintainer", "deac.a", "deac.b"])
@pytest.mark.parametrize("step", ["speed 0", "expect no breach"])
def test_only_the_instructor_pauses_an_exam_or_asks_about_its_breaches(seat, step):
    session = opened()
    session.terms = DrillTerms("deac.b", Level.EXAM, bool, None)
    assert do(session, step, seat=seat).status is Status.REFUSED
    assert do(session, step).status is Status.DONE
