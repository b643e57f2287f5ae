"""A design's pieces as solids, with the plate that its holes are cut in."""

from itertools import combinations

import numpy as np

from tests.support.programs import program
from tools.models import solids
from wiring.mechanics.files import source
from wiring.shapes import Hole

PLATE = 3
TOUCHING = 0.05  # cubic millimetres: the rounding in an STL file
LIFT = 3.5  # how far a solenoid draws its bolt back


def solid(text, part="", **how):
    return solids.render(text, part, openscad=program("openscad"), **how)


def piece(design, name, **how):
    return solid(source(design.model, design.parameters), name, **how)


def assembled(design):
    cuts = "".join(
        f"translate([{cut.x}, {-cut.y}]) "
        + (
            f"circle(d = {cut.diameter}, $fn = 48);"
            if isinstance(cut, Hole)
            else f"square([{cut.width}, {cut.height}], center = true);"
        )
        for cut in design.cuts
    )
    thickness = design.parameters.get("plate", PLATE)
    plate = f"linear_extrude({thickness}) difference() {{ square(400, center = true); {cuts} }}"
    pieces = {one.name: piece(design, one.name) for one in design.only(design.model.pieces)}
    return pieces | {"plate": solid(plate)}


def meet(one, other):
    return solids.shared_volume(one, other) > TOUCHING


def clashes(pieces, moved=None):
    """The pairs that overlap. With `moved`, only those in which one piece moved and one did not."""
    return [
        (a, b)
        for a, b in combinations(pieces, 2)
        if (not moved or (a in moved) != (b in moved))
        and meet((moved or {}).get(a, pieces[a]), (moved or {}).get(b, pieces[b]))
    ]


def rod(hole, diameter):
    """It runs through the plate, and 4 mm beyond on each side."""
    upright = solid(f"translate([0, 0, -4]) cylinder({PLATE + 8}, d = {diameter}, $fn = 24);")
    return upright + np.array([hole.x, -hole.y, 0])
