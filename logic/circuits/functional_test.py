"""The test that ends a job: each load must work by every way, and each contact must cut it."""

from __future__ import annotations

from functools import lru_cache

from logic.circuits.netlist import Circuit
from logic.circuits.solution import Changes, Solution


def passes(circuit: Circuit, changes: Changes) -> bool:
    """Whether the circuit, with these changes, does all that it does when it is whole."""
    own = frozenset(change for change in changes if change[0] in circuit.branches)
    return not own or all(
        _response(circuit, closed, own) == _when_whole(circuit, closed)
        for closed in _trials(circuit)
    )


@lru_cache(maxsize=256)
def _trials(circuit: Circuit) -> list[frozenset[str]]:
    """The sets of contacts that are closed in turn."""
    ways = [frozenset(circuit.contacts.keys() & path) for path in circuit.paths()]
    return list(dict.fromkeys([*ways, *(way - {contact} for way in ways for contact in way)]))


def _response(circuit: Circuit, closed: frozenset[str], changes: Changes) -> tuple[object, ...]:
    solution = Solution(circuit, closed, changes)
    picked, held = solution.working(frozenset()), solution.working(frozenset(circuit.loads))
    return picked, held, solution.overloaded


@lru_cache(maxsize=4096)
def _when_whole(circuit: Circuit, closed: frozenset[str]) -> tuple[object, ...]:
    return _response(circuit, closed, frozenset())
