"""A station that has no drawing of its own."""

from itertools import combinations

import pytest

from logic.language.errors import InputError
from panel.script.files import load_rig
from panel.session.virtual_panel import VirtualPanel
from tui.faces.canvas import COLUMNS, ROWS, Canvas
from tui.faces.face import face_of
from tui.faces.scene import Scene
from wiring.drawing.arrangement import Arrangement
from wiring.station.library import built_in_stations
from wiring.station.reader import read_station

OVAL = """tracks = ["one", "two"]
joins = [["one.b", "two.a"], ["two.b", "one.a"]]
[signals]
A = "one.b"
B = "two.b"
"""


@pytest.mark.parametrize("name", built_in_stations())
def test_joined_rails_meet_and_no_piece_lies_on_another(name):
    layout = read_station(built_in_stations()[name], name).layout
    arranged = Arrangement(layout)
    for one, other in layout.joins:
        assert arranged.rail(one)[-1] == arranged.rail(other)[-1], (one, other)
    for one, other in combinations(arranged.places.values(), 2):
        assert one.y != other.y or one.east <= other.west or other.east <= one.west


def test_an_oval_is_cut_open():
    one, two = sorted(Arrangement(read_station(OVAL, "oval").layout).places.values())
    assert (one.east, one.y) == (two.west, two.y)


def test_the_terminal_reaches_every_control():
    rig = load_rig("acei", {"station": "four-track"})
    acei, reached = rig.engine.installations["acei"], set()
    for page in (face := face_of(acei)).pages:
        scene = Scene(Canvas(COLUMNS, ROWS), rig, acei, VirtualPanel(rig).snapshot(), "en")
        face.draw(scene, page)
        reached |= {spot.item for spot in scene.spots if spot.key}
    assert reached == set(rig.engine.controls)


def test_the_ace_does_not_pass_its_own_station_off_as_another():
    with pytest.raises(InputError, match="its own station only"):
        load_rig("ace", {"station": "terminus"})
