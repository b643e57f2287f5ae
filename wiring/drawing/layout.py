"""From a rig to its drawing."""

from __future__ import annotations

from importlib import import_module

from wiring.accessories import MISMATCH
from wiring.drawing import groups
from wiring.drawing.parts import Legend, Point
from wiring.drawing.plates import Drawing, Kind, Plate, Rows, stacked
from wiring.model import Rig


def drawing_of(rig: Rig) -> Drawing:
    """Every item of every installation, wired or not, one desk under another."""
    rows: Rows = []
    for name, installation in rig.engine.installations.items():
        rows += import_module(f"wiring.drawing.{name.replace('-', '_')}").draw(installation)
    if MISMATCH in rig.lamps:
        lamp = tuple(groups.lamp(MISMATCH, Point(35, 30), 60))
        rows.append([Plate(MISMATCH, Kind.DESK, 70, 46, lamp)])
    return stacked(rows)


def words_of(rig: Rig, legend: Legend) -> str:
    """What is engraved there, which may be nothing."""
    return "" if legend.implied and legend.item not in rig.legends else rig.legend(legend.item)
