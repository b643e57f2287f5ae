"""The faceplate as a DXF file, in millimetres, where y goes up."""

from __future__ import annotations

from io import StringIO

from ezdxf import units
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from logic.language.text import printable
from wiring.plate.faceplate import Faceplate
from wiring.shapes import Hole, Slot, Stroke, Words

CUT, ENGRAVE = "CUT", "ENGRAVE"
_RED, _BLACK = 1, 7
_CAPITALS = 0.716  # DXF sizes text by its capitals, which are this much of Arial's size
_ALIGNMENTS = {
    "start": TextEntityAlignment.LEFT,
    "middle": TextEntityAlignment.CENTER,
    "end": TextEntityAlignment.RIGHT,
}


def dxf_of(plate: Faceplate) -> str:
    document = new("R2010", units=units.MM)
    document.layers.add(CUT, color=_RED)
    document.layers.add(ENGRAVE, color=_BLACK)
    document.styles.add("PLAIN", font="arial.ttf")
    document.styles.add("BOLD", font="arialbd.ttf")
    space = document.modelspace()
    # The outline goes last: once it is cut, the plate can shift.
    outline = Slot(plate.width / 2, plate.height / 2, plate.width, plate.height)
    for shape in (*plate.shapes, outline):
        x, y = shape.x, plate.height - shape.y
        match shape:
            case Hole():
                space.add_circle((x, y), shape.diameter / 2, {"layer": CUT})
            case Slot():
                signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
                corners = [(x + a * shape.width / 2, y + b * shape.height / 2) for a, b in signs]
                space.add_lwpolyline(corners, close=True, dxfattribs={"layer": CUT})
            case Stroke():
                points = [(x + right, y - down) for right, down in shape.points]
                space.add_lwpolyline(
                    points, dxfattribs={"layer": ENGRAVE, "const_width": shape.width}
                )
            case Words():
                style = {"layer": ENGRAVE, "style": "BOLD" if shape.bold else "PLAIN"}
                text = space.add_text(
                    _literal(shape.text), height=shape.size * _CAPITALS, dxfattribs=style
                )
                text.set_placement((x, y), align=_ALIGNMENTS[shape.anchor])
    written = StringIO()
    document.write(written)
    return written.getvalue()


def _literal(words: str) -> str:
    """DXF reads `%%d`, `^J` and `\\U+0041` as codes, so the first character of each is escaped."""
    words = printable(words).replace("^", "^ ").replace("\\", "\\U+005C")
    return words.replace("%", "%%%") if "%%" in words else words
