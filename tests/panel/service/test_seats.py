"""Several seats at one rig."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from banco.hosting import host_apart
from banco.panel_process import Launch
from panel.record.stored import list_shifts
from panel.script.files import load_rig
from panel.script.reply import Status
from panel.service import connection, server
from panel.service.assembly import PanelSettings
from panel.service.client import Client
from panel.service.connection import Connection
from panel.service.live_panel import LivePanel, LocalLink
from panel.service.protocol import Look
from panel.service.snapshot_cache import Sight, SnapshotCache
from panel.session.virtual_panel import VirtualPanel
from panel.training import course
from panel.training.drills.sitting import Sitting
from tests.panel.service.support import attached, do, needs_sockets, serving, until

pytestmark = needs_sockets


def sees(link, name, value):
    until(lambda: link.snapshot().values[name] == value, f"{link.seat} sees {name} {value}")


def work(link, *steps):
    for step in steps:
        reply = do(link, step)
        assert reply.status is Status.DONE, (step, reply)


def freeze(client, as_served):
    """Stop reading until the socket is full. Returns the number of steps sent."""
    client.say(Look())
    sent = backed_up = 0
    while backed_up < 30:  # a single time may be a write that is just under way
        client.say(client.order("dance"))
        sent, backed_up = sent + 1, backed_up + 1 if as_served.unsent else 0
        time.sleep(0.005)
    return sent


def test_eight_seats_work_at_once_with_one_of_them_frozen(tmp_path, monkeypatch):
    served = []
    monkeypatch.setattr(
        server, "Connection", lambda *a, **k: served.append(Connection(*a, **k)) or served[-1]
    )
    monkeypatch.setattr(connection, "PATIENCE_S", 3600)
    names = ["a", "b", "driver", "regulator", "crew", "instructor", "viewer"]
    with serving(tmp_path) as running, ExitStack() as stack:
        links = [stack.enter_context(attached(tmp_path, name)) for name in names]
        a, b, driver, regulator, crew, instructor, _ = links
        frozen = stack.enter_context(Client.at(tmp_path))
        sent = freeze(frozen, served[-1])

        def station_a():
            work(a, "set a.mr request")
            sees(a, "deac.b.mc", "consent")
            work(a, "set a.starter clear")

        def station_b():
            sees(b, "deac.a.mr", "request")
            work(b, "set b.mc consent", "set b.home clear")

        def train():
            sees(driver, "deac.a.starter-signal", "clear")
            sees(driver, "deac.b.home-signal", "clear")
            work(driver, "train 101 depart", "train 101 arrive")

        def train_crew():
            sees(crew, "key-release.white", "on")
            work(crew, "do stop-before-blades", "set cover open", "set key hand")

        jobs = [station_a, station_b, train, train_crew]
        jobs += [
            partial(work, regulator, "set consent on"),
            partial(work, instructor, "fault motor"),
        ]
        with ThreadPoolExecutor(len(jobs)) as people:
            for job in [people.submit(job) for job in jobs]:
                job.result()

        for link in links:
            sees(link, "deac.b.white", "on")  # as many axles out as in: art. 2
            sees(link, "key-release.key", "hand")
        work(instructor, "expect b.white on")  # read from its pin
        assert [bool(link.snapshot().faults) for link in links] == [False] * 5 + [True] * 2
        assert running.live.session.troubles() == ()
        until(lambda: served[-1].unsent, "it is seen to be frozen still")
        thawed = [frozen.listen() for _ in range(sent + 1)]  # with its one snapshot
        assert [m.number for m in thawed if m.kind == "answer"] == list(range(1, sent + 1))


def test_taking_a_post_stops_its_player_and_the_last_to_leave_gives_it_back(tmp_path):
    with serving(tmp_path) as running, attached(tmp_path) as instructor:
        automatic = running.live.loop.automatic
        assert "deac.a" in automatic.posts
        with attached(tmp_path, "a") as first:
            assert "deac.a" not in first.snapshot().automatic
            with attached(tmp_path, "a"):
                pass
            work(instructor, "wait 50ms")
            assert "deac.a" not in automatic.posts
        until(lambda: "deac.a" in instructor.snapshot().automatic, "the post plays itself again")


def test_a_post_that_was_not_automatic_does_not_become_so(tmp_path):
    with serving(tmp_path, automatic=()) as running:
        running.live.leave(LocalLink(running.live, "deac.a"))
        assert not running.live.loop.automatic.posts


def test_a_mirror_that_stays_frozen_loses_its_post(tmp_path, monkeypatch):
    with serving(tmp_path) as running, Client.at(tmp_path, "a") as frozen:
        assert "deac.a" not in running.live.loop.automatic.posts
        monkeypatch.setattr(connection, "PATIENCE_S", 0.05)
        frozen.say(Look())
        until(lambda: "deac.a" in running.live.loop.automatic.posts, "the post is given back")


def test_a_trainee_is_sent_nothing_of_the_faults(tmp_path):
    with serving(tmp_path), attached(tmp_path) as instructor, Client.at(tmp_path, "b") as trainee:
        work(instructor, "fault miscount")
        title = instructor.rig.engine.faults["deac.miscount"].title.en
        until(lambda: title in repr(instructor.snapshot()), "the instructor sees it")
        trainee.say(Look())
        sent = repr(trainee.listen().snapshot)
        assert title not in sent
        assert "miscount" not in sent


def test_a_snapshot_crosses_the_socket_unchanged(tmp_path):
    with serving(tmp_path, automatic=()) as running, attached(tmp_path) as link:
        work(link, "train 7 shunt", "fault motor", "unseal t1", "force b.mc consent", "speed 0")
        here = replace(running.live.snapshot("instructor"), time=0)
        assert all((here.trains["deac"], here.faults, here.due, here.mismatches))
        until(lambda: replace(link.snapshot(), time=0) == here, "both are alike")


def test_snapshots_are_made_only_while_something_changes_or_moves(monkeypatch):
    panel, made = VirtualPanel(load_rig("desk")), []
    live = LivePanel(panel.session)  # never entered: the virtual clock drives its loop
    views, develop = SnapshotCache(live), live.snapshot
    monkeypatch.setattr(live, "snapshot", lambda seat, **_: made.append(seat) or develop(seat))

    def frames(seconds):
        for _ in range(seconds * 10):
            panel.advance(100)
            yield from (
                views.latest(Sight("instructor"), panel.loop.panel.now / 1000) for _ in range(3)
            )

    list(frames(2))
    made.clear()
    assert len(set(frames(10))) <= 11  # the clock's seconds
    assert len(made) == 10

    panel.send("set route reverse")  # the motor takes 3 s, with no event on the way
    assert len(set(frames(3))) >= 10


def test_a_mirror_keeps_its_last_picture_while_the_panel_is_away_and_then_goes_on(tmp_path):
    with ExitStack() as stack:
        with serving(tmp_path, automatic=()):
            link = stack.enter_context(attached(tmp_path, "a"))
            work(link, "set a.mr request")
            sees(link, "deac.a.mr", "request")
            waiting = link.send("wait 1h")
        assert waiting.result(60).status is Status.FAILED
        until(lambda: link.snapshot().troubles, "it says that the panel is away")
        assert "reconnecting" in link.snapshot().troubles[0].en
        assert link.snapshot().values["deac.a.mr"] == "request"
        assert do(link, "set a.mr normal").status is Status.FAILED

        with serving(tmp_path) as running:
            until(lambda: not link.snapshot().troubles, "it is back")
            assert "deac.a" not in running.live.loop.automatic.posts
            work(link, "expect a.mr request")

        with serving(tmp_path, "deac"):
            until(lambda: "another rig" in repr(link.snapshot().troubles), "it sees the change")


def test_new_shift_starts_from_rest(tmp_path):
    for new_shift, seal in [(False, "intact"), (False, "broken"), (True, "intact")]:
        with serving(tmp_path, new_shift=new_shift) as running:
            work(LocalLink(running.live), f"expect t1.seal {seal}", "unseal t1")
    assert len(list_shifts(tmp_path)) == 2


def test_a_panel_apart_runs_a_drill_admits_an_instructor_and_returns_the_result(tmp_path):
    data = tmp_path / os.fsdecode(b"caff\xe8")  # a folder's name need not be UTF-8
    name, path = course.find_drill("deac/1")
    settings = PanelSettings(data, automatic=("deac.driver",), drill=name)
    launch = Launch(load_rig("desk").source, settings, Sitting(path, 0))
    with host_apart(launch, "deac.b", lambda: None) as hosted, attached(data) as instructor:
        assert hosted.link.snapshot().caption
        assert instructor.snapshot().automatic == ("deac.driver",)
        work(hosted.link, "unseal t1", "press t1")
    assert "deac.line-check-before-t1" in repr(hosted.result["breaches"])
