"""A solved circuit as a SPICE deck, so that another program can check banco's voltages."""

from __future__ import annotations

import re

from logic.circuits.meter import is_ac
from logic.circuits.nodal import EMISSION, INSULATION_OHMS, SATURATION_AMPS, Junction
from logic.circuits.solution import Solution

_SOURCE = "emf"  # the node between the supply's source and its internal resistance


def deck(name: str, solution: Solution) -> str:
    """An open contact and a broken part are simply left out."""
    lines = [f"banco: {name}, our own teaching circuit"]
    if is_ac(solution):
        lines.append("* The AC supply is given as DC, at its RMS value.")
    for element in solution.elements:
        label = re.sub(r"\W", "_", element.name, flags=re.ASCII)
        start, end = _node(element[1]), _node(element[2])
        if isinstance(element, Junction):
            lines.append(f"D_{label} {start} {end} silicon")
            continue
        if element.emf:
            lines.append(f"V_{label} {_SOURCE} {end} DC {element.emf:g}")
        lines.append(f"R_{label} {start} {_SOURCE if element.emf else end} {element.ohms:.10g}")
    lines += [
        f"Rinsulation{terminal} {_node(terminal)} 0 {INSULATION_OHMS:g}"
        for terminal in range(1, solution.circuit.terminals)
    ]
    if any(isinstance(element, Junction) for element in solution.elements):
        lines.append(f".model silicon D(IS={SATURATION_AMPS:g} N={EMISSION:g})")
    return "\n".join([*lines, ".op", ".end", ""])


def node_voltages(solution: Solution) -> dict[str, float]:
    """The voltage of each node of the deck against node 0."""
    volts = {_node(n): round(v, 6) or 0.0 for n, v in enumerate(solution.volts) if n}
    emf = sum(each.emf for each in solution.elements if not isinstance(each, Junction))
    return volts | {_SOURCE: emf} if emf else volts


def _node(terminal: int) -> str:
    return f"t{terminal}" if terminal else "0"
