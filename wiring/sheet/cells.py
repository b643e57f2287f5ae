"""One item's patch of the faceplate, drawn round its main hole at (0, 0)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from logic.core.items import Control, Form, Travel
from wiring.model import CrankButtons, Rig
from wiring.sheet import fittings
from wiring.sheet.shapes import Hole, Shape, Stroke, lettering, polar

ROW_WIDTH = 168
NARROW, WIDE = ROW_WIDTH / 4, ROW_WIDTH / 3
NAME_SIZE = 2.8
DIAL = 13  # the radius that a knob or a key switch's bezel covers
LINE = 3.8


class Cell(NamedTuple):
    legend: str
    width: float
    above: float
    below: float
    shapes: list[Shape]


def cell_of(rig: Rig, name: str) -> Cell | None:
    """None for a solenoid, which sits behind the plate."""
    legend = rig.legend(name)
    if name in rig.switches:
        control = rig.engine.controls[name]
        cell = _control(legend, control, fittings.switch_fitting(control, rig.switches[name]))
        return _with_seal(cell) if control.sealed else cell
    if crank := rig.cranks.get(name):
        if isinstance(crank, CrankButtons):
            names = [fittings.CRANK_ROLES[role].it for role in ("ccw", "cw")]
            return _side_by_side(legend, names, fittings.BUTTON_HOLE, 26)
        arrow = [*_arrow(DIAL + 2, -60, 60), *_arrow(DIAL + 2, 60, -60)]
        return Cell(legend, NARROW, 17, 15, [Hole(0, 0, fittings.ENCODER_HOLE), *arrow])
    item = rig.items[name]
    if item and item.form is Form.SOLENOID:
        return None
    if item and item.form is Form.BELL:
        grille = [Hole(*polar(5, angle), 2, noted=angle == 90) for angle in range(30, 390, 60)]
        return Cell(legend, NARROW, 7, 7, [Hole(0, 0, 2, noted=False), *grille])
    roles = list(rig.lamps[name].loads)
    if item and (len(roles) > 1 or item.form is not Form.LAMP):
        return _side_by_side(
            legend, [item.values[role].it for role in roles], fittings.LED_HOLE, 21
        )
    return Cell(legend, NARROW, 6, 6, [Hole(0, 0, fittings.LED_HOLE)])


def _side_by_side(legend: str, names: list[str], hole: float, pitch: float) -> Cell:
    pitch = min(pitch, (ROW_WIDTH - 8) / len(names))
    reach, top = pitch * (len(names) - 1) / 2 + hole / 2 + 2, -hole / 2 - 3
    bracket = ((-reach, top + 1.5), (-reach, top), (reach, top), (reach, top + 1.5))
    shapes: list[Shape] = [Stroke(0, 0, bracket)] if len(names) > 1 else []
    for number, name in enumerate(names):
        x = pitch * (number - (len(names) - 1) / 2)
        shapes += [Hole(x, 0, hole), *lettering((x, hole / 2 + 5), name, NAME_SIZE, pitch - 1)]
    return Cell(legend, max(NARROW, pitch * len(names) + 8), -top, hole / 2 + 9, shapes)


def _control(legend: str, control: Control[Any], fitting: fittings.Fitting) -> Cell:
    names = {position: control.values[position].it for position in fittings.in_order(control)}
    hole = Hole(0, 0, fitting.hole)
    if fitting.angles:
        return _dial(legend, control, hole, names, fitting.angles)
    if fitting.hole == fittings.TOGGLE_HOLE:  # up at rest
        rest, thrown = (value.it for value in control.values.values())
        up = lettering((0, -10), rest, NAME_SIZE, NARROW - 2, lines=1)
        down = lettering((0, 10), thrown, NAME_SIZE, NARROW - 2, lines=1)
        return Cell(legend, NARROW, 13, 13, [hole, *up, *down])
    edge = fitting.hole / 2 + 2
    if control.form is Form.BUTTON and len(names) == 2:
        return Cell(legend, NARROW, edge, edge, [hole])
    listed = _listed(list(names.values()), edge + 2.5, NARROW)
    return Cell(legend, NARROW, edge, edge + 1 + LINE * len(names), [hole, *listed])


def _dial(
    legend: str,
    control: Control[Any],
    hole: Hole,
    names: Mapping[str, str],
    angles: Mapping[str, float],
) -> Cell:
    shapes: list[Shape] = [hole]
    numbered = len(names) > 3  # their names would run into each other
    width = WIDE if hole.diameter == fittings.KEY_HOLE or numbered else WIDE + 14
    for number, (position, name) in enumerate(names.items(), 1):
        angle = angles[position]
        shapes.append(Stroke(0, 0, (polar(DIAL, angle), polar(DIAL + 2.5, angle))))
        x, y = polar(DIAL + 5, angle)
        if numbered:
            shapes += lettering((x, y), str(number), NAME_SIZE, 5)
        elif abs(x) < 1:
            crowded = any(0 < abs(other - angle) < 40 for other in angles.values())
            at = (0, y - 2.5 * crowded)
            shapes += lettering(at, name, NAME_SIZE, 30 + 14 * crowded, lines=1)
        else:
            x, y = polar(DIAL + 3.5, angle)
            x += 1 if x > 0 else -1
            anchor = "start" if x > 0 else "end"
            shapes += lettering((x, y), name, NAME_SIZE, width / 2 - abs(x) - 1, anchor)
    if control.travel is Travel.ONE_WAY:
        first, second = list(angles.values())[:2]
        shapes += _arrow(DIAL + 1.2, first + (second - first) / 4, second - (second - first) / 4)
    above = max(DIAL, *(2 - shape.y + 1 for shape in shapes))
    below = max(DIAL, *(shape.y + 1 for shape in shapes))
    if numbered:
        key = [f"{number}  {name}" for number, name in enumerate(names.values(), 1)]
        shapes += _listed(key, below + 3, width, "start")
        below += 2 + LINE * len(key)
    return Cell(legend, width, above, below, shapes)


def _listed(names: list[str], top: float, width: float, anchor: str = "middle") -> Iterator[Shape]:
    x = 0 if anchor == "middle" else 6 - width / 2
    for number, name in enumerate(names):
        yield from lettering((x, top + LINE * number), name, NAME_SIZE, width - 8, anchor, lines=1)


def _with_seal(cell: Cell) -> Cell:
    """The wire goes from one hole, through the key, to the other."""
    y = cell.below + 3
    holes = [Hole(-8, y, fittings.SEAL_HOLE, noted=False), Hole(8, y, fittings.SEAL_HOLE)]
    word = lettering((0, y), fittings.SEAL.it, 2.4, 11)
    return cell._replace(below=y + 2, shapes=[*cell.shapes, *holes, *word])


def _arrow(radius: float, start: float, end: float) -> list[Shape]:
    arc = tuple(polar(radius, start + (end - start) * step / 16) for step in range(17))
    back = end - 8 if end > start else end + 8
    head = (polar(radius - 1, back), arc[-1], polar(radius + 1, back))
    return [Stroke(0, 0, arc), Stroke(0, 0, head)]
