"""From a rig to its build sheet and the files that go with it."""

from __future__ import annotations

import re
import shlex
from typing import NamedTuple

from markupsafe import Markup

from logic.language.text import Language, Text
from wiring import checks
from wiring.mechanics.files import exploded_view
from wiring.model import Contact, Rig, Wire
from wiring.plate.clearance import misfits
from wiring.plate.faceplate import Faceplate, faceplate_of
from wiring.plate.tiles import tiles_of
from wiring.servos import movable
from wiring.shapes import layers
from wiring.sheet import electrics, pinouts, runs
from wiring.sheet.captions import caption, working
from wiring.sheet.circuits import Circuit, circuits_of
from wiring.sheet.electrics import LoadDrive
from wiring.sheet.fittings import consumer_name, role_of
from wiring.sheet.page import render
from wiring.sheet.prints import prints_of
from wiring.sheet.schematics import schematic
from wiring.sheet.shopping import as_rows, parts_list


class FileNames(NamedTuple):
    """What the page calls the files that are written beside it."""

    svg: str
    dxf: str
    parts: str
    models: str  # a folder

    @classmethod
    def beside(cls, stem: str) -> FileNames:
        endings = ("faceplate.svg", "faceplate.dxf", "parts.csv", "models")
        return cls(*(f"{stem}-{ending}" for ending in endings))


class Sheet(NamedTuple):
    html: str
    svg: str
    plate: Faceplate
    parts: list[list[str]]  # the rows of a spreadsheet
    models: dict[str, str]  # the text of each OpenSCAD file, by its name
    misfits: list[checks.Finding]


class Job(NamedTuple):
    """One pin's entry in the wire table."""

    wire: Wire
    figure: int
    runs: list[runs.Run]


def build_sheet(rig: Rig, language: Language, stem: str) -> Sheet:
    """`stem` is the name of the page's file, without its ending."""
    drives = electrics.plan_drives(rig)
    circuits = circuits_of(rig, drives)
    plate = faceplate_of(rig)
    prints = prints_of(rig, plate)
    parts = parts_list(rig, drives, plate, prints)
    crowded = misfits(rig, plate)
    html = render(
        "sheet.html",
        language,
        rig=rig,
        file=re.split(r"[/\\]", rig.source.file)[-1],
        files=FileNames.beside(stem),
        quote=shlex.quote,
        on_screen=_on_screen(rig),
        warnings=[text for _, text in (*checks.warnings(rig), *crowded)],
        parts=parts,
        budget=list(electrics.budget(rig, drives)),
        header=pinouts.header(rig, drives),
        chips=list(pinouts.chips(rig, drives)),
        supplies=list(runs.supply_runs(rig, drives)),
        jobs=_jobs(rig, drives, circuits),
        movable=movable(rig.engine),
        servo_runs=runs.servo_runs,
        circuits=circuits,
        drives={drive.load.pin: drive for drive in drives},
        schematic=schematic,
        electrics=electrics,
        role_of=role_of,
        caption=caption,
        working=working,
        consumer_name=consumer_name,
        prints=prints,
        exploded_view=lambda model: Markup(exploded_view(model)),
        plate=plate,
        tiles=tiles_of(plate),
        layers=layers,
    )
    svg = render("faceplate.svg", language, plate=plate, layers=layers)
    models = {file.name: file.text for _, files in prints for file in files}
    return Sheet(html, svg, plate, as_rows(parts, language), models, crowded)


def _on_screen(rig: Rig) -> list[str]:
    built = {*rig.wired, *rig.servos}
    return [rig.items.short(name) for name in rig.engine.items if name not in built]


def _jobs(
    rig: Rig, drives: list[LoadDrive], circuits: dict[Circuit, list[Wire]]
) -> dict[Text, list[Job]]:
    figures = {wire.part.pin: n for n, wires in enumerate(circuits.values(), 1) for wire in wires}
    inputs = [
        Job(wire, figures[wire.part.pin], runs.contact_runs(rig, wire, wire.part))
        for wire in rig.wires
        if isinstance(wire.part, Contact)
    ]
    outputs = [Job(d.wire, figures[d.load.pin], runs.drive_runs(d)) for d in drives]
    return {Text("Inputs", "Ingressi"): inputs, Text("Outputs", "Uscite"): outputs}
