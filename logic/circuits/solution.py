"""One circuit at one instant: what its parts and failures amount to, and its voltages."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache

from logic.circuits.netlist import NEGATIVE, Branch, Circuit
from logic.circuits.nodal import Element, Junction, Linear, amps_through, node_volts
from logic.circuits.parts import OPEN_CIRCUITS, Breaker, Contact, Diode, Fuse, Supply, Wire

BAD_JOINT_OHMS = 1500
LEAK_OHMS = 10
BRIDGE_OHMS = 0.02
LOW_SUPPLY = 0.45  # of its proper voltage
OPENED, BRIDGED = "opened", "bridged"

# Each pair is a part, and either one of its failures or one of the two words above.
Changes = frozenset[tuple[str, str]]


class Solution:
    def __init__(self, circuit: Circuit, closed: frozenset[str], changes: Changes) -> None:
        """`closed` names the contacts that are pushed shut, whether or not they conduct."""
        self.circuit, self.closed, self.changes = circuit, closed, changes
        self._ends = self._far_ends()
        self.elements = [e for branch in circuit.branches.values() for e in self._elements(branch)]
        self.volts = node_volts(circuit.terminals, self.elements)  # by terminal
        across = {name: self._across(name) for name in circuit.loads}
        self._picking = frozenset(n for n, v in across.items() if v >= circuit.loads[n].picks)
        self._holding = frozenset(n for n, v in across.items() if v >= circuit.loads[n].drops)

    def working(self, before: frozenset[str]) -> frozenset[str]:
        """The loads that are fed well enough, given those that were working already."""
        return self._picking | (self._holding & before)

    @cached_property
    def amps(self) -> dict[str, float]:
        """The current in each part's own lead, which a bridge or a leak goes round."""
        flowing = {each.name: amps_through(each, self.volts) for each in self.elements}
        return {name: flowing.get(name, 0.0) for name in self.circuit.branches}

    @cached_property
    def overloaded(self) -> list[Branch]:
        return [
            branch
            for name, branch in self.circuit.branches.items()
            if isinstance(branch.part, Fuse | Breaker) and abs(self.amps[name]) > branch.part.amps
        ]

    def _across(self, name: str) -> float:
        load = self.circuit.loads[name]
        volts = self.amps[name] * load.ohms
        return volts if load.polarised else abs(volts)

    def _far_ends(self) -> dict[str, int]:
        """Where the cores that are crossed really end."""
        branches, ends = self.circuit.branches, dict[str, int]()
        for name, how in self.changes:
            if how == "crossed" and isinstance(wire := branches[name].part, Wire):
                other = f"{self.circuit.name}.{wire.beside}"
                ends |= {name: branches[other].end, other: branches[name].end}
        return ends

    def _elements(self, branch: Branch) -> Iterator[Element]:
        name, part, start = branch.name, branch.part, branch.start
        end = self._ends.get(name, branch.end)
        changed = [how for which, how in self.changes if which == name]
        if BRIDGED in changed or "short" in changed:
            yield Linear(f"{name}.bridge", start, end, BRIDGE_OHMS)
        if "leak" in changed:
            yield Linear(f"{name}.leak", end or start, NEGATIVE, LEAK_OHMS)
        apart = isinstance(part, Contact) and name not in self.closed and "welded" not in changed
        if apart or any(how == OPENED or how in OPEN_CIRCUITS for how in changed):
            return
        if isinstance(part, Diode):
            yield Junction(name, *((end, start) if part.reverse else (start, end)))
        elif isinstance(part, Supply):
            share = LOW_SUPPLY if "low" in changed else 1
            yield Linear(name, start, end, part.ohms, part.volts * share)
        else:
            yield Linear(name, start, end, part.ohms + BAD_JOINT_OHMS * ("resistive" in changed))


solve = lru_cache(maxsize=2048)(Solution)
