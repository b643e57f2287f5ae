"""`until` in a script, in a drill, and at a running panel's seats."""

import pytest

from banco import InputError
from panel.script.reply import Status
from panel.session.seats import DrillTerms, Level
from panel.training.drills.rehearsal import Rehearsal
from tests.panel.service.support import needs_sockets, serving
from tests.panel.session.test_session import do, opened, submit
from tests.panel.training.drills.sample import HEAD, TRAIN, drill_of

STROKE = "set route reverse"  # the motor takes 3 s


def test_it_ends_as_the_condition_comes_true_and_takes_no_time_if_it_is_so_already():
    session = opened()
    do(session, STROKE)
    began = session.loop.panel.now
    for _ in range(2):
        reply = do(session, "until key-release.indicator reverse and route reverse within 1 min")
        assert (reply.status, session.loop.panel.now - began) == (Status.DONE, 3000)


def test_the_last_instant_counts_and_the_one_before_does_not(banco):
    banco().play(f"{STROKE}\nuntil key-release.indicator reverse within 3s")
    with pytest.raises(AssertionError, match="expected: reverse"):
        banco().play(f"{STROKE}\nuntil key-release.indicator reverse within 2999ms")


def test_with_no_limit_it_gives_up_after_an_hour():
    session = opened()
    assert do(session, "until b.white on").status is Status.UNMET
    assert session.loop.panel.now == 3_600_000


def test_it_sees_a_flash_on_a_pin(banco):
    flashes = "until pin 18 low within 500ms\nuntil pin 18 high within 500ms\n"
    banco("deac").play("force b.mc consent\n" + flashes * 2)


def test_it_holds_up_no_other_step_and_sees_what_another_client_does():
    session = opened()
    waited = submit(session, "until a.mr request")
    do(session, "set route reverse")
    assert not waited
    do(session, "set a.mr request")
    session.wake(session.deadline)
    assert [reply.status for reply in waited] == [Status.DONE]


@pytest.mark.parametrize("seat", ["instructor", "viewer", "observer", "maintainer", "deac.b"])
@pytest.mark.parametrize("level", [None, *Level])
def test_it_tells_a_seat_just_what_expect_would(seat, level):
    session = opened()
    do(session, "fault b.treadle")
    session.terms = level and DrillTerms("deac.b", level, lambda _: True, None)
    for condition in ("b.blue on", "b.blue off", "no breach"):
        expected = do(session, f"expect {condition}", seat=seat)
        assert do(session, f"until {condition} within 1s", seat=seat) == expected


@pytest.mark.parametrize(
    "rest", ["", "within 3m", "refused", "b.blue", "b.blue on within", "b.blue on within soon"]
)
def test_a_malformed_one_is_a_mistake(banco, rest):
    with pytest.raises(InputError):
        banco().play(f"until {rest}")


@pytest.mark.parametrize(("limit", "late"), [("1m", []), ("500ms", ["request"])])
def test_in_a_drill_a_limit_that_runs_out_is_a_failure(tmp_path, limit, late):
    drill = drill_of(tmp_path, f"{HEAD}{TRAIN}answer\n  until a.mr request within {limit}\n")
    rehearsal = Rehearsal(drill, drill.answer)
    rehearsal.play()
    assert [failure.reply.expected for failure in rehearsal.trainee.failures] == late


@needs_sockets
def test_banco_do_waits_for_an_automatic_post(tmp_path, cli):
    with serving(tmp_path, automatic=["deac.a"]):
        steps = "speed 60", "train 2473 offer", "until a.mr request within 1m"
        assert cli("do", "--data", tmp_path, *steps)[0] == 0
        status, out, _ = cli("do", "--data", tmp_path, "until b.white on within 20ms")
    assert status == 1
    assert "found:    off" in out
