"""Whether each part's failure is safe: it may stop a load, but must never wrongly work one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from logic.circuits.netlist import Circuit
from logic.circuits.parts import OPEN_CIRCUITS, Bulb, Flasher
from logic.circuits.schematic import Schematic
from logic.circuits.solution import Changes, solve
from logic.core.state import State


class Situation(NamedTuple):
    """All that the circuits can tell of a state, and what is safe in it."""

    switched: frozenset[str]
    on: frozenset[str]
    changes: Changes
    harmless: frozenset[str]  # loads that may work, besides those that do with no failure
    must_flash: frozenset[str]

    @classmethod
    def of(cls, schematic: Schematic, state: State[Any]) -> Situation:
        harmless, must_flash = [], []
        for name, load in schematic.loads.items():
            if load.safe and load.safe(state):
                harmless.append(name)
            if isinstance(load, Bulb) and load.must_flash and load.must_flash(state):
                must_flash.append(name)
        standing = schematic.switched(state), schematic.meant(state), schematic.changes(state)
        return cls(*standing, frozenset(harmless), frozenset(must_flash))

    def within(self, names: frozenset[str]) -> Situation:
        changes = frozenset(change for change in self.changes if change[0] in names)
        kept = self.harmless & names, self.must_flash & names
        return Situation(self.switched & names, self.on & names, changes, *kept)


class Verdict(NamedTuple):
    part: str
    failure: str
    endangers: tuple[str, ...]  # the loads that it wrongly works, in the first such situation

    @property
    def is_forbidden(self) -> bool:
        """An open circuit must always fail safe."""
        return bool(self.endangers) and self.failure in OPEN_CIRCUITS


def verdicts(schematic: Schematic, situations: Collection[Situation]) -> Iterator[Verdict]:
    for circuit in schematic.circuits.values():
        trial = _Trial(schematic, circuit, situations)
        for name, branch in circuit.branches.items():
            for failure in branch.part.failures:
                yield Verdict(name, failure, trial.endangered(name, failure))


class _Trial:
    """One circuit's failures, followed through every circuit that its relays reach."""

    def __init__(
        self, schematic: Schematic, circuit: Circuit, situations: Iterable[Situation]
    ) -> None:
        self._schematic, self._circuit = schematic, circuit
        self._reached = _reached_from(schematic, circuit)
        coils = (coil for each in self._reached for _, coil, _ in schematic.relay_contacts[each])
        names = frozenset([*coils, *(name for each in self._reached for name in each.branches)])
        # Unless its own contacts can move, failures that work the same loads are all alike.
        self._feeds_back = any(
            schematic.circuit_of[coil] in self._reached
            for _, coil, _ in schematic.relay_contacts[circuit]
        )
        self._harmless: set[Hashable] = set()
        self._when_whole = cache(lambda each: self._working(each, each.changes))
        self._flashes = any(isinstance(part, Flasher) for part in circuit.contacts.values())
        self._alike = defaultdict[tuple[frozenset[str], Changes, frozenset[str]], list[Situation]](
            list
        )
        for each in sorted({each.within(names) for each in situations}, key=_plainest_first):
            pattern = schematic.pattern(circuit, each.switched, each.on, each.changes)
            self._alike[*pattern, each.on.intersection(circuit.loads)].append(each)

    def endangered(self, part: str, failure: str) -> tuple[str, ...]:
        for pattern, situations in self._alike.items():
            closed, changes, on = pattern
            broken = solve(self._circuit, closed, _with(changes, part, failure))
            effect = broken.working(on), tuple(broken.overloaded)
            unchanged = effect == (solve(self._circuit, closed, changes).working(on), ())
            if not self._flashes and (unchanged or (pattern, effect) in self._harmless):
                continue
            for each in situations:
                wrong = self._working(each, _with(each.changes, part, failure))
                if wrong and (wrong := wrong - self._when_whole(each)):
                    return tuple(sorted(wrong))
            if not self._feeds_back:
                self._harmless.add((pattern, effect))
        return ()

    def _working(self, situation: Situation, changes: Changes) -> frozenset[str]:
        """The loads that work with these changes, and that may do harm by it."""
        schematic, switched = self._schematic, situation.switched
        on, changes = schematic.at_rest(self._reached, switched, situation.on, changes)
        steady = on & situation.must_flash
        if steady:
            steady -= schematic.flashing(switched, on, changes)
        return (on - situation.harmless) | steady


def _with(changes: Changes, part: str, failure: str) -> Changes:
    """A contact that a named fault has opened is one that welding would have kept shut."""
    return (changes - {(part, "open")} if failure == "welded" else changes) | {(part, failure)}


def _plainest_first(situation: Situation) -> tuple[int, list[list[Any]]]:
    return len(situation.changes), [sorted(names) for names in situation]


def _reached_from(schematic: Schematic, circuit: Circuit) -> list[Circuit]:
    reached, contacts = {circuit}, schematic.relay_contacts
    while more := {
        other
        for other in contacts.keys() - reached
        if any(schematic.circuit_of[coil] in reached for _, coil, _ in contacts[other])
    }:
        reached |= more
    return [each for each in schematic.circuits.values() if each in reached]
