import time

import pytest

from logic.language.text import NOTHING
from panel.pins.mock import MockPins
from panel.script.files import load_rig
from panel.script.reply import Status
from panel.session.playback_lamps import on_lamps
from panel.training.demos.show import Show
from panel.training.drills.reader import Playbook
from panel.training.drills.sitting import fitted
from tests.panel.training.drills.sample import written

DEMO = """rig deac
title
  en Demo
  it Demo
scene
  en One
  it Uno
  en Lit
  it Accesa
  fault b.treadle
  en Dark
  it Spenta
scene
  en Two
  it Due
  set a.mr request
  set b.mc consent
  wait 1s
"""


@pytest.fixture
def showing(tmp_path):
    demo = Playbook(written(tmp_path, DEMO)).demo()
    now = [0.0]

    def start(**settings):
        show = Show(fitted(load_rig("desk"), [demo.rig]), [demo], clock=lambda: now[0], **settings)
        show.snapshot()
        return show

    def after(show, seconds):
        for _ in range(seconds):
            now[0] += 1
            show.values()
        return (show.snapshot().caption or NOTHING).en

    return start, after


def test_it_runs_unattended_and_loops_from_rest(showing):
    start, after = showing
    show = start()
    assert after(show, 2) == "[1/2] One. Lit"
    assert (after(show, 2), show.values()["deac.b.blue"]) == ("[1/2] One. Dark", "off")
    assert (after(show, 3), show.values()["deac.b.blue"]) == ("[2/2] Two", "on")
    assert (after(show, 3), show.values()["deac.b.mc"]) == ("[1/2] One. Lit", "normal")


def test_once_through_it_stays_at_the_end(showing):
    start, after = showing
    assert after(start(looped=False), 30) == "[2/2] The end."


def test_it_is_paused_stepped_and_wound(showing):
    start, after = showing
    show = start()
    for step, caption in [
        ("speed 0", "One. Lit"),
        ("back", "One. Lit"),
        ("next", "One. Dark"),
        ("next", "Two"),
        ("back", "One. Dark"),
        ("back", "One. Lit"),
        ("seek +7s", "Two"),
        ("seek -3s", "One. Dark"),
        ("seek -30s", "One. Lit"),
    ]:
        show.send(step)
        assert after(show, 5).endswith(caption), step
    assert show.send("set b.home clear").result().status is Status.UNUSABLE


def test_it_lights_the_lamps_wherever_the_handles_stand(showing):
    show = showing[0]()
    pins, blue = MockPins(show.rig), show.rig.lamps["deac.b.blue"].loads["on"].pin
    pins.place(show.rig.switches["deac.b.mc"].contacts, "blocked")

    def becomes(level):
        deadline = time.monotonic() + 30
        while pins.level(blue) != level and time.monotonic() < deadline and not show.failure:
            time.sleep(0.01)
        return pins.level(blue) == level

    with on_lamps(show, show.rig, pins):
        assert becomes(True)
        show.send("next")
        assert becomes(False)


def test_a_scene_is_chosen_by_its_number(showing):
    start, after = showing
    show = start()
    show.send("scene 2")
    assert after(show, 0) == "[2/2] Two"
    for number in ("0", "3", "two"):
        assert "from 1 to 2" in show.send(f"scene {number}").result().text.en


def test_taken_over_it_is_worked_as_it_stands_and_handed_back_as_it_was(showing):
    start, after = showing
    show = start()
    assert after(show, 4) == "[1/2] One. Dark"
    show.take_over()
    assert show.send("set b.home clear").done()
    replies = [show.send(step) for step in ("unseal b.t1", "press b.t1", "wait 1h")]
    after(show, 3)
    assert [reply.result(0).status for reply in replies[:2]] == [Status.DONE] * 2
    assert (show.values()["deac.b.blue"], show.place.taken_over) == ("on", True)
    show.hand_back()
    assert replies[2].done()
    assert after(show, 9) == "[1/2] One. Dark"
    assert (show.values()["deac.b.blue"], show.values()["deac.b.t1.seal"]) == ("off", "intact")


def test_a_take_over_never_leaves_a_sprung_key_down(tmp_path):
    script = DEMO.replace("fault b.treadle", "unseal b.t1\n  press b.t1")
    demo = Playbook(written(tmp_path, script)).demo()
    show = Show(demo.rig, [demo], clock=lambda: 0)
    rest = show.values()["deac.b.t1"]
    while show.values()["deac.b.t1"] == rest:
        show.send("next")
    show.take_over()
    assert show.values()["deac.b.t1"] == rest
