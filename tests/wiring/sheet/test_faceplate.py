from itertools import combinations
from math import dist
from xml.etree import ElementTree

import pytest

from logic.core.items import Control, Form
from logic.language.text import as_text
from panel.script.files import load_rig
from tests.wiring.sheet.rigs import ALL_RIGS, rig_with
from wiring.model import Switch
from wiring.sheet.build import build_sheet
from wiring.sheet.faceplate import lay_out, layers
from wiring.sheet.fittings import switch_fitting

SVG = "{http://www.w3.org/2000/svg}"


def drawn(pins):
    """The holes other than the four screws', and where each word is."""
    holes, _, words = layers(lay_out(rig_with(pins), "Desk").shapes)
    return holes[:-4], {line.text: line for line in words}


@pytest.mark.parametrize(
    ("pins", "legend", "rest", "turned"),
    [
        ("b.t1 = 17", "T1 DEAC", "riposo", "ruotato"),
        ("b.tex = 17", "Tex DEAC", "incluso", "escluso"),
    ],
)
def test_t1_and_tex_rest_in_the_centre_turn_left_and_are_sealed(pins, legend, rest, turned):
    """Disposizione 26/2000, art. 2 c and d."""
    (key, *seal), words = drawn(pins)
    assert words[legend].x == words[rest].x == key.x
    assert words[turned].x < key.x - key.diameter / 2
    assert [hole.diameter for hole in seal] == [2, 2]


def test_mc_hangs_down_and_goes_round_anticlockwise():
    (handle,), words = drawn("b.mc = { normal = 22, consent = 23, blocked = 24 }")
    assert words["normale"].y > handle.y
    assert words["bloccato"].x < handle.x < words["consenso"].x


def test_only_what_is_wired_and_seen_is_on_the_plate():
    holes, words = drawn("b.home-signal = { stop = 20, clear = 21 }\nlock = 12")
    assert [hole.x for hole in holes] == [words["via impedita"].x, words["via libera"].x]
    assert not {"Serratura", "T1 DEAC"} & set(words)


def test_a_rig_s_own_legend_is_engraved():
    _, words = drawn('b.t1 = 17\n[legends]\nb.t1 = "Tl DEAC"')
    assert "Tl DEAC" in words
    assert "T1 DEAC" not in words


@pytest.mark.parametrize("name", ALL_RIGS)
def test_holes_keep_clear_of_each_other_and_of_every_join(name):
    plate = lay_out(load_rig(name), "Desk")
    for tile in plate.tiles:
        holes, _, words = layers(tile.shapes)
        assert any("TRAINING PANEL" in line.text for line in words)
        for hole in holes:
            clear = hole.diameter / 2 + 3
            assert clear <= hole.x - tile.x <= plate.tile_width - clear
            assert clear <= hole.y - tile.y <= plate.tile_height - clear
        for a, b in combinations(holes, 2):
            assert dist((a.x, a.y), (b.x, b.y)) >= (a.diameter + b.diameter) / 2 + 2


def test_the_laser_file_is_in_millimetres_with_its_layers_apart():
    rig = rig_with("b.t1 = 17", 'name = "<a> & \\uffff"')
    root = ElementTree.fromstring(build_sheet(rig, "en", "plate.svg").svg)
    _, _, width, height = root.get("viewBox").split()
    assert (root.get("width"), root.get("height")) == (f"{width}mm", f"{height}mm")
    engrave, cut = root.findall(f"{SVG}g")
    assert (engrave.get("id"), cut.get("id")) == ("engrave", "cut")
    assert [shape.tag for shape in cut] == [f"{SVG}circle"] * 7 + [f"{SVG}rect"]
    assert cut[0].get("r") == "9.5"
    assert not list(engrave.iter(f"{SVG}circle"))
    assert "<a> & ?" in [text.text for text in engrave.iter(f"{SVG}text")]


class Centred(Control):
    """At rest in the middle of its travel, though rest is declared first."""

    def neighbours(self, position):
        order = ["back", "rest", "forward"]
        return [p for p in order if abs(order.index(p) - order.index(position)) == 1]


@pytest.mark.parametrize(("form", "step"), [(Form.LEVER, 30), (Form.KEY, 45)])
def test_positions_follow_the_travel_and_not_the_declaration(form, step):
    values = {position: as_text(position) for position in ("rest", "back", "forward")}
    control = Centred(name="x", title=as_text("X"), legend="X", form=form, post="b", values=values)
    angles = switch_fitting(control, Switch(contacts={})).angles
    assert angles == {"back": -step, "rest": 0, "forward": step}
