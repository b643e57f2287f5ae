"""What each seat's bench is told, at the free desk and at each level of a drill."""

import json
import time
from threading import Event

import pytest

from panel.script.files import load_rig
from panel.service.assembly import PanelSettings
from panel.session.seats import DrillTerms, Level
from panel.session.virtual_panel import VirtualPanel
from tests.support.browser import PATIENCE_S
from tests.support.web_client import Tab

CONSENT = "key-release.consent"


def opened(tab, circuit=CONSENT):
    assert not tab.ask("circuits.open", name=circuit)["refusal"]
    return tab.view["circuits"]["sheet"]


def seen_at(seat, level, *steps, trainee="maintainer"):
    panel = VirtualPanel(load_rig("key-release"))
    for step in ("set consent on", *steps):
        assert panel.send(step).result().status == "done"
    panel.session.terms = level and DrillTerms(trainee, level, lambda _: True, None)
    seen = panel.session.snapshot(seat, circuits=True).circuits
    panel.close()
    return seen


@pytest.mark.parametrize("level", [Level.PRACTICE, Level.EXAM])
@pytest.mark.parametrize("seat", ["maintainer", "viewer"])
def test_on_paper_faults_with_one_symptom_cannot_be_told_apart(seat, level):
    faults = ("consent.fuse blown", "consent.line open", "consent.cs open")
    first, *others = (seen_at(seat, level, f"fault {fault}") for fault in faults)
    assert others == [first] * 2
    assert first != seen_at(seat, level), "the relay and the lamp can be seen to be down and dark"
    assert all(not seen.failed and not seen.appearances["key-release"].flow for seen in others)


def test_on_paper_only_lamps_armatures_and_ones_own_work_are_seen():
    steps = "set cover open", "disconnect signal.link", "bridge unit.la-1"
    seen = seen_at("maintainer", Level.EXAM, *steps).appearances["key-release"]
    assert seen.on == {"consent.cs", "unit.white", "detection.normal"}
    assert (seen.opened, seen.bridged) == ({"signal.link"}, {"unit.la-1"})
    assert "unit.lock" in seen_at("instructor", Level.EXAM, *steps).appearances["key-release"].on


@pytest.mark.parametrize("level", [None, Level.GUIDED])
def test_a_guided_maintainer_sees_the_wires_but_is_not_told_the_fault(level):
    seen = seen_at("maintainer", level, "fault consent.link open")
    assert {t for t in seen.appearances["key-release"].flow.live if "consent" in t} == {
        f"consent.{n}" for n in (1, 2, 3)
    }
    assert seen.failed == {}


def test_other_seats_have_no_bench():
    (post, *_) = load_rig("key-release").engine.posts
    assert seen_at(post, None) is seen_at("observer", None) is None
    assert seen_at("maintainer", Level.EXAM, trainee=post) is None


def test_nothing_is_solved_or_drawn_until_a_bench_is_opened(serve):
    served = serve("key-release")
    with Tab(served.link()) as tab:
        (visitor,) = served.room.visitors
        assert "teaching circuit" not in "".join(tab.heard)
        assert visitor.link.snapshot().circuits is None
        assert "teaching circuit" in opened(tab)["svg"]
        assert visitor.link.snapshot().circuits
        assert opened(tab, "") is visitor.link.snapshot().circuits is None
        assert tab.ask("circuits.open", name="key-release.nothing")["refusal"]
    with Tab(served.link("observer")) as tab:
        assert tab.setup["circuits"] is False
        assert tab.ask("circuits.list")["result"] == []
        assert tab.ask("circuits.open", name=CONSENT)["refusal"]


def test_an_examinees_page_is_the_same_whichever_part_has_failed(serve):
    served = serve("key-release")
    with Tab(served.link("maintainer")) as tab:
        drill = "key-release/10-find-the-unit"
        assert not tab.ask("training.drill", drill=drill, level="exam")["refusal"]
        tab.until(lambda: tab.setup["stage"] == "drill" and tab.view)
        served.do("fault consent.return open", "measure volts consent.1 0")
        before = opened(tab)
        served.do("fault consent.fuse blown", "fault unit.diode open", "measure amps consent.cs")
        tab.until(lambda: len(tab.view["circuits"]["jobs"]) == 2)
        assert tab.view["circuits"]["sheet"] == before
    assert not before["live"]
    assert not [s for s in ("carrying", '"live"', "dead", "data-mark") if s in before["svg"]]
    assert not any(target.get("failed") for target in before["targets"])
    assert "Dead" not in json.dumps(before["targets"])


def test_a_panel_in_another_process_sends_its_circuits_on_request(tmp_path):
    from banco.web.stage import join_stage, open_stage

    with (
        open_stage(load_rig("key-release"), PanelSettings(tmp_path)),
        join_stage(tmp_path) as joined,
        joined.sit("maintainer", (changed := Event()).set) as link,
    ):
        assert link.snapshot().circuits is None
        link.want_circuits(wanted=True)
        link.send("measure volts consent.1 0")
        deadline = time.monotonic() + PATIENCE_S
        while not ((seen := link.snapshot().circuits) and seen.jobs):
            assert changed.wait(deadline - time.monotonic())
            changed.clear()
    assert "consent.1" in seen.appearances["key-release"].flow.live
    assert seen.jobs[0].said.en.endswith("48.0 V")


@pytest.mark.parametrize(
    ("rig", "words"), [("deac", {}), ("pbi", {"pbi": "7"}), ("acei", {"points": "1"})]
)
def test_the_maintainer_hands_in_the_m45_as_a_form_and_is_offered_nobody_elses(serve, rig, words):
    with Tab(serve(rig).link("maintainer")) as tab:
        keys = [offer["key"] for offer in tab.ask("paper.offers", installation=rig)["result"]]
        assert all("maintainer" in key.lower() for key in keys)
        written = tab.ask("paper.write", installation=rig, key=keys[0], words=words, ticket="1")
    assert "m45" in keys[0]
    assert written["result"]["status"] == "done"
