"""One circuit as the page shows it: its picture, and a named target on each part and terminal.

All of it is made from the seat's own snapshot, so it can tell no more than that does.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from banco.web.circuits import words
from logic.circuits import work
from logic.circuits.netlist import Branch
from logic.circuits.parts import FAILURES, Contact
from logic.circuits.schematic import Schematic
from logic.core.circuit_appearance import Appearance
from logic.language.text import Language, Text, joined
from wiring.schematic.diagram import Diagram, Overlay
from wiring.schematic.ladder import Place, Terminal
from wiring.schematic.symbols import WIRES


@lru_cache(maxsize=32)
def sheet(
    schematic: Schematic,
    circuit: str,
    language: Language,
    appearance: Appearance | None,
    failed: frozenset[tuple[str, str]],
) -> dict[str, object]:
    marks = {part: "faulty" for part, _ in failed}
    diagram = Diagram(schematic, circuit, language, Overlay(appearance, marks=marks))
    targets = [_part(diagram, place, dict(failed)) for place in diagram.places]
    targets += [_terminal(diagram, terminal) for terminal in diagram.terminals]
    coils = {coil for _, coil, _ in schematic.relay_contacts[diagram.circuit]}
    return {
        "name": f"{schematic.installation.name}.{circuit}",
        "svg": str(diagram.svg()),
        "width": diagram.width,
        "height": diagram.height,
        "live": bool(appearance and appearance.flow),
        "targets": sorted(targets, key=lambda target: (target["y"], target["x"])),
        "relays": [
            {"title": schematic.title(coil), "up": up, "state": words.RELAY[up]}
            for coil in sorted(coils)
            if appearance
            for up in [coil in appearance.on]
        ],
    }


def _terminal(diagram: Diagram, terminal: Terminal) -> dict[str, object]:
    said = [words.TERMINAL.fill(n=terminal.number)]
    drawn = {diagram.wire(run) for run in diagram.runs if run.terminal == terminal.number}
    said += [text for state, text in WIRES.items() if state in drawn][-1:]
    return {"terminal": terminal.number, "x": terminal.x, "y": terminal.y, "label": joined(said)}


def _part(diagram: Diagram, place: Place, failed: dict[str, str]) -> dict[str, object]:
    branch, schematic = place.branch, diagram.schematic
    title, between = work.named(schematic, branch.name), words.BETWEEN
    said = [title, between.fill(start=branch.start, end=branch.end), *_standing(diagram, branch)]
    return {
        "part": f"{schematic.installation.name}.{branch.name}",
        "x": place.x,
        "y": place.y,
        "title": title,
        "label": joined(said),
        "ends": [branch.start, branch.end],
        "boxed": branch.part.box is not None,
        "jobs": list(_jobs(branch, diagram.overlay.appearance)),
        "failures": {how: FAILURES[how] for how in branch.part.failures},
        "failed": FAILURES.get(failed.get(branch.name, "")),
    }


def _standing(diagram: Diagram, branch: Branch) -> Iterator[Text]:
    """What the symbol shows, for someone who cannot see it."""
    symbol, now = diagram.symbol(branch), diagram.overlay.appearance
    if symbol.on is not None:
        loads = {"coil": words.RELAY, "lamp": words.LAMP}.get(symbol.kind, words.LOAD)
        yield words.FLASHING if symbol.flashing else loads[symbol.on]
    elif isinstance(branch.part, Contact):
        state = words.CONTACT[symbol.closed]
        yield state if now and now.flow else words.CONTACT_AT_REST.fill(state=state)
    elif not symbol.closed:
        yield words.PULLED if symbol.kind == "fuse" else words.CONTACT[False]
    if symbol.bridged:
        yield words.BRIDGED


def _jobs(branch: Branch, now: Appearance | None) -> Iterator[str]:
    opened, bridged = (branch.name in now.opened, branch.name in now.bridged) if now else (0, 0)
    undone = ("reconnect", "refit") if opened else ("disconnect", "pull")
    offered = (*undone, "unbridge" if bridged else "bridge", "replace")
    return (job for job in offered if work.suits(job, branch.part))
