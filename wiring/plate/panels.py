"""Which of the drawing's plates the faceplate has, and one more for the rig's own accessories."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from logic.core.equipment import owner_of
from logic.core.items import Form
from wiring.accessories import CLOSED, MISMATCH, OPEN
from wiring.drawing.layout import drawing_of
from wiring.drawing.parts import (
    Bell,
    Button,
    Fitting,
    KeyPlace,
    Lamp,
    Legend,
    Lever,
    Part,
    Point,
    Stop,
    Strip,
    Track,
)
from wiring.drawing.plates import Drawing, Kind, Plate, row_width, stacked
from wiring.model import Rig

CELL_WIDTH, CELL_HEIGHT = 58, 46
NARROWEST = 3 * CELL_WIDTH


def panels_of(rig: Rig) -> Drawing:
    """A plate with nothing wired is left out, unless it has the track of a desk that is built."""
    built = {owner_of(name) for name in rig.wired if name in rig.engine.items}

    def is_wanted(plate: Plate) -> bool:
        if any(isinstance(part, Track | Strip) for part in plate.parts):
            return owner_of(plate.name) in built
        return plate.name != MISMATCH and any(is_built(rig, one) for one in plate.fittings)

    wanted = filter(is_wanted, drawing_of(rig).plates)
    rows = [list(row) for _, row in groupby(wanted, lambda plate: plate.at.y)]
    rows += [[plate] for plate in _accessories(rig, max([NARROWEST, *map(row_width, rows)]))]
    return stacked(rows or [[Plate("blank", Kind.DESK, NARROWEST, 2 * CELL_HEIGHT)]])


def is_built(rig: Rig, fitting: Fitting) -> bool:
    """A key in the hand needs nothing on the plate, unless a contact senses it there."""
    if isinstance(fitting, KeyPlace) and fitting.holder == "hand" and fitting.item in rig.wired:
        return any(stop.position in rig.switches[fitting.item].contacts for stop in fitting.stops)
    return any(item in rig.wired for item in fitting.items)


def _accessories(rig: Rig, room: float) -> Iterator[Plate]:
    """The lamps come first, and the buttons start a row of their own."""
    signs = [n for n in rig.lamps if n not in rig.engine.items]
    signs = [name for name in signs if rig.items[name].form is not Form.SOLENOID]
    buttons = [name for name, one in rig.buttons.items() if one.fitting in ("button", "switch")]
    most = int(room // CELL_WIDTH)
    rows = [names[n : n + most] for names in (signs, buttons) for n in range(0, len(names), most)]
    if not rows:
        return
    width = CELL_WIDTH * max(map(len, rows))
    parts: list[Part] = []
    for number, row in enumerate(rows):
        for column, name in enumerate(row):
            x = width / 2 + CELL_WIDTH * (column - (len(row) - 1) / 2)
            at = Point(x, CELL_HEIGHT * number + 30)
            parts += [Legend(name, at.moved(down=-19), CELL_WIDTH - 4, 5), _fitting(rig, name, at)]
    yield Plate("accessories", Kind.DESK, width, CELL_HEIGHT * len(rows), tuple(parts))


def _fitting(rig: Rig, name: str, at: Point) -> Part:
    if name not in rig.buttons:
        return Bell(name, at) if rig.items[name].form is Form.BELL else Lamp(name, at)
    if rig.buttons[name].fitting == "button":
        return Button(name, at)
    return Lever(name, at, (Stop(OPEN, -1), Stop(CLOSED, 1)), "black")
