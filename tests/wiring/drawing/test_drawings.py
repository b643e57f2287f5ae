"""Each desk's drawing is complete, and could be built."""

from collections import Counter
from itertools import combinations

import pytest

from logic.catalogue import installations
from logic.core.items import Control
from logic.language.options import OptionError
from tests.support.layouts import LAYOUTS, rig_of
from wiring.accessories import MISMATCH
from wiring.drawing.layout import drawing_of, words_of
from wiring.drawing.parts import Box, Handle, Key, KeyPlace, Legend, Lever, Point, Window
from wiring.station.library import install


@pytest.fixture(params=LAYOUTS, scope="module")
def rig(request):
    return rig_of(LAYOUTS[request.param])


def parts(rig, kind):
    plates = drawing_of(rig).plates
    return [part for plate in plates for part in plate.parts if isinstance(part, kind)]


def placed(rig):
    plates = drawing_of(rig).plates
    return {item for plate in plates for fitting in plate.fittings for item in fitting.items}


def test_every_item_has_a_place_and_nothing_else_has(rig):
    assert placed(rig) == {*rig.engine.items, *rig.lamps}


@pytest.mark.parametrize("name", installations())
def test_every_choice_of_every_option_is_drawn(name):
    kind = installations()[name]
    tried = [{}] + [{o.name: choice} for o in kind.declared_options for choice in o.choices[1:]]
    for options in tried:
        try:
            install(kind, options)
        except OptionError:
            continue
        rig = rig_of("\n".join([f"[{name}]", *(f'{k} = "{v}"' for k, v in options.items())]))
        assert placed(rig) == set(rig.engine.items), options


def test_every_legend_is_engraved_once(rig):
    assert Counter(legend.item for legend in parts(rig, Legend)) == Counter(placed(rig))


def test_every_position_has_a_stop_and_every_seal_a_lead(rig):
    stops = {}
    for part in parts(rig, Key | Handle | Lever | KeyPlace):
        stops.setdefault(part.item, []).extend(stop.position for stop in part.stops)
    for key in parts(rig, Key):
        if key.loose_key:
            stops[key.loose_key].append("in")
    for item, positions in stops.items():
        assert sorted(positions) == sorted(rig.engine.items[item].values), item
    items = rig.engine.items.items()
    sealed = {name for name, item in items if isinstance(item, Control) and item.sealed}
    assert {key.item for key in parts(rig, Key) if key.seal} == sealed


def test_every_window_has_a_face_for_each_value(rig):
    for window in parts(rig, Window):
        assert set(window.faces) == set(rig.engine.items[window.item].values)


def test_nothing_collides_behind_a_plate_or_hangs_over_its_edge(rig):
    plates = drawing_of(rig).plates
    assert not [(a.name, b.name) for a, b in combinations(plates, 2) if a.box.overlaps(b.box)]
    for plate in plates:
        pairs = combinations(plate.fittings, 2)
        assert not [(a.item, b.item) for a, b in pairs if a.behind.overlaps(b.behind)]
        face = Box(0, 0, plate.width, plate.height)
        for fitting in plate.fittings:
            room = fitting.behind
            assert face.holds(Point(room.x, room.y)), fitting.item
            assert face.holds(Point(room.right, room.bottom)), fitting.item


def test_a_control_is_on_a_plate_of_its_own_post(rig):
    for plate in drawing_of(rig).plates:
        for fitting in plate.fittings:
            if fitting.item != MISMATCH and isinstance(rig.engine.items[fitting.item], Control):
                owner = fitting.item.partition(".")[0]
                assert plate.post == f"{owner}.{rig.engine.items[fitting.item].post}"


def test_an_implied_legend_is_engraved_only_if_the_rig_words_it():
    rig = rig_of('[acei]\n[legends]\nwest-i.lamp = "Registrato"')
    words = {legend.item: words_of(rig, legend) for legend in parts(rig, Legend)}
    assert words["acei.west-i.lamp"] == "Registrato"
    assert words["acei.west-ii.lamp"] == ""
    assert words["acei.west-ii.push"] == "1-II"
