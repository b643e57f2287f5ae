"""From a rig to its build sheet and its faceplate file."""

from __future__ import annotations

import re
import shlex
from typing import NamedTuple

from logic.language.text import Language, Text
from wiring import checks
from wiring.model import Contact, Rig, Wire
from wiring.sheet import electrics, pinouts, runs
from wiring.sheet.captions import caption, working
from wiring.sheet.circuits import Circuit, circuits_of
from wiring.sheet.electrics import LoadDrive
from wiring.sheet.faceplate import Faceplate, lay_out, layers
from wiring.sheet.fittings import consumer_name, role_of, title_of
from wiring.sheet.page import render
from wiring.sheet.schematics import schematic
from wiring.sheet.shopping import parts_list


class Sheet(NamedTuple):
    html: str
    svg: str
    plate: Faceplate


class Job(NamedTuple):
    """One pin's entry in the wire table."""

    wire: Wire
    figure: int
    runs: list[runs.Run]


def build_sheet(rig: Rig, language: Language, svg_name: str) -> Sheet:
    """`svg_name` is what the page calls the faceplate's file."""
    file = re.split(r"[/\\]", rig.source.file)[-1]
    name = rig.name.strip() or file.removesuffix(".toml")
    drives = electrics.plan_drives(rig)
    circuits = circuits_of(rig, drives)
    plate = lay_out(rig, name)
    drawing = {"name": name, "plate": plate, "layers": layers}
    html = render(
        "sheet.html",
        language,
        "wiring.sheet",
        **drawing,
        rig=rig,
        file=file,
        quote=shlex.quote,
        svg_name=svg_name,
        on_screen=_on_screen(rig),
        warnings=[text for _, text in checks.warnings(rig)],
        parts=parts_list(rig, drives),
        budget=list(electrics.budget(rig, drives)),
        header=pinouts.header(rig, drives),
        chips=list(pinouts.chips(rig, drives)),
        supplies=list(runs.supply_runs(rig, drives)),
        jobs=_jobs(rig, drives, circuits),
        circuits=circuits,
        drives={drive.load.pin: drive for drive in drives},
        schematic=schematic,
        electrics=electrics,
        title_of=title_of,
        role_of=role_of,
        caption=caption,
        working=working,
        consumer_name=consumer_name,
    )
    return Sheet(html, render("faceplate.svg", language, "wiring.sheet", **drawing), plate)


def _on_screen(rig: Rig) -> list[str]:
    return [rig.engine.items.short(name) for name in rig.engine.items if name not in rig.wired]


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
