import json
import time

import pytest

from banco.hosting import host_apart
from banco.panel_process import Launch
from panel.pins.mock import MockPins
from panel.pins.ports import Pins
from panel.record.shift import open_shift
from panel.record.stored import read_shift
from panel.runtime.scan_loop import ScanLoop
from panel.script.files import load_rig
from panel.service.assembly import PanelSettings
from panel.session.session import Session
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.drills.sitting import Sitting, fitted
from tests.panel.training.drills.sample import HEAD, PLAIN, written

LOOK = HEAD + "goal\nen Look\nit Guardare\nexpect did b.check-line\nanswer\ndo b.check-line\n"


@pytest.fixture
def at_the_screen(monkeypatch):
    """Stands in for the mirror: types these steps, and leaves."""

    def typing(*steps):
        def show(link, language):
            deadline = time.monotonic() + 30
            for step in steps:
                link.send(step).result(30)
            while steps and not link.snapshot().verdict and time.monotonic() < deadline:
                time.sleep(0.01)
            seen.append(link.snapshot())
            return 0

        seen = []
        monkeypatch.setattr("tui.terminal.require_terminal", lambda: None)
        monkeypatch.setattr("banco.cli.seats.show", show)
        return seen

    return typing


def test_a_pass_is_stored_with_the_shift(cli, tmp_path, at_the_screen):
    at_the_screen("wait 50ms", "do b.check-line", "do handover")
    words = ("--exam", "--seed", 7, "--rig", "desk", "--data", tmp_path, "--json")
    status, out, _ = cli("drill", written(tmp_path, LOOK), "--trainee", "Allieva 1", *words)
    assert (status, json.loads(out)["passed"]) == (0, True)
    with read_shift(tmp_path) as shift:
        header, result = shift.header, shift.result
    assert (header.trainee, header.drill, header.seed) == ("Allieva 1", "own.banco", 7)
    assert (result["passed"], result["mode"], result["post"]) == (True, "exam", "deac.b")
    assert result["goals"] == [{"title": {"en": "Look", "it": "Guardare"}, "met": True}]


@pytest.mark.parametrize("drill", ["deac/1", "find-at-rest"])
def test_leaving_fails_and_is_listed_for_that_trainee(cli, tmp_path, at_the_screen, drill):
    at_the_screen()
    status, out, _ = cli("drill", drill, "--trainee", "Allievo 2", "--data", tmp_path)
    assert status == 1
    assert "NOT PASSED" in out
    assert f"banco debrief --out debrief.html --data {tmp_path}" in out
    assert (
        cli("drill", "--trainee", "allievo 2", "--data", tmp_path)[1].count("not passed 0/1") == 1
    )
    rows = json.loads(cli("drill", "--data", tmp_path, "--json")[1])["drills"]
    assert rows[0]["name"] == "deac/01-first-train"
    assert not any(row["attempts"] for row in rows)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("drill nothing", "`banco drill` lists them"),
        ("drill 1", "ambiguous"),
        ("drill absent.banco", "no such file"),
        ("drill --check", "--check FILE"),
        ("drill deac/1 --seed x", "whole number"),
        ("drill deac/1 --speed 0", "from 1 to 60"),
        ("drill deac/1 --rig key-release", "has no deac"),
        ("drill deac/1 --pins gpio", "--rig"),
        ("drill deac/1", "needs a terminal"),
        ("demo deac", "needs a terminal"),
    ],
)
def test_unusable_input_is_explained_and_is_no_attempt(cli, tmp_path, words, said):
    status, _, errors = cli(*words.split(), "--data", tmp_path)
    assert status == 2
    assert said in errors
    assert not list(tmp_path.rglob("shifts/*"))


def test_the_demo_of_the_desk_shows_both_installations(cli, tmp_path, at_the_screen):
    seen = at_the_screen()
    assert cli("demo", "--data", tmp_path)[0] == 0
    assert "Normal working" in seen[0].caption.en
    assert set(seen[0].trains) == {"deac", "key-release"}


def test_a_builders_rig_takes_the_drills_layout(tmp_path):
    written_for = load_rig("deac", {"track": "single"})
    rig = fitted(load_rig("desk"), [written_for])
    assert rig.installations["deac"]["track"] == "single"
    assert rig.switches == load_rig("desk").switches


def test_real_keys_are_put_at_rest_first_and_other_posts_need_no_hand(tmp_path):
    drill = Playbook(path := written(tmp_path, PLAIN)).drill(0)
    rig, wires = drill.rig, MockPins(drill.rig)
    real = Pins("lgpio", {"": wires})  # which no script's hand can reach
    wires.trouble = None
    now = [0]

    def move(name, position, ms=5000):
        wires.place(rig.switches[f"deac.{name}"].contacts, position)
        for now[0] in range(now[0], now[0] + ms, 50):  # noqa: B020
            loop.cycle(now[0])
        return session.snapshot("deac.b")

    for name, switch in rig.switches.items():
        wires.place(switch.contacts, "clear" if "home" in name else rig.engine.items[name].rest)
    with open_shift(tmp_path, rig, drill="own") as shift:
        loop = ScanLoop(rig, real, shift.world, drill.other_posts)
        shift.attach(loop)
        finish = Sitting(path, 0)(session := Session(loop), shift)
        loop.panel.start()
        waiting = move("b.home", "clear")
        assert "at rest" in waiting.caption.en
        assert not waiting.trains["deac"]
        assert move("b.home", "stop").values["deac.a.mr"] == "request"
        move("b.mc", "consent")
        move("b.mc", "blocked")
        move("b.home", "clear", 15_000)
        move("b.home", "stop")
        assert move("b.mc", "normal").verdict
        assert finish()["passed"]


def test_a_drill_runs_in_a_process_of_its_own_as_on_real_pins(tmp_path):
    path = written(tmp_path, LOOK)
    launch = Launch(load_rig("desk").source, PanelSettings(tmp_path, drill="own"), Sitting(path, 0))
    with host_apart(launch, "deac.b", lambda: None) as hosted:
        for step in ("wait 50ms", "do b.check-line", "wait 50ms"):
            hosted.link.send(step).result(30)
    assert hosted.result["passed"]


def test_a_maintainer_too_has_a_seat_at_a_panel_apart(tmp_path):
    name, path = course.find_drill("find-at-rest")
    launch = Launch(load_rig("deac").source, PanelSettings(tmp_path, drill=name), Sitting(path, 0))
    with host_apart(launch, "maintainer", lambda: None) as hosted:
        assert hosted.link.snapshot().conditions
        assert "guess" in hosted.link.send("diagnose none").result(30).text.en
    assert hosted.result["post"] == "maintainer"
