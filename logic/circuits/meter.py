"""The maintainer's meter: volts and ohms between two probes, and current by clamp."""

from __future__ import annotations

from math import inf

from logic.circuits.netlist import Branch
from logic.circuits.nodal import Linear, node_volts
from logic.circuits.parts import Fuse, Supply
from logic.circuits.solution import OPENED, Solution
from logic.language.text import Text

INPUT_OHMS = 100_000  # low enough to pull a dead wire's ghost voltage down
TEST_VOLTS, TEST_OHMS = 3, 1000  # the source with which it measures resistance
MOST_OHMS = 2_000_000
LIVE_VOLTS = 0.05
UNITS = {"volts": "V", "ohms": "Ω", "amps": "A"}
_DECIMALS = {"volts": 1, "ohms": 1, "amps": 3}


def volts(solution: Solution, red: int, black: int) -> float:
    meter = Linear("meter", red, black, INPUT_OHMS)
    found = node_volts(solution.circuit.terminals, [*solution.elements, meter])
    return _rounded(solution, "volts", found[red] - found[black])


def ohms(solution: Solution, red: int, black: int) -> float | None:
    """None if a probe is on a live terminal, and infinite if there is no way through."""
    if fuse := fuse_in_hand(solution, red, black):
        blown = (fuse.name, "blown") in solution.changes
        return inf if blown else _rounded(solution, "ohms", fuse.part.ohms)
    if max(abs(solution.volts[red]), abs(solution.volts[black])) > LIVE_VOLTS:
        return None
    dead = [e._replace(emf=0) if isinstance(e, Linear) else e for e in solution.elements]
    meter = Linear("meter", red, black, TEST_OHMS, TEST_VOLTS)
    found = node_volts(solution.circuit.terminals, [*dead, meter])
    across = found[red] - found[black]
    if across * TEST_OHMS >= MOST_OHMS * (TEST_VOLTS - across):
        return inf
    return _rounded(solution, "ohms", across * TEST_OHMS / (TEST_VOLTS - across))


def fuse_in_hand(solution: Solution, red: int, black: int) -> Branch | None:
    """Ohms across a fuse that has been pulled are taken on the fuse, and not in its holder."""
    for branch in solution.circuit.branches.values():
        pulled = isinstance(branch.part, Fuse) and (branch.name, OPENED) in solution.changes
        if pulled and {red, black} == {branch.start, branch.end}:
            return branch
    return None


def amps(solution: Solution, part: str) -> float:
    return _rounded(solution, "amps", abs(solution.amps[part]))


def is_ac(solution: Solution) -> bool:
    supply = solution.circuit.supply.part
    return isinstance(supply, Supply) and supply.ac


def display(quantity: str, reading: float) -> Text:
    """A reading as the meter shows it. OL stands for a reading that is over its range."""
    shown = "OL" if reading == inf else f"{reading:.{_DECIMALS[quantity]}f} {UNITS[quantity]}"
    return Text(shown, shown.replace(".", ","))


def _rounded(solution: Solution, quantity: str, value: float) -> float:
    """An RMS value has no sign, and neither has zero."""
    return round(abs(value) if is_ac(solution) else value, _DECIMALS[quantity]) or 0.0
