"""A rig's circuit diagrams as one page to print."""

from __future__ import annotations

from logic.circuits.appearance import seen_live
from logic.circuits.schematic import schematic_of
from logic.language.text import Language
from logic.procedure.world import World
from wiring.model import Rig
from wiring.schematic.diagram import Overlay, circuit_svg, key_svg
from wiring.sheet.page import render


def booklet(rig: Rig, title: str, language: Language, world: World | None = None) -> str:
    """The diagrams are paper ones, or live ones that show `world` if it is given."""
    chapters = []
    for name, installation in rig.engine.installations.items():
        schematic = schematic_of(installation)
        if schematic.circuits:
            overlay = Overlay(seen_live(schematic, world.states[name]) if world else None)
            drawn = [circuit_svg(schematic, each, language, overlay) for each in schematic.circuits]
            chapters.append((installation.title, drawn))
    key = key_svg(language, "symbols", *(("states", "wires") if world else ()), columns=4)
    return render("booklet.html", language, __package__, name=title, chapters=chapters, key=key)
