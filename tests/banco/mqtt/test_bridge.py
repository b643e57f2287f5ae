"""The bridge between a running panel and a real mosquitto."""

import signal
import subprocess
import sys

import pytest

from panel.session.seats import DrillTerms, Level
from tests.panel.service.support import DEADLINE_S, needs_sockets, until

pytestmark = needs_sockets
STATUS, BLUE = "banco/status", "banco/state/deac.b.blue"


def test_every_value_is_retained_under_its_full_name_and_follows_the_panel(club):
    peer = club.joined("observer")
    values = {f"banco/state/{name}": value for name, value in club.live.session.values().items()}
    assert club.retained() == values | {STATUS: "online"}
    assert (values[BLUE], values["banco/state/deac.b.t1.seal"]) == ("on", "intact")
    club.do("fault b.treadle", "repair b.treadle", "unseal t1", "press t1")
    peer.sees("banco/state/deac.b.t1.seal", "broken")
    until(lambda: peer.on("banco/state/deac.b.t1") == ["rest", "turned", "rest"], "T1 is back")
    assert peer.on(BLUE)[:2] == ["on", "off"]
    assert not any("treadle" in topic + payload for topic, payload, _ in peer.heard)


def test_a_step_is_answered_after_its_changes_and_the_prefix_is_a_setting(club):
    club.panel()
    club.mosquitto()
    peer = club.peer()
    club.bridge("instructor", prefix="club/one/")
    peer.sees("club/one/status", "online")
    assert peer.ask("set a.mr request # 42\r\n", "club/one") == {
        "step": "set a.mr request # 42",
        "status": "done",
        "message": None,
        "expected": None,
        "found": None,
    }
    assert peer.on("club/one/state/deac.a.mr") == ["normal", "request"]
    assert "seal" in peer.ask("press t1", "club/one")["message"]
    assert all(topic.startswith("club/one/") for topic, *_ in peer.heard)
    assert "club/one/reply" not in club.retained()


def test_an_observers_bridge_works_nothing_and_asks_nothing(club):
    peer = club.joined("observer")
    steps = ["set a.mr request", "fault motor", "speed 0", "expect no breach", "until b.blue on"]
    assert {peer.ask(step)["status"] for step in steps} == {"refused"}


def test_a_posts_bridge_is_held_to_its_post_and_to_an_exam(club):
    peer = club.joined("a")
    assert peer.ask("set a.mr request")["status"] == "done"
    assert peer.ask("set b.mc consent")["status"] == "refused"
    club.do("fault counter")
    assert peer.ask("expect b.blue on")["message"] is None
    club.live.session.terms = DrillTerms("deac.b", Level.EXAM, bool, None)
    assert {peer.ask(step)["status"] for step in ("speed 0", "expect no breach")} == {"refused"}


def test_without_the_broker_the_panel_works_on_and_all_is_published_again(club):
    club.joined("a", automatic=("deac.a",))
    automatic = club.live.loop.automatic
    assert "deac.a" not in automatic.posts
    club.broker.kill()
    until(lambda: "deac.a" in automatic.posts, "the post plays itself again")
    club.do("fault b.treadle")
    club.broker.start()
    peer = club.peer()
    peer.sees(STATUS, "online")
    assert (club.retained()[BLUE], club.retained()["banco/state/deac.a.blue"]) == ("off", "on")
    assert peer.ask("set a.mr request")["status"] == "done"
    complaints = club.running_bridge.complaints
    assert "reconnecting" in complaints[0].en
    assert len(complaints) == len(set(complaints))


def test_a_panel_that_stops_leaves_no_value_and_no_step_for_the_next(club):
    peer = club.joined("instructor")
    peer.publish("banco/do", "wait 1h")
    peer.ask("wait 1ms")
    club.running_panel.close()
    peer.sees(STATUS, "offline")
    assert [reply["status"] for reply in peer.replies()] == ["done", "failed"]
    assert club.retained() == {STATUS: "offline"}
    assert peer.ask("set cover open")["status"] == "failed"
    club.panel("key-release", new_shift=True)
    peer.sees(STATUS, "online")
    retained = club.retained()
    assert (retained["banco/state/key-release.cover"], BLUE in retained) == ("closed", False)


def test_a_retained_message_is_never_a_step_and_stale_values_are_erased(club):
    live = club.panel()
    club.mosquitto()
    peer = club.peer()
    for topic, payload in [("do", "unseal t1"), ("state/ace.alarm", "on"), ("other", "kept")]:
        peer.store(f"banco/{topic}", payload)
    peer.store(BLUE, "off")
    club.bridge("instructor")
    peer.sees("banco/state/ace.alarm", "")
    reply = peer.ask("unseal t1", retain=True)
    assert (reply["status"], "retained" in reply["message"]) == ("unusable", True)
    assert len(peer.replies()) == 1
    assert live.session.values()["deac.b.t1.seal"] == "intact"
    assert (club.retained()[BLUE], club.retained()["banco/other"]) == ("on", "kept")


def test_rubbish_is_answered_and_changes_nothing(club):
    peer = club.joined("instructor")
    before = club.live.session.values()
    rubbish = [
        b"\xff\xfe\x00",
        b"\x00\x1b[2J",
        b'{"step": "unseal t1"}',
        b"unseal t1\nunseal tla",
        b"# unseal t1",
        b"rig desk",
        b"expect refused",
        b"do note " + b"x" * 5000,
        b"\x01" * 30_000,
    ]
    assert [peer.ask(payload)["status"] for payload in rubbish] == ["unusable"] * len(rubbish)
    for unanswered in (b"", b" \n", b"unseal t1 #" + b"x" * 2**20):
        peer.publish("banco/do", unanswered)
    assert peer.ask("wait 1ms")["status"] == "done"
    assert len(peer.replies()) == len(rubbish) + 1
    assert (club.live.session.values(), club.running_bridge.complaints) == (before, [])


def test_in_a_flood_every_step_is_answered_and_the_lamps_are_still_published(club):
    peer = club.joined("instructor")
    for n in range(800):  # fewer than mosquitto queues for a client before it drops some
        peer.publish("banco/do", f"do note {n}")
    club.do("fault b.treadle")
    peer.sees(BLUE, "off")
    until(lambda: len(peer.on("banco/reply")) == 800, "every step is answered")
    done = [int(reply["step"][8:]) for reply in peer.replies() if reply["status"] == "done"]
    assert done == sorted(done)
    assert done[:48] == list(range(48))
    assert all("too many" in r["message"] for r in peer.replies() if r["status"] != "done")
    assert peer.ask("set a.mr request")["status"] == "done"


def test_long_waits_cannot_crowd_out_other_steps(club):
    peer = club.joined("instructor")
    for _ in range(100):
        peer.publish("banco/do", "wait 1h")
    until(lambda: len(peer.replies()) == 100 - 16, "all but sixteen are turned away")
    assert peer.ask("set a.mr request")["status"] == "done"


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_however_the_command_ends_the_status_is_offline(club, ending):
    club.panel()
    broker, peer = club.mosquitto(), club.peer()
    command = [sys.executable, "-m", "banco", "mqtt", "--broker", broker.address]
    with subprocess.Popen([*command, "--data", club.data], stdout=subprocess.PIPE) as process:
        try:
            peer.sees(STATUS, "online")
            assert b"at the seat observer" in process.stdout.readline()
            process.send_signal(ending)
            status = process.wait(DEADLINE_S)
        finally:
            process.kill()
    peer.sees(STATUS, "offline")
    retained = club.retained()
    assert retained[STATUS] == "offline"
    # Only the last will speaks for a bridge that is killed, so its values stay.
    assert (status, BLUE in retained) == ((0, False) if ending == signal.SIGTERM else (-9, True))
