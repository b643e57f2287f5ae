"""The mast's plates (§2.3, §2.6), as the face draws them on an 80×24 screen."""

import pytest

from panel.script.files import load_rig
from panel.session.snapshot import picture
from tui.faces.canvas import COLUMNS, ROWS, Canvas
from tui.faces.face import face_of
from tui.faces.scene import Scene


def drawn(**options):
    rig = load_rig("pbi", {name.replace("_", "-"): value for name, value in options.items()})
    pbi, canvas = rig.engine.installations["pbi"], Canvas(COLUMNS, ROWS)
    face_of(pbi).draw(
        Scene(canvas, rig, pbi, picture(rig.engine, rig.engine.at_rest(), 0), "it"), "b"
    )
    return [strip.text for strip in canvas.strips()]


@pytest.mark.parametrize(("crossings", "last"), [("0", ""), ("1", "PL"), ("3", "3 PL")])
def test_the_plates_hang_in_order(crossings, last):
    mast = [row[24:41].strip() for row in drawn(number="7", crossings=crossings)]
    assert mast[mast.index("Ns") :][:3] == ["Ns", "PBI n° 7", last]


@pytest.mark.parametrize(("crossings", "announced"), [("0", False), ("1", True)])
def test_even_one_far_crossing_has_its_warning_plate(crossings, announced):
    rig = load_rig("pbi", {"crossings": crossings, "crossings-at": "2001"})
    assert rig.engine.installations["pbi"].layout.crossings_announced == announced


@pytest.mark.parametrize(("metres", "warning"), [("2000", []), ("2001", ["PL", "3"])])
def test_the_crossings_count_down_after_any_warning_plate(metres, warning):
    lineside = drawn(crossings="3", crossings_at=metres)[3]
    assert lineside.split() == [*warning, "PL3", "PL2", "PL1"]
