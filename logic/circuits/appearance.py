"""How an installation's circuits look at one instant: to a teacher, or to someone on site."""

from __future__ import annotations

from typing import Any

from logic.circuits.nodal import amps_through
from logic.circuits.parts import Bulb, Coil, Supply
from logic.circuits.schematic import Schematic
from logic.core.circuit_appearance import Appearance, Flow
from logic.core.state import State

LIVE_SHARE = 0.05  # of the supply's voltage, so that a return wire does not count as live
CARRYING_AMPS = 0.001


def on_site(schematic: Schematic, live: Appearance) -> Appearance:
    """Lamps, relay armatures, and whatever stands open or bridged. A blown fuse looks whole."""
    visible = frozenset(n for n in live.on if isinstance(schematic.loads[n], Coil | Bulb))
    return Appearance(visible, live.flashing & visible, live.opened, live.bridged)


def seen_on_site(schematic: Schematic, state: State[Any]) -> Appearance:
    return on_site(schematic, seen_live(schematic, state))


def seen_live(schematic: Schematic, state: State[Any]) -> Appearance:
    state = schematic.awake(state)
    assert state.circuits
    live, carrying, closed = set[str](), set[str](), set[str]()
    for name, solution in schematic.solutions(state).items():
        supply = solution.circuit.supply.part
        assert isinstance(supply, Supply)
        least = supply.volts * LIVE_SHARE
        live |= {f"{name}.{n}" for n, volts in enumerate(solution.volts) if abs(volts) > least}
        flowing = (
            e for e in solution.elements if abs(amps_through(e, solution.volts)) > CARRYING_AMPS
        )
        carrying |= {element.name.removesuffix(".bridge") for element in flowing}
        closed |= solution.closed
    flow = Flow(frozenset(live), frozenset(carrying & schematic.branches.keys()), frozenset(closed))
    now = state.circuits
    return Appearance(now.on, now.flashing, now.opened, now.bridged, flow)
