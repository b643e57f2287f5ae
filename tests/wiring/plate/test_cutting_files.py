from io import StringIO
from xml.etree import ElementTree

import ezdxf
import pytest

from panel.script.files import load_rig
from tests.wiring.sheet.rigs import rig_with
from wiring.plate.dxf import dxf_of
from wiring.plate.faceplate import faceplate_of
from wiring.sheet.build import build_sheet

SVG = "{http://www.w3.org/2000/svg}"
MILLIMETRES = 4  # DXF's code for them


def test_the_svg_is_in_millimetres_with_its_layers_apart():
    rig = rig_with("b.t1 = 17", 'name = "<a> & \\uffff"')
    root = ElementTree.fromstring(build_sheet(rig, "en", "sheet").svg)
    _, _, width, height = root.get("viewBox").split()
    assert (root.get("width"), root.get("height")) == (f"{width}mm", f"{height}mm")
    engrave, cut = root.findall(f"{SVG}g")
    assert (engrave.get("id"), cut.get("id")) == ("engrave", "cut")
    assert [shape.get("r") for shape in cut[:3]] == ["9.5", "1", "1"]
    assert (cut[-1].get("width"), cut[-1].get("height")) == (width, height)
    assert {shape.tag for shape in cut} == {f"{SVG}circle", f"{SVG}rect"}
    assert not list(engrave.iter(f"{SVG}circle"))
    assert "<a> & ?" in [text.text for text in engrave.iter(f"{SVG}text")]


def test_the_dxf_cuts_and_engraves_what_the_svg_does_the_right_way_up():
    sheet = build_sheet(load_rig("ace"), "en", "sheet")
    document = ezdxf.read(StringIO(dxf_of(sheet.plate)))
    assert document.units == MILLIMETRES
    assert not document.audit().has_errors
    engrave, cut = ElementTree.fromstring(sheet.svg).findall(f"{SVG}g")
    space, height = document.modelspace(), sheet.plate.height

    def numbers(tag, *names):
        return [float(shape.get(name, 0)) for shape in cut.iter(SVG + tag) for name in names]

    circles = [(c.dxf.center, c.dxf.radius) for c in space.query('CIRCLE[layer=="CUT"]')]
    found = [n for centre, radius in circles for n in (centre.x, height - centre.y, radius)]
    assert found == pytest.approx(numbers("circle", "cx", "cy", "r"), abs=0.01)
    outlines = space.query('LWPOLYLINE[layer=="CUT"]')
    assert len(outlines) == 7  # six levers' slots, and the edge
    assert all(outline.closed for outline in outlines)
    top_lefts = [outline.get_points("xy")[3] for outline in outlines]
    found = [n for x, y in top_lefts for n in (x, height - y)]
    assert found == pytest.approx(numbers("rect", "x", "y"), abs=0.01)
    words = [text.dxf.text for text in space.query('TEXT[layer=="ENGRAVE"]')]
    assert words == [text.text for text in engrave.iter(f"{SVG}text")]
    lines = space.query('LWPOLYLINE[layer=="ENGRAVE"]')
    assert len(lines) == len(list(engrave.iter(f"{SVG}polyline")))
    assert len(space) == len(circles) + len(outlines) + len(words) + len(lines)


def test_a_name_stays_text_in_the_dxf():
    name = "Città 45%%d ^J 100%"
    plate = faceplate_of(rig_with("b.t1 = 17", f"name = '{name}'"))
    texts = ezdxf.read(StringIO(dxf_of(plate))).modelspace().query("TEXT")
    assert "Città 45%%%%%%d ^ J 100%%%" in [text.dxf.text for text in texts]
