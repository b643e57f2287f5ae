"""Items on JMRI's topics. The peer sends what JMRI is documented to send, retained as it does."""

import pytest

from tests.panel.service.support import needs_sockets, until

pytestmark = needs_sockets
RIG = """
[deac]
[key-release]
[mqtt.publish]
b.blue = { light = "Blue" }
b.home-signal = { mast = 12 }
indicator = { turnout = "1/state" }
b.mc = { topic = "club/mc" }
a.mr = { turnout = 2 }
a.starter = { turnout = 3 }
[mqtt.subscribe]
route = { turnout = 1 }
a.mr = { turnout = 2 }
a.starter = { turnout = 3 }
b.home = { mast = "12/order" }
b.t1 = { sensor = 5 }
"""
MAST, MR, STARTER = "track/signalmast/12", "track/turnout/2", "track/turnout/3"


@pytest.fixture
def rig(tmp_path):
    (tmp_path / "club.toml").write_text(RIG)
    return str(tmp_path / "club.toml")


def on_the_layout(club):
    return {topic: said for topic, said in club.retained().items() if not topic.startswith("banco")}


def test_values_go_out_and_orders_come_in_and_a_dead_panel_clears_no_signal(club, rig):
    jmri = club.joined("instructor", rig)
    assert on_the_layout(club) == {
        "track/light/Blue": "ON",
        MAST: "Stop; Lit; Unheld",
        "track/turnout/1/state": "CLOSED",
        "club/mc": "normal",
        MR: "CLOSED",
        STARTER: "CLOSED",
    }
    jmri.store("track/turnout/1", "THROWN")
    jmri.sees("track/turnout/1/state", "INCONSISTENT")
    jmri.store(f"{MAST}/order", "Clear; Lit; Unheld")
    jmri.sees(MAST, "Clear; Lit; Unheld")
    club.running_panel.close()
    jmri.sees("banco/status", "offline")
    left = on_the_layout(club)
    assert (left[MAST], left["track/light/Blue"]) == ("Stop; Lit; Unheld", "OFF")
    assert (left["track/turnout/1/state"], "club/mc" in left) == ("UNKNOWN", False)


def test_what_the_broker_has_stored_moves_nothing(club, rig):
    live = club.panel(rig)
    club.mosquitto()
    jmri = club.peer()
    jmri.store("track/turnout/1", "THROWN")
    jmri.store(MR, "THROWN")
    club.bridge("instructor")
    jmri.sees("banco/status", "online")
    assert jmri.ask("wait 1ms")["step"] == "wait 1ms"
    values = live.session.values()
    assert (values["key-release.route"], values["deac.a.mr"]) == ("normal", "normal")
    assert jmri.on(MR) == ["THROWN", "CLOSED"]


def test_on_a_shared_topic_an_order_is_not_echoed_and_a_refusal_is_corrected(club, rig):
    jmri = club.joined("instructor", rig)
    orders = ["THROWN", "CLOSED", "THROWN"]
    for order in orders:
        jmri.publish(MR, order, retain=True)
    jmri.store(STARTER, "THROWN")  # there is no consent
    until(lambda: jmri.on(STARTER) == ["CLOSED", "THROWN", "CLOSED"], "the refusal is shown")
    assert jmri.on(MR) == ["CLOSED", *orders]
    assert [reply["status"] for reply in jmri.replies()] == ["done"] * 3 + ["refused"]


def test_a_peer_that_repeats_what_it_hears_causes_no_step_and_no_message(club, rig):
    jmri = club.joined("instructor", rig)
    club.do("set a.mr request")
    jmri.sees(MR, "THROWN")
    for echo in ("THROWN", "thrown\n"):
        jmri.store(MR, echo)
    assert jmri.ask("wait 1ms")["step"] == "wait 1ms"
    assert (jmri.on(MR), len(jmri.replies())) == (["CLOSED", "THROWN", "THROWN", "thrown\n"], 1)


def test_a_strange_payload_is_answered_and_a_turnouts_doubts_are_not(club, rig):
    jmri = club.joined("instructor", rig)
    for payload in ("UNKNOWN", "INCONSISTENT", "", b"\xff sideways"):
        jmri.store("track/turnout/1", payload)
    (reply,) = until(jmri.replies, "it is answered")
    assert (reply["status"], "CLOSED | THROWN" in reply["message"]) == ("unusable", True)


def test_a_key_that_a_sensor_holds_is_let_go_when_the_broker_goes(club, rig):
    jmri = club.joined("b", rig)
    club.do("unseal t1")
    jmri.store("track/sensor/5", "ACTIVE")
    jmri.sees("banco/state/deac.b.t1", "turned")
    club.broker.kill()
    until(lambda: club.live.session.values()["deac.b.t1"] == "rest", "T1 is let go")
    assert "cannot move route, a.mr, a.starter," in club.running_bridge.complaints[0].en


def test_an_item_may_not_take_one_of_the_bridges_own_topics(club, cli):
    words = ["--data", club.data, "--broker", club.mosquitto().address]
    (club.folder / "own.toml").write_text('[deac]\n[mqtt.publish]\nb.blue = { topic = "x/do" }')
    club.panel(str(club.folder / "own.toml"))
    status, _, errors = cli("mqtt", *words, "--prefix", "x")
    assert (status, "own.toml:3: x/do" in errors) == (2, True)
