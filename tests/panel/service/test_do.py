import json
import threading

import pytest

from tests.panel.service.support import needs_sockets, serving, until

pytestmark = needs_sockets


@pytest.fixture
def do(tmp_path, cli):
    with serving(tmp_path, automatic=()):
        yield lambda *words: cli("do", "--data", tmp_path, *words)


def test_steps_are_done_in_order_and_last_from_one_command_to_the_next(do):
    assert do("set a.mr request", "set b.mc consent") == (0, "", "")
    assert do("set a.starter clear", "wait 20ms", "expect a.starter-signal clear")[0] == 0


def test_a_refusal_gives_status_1_and_stops_the_steps_after_it(do):
    status, out, _ = do("set b.mc consent", "set a.mr request")
    assert status == 1
    assert "<steps>:1: set b.mc consent" in out
    assert do("expect a.mr normal")[0] == 0


def test_expect_refused_excuses_a_refusal_and_requires_one(do):
    assert do("set b.mc consent", "expect refused")[0] == 0
    assert do("set a.mr request", "expect refused")[0] == 1


@pytest.mark.parametrize("bad", ["set b.mc sideways", "rig desk", "press \udcff", 'do note "open'])
def test_a_mistake_in_any_step_gives_status_2_and_none_is_done(do, bad):
    status, _, errors = do("set a.mr request", bad)
    assert status == 2
    assert errors.startswith("<steps>:2: ")
    assert do("expect a.mr normal")[0] == 0


def test_steps_are_read_as_they_are_pasted_or_a_legacy_terminal_sends_them(do, cli, tmp_path):
    steps = ["\ufeff# pasted", "SET\ta.mr\u200b\xa0Request\r", "wait\xa00,02\xa0s", "unseal t1"]
    assert do(*steps, "do record t1 cause=“gi\udce0 guasto”", "expect a.mr request")[0] == 0
    assert "per già guasto" in cli("register", "--data", tmp_path)[1]


def test_a_step_left_unquoted_is_shown_quoted(do):
    status, _, errors = do("set", "a.mr", "request")
    assert status == 2
    assert 'banco do "set a.mr request"' in errors


def test_json_tells_each_step_up_to_the_one_that_failed(do):
    status, out, _ = do("--json", "--seat", "A", "set a.mr request", "expect b.blue off", "wait 1h")
    nothing = {"message": None, "expected": None, "found": None}
    assert status == 1
    assert json.loads(out) == {
        "ok": False,
        "seat": "deac.a",
        "steps": [
            nothing | {"step": "set a.mr request", "status": "done"},
            nothing
            | {"step": "expect b.blue off", "status": "unmet", "expected": "off", "found": "on"},
        ],
    }


def test_what_a_check_finds_is_printed_in_the_clients_language(do):
    assert "free" in do("do b.check-line")[1]
    assert "libera" in do("--lang", "it", "do b.check-line")[1]


def test_a_trainee_works_only_their_own_post_and_a_viewer_nothing(do):
    for seat, step in [("b", "set a.mr request"), ("b", "fault counter"), ("viewer", "unseal t1")]:
        assert do("--seat", seat, step, "expect refused")[0] == 0
    assert do("--seat", "maintainer", "unseal t1", "expect refused")[0] == 0
    assert do("--seat", "a", "set a.mr request")[0] == 0


def test_an_unmet_expectation_does_not_tell_a_trainee_the_fault(do):
    assert "counter" in do("fault counter", "expect b.blue on")[1]
    assert "counter" not in do("--seat", "b", "expect b.blue on")[1]


def test_an_unknown_seat_gets_the_nearest(do):
    status, _, errors = do("--seat", "krew", "wait 1ms")
    assert status == 2
    assert "crew" in errors


@pytest.mark.parametrize("command", [["do", "wait 1ms"], ["attach"]])
def test_with_no_panel_it_says_how_to_start_one(tmp_path, cli, command):
    status, _, errors = cli(*command, "--data", tmp_path / "none")
    assert status == 2
    assert "banco serve" in errors
    assert not (tmp_path / "none").exists()


def test_a_panel_that_stops_in_the_middle_gives_status_3(tmp_path, cli):
    with serving(tmp_path) as running:

        def stop_once_begun():
            until(lambda: running.live.loop.panel.values["deac.b.t1.seal"] == "broken", "it begins")
            running.live.stop()

        threading.Thread(target=stop_once_begun).start()
        assert cli("do", "--data", tmp_path, "unseal t1", "wait 1h")[0] == 3


def test_a_seat_hands_over_only_its_own_post(do):
    do("unseal b.tla")
    assert do("--seat", "a", "do handover post=b")[0] == 1
    assert do("--seat", "crew", "do handover")[0] == 0
    assert do("expect no breach")[0] == 0
    assert do("--seat", "b", "do handover")[0] == 0
    assert do("expect breach reseal-at-handover")[0] == 0
