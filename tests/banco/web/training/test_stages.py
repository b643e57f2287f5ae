"""Restarts, real pins, and a panel that the server has only joined."""

import json
import signal

from banco.web.training.bookmark import FILE, Attempt, Bookmark
from panel.script.files import load_rig
from panel.service.assembly import PanelSettings, open_panel
from panel.session.seats import Level
from panel.training import course
from panel.training.drills.sitting import Sitting
from panel.training.grading.progress import progress
from tests.panel.service.support import needs_sockets, serving, started, until

FIRST = "deac/01-first-train"


def test_a_restart_comes_back_to_the_same_moment_of_a_replay(serve, tablet):
    served = serve("deac")
    page = tablet(served.link())
    page.do("set a.mr request", "set b.mc consent")
    page.have("training.replay", shift="1")
    page.do("next")
    before = page.view["training"]["ms"], page.view["values"]
    assert before[1]["deac.a.mr"] == "request"
    served.restart()
    page = tablet(served.link()).at("replay")
    assert (page.view["training"]["ms"], page.view["values"], page.view["speed"]) == (*before, 0)
    page.have("training.desk")
    served.restart()
    assert tablet(served.link()).setup["stage"] == "desk"


def test_a_restart_comes_back_to_the_same_caption_of_a_demo(serve, tablet):
    served = serve("deac")
    page = tablet(served.link())
    page.have("training.demo", installation="pbi", scene=2)
    page.do("next", "next")
    before = page.view["training"]
    served.restart()
    assert tablet(served.link()).at("demo").view["training"] == before
    assert before["caption"].startswith(("Steady", "Flashing"))


def test_a_restart_comes_back_to_the_same_drill_as_it_stood(serve, tablet):
    served = serve("deac")
    page = tablet(served.link("deac.b"))
    page.have("training.drill", drill=FIRST, level="exam", trainee="Ugo")
    page.do("unseal b.t1")
    page.do("press b.t1")
    shift = page.view["drill"]["shift"]
    served.restart()
    page = tablet(served.link("deac.b")).at("drill")
    assert (page.view["drill"]["shift"], page.view["drill"]["level"]) == (shift, "exam")
    assert page.view["values"]["deac.b.t1.seal"] == "broken"
    page.have("training.end")
    outcome = page.at("replay").view["training"]["outcome"]
    assert (outcome["passed"], "T1" in str(outcome["findings"])) == (False, True)
    assert progress(served.data, "Ugo")[FIRST].attempts == 1


def test_a_drill_that_cannot_be_taken_up_has_no_result_and_says_so(serve, tablet, tmp_path):
    with serving(tmp_path / "data", "pbi", drill=FIRST):
        attempt = Attempt(drill=FIRST, level="exam", trainee="", sitter="instructor")
        Bookmark(stage="drill", name="0001", attempt=attempt).keep(tmp_path / "data")
    outcome = tablet(serve("deac").link()).at("replay").view["training"]["outcome"]
    assert (outcome["passed"], outcome["headline"]) == (None, "No result")


def test_a_bookmark_that_is_spoilt_or_leads_nowhere_gives_the_free_desk(serve, tablet):
    served = serve("deac")
    for text in ("{", '{"stage": "replay", "name": "77"}', '{"stage": "demo", "name": "x"}'):
        (served.data / FILE).write_text(text)
        served.restart()
        assert tablet(served.link()).setup["stage"] == "desk"


@needs_sockets
def test_on_a_joined_panel_a_drill_is_refused_with_the_reason_and_a_demo_plays(
    serve, tablet, tmp_path
):
    with serving(tmp_path / "data", "deac"):
        served = serve("deac")
        page = tablet(served.link())
        refusal = page.refusal("training.drill", drill=FIRST, level="guided")
        assert "another program" in refusal
        assert page.have("training.course")["obstacle"] == refusal
        page.have("training.demo", installation="deac")
        page.have("training.desk")
        page.do("set a.mr request")
        served.stop()


@needs_sockets
def test_an_exam_begun_in_a_terminal_binds_the_browser_too(serve, tablet, tmp_path):
    settings = PanelSettings(tmp_path / "data", drill="deac/03-start-of-shift")
    sitting = Sitting(course.drills()[settings.drill], 1, Level.EXAM)
    with open_panel(load_rig("deac"), settings, sitting):
        served = serve("deac")
        served.do("fault counter")
        viewer, instructor = tablet(served.link("viewer")), tablet(served.link())
        assert (viewer.view["drill"]["level"], viewer.view["faults"]) == ("exam", [])
        assert "under way" in instructor.refusal("training.replay", shift="1")
        served.stop()


@needs_sockets
def test_on_real_pins_a_drill_has_its_own_process_and_outlasts_a_kill(tablet, tmp_path):
    def web():
        return started(
            tmp_path, "web", "deac", "--pins", "gpio", "--listen", "127.0.0.1:0", "--json"
        )

    def page_of(banco):
        banco.shows("}\n")
        line = next(line for line in banco.screen.decode().split("\n") if line.startswith("{"))
        return tablet(json.loads(line)["url"])

    with web() as banco:
        page = page_of(banco)
        page.have("training.demo", installation="deac")
        assert page.view["backend"] == "gpio"
        until(banco.lit, "the demo lights the blue lamps")
        page.have("training.drill", drill="ace/01-through-the-loop", level="guided")
        assert page.view["backend"] == "mock"  # the rig has no lever frame
        page.have("training.end")
        page.have("training.drill", drill=FIRST, level="exam")
        assert (page.view["backend"], page.setup["seat"]) == ("gpio", "deac.b")
        assert banco.pins_owner() != banco.process.pid
        page.wait_for(lambda: page.view["drill"]["phase"] == "working")
        (tmp_path / "closed").unlink()
        banco.process.send_signal(signal.SIGKILL)
        assert banco.closed_pins()["lit"] == []
        until(lambda: not (banco.data / "banco.sock").exists(), "the panel has closed")
    with web() as banco:
        view = page_of(banco).at("drill").view
        assert (view["backend"], view["drill"]["level"]) == ("gpio", "exam")
    Bookmark(stage="demo", name="deac", boot="before the power cut").keep(banco.data)
    with web() as banco:
        assert page_of(banco).setup["stage"] == "desk"
