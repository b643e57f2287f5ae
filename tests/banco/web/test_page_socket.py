"""The link's promises and limits, tried without a browser."""

import json
import socket
from contextlib import ExitStack, contextmanager, suppress

import pytest
from websockets.exceptions import ConnectionClosed

from banco.web import limits
from banco.web.stage import open_stage
from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.files import load_rig
from tests.panel.service.support import serving, until
from tests.support.web_client import Holder, Tab, close_code, fetch

T1 = "deac.b.t1"


def value(served, name):
    return served.room.desk.hosted.link.snapshot().values[name]


@contextmanager
def holding_t1(served, seat="deac.b"):
    served.do("unseal b.t1")
    with Tab(served.link(seat)) as tab:
        assert tab.ask("hold", control=T1)["result"]["accepted"]
        yield tab


def test_a_key_stays_turned_until_it_is_let_go(serve):
    with holding_t1(serve()) as tab:
        assert tab.view["values"][T1] == "turned"
        tab.ask("let-go", control=T1)
        assert tab.view["values"][T1] == "rest"
        assert "not a sprung key" in tab.ask("hold", control="deac.b.mc")["refusal"]


@pytest.mark.parametrize("how", ["closes", "falls silent", "is revoked"])
@pytest.mark.parametrize("joined", [False, True])
def test_a_key_is_let_go_when_its_page(serve, monkeypatch, tmp_path, how, joined):
    with ExitStack() as stack:
        if joined:
            stack.enter_context(serving(tmp_path / "data", "deac"))
        served = serve()
        stack.callback(served.stop)
        tab = stack.enter_context(holding_t1(served))
        until(lambda: value(served, T1) == "turned", "the key is turned")
        if how == "closes":
            tab.socket.close()
        elif how == "falls silent":
            monkeypatch.setattr(limits, "LET_GO_AFTER_S", 0)
        else:
            served.run(revoke(served, "deac.b"))
        until(lambda: value(served, T1) == "rest", "the key is let go")


async def revoke(served, seat):
    served.passes.revoke(seat)


def test_steps_keep_their_order(serve):
    with Tab(serve().link()) as tab:
        for number in range(20):
            tab.say("step", step=f'do note text="{number}"')
        tab.step("expect b.blue on")
        notes = [line["text"] for line in tab.view["log"] if line["kind"] == "note"]
    assert notes == [str(number) for number in range(20)]


def test_a_step_that_sat_in_a_dead_link_is_not_done(serve):
    served = serve()
    with Tab(served.link()) as tab:
        tab.stamp -= limits.STALE_S + 1
        assert "too late" in tab.ask("step", step="unseal b.t1")["refusal"]
        assert tab.step("expect b.t1.seal intact")["accepted"]


def test_a_stuck_page_is_sent_little_delays_nobody_and_is_dropped(serve, monkeypatch):
    served = serve()
    with Holder(served.link("viewer")).dial() as stuck, Tab(served.link()) as tab:
        for position in ["request", "normal"] * 10:
            assert tab.step(f'do note text="{position}"')["accepted"]
        tab.socket.close()
        monkeypatch.setattr(limits, "DROP_AFTER_S", 0)
        heard = []
        with pytest.raises(ConnectionClosed, match="4408"):
            heard.extend(stuck)
    assert len(heard) <= 9


@pytest.mark.parametrize(
    ("said", "code"),
    [
        (["x" * (16 * 1024 + 1)], 1009),
        (["{"], 1008),
        ([b"\x00"], 1008),
        (["[" * 8000], 1008),
        ([json.dumps({"heard": 0, "name": 7})], 1008),
        ([json.dumps({"heard": 0})] * 2000, 4429),
    ],
    ids=["too long", "garbled", "binary", "too deep", "mistyped", "too fast"],
)
def test_a_page_that_breaks_a_limit_is_closed_and_the_others_go_on(serve, said, code):
    served = serve()
    with Tab(served.link()) as other, Holder(served.link("viewer")).dial() as page:
        for message in said:
            with suppress(ConnectionClosed):
                page.send(message)
        assert close_code(page) == code
        assert other.step("expect b.blue on")["accepted"]


def test_too_many_steps_under_way_are_refused(serve):
    with Tab(serve().link()) as tab:
        for _ in range(64):
            tab.say("step", step="wait 10m")
        assert "Too many steps" in tab.ask("step", step="wait 10m")["refusal"]


def test_one_seat_cannot_take_all_the_places(serve, monkeypatch):
    monkeypatch.setattr(limits, "MOST_PAGES_AT_A_SEAT", 2)
    monkeypatch.setattr(limits, "MOST_PAGES", 3)
    served = serve()
    with Tab(served.link("viewer")), Tab(served.link("viewer")):
        with Holder(served.link("viewer")).dial() as third:
            assert close_code(third) == 4503
        with Tab(served.link()), Holder(served.link("observer")).dial() as fourth:
            assert close_code(fourth) == 4503


def test_connections_that_say_nothing_are_limited_and_dropped(serve, monkeypatch):
    served = serve()
    monkeypatch.setattr(limits, "MOST_CONNECTIONS", 1)
    place = "127.0.0.1", served.port
    with socket.create_connection(place, 30), socket.create_connection(place, 30) as second:
        assert second.recv(1) == b""
    monkeypatch.setattr(limits, "MOST_CONNECTIONS", 10)
    monkeypatch.setattr(limits, "DROP_AFTER_S", 0.01)
    with socket.create_connection(place, 30) as mute:
        assert mute.recv(1) == b""


def test_fetching_too_fast_is_refused(serve, monkeypatch):
    monkeypatch.setattr(limits, "FETCHES_A_SECOND", 0.001)
    monkeypatch.setattr(limits, "FETCHES_AT_A_BURST", 3)
    icon = f"{serve().origin}/static/icon.svg"
    assert [fetch(icon).status for _ in range(4)] == [200, 200, 200, 429]


def test_a_post_plays_itself_again_once_its_page_has_gone(serve):
    served = serve()
    with Tab(served.link()) as instructor:
        with Tab(served.link("deac.a")):
            instructor.until(lambda: "deac.a" not in instructor.view["automatic"])
        instructor.until(lambda: "deac.a" in instructor.view["automatic"])


def test_pages_follow_the_stage_and_come_back_to_the_free_desk(serve):
    served = serve()
    room, other = served.room, load_rig("key-release")
    with holding_t1(served) as post, Tab(served.link()) as instructor:
        served.run(room.change(lambda: open_stage(other, room.settings)))
        instructor.until(lambda: "key-release" in instructor.setup["installations"])
        post.until(lambda: "no desk on this rig" in (post.absent or ""))
        assert post.ask("step", step="speed 2")["refusal"] == post.absent
        served.run(room.back_to_desk())
        post.until(lambda: post.view and not post.absent)
        assert post.view["values"][T1] == "rest"


def test_a_stage_that_cannot_open_leaves_the_free_desk_as_it_stood(serve):
    def broken():
        raise InputError(Text("no", "no"))

    served = serve()
    served.do("unseal b.t1")
    with Tab(served.link()) as tab:
        with pytest.raises(InputError):
            served.run(served.room.change(broken))
        assert tab.step("expect b.t1.seal broken")["accepted"]


def test_a_joined_panel_may_go_away_and_come_back_even_as_another_rig(serve, tmp_path):
    with ExitStack() as first:
        first.enter_context(serving(tmp_path / "data", "deac"))
        served = serve()
        with Tab(served.link()) as tab:
            first.close()
            tab.until(lambda: "this picture is old" in (tab.absent or ""))
            assert not tab.step("unseal b.t1")["accepted"]
            with Tab(served.link("viewer")) as late, serving(served.data, "deac"):
                late.until(lambda: late.view)
                tab.until(lambda: not tab.absent)
                assert tab.step("expect b.t1.seal intact")["accepted"]
            with serving(served.data, "key-release"):
                tab.until(lambda: "key-release" in tab.setup["installations"])
                served.stop()
