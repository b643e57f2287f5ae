"""The state of one installation: immutable and hashable, so it can be replayed and explored."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from frozendict import frozendict

from logic.core.stored import stored

M = TypeVar("M")


@stored("Circuitry")
@dataclass(frozen=True, slots=True)
class Circuitry:
    """What has been done to an installation's circuits, and what they do as a result."""

    failed: frozendict[str, str] = field(default_factory=frozendict)  # how, for each part
    opened: frozenset[str] = frozenset()  # open links and breakers, and pulled fuses
    bridged: frozenset[str] = frozenset()
    on: frozenset[str] = frozenset()  # relays that are up, lamps that are lit, motors that run
    flashing: frozenset[str] = frozenset()  # those of the lit lamps that flash
    delayed: frozenset[str] = frozenset()  # slow relays that have begun to move


@stored("State", "circuits")
@dataclass(frozen=True, slots=True)
class State(Generic[M]):
    """What every installation has, and in `memory` the relays and trains that only it has."""

    memory: M
    positions: frozendict[str, str]
    unsealed: frozenset[str] = frozenset()
    faults: frozenset[str] = frozenset()
    # Milliseconds left, not times of day, so that equal situations are equal states.
    timers: frozendict[str, int] = field(default_factory=frozendict)
    circuits: Circuitry | None = None  # None while every circuit is whole, and nothing is solved

    def at(self, control: str, *positions: str) -> bool:
        return self.positions[control] in positions

    def moved(self, control: str, position: str) -> State[M]:
        positions = self.positions.set(control, position)
        return State(self.memory, positions, self.unsealed, self.faults, self.timers, self.circuits)

    def remember(self, **changes: Any) -> State[M]:
        memory: Any = self.memory
        memory = replace(memory, **changes)
        return State(memory, self.positions, self.unsealed, self.faults, self.timers, self.circuits)

    def failed(self, fault: str) -> bool:
        return fault in self.faults

    def with_faults(self, faults: frozenset[str]) -> State[M]:
        return State(self.memory, self.positions, self.unsealed, faults, self.timers, self.circuits)

    def cured(self, *faults: str) -> State[M]:
        return self.with_faults(self.faults.difference(faults))

    def with_seal(self, control: str, *, broken: bool) -> State[M]:
        unsealed = self.unsealed | {control} if broken else self.unsealed - {control}
        return replace(self, unsealed=unsealed)

    def running(self, timer: str) -> bool:
        return timer in self.timers

    def with_timers(self, timers: frozendict[str, int]) -> State[M]:
        return State(self.memory, self.positions, self.unsealed, self.faults, timers, self.circuits)

    def with_circuits(self, circuits: Circuitry | None) -> State[M]:
        return State(self.memory, self.positions, self.unsealed, self.faults, self.timers, circuits)

    def start(self, timer: str, ms: int) -> State[M]:
        return self.with_timers(self.timers.set(timer, ms))

    def cancel(self, timer: str) -> State[M]:
        return self.with_timers(self.timers.delete(timer)) if self.running(timer) else self
