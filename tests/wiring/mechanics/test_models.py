"""Every piece is a sound solid, and every model fits the plate as the plate is cut for it."""

import re
from dataclasses import replace

import numpy as np
import pytest

from panel.script.files import load_rig
from tests.wiring.mechanics.assemblies import assembled, clashes, meet, piece, rod, solid
from tools.models import solids
from tools.models.exploded import fingerprint
from wiring.mechanics import designs
from wiring.mechanics.catalogue import MODELS
from wiring.mechanics.files import exploded_view, source
from wiring.shapes import Hole

POINTS = load_rig("ace").engine.controls["ace.p1.lever"]
MC = load_rig("deac").engine.controls["deac.b.mc"]
DESIGNS = {
    "socket": designs.socket("1", locked=True),
    "plain socket": designs.socket("101bis", locked=False),
    "cover": designs.cover(122, 96, (-53, 40)),
    "barrel": designs.barrel(),
    "crank": designs.crank(38, 7),
    "guard": designs.guard(19),
    "handle": designs.handle(MC, {"normal": 180, "consent": 60, "blocked": -60}, locked=True),
    "lever": designs.lever(
        POINTS, {p: 15 * n - 37.5 for n, p in enumerate(POINTS.values)}, 3, True
    ),
}
THICK = DESIGNS["plain socket"].parameters | {"plate": 6}
DESIGNS["plain socket"] = DESIGNS["plain socket"]._replace(parameters=THICK)
each_design = pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)


def screw_holes(design):
    return [cut for cut in design.cuts if isinstance(cut, Hole) and cut.diameter == designs.SCREW]


def takes_a_screw(pieces, hole):
    """An M3 screw's core goes in, and its thread bites."""
    bodies = [body for name, body in pieces.items() if name != "plate"]
    core, thread = rod(hole, 2.4), rod(hole, 3)
    return not any(meet(core, body) for body in bodies) and any(meet(thread, b) for b in bodies)


def outside_its_room(design, pieces):
    corners = np.concatenate([body for name, body in pieces.items() if name != "plate"])
    behind = corners[corners[..., 2] < -0.01][:, :2] * (1, -1)
    housed = np.zeros(len(behind), dtype=bool)
    for room in design.rooms:
        start = np.array(room.points)
        along = np.roll(start, -1, axis=0) - start
        inwards = along[:, ::-1] * (-1, 1) / np.linalg.norm(along, axis=1, keepdims=True)
        housed |= (((behind[:, None] - start) * inwards).sum(axis=2) > -0.5).all(axis=1)
    return behind[~housed].round(1).tolist()


def test_every_model_is_tried_here():
    assert {design.model for design in DESIGNS.values()} == set(MODELS)


@each_design
def test_each_printed_piece_is_one_closed_shell_that_lies_flat_on_the_bed(design):
    for one in design.only(design.model.pieces):
        if one.printed:
            body = piece(design, one.name, in_place=False)
            assert solids.is_closed_manifold(body), one.name
            assert solids.shells(body) == 1, one.name
            assert solids.volume(body) > 100, one.name
            on_the_bed = body[(body[..., 2] < body[..., 2].min() + 0.01).all(axis=1)]
            sides = on_the_bed[:, 1:] - on_the_bed[:, :1]
            assert abs(np.cross(sides[:, 0], sides[:, 1])[:, 2]).sum() / 2 > 40, one.name
            assert np.ptp(body, axis=(0, 1)).max() < 180, one.name


@each_design
def test_the_pieces_clear_each_other_and_the_plate(design):
    if design.cuts:
        assert clashes(assembled(design)) == []
    else:
        assert not meet(*(piece(design, one.name) for one in design.model.pieces))


@each_design
def test_each_screw_hole_in_the_plate_meets_one_in_a_piece(design):
    pieces = assembled(design)
    assert [hole for hole in screw_holes(design) if not takes_a_screw(pieces, hole)] == []


@each_design
def test_nothing_behind_the_plate_leaves_the_room_that_is_kept_for_it(design):
    assert outside_its_room(design, assembled(design)) == []


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_the_exploded_view_is_up_to_date_and_numbers_every_piece(model):
    picture = exploded_view(model)
    assert f'data-model="{fingerprint(model)}"' in picture, "run make docs"
    assert re.findall(r'class="piece-(.*?)"', picture) == [one.name for one in model.pieces]


def test_a_key_s_number_stays_text():
    design = designs.socket('");\ncube(99); //\\', locked=False)
    assert np.ptp(piece(design, "key"), axis=(0, 1)).max() < 70


def test_a_parameter_that_the_model_lacks_is_refused():
    with pytest.raises(KeyError):
        source(MODELS[0], {"colour": "red"})


class TestTheChecksCanFail:
    def test_a_missing_or_reversed_triangle(self):
        cube = solid("cube(10);")
        assert solids.is_closed_manifold(cube)
        assert not solids.is_closed_manifold(cube[1:])
        assert not solids.is_closed_manifold(np.concatenate([cube[:1, ::-1], cube[1:]]))

    def test_pieces_that_share_only_an_edge_or_nothing(self):
        cube = solid("cube(10);")
        assert not solids.is_closed_manifold(np.concatenate([cube, cube + np.array([10, 10, 0])]))
        assert solids.shells(np.concatenate([cube, cube + 11])) == 2

    def test_a_warning_from_openscad(self):
        with pytest.raises(ValueError, match="unknown"):
            solid("cube(unknown); cube(1);")

    def test_an_overlap_of_known_size(self):
        cube = solid("cube(10);")
        assert solids.shared_volume(cube, cube + np.array([8, 6, 5])) == pytest.approx(2 * 4 * 5)
        assert solids.shared_volume(cube, cube + np.array([10, 0, 0])) == 0

    def test_a_hole_that_is_a_millimetre_out(self):
        pieces, (hole, _) = assembled(DESIGNS["crank"]), screw_holes(DESIGNS["crank"])
        assert not takes_a_screw(pieces, replace(hole, y=hole.y + 1))
        assert not takes_a_screw(pieces, replace(hole, y=hole.y + 50))

    def test_a_hole_that_is_too_small(self):
        tight = DESIGNS["crank"]._replace(cuts=(Hole(0, 0, 11.5),))
        assert clashes(assembled(tight)) == [("crank", "plate")]

    def test_a_room_that_forgets_the_solenoid(self):
        design = DESIGNS["socket"]._replace(rooms=DESIGNS["plain socket"].rooms)
        assert outside_its_room(design, assembled(design))
