"""What a builder writes under [plate], and what `banco check` says of it."""

import json

import pytest

from logic.language.errors import InputError
from tests.wiring.sheet.rigs import rig_with
from wiring.plate.clearance import misfits
from wiring.plate.faceplate import faceplate_of
from wiring.shapes import layers

PINS = "b.t1 = 17\nb.blue = 9\nb.white = 11\nkey = { unit = 7, machine = 8, turned = 16 }"
FIRST_LINE = 9  # of what follows those pins


def plate_with(tables, pins=PINS):
    plate = faceplate_of(rig_with(f"{pins}\n{tables}"))
    return plate, {mount.name: mount for mount in plate.mounts}


def holes(mount):
    return [hole.diameter for hole in layers(mount.shapes).holes]


def complaints(tables):
    rig = rig_with(f"{PINS}\n{tables}")
    return [(line - FIRST_LINE, text.en) for line, text in misfits(rig, faceplate_of(rig))]


def test_a_larger_plate_spreads_the_parts_and_keeps_their_size():
    _, usual = plate_with("")
    plate, spread = plate_with("[plate]\nwidth = 1224\nheight = 900.5")
    assert (plate.width, plate.height) == (1224, 900.5)

    def apart(mounts):
        return mounts["b.white"].at.x - mounts["b.blue"].at.x

    assert apart(spread) == pytest.approx(2 * apart(usual))  # 600 mm inside the margins, doubled
    assert spread["b.t1"].shapes == usual["b.t1"].shapes


def test_a_moved_item_takes_its_legend_and_its_seal_along():
    _, usual = plate_with("")
    _, moved = plate_with("[plate.items]\nb.t1 = { x = 50, y = 160.5 }\nb.blue.x = 100")
    key, *seal = layers(moved["b.t1"].placed).holes
    (legend,) = layers(moved["b.t1"].placed).words
    assert (key.x, key.y, legend.x, sum(hole.x for hole in seal)) == (50, 160.5, 50, 100)
    assert moved["b.blue"].at == (100, usual["b.blue"].at.y)


def test_each_of_a_key_s_places_moves_alone():
    _, moved = plate_with("[plate.items]\nkey = { x = 50, unit.y = 60, machine.x = 500 }")
    assert (moved["key.unit"].at, moved["key.machine"].at.x) == ((50, 60), 500)


def test_an_item_s_own_hole_comes_before_its_kind_s():
    _, found = plate_with("[plate.holes]\nled = 6\nkey = 22\n[plate.items]\nb.white.hole = 10")
    assert [holes(found[name])[0] for name in ("b.blue", "b.white", "b.t1")] == [6, 10, 22]


@pytest.mark.parametrize("name", ["b.mc", "crank"])
def test_a_part_of_the_builder_s_own_gets_one_hole_and_no_model(name):
    pins = "b.mc = { normal = 22, consent = 23 }\ncrank = { a = 20, b = 21 }"
    _, found = plate_with(f"[plate.items]\n{name}.hole = 9", pins)
    assert (holes(found[name]), found[name].design) == ([9], None)


@pytest.mark.parametrize(("x", "overlap"), [(110.9, True), (111.1, False)])
def test_two_led_holders_need_eleven_millimetres(x, overlap):
    found = complaints(
        f"[plate.items]\nb.blue = {{ x = 100, y = 50 }}\nb.white = {{ x = {x}, y = 50 }}"
    )
    assert [(line, "b.white and b.blue overlap" in text) for line, text in found] == [
        (2, True)
    ] * overlap


@pytest.mark.parametrize(
    ("tables", "line", "words"),
    [
        ("[plate.items]\nb.white.body = 150", 1, "overlap behind the faceplate"),
        ("[plate.items]\nb.t1 = { x = 5, y = 200 }", 1, "b.t1 reaches beyond the edge"),
        ("[plate.items]\nb.blue = { x = 9, y = 9 }", 1, "b.blue and a fixing screw overlap"),
        ("[plate.items]\n\nb.tex.x = 50", 2, "b.tex has no hole in the faceplate"),
        ("[plate.items]\nkey.hand.x = 50", 1, "key.hand has no hole in the faceplate"),
        ("[plate]\nwidth = 100\nheight = 100", 1, "make the plate larger"),
    ],
)
def test_what_does_not_fit_is_reported_at_the_line_that_caused_it(tables, line, words):
    assert any(at == line and words in text for at, text in complaints(tables))


def test_a_solenoid_takes_room_that_the_front_does_not_show():
    tables = "[plate.items]\nkey = { x = 100, y = 100 }\nb.blue = { x = 100, y = 150 }"
    assert complaints(tables) == []
    ((_, text),) = complaints(f"lock = 12\n{tables}")
    assert text.startswith("key.unit and b.blue overlap")


def test_check_warns_of_an_overlap_and_does_not_fail(cli, tmp_path):
    rig = tmp_path / "rig.toml"
    rig.write_text("[deac]\n[pins]\nb.blue = 9\nb.white = 11\n[plate.items]\nb.blue.body = 180")
    status, out, _ = cli("check", rig, "--json")
    (warning,) = json.loads(out)["warnings"]
    assert (status, warning["line"]) == (0, 6)
    assert "overlap behind" in cli("sheet", rig, "--out", tmp_path / "a.html")[1]


@pytest.mark.parametrize(
    ("tables", "line", "words"),
    [
        ('[plate]\nwidth = "600 mm"', 1, "width takes millimetres, as a number from 100 to 2000"),
        ("[plate]\nheight = 1e9", 1, "from 100 to 2000"),
        ("[plate]\nwidth = nan", 1, "from 100 to 2000"),
        ("[plate]\nthickness = true", 1, "from 1 to 6"),
        ("[plate]\nwidht = 500", 1, "width"),
        ("[plate]\nholes = 8", 1, "write [plate.holes]"),
        ("[plate]\nb.t1 = { x = 1 }", 1, "move it under [plate.items]"),
        ("[plate.holes]\nlde = 8", 1, "led"),
        ("[plate.holes]\nled = 0", 1, "from 2 to 60"),
        ("[plate.items]\nb.t2 = { x = 1 }", 1, "b.t1"),
        ("[plate.items]\nb.t1 = [10, 20]", 1, "as in b.t1 = { x = 120"),
        ("[plate.items]\nb.t1 = { x = -1 }", 1, "from 0 to 2000"),
        ("[plate.items]\nb.t1 = { z = 1 }", 1, '"z"'),
        ("[plate.items]\nb.t1.x = 1\nb.t1.x = 2", 2, "already given on line 10"),
        ("[plate.items]\nkey.x = 1\nkey.unit.y = 2\nkey.machine = 3", 3, "key.machine takes"),
    ],
)
def test_a_mistake_is_named_at_its_line(tables, line, words):
    with pytest.raises(InputError) as raised:
        plate_with(tables)
    (mistake,) = raised.value.mistakes
    assert mistake.line == FIRST_LINE + line
    assert words in mistake.text.en


def test_an_option_may_take_away_an_item_that_has_a_place(cli, tmp_path):
    rig = tmp_path / "rig.toml"
    rig.write_text("[key-release]\n[pins]\nblue = 26\n[plate.items]\nblue.x = 100")
    status, out, _ = cli("sheet", rig, "layout=hand", "--out", tmp_path / "a.html")
    assert status == 0
    assert "blue has no hole" in out
