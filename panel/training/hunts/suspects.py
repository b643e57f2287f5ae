"""The failures that would explain a symptom, and the measurements that tell them apart."""

from __future__ import annotations

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, count
from math import inf
from typing import Any

from logic.circuits import meter
from logic.circuits.netlist import Circuit
from logic.circuits.parts import Supply, Wire
from logic.circuits.schematic import Schematic
from logic.circuits.solution import Changes, Solution, solve
from logic.core.events import CIRCUITS, Maintain
from logic.core.state import State

# Readings in one band count as the same, since nobody tells 47.8 V from 47.9 V on site.
VOLTS_BANDS = (-0.9, -0.1, 0.1, 0.9)  # as shares of the supply: none, some or all of it
OHMS_BANDS = (30, 1400, inf)  # continuity, a load, a bad joint, and OL
AMPS_BANDS = (0.001,)
LIVE = -1  # the band of an ohmmeter that refuses to read


@dataclass(frozen=True)
class Suspect:
    part: str
    failure: str
    remedies: frozenset[str]  # replacing any one of these mends it
    changes: Changes  # the failure, and any fuse that it has blown


def remedies(schematic: Schematic, part: str, failure: str) -> frozenset[str]:
    branch = schematic.branches[part]
    if failure == "crossed" and isinstance(branch.part, Wire):
        return frozenset([part, f"{schematic.circuit_of[part].name}.{branch.part.beside}"])
    return frozenset([branch.unit])


def units(suspects: Iterable[Suspect]) -> list[str]:
    """The parts and boxes that are under suspicion."""
    return list(dict.fromkeys(min(suspect.remedies) for suspect in suspects))


def common_remedy(suspects: Iterable[Suspect]) -> str | None:
    """The part whose replacement would mend every one of these."""
    each = [suspect.remedies for suspect in suspects]
    return min(frozenset.intersection(*each), default=None) if each else None


def circuit_name(measurement: Maintain) -> str:
    return measurement.at.rpartition(".")[0]


def band(circuit: Circuit, quantity: str, reading: float | None) -> int:
    supply = circuit.supply.part
    assert isinstance(supply, Supply)
    if reading is None:
        return LIVE
    if quantity == "volts":
        return bisect(VOLTS_BANDS, reading / supply.volts)
    return bisect(OHMS_BANDS if quantity == "ohms" else AMPS_BANDS, reading)


class Site:
    """The circuits with their keys and relays as they stand, and any failure that one supposes."""

    def __init__(self, schematic: Schematic, state: State[Any]) -> None:
        state = schematic.awake(state)
        assert state.circuits
        self.schematic = schematic
        self._switched, self._on = schematic.switched(state), state.circuits.on
        # Open links and bridges are there to be seen, whichever part has failed.
        self._in_sight = schematic.changes(state) - set(schematic.failures(state).items())

    def solution(self, circuit: Circuit, changes: Changes) -> Solution:
        changes |= self._in_sight
        return solve(circuit, *self.schematic.pattern(circuit, self._switched, self._on, changes))

    def expected_band(self, measurement: Maintain, suspect: Suspect) -> int:
        circuit = self.schematic.circuits[circuit_name(measurement)]
        return _band_in(self.solution(circuit, suspect.changes), measurement)

    def measurements(self, circuit: Circuit) -> Iterator[Maintain]:
        """All that need no works, with the plainest first: volts to the negative pole."""
        name = f"{self.schematic.installation.name}.{CIRCUITS}"
        terminals = [f"{circuit.name}.{number}" for number in range(circuit.terminals)]
        pairs = [(terminal, terminals[0]) for terminal in terminals[1:]]
        pairs += combinations(terminals[1:], 2)
        for quantity in ("volts", "ohms"):
            yield from (Maintain(name, quantity, red, black) for red, black in pairs)
        yield from (Maintain(name, "amps", part) for part in circuit.branches)


def _band_in(solution: Solution, measurement: Maintain) -> int:
    quantity = measurement.job
    if quantity == "amps":
        return band(solution.circuit, quantity, meter.amps(solution, measurement.at))
    red, black = (int(probe.rpartition(".")[2]) for probe in (measurement.at, measurement.to))
    read = meter.volts if quantity == "volts" else meter.ohms
    return band(solution.circuit, quantity, read(solution, red, black))


Group = frozenset[Suspect]


class Search:
    """The shortest plan of measurements that is sure to find the part, by exhaustive search."""

    def __init__(self, site: Site, suspects: Sequence[Suspect]) -> None:
        self.everyone = frozenset(suspects)
        # Each way of splitting the suspects, with those for whom the ohmmeter would refuse.
        self._splits: dict[tuple[frozenset[Group], Group], Maintain] = {}
        for circuit in dict.fromkeys(site.schematic.circuit_of[s.part] for s in suspects):
            alike = defaultdict(list)
            for suspect in suspects:
                alike[site.solution(circuit, suspect.changes)].append(suspect)
            for measurement in site.measurements(circuit):
                bands = defaultdict[int, set[Suspect]](set)
                for solution, those in alike.items():
                    bands[_band_in(solution, measurement)].update(those)
                split = frozenset(map(frozenset, bands.values()))
                self._splits.setdefault((split, frozenset(bands[LIVE])), measurement)
        self._ways, self._enough = cache(self._ways_to_split), cache(self._is_enough)

    def fewest(self, group: Group) -> int:
        """How many measurements the best plan takes, at its unluckiest."""
        return next(n for n in count() if self._enough(group, n))

    def best(self, group: Group) -> tuple[Maintain, frozenset[Group]] | None:
        """That plan's first measurement, and the groups into which it splits the suspects."""
        if not (fewest := self.fewest(group)):
            return None
        ways = self._ways(group).items()
        return next((m, parts) for parts, m in ways if self._all_within(parts, fewest - 1))

    def path_to(self, suspect: Suspect) -> tuple[list[Maintain], Group]:
        """The best plan's measurements if this is the failure, and who is then still suspect."""
        path, group = [], self.everyone
        while best := self.best(group):
            path.append(best[0])
            group = next(part for part in best[1] if suspect in part)
        return path, group

    def _ways_to_split(self, group: Group) -> dict[frozenset[Group], Maintain]:
        ways: dict[frozenset[Group], Maintain] = {}
        for (split, live), measurement in self._splits.items():
            parts = frozenset(filter(None, (part & group for part in split)))
            if len(parts) > 1 and not live & group:  # no plan tries ohms where it may be live
                ways.setdefault(parts, measurement)
        return ways

    def _is_enough(self, group: Group, measurements: int) -> bool:
        if not group or common_remedy(group) or not self._ways(group):
            return True
        return measurements > 0 and any(
            self._all_within(parts, measurements - 1) for parts in self._ways(group)
        )

    def _all_within(self, parts: Iterable[Group], measurements: int) -> bool:
        largest_first = sorted(parts, key=len, reverse=True)
        return all(self._enough(part, measurements) for part in largest_first)
