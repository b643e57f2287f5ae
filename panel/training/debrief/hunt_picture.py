"""A trainee's hunt, drawn on the diagrams of the circuits that it concerned."""

from __future__ import annotations

from markupsafe import Markup

from logic.circuits.schematic import schematic_of
from logic.engine import Engine
from logic.language.text import Language
from panel.training.grading.hunt_record import HuntRecord
from wiring.schematic.diagram import Overlay, Probes, circuit_svg, key_svg


def diagrams(hunt: HuntRecord, engine: Engine, language: Language) -> list[Markup]:
    """The failed part's circuit, any other that was worked on, and then the key."""
    if hunt.installation not in engine.installations:  # the shift's rig no longer opens
        return []
    schematic = schematic_of(engine.installations[hunt.installation])
    measured = [finding for finding in hunt.path if finding.number]
    marks = dict.fromkeys(hunt.suspects, "suspect")
    marks |= {part: "ruled-out" for finding in measured for part in finding.ruled_out}
    marks |= {finding.at: "replaced" for finding in hunt.path if not finding.number}
    marks[hunt.part] = "faulty"
    overlay = Overlay(probes=[Probes(f.at, f.to, f.number) for f in measured], marks=marks)
    places = (hunt.part, *(finding.at for finding in hunt.path))
    circuits = dict.fromkeys(place.rpartition(".")[0] for place in places)
    drawn = [
        circuit_svg(schematic, name, language, overlay)
        for name in circuits
        if name in schematic.circuits
    ]
    return [*drawn, key_svg(language, "probes", "marks")]
