"""How an installation's circuits look, as plain data. `logic.circuits.appearance` works it out.

It is apart from the solver so that a snapshot can name it without importing that.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Flow:
    """What nobody can see on site."""

    live: frozenset[str]  # terminals, as `circuit.number`
    carrying: frozenset[str]  # parts through which, or through whose bridge, a current flows
    closed: frozenset[str]  # contacts that are pushed shut, whether or not they conduct


@dataclass(frozen=True)
class Appearance:
    on: frozenset[str]  # relays that are up and lamps that are lit; with a flow, any working load
    flashing: frozenset[str]
    opened: frozenset[str]  # open links and breakers, and pulled fuses
    bridged: frozenset[str]
    flow: Flow | None = None
