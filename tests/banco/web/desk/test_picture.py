"""The desks' SVG, and where their trains are put."""

from xml.etree import ElementTree

import pytest

from banco.web.desk.movement import movement
from banco.web.desk.picture import live_picture, still_picture
from logic.core.items import Control, Crank
from panel.session.virtual_panel import VirtualPanel
from tests.support.layouts import LAYOUTS, rig_of

SVG = "{http://www.w3.org/2000/svg}"


def after(rig, *steps):
    panel = VirtualPanel(rig)
    for step in steps:
        assert panel.send(step).result().status == "done", step
    return panel.snapshot()


def in_sight(element):
    if element.get("display") != "none":
        yield element
        for child in element:
            yield from in_sight(child)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_control_can_be_worked_and_every_indication_read(layout):
    rig = rig_of(LAYOUTS[layout])
    page = ElementTree.fromstring(f"<div>{live_picture(rig, 'en')}</div>")
    worked = {part.get("data-control") for part in page.iterfind(".//*[@data-control]")}
    read = [part.get("data-reads") for part in page.iterfind(".//*[@data-reads]")]
    items = rig.engine.items
    controls = {name for name, item in items.items() if isinstance(item, Control | Crank)}
    seals = {f"{name}.seal" for name in controls if getattr(items[name], "sealed", False)}
    assert worked == controls | seals
    assert sorted(read) == sorted(set(items) - controls)
    defined = [part.get("id") for part in page.iterfind(".//*[@id]")]
    assert len(defined) == len(set(defined))
    assert {use.get("href") for use in page.iter("use")} <= {f"#{name}" for name in defined}


def test_the_rigs_own_words_are_engraved_as_text():
    rig = rig_of('[deac]\na-name = "<b>&Sù"\n[legends]\nt1 = "<script>Tl"')
    page = ElementTree.fromstring(f"<div>{live_picture(rig, 'en')}</div>")
    words = {text.text for text in page.iter("text")}
    assert {"<script>T\u2113", "A · <b>&Sù", "Tex DEAC"} <= words
    assert "T1 DEAC" not in words


def test_a_still_picture_shows_one_installation_as_it_stands():
    rig = rig_of("[deac]\n[acei]")
    snapshot = after(rig, "train 2471 deac.offer", "set mr request", "set mc consent", "unseal t1")
    picture = ElementTree.fromstring(still_picture(rig, "deac", snapshot, "it"))
    words = {part.text for part in in_sight(picture) if part.tag == f"{SVG}text"}
    assert {"2471", "bianco", "verde", "rosso"} <= words
    assert not {"rosso con sbarra", "1-I"} & words
    used = [part.get("href") for part in in_sight(picture) if part.tag == f"{SVG}use"]
    assert (used.count("#d-cut-wire"), used.count("#d-wire")) == (1, 2)


def test_trains_wait_in_a_queue_at_their_own_end_and_face_the_other():
    rig = rig_of(LAYOUTS["deac-single"])
    offers = ("train 1 offer", "train 3 offer", "train 2 offer from=b")
    first, second, other = movement(rig, after(rig, *offers)).trains
    assert second.x < first.x < other.x
    assert (first.way, second.way, other.way) == (1, 1, -1)


def test_a_train_at_a_station_is_on_the_road_of_its_track():
    rig = rig_of("[acei]")
    steps = ("set command-key hand", "set command-key desk", "press west-ii.push", "wait 5s")
    snapshot = after(rig, "train 2471 offer", *steps, "train 2471 arrive")
    assert [(train.road, train.way) for train in movement(rig, snapshot).trains] == [(1, 1)]
