from collections import Counter
from itertools import combinations
from math import dist

import pytest

from logic.core.items import Form
from panel.script.files import built_in_rigs, load_rig
from tests.support.layouts import LAYOUTS
from tests.wiring.plate.rigs import fully_wired
from tests.wiring.sheet.rigs import ALL_RIGS, rig_with
from wiring.drawing.parts import Box, Point
from wiring.model import Rig
from wiring.plate.clearance import misfits
from wiring.plate.faceplate import faceplate_of
from wiring.plate.tiles import tiles_of
from wiring.shapes import layers


def mounts(rig):
    return {mount.name: mount for mount in faceplate_of(rig).mounts}


def drawn(pins):
    """The one wired item's holes, and where each of its words is."""
    (mount,) = mounts(rig_with(pins)).values()
    shapes = layers(mount.placed)
    return shapes.holes, {line.text: line for line in shapes.words}


def test_tex_rests_in_the_centre_turns_left_and_is_sealed():
    """Disposizione 26/2000, art. 2 d."""
    (key, *seal), words = drawn("b.tex = 17")
    assert words["Tex DEAC"].x == words["Incluso"].x == key.x
    assert words["Escluso"].x < key.x - key.diameter / 2
    assert [hole.diameter for hole in seal] == [2, 2]


def test_mc_hangs_down_and_goes_round_anticlockwise():
    (handle, *_), words = drawn("b.mc = { normal = 22, consent = 23, blocked = 24 }")
    assert words["Normale"].y > handle.y
    assert words["Bloccato"].x < handle.x < words["Consenso"].x


def test_only_what_is_wired_and_seen_has_a_hole():
    holes, _ = drawn("b.home-signal = { stop = 20, clear = 21 }\nlock = 12")
    assert [hole.role for hole in holes] == ["stop", "clear"]


def test_a_rig_s_own_legend_is_engraved():
    _, words = drawn('b.t1 = 17\n[legends]\nb.t1 = "Tl DEAC"')
    assert list(words) == ["Tl DEAC"]


def test_the_unit_has_real_holes_and_both_keys_are_under_its_cover():
    for size in ("", "[plate]\nwidth = 800\nheight = 500"):
        pins = "cover = 5\nrelease = 6\nkey = { unit = 7, machine = 8, turned = 16 }"
        found = mounts(rig_with(f"{pins}\n{size}"))
        assert [found[n].design.model.name for n in ("key.unit", "key.machine", "cover")] == [
            *("socket", "barrel", "cover")
        ]
        cover = found["cover"]
        right, up = cover.design.parameters["middle"]
        width, height = cover.design.parameters["size"]
        inside = Box.around(cover.at.moved(right, -up), width - 36, height - 36)
        assert inside.holds(found["key.unit"].at)
        assert inside.holds(found["release"].at)


def test_the_ace_has_its_track_each_legend_once_and_each_lamp_by_its_lever():
    rig = load_rig("ace")
    plate, found = faceplate_of(rig), mounts(rig)
    engraved = Counter(line.text for line in layers(plate.shapes).words)
    assert engraved["ACE"] == 1
    legends = Counter(rig.legend(name) for name in rig.wired)
    assert {words: engraved[words] for words in legends} == legends
    levers = [name for name in found if name.endswith(".lever")]
    for name in ("p1.detection", "p2.detection", "home.locked", "crossing.barriers", "consent.tl"):
        nearest = min(levers, key=lambda lever: dist(found[lever].at, found[name].at))
        assert nearest.split(".")[0] == name.split(".")[0]
    assert found["p1.lever"].at.x < found["p1.breaker"].at.x < found["p2.lever"].at.x
    tracks = [line.points for line in layers(plate.artwork).strokes if line.width > 1]
    for circuit in ("cdb-10", "cdb-i", "cdb-ii"):
        x, y = found[circuit].at
        assert any(a[1] == b[1] == y and a[0] < x < b[0] for a, b, *_ in tracks)


def test_a_hidden_switch_and_a_reed_are_not_on_the_plate():
    tables = (
        f'[buttons.{fitting}]\npin = {pin}\nfitting = "{fitting}"\nclosed = ["reset"]'
        for pin, fitting in enumerate(("button", "switch", "hidden", "reed"), 16)
    )
    found = mounts(rig_with("buzzer = 12\n" + "\n".join(tables)))
    holes = {name: layers(mount.shapes).holes[0].diameter for name, mount in found.items()}
    assert holes == {"buzzer": 2, "button": 16, "switch": 6.5}


@pytest.mark.parametrize("locks", [False, True])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_everything_that_can_be_wired_has_a_place_and_fits(layout, locks):
    rig = fully_wired(LAYOUTS[layout], locks=locks)
    plate = faceplate_of(rig)
    seen = {name for name in rig.wired if rig.items[name].form is not Form.SOLENOID}
    assert {mount.item for mount in plate.mounts} == seen
    leds = Counter(m.item for m in plate.mounts if m.kind == "led" for _ in layers(m.shapes).holes)
    assert leds == {name: len(rig.lamps[name].loads) for name in leds}
    assert [text.en for _, text in misfits(rig, plate)] == []


@pytest.mark.parametrize("name", ALL_RIGS)
def test_the_tiles_cover_the_plate_and_no_join_crosses_a_hole(name):
    plate = faceplate_of(load_rig(name))
    tiles, holes = tiles_of(plate), layers(plate.shapes).holes
    assert sum(tile.box.width * tile.box.height for tile in tiles) == plate.width * plate.height
    assert not any(one.box.overlaps(other.box) for one, other in combinations(tiles, 2))
    for hole in holes:
        around = Box.around(Point(hole.x, hole.y), hole.diameter + 2, hole.diameter + 2)
        (tile,) = (tile for tile in tiles if tile.box.overlaps(around))
        assert hole in tile.shapes
    for a, b in combinations(holes, 2):
        assert dist((a.x, a.y), (b.x, b.y)) >= (a.diameter + b.diameter) / 2 + 2


@pytest.mark.parametrize("name", built_in_rigs())
def test_no_tile_is_empty(name):
    for tile in tiles_of(faceplate_of(load_rig(name))):
        shapes = layers(tile.shapes)
        assert shapes.holes or shapes.words or any(line.width > 1 for line in shapes.strokes)


@pytest.mark.parametrize("layout", ["deac-single", "key-release-crossover", "pbi-everything"])
def test_any_one_lamp_or_control_can_be_wired_alone(layout):
    whole = fully_wired(LAYOUTS[layout], locks=True)
    bare = {name: getattr(whole, name) for name in Rig.model_fields}
    bare |= {"switches": {}, "cranks": {}, "lamps": {}}
    for table in ("switches", "cranks", "lamps"):
        for name, part in getattr(whole, table).items():
            rig = Rig(**bare | {table: {name: part}})
            plate = faceplate_of(rig)
            assert {mount.item for mount in plate.mounts} <= {name}
            assert misfits(rig, plate) == [], name
