"""What a proof explores, what it leaves out of the state, and what must hold."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib import import_module
from typing import Any, Generic, NamedTuple

from logic.core.events import Event, Fail, Move, Repair
from logic.core.installation import Installation
from logic.core.state import M, State
from logic.language.text import Text

# A mark excuses a property: that T1 was turned, say. More marks never make a property stricter.
Marks = frozenset[str]
OVERRIDDEN = frozenset({"a sealed key or an order"})
WHOLE = "whole"
Step = Event | int  # a number is a wait in milliseconds


@dataclass(frozen=True)
class Play:
    """One move in the exploration. If any of its steps is refused, it is not made at all."""

    steps: tuple[Step, ...]
    orderly: bool = True  # a repair or a prescribed procedure, so a fair way back to rest

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(step.name for step in self.steps if not isinstance(step, int))

    def touches(self, *names: str) -> bool:
        return not self.names.isdisjoint(names)


@cache
def miscounted(leaving: Play, fault: str) -> Play:
    """A lost axle shows only as a train leaves the section, so that is when the fault falls."""
    return Play((Fail(fault), *leaving.steps), orderly=False)


class Transition(NamedTuple, Generic[M]):
    before: State[M]
    play: Play
    after: State[M]
    marks: Marks  # as they are afterwards


@dataclass(frozen=True)
class Property(Generic[M]):
    """What must hold, stated from lamps, trains and blades, never from the interlock checked."""

    name: str
    text: Text
    of_state: Callable[[State[M], Marks], bool] | None = None
    of_move: Callable[[Transition[M]], bool] | None = None


class Model(ABC, Generic[M]):
    """An installation within bounds: the whole of it, or one slice of a large one."""

    name = WHOLE
    faults_at_once = 2
    coverage: Text | None = None  # what it and its fellow slices cover between them

    def __init__(self, installation: Installation[M]) -> None:
        self.installation = installation
        self.controls: Collection[str] = installation.controls  # the controls that are worked
        self.faults: Collection[str] = installation.faults  # the faults that may occur

    @property
    @abstractmethod
    def bounds(self) -> Text:
        """The limits on trains, axles and time, and what `essence` leaves out."""

    @abstractmethod
    def properties(self) -> Iterable[Property[M]]: ...

    @abstractmethod
    def essence(self, state: State[M]) -> Hashable:
        """What can affect safety. Of the states that share it, only the first is explored."""

    @abstractmethod
    def traffic(self, state: State[M]) -> Iterable[Play]:
        """The moves of trains and cranks, actions, and waits."""

    def twins(self, state: State[M]) -> Iterable[State[M]]:
        """States with this one's essence that close other contacts, for the circuits' check."""
        return ()

    def start(self) -> State[M]:
        """A seal only delays the operator, so every seal is taken as broken from the start."""
        sealed = (name for name, control in self.installation.controls.items() if control.sealed)
        return replace(self.installation.at_rest(), unsealed=frozenset(sealed))

    def at_rest(self, state: State[M]) -> bool:
        return self.essence(state) == self._rest

    def mark(self, marks: Marks, before: State[M], play: Play, after: State[M]) -> Marks:
        return marks

    def is_orderly(self, state: State[M], play: Play, dangerous: bool) -> bool:
        """Whether a play that is normally orderly is still orderly in this state."""
        return not dangerous

    def admits(self, state: State[M]) -> bool:
        """A play that leads out of bounds is not made."""
        return True

    def may_move(self, state: State[M], control: str) -> bool:
        return True

    def may_fall(self, state: State[M], fault: str) -> bool:
        return True

    def room_for_a_fault(self, state: State[M]) -> bool:
        return len(state.faults) < self.faults_at_once

    def plays(self, state: State[M]) -> Iterator[Play]:
        for name in self.controls:
            if self.may_move(state, name):
                yield from self._hand_moves[name, state.positions[name]]
        for fault, (fall, repair) in self._fault_moves.items():
            if fault in state.faults:
                yield repair
            elif self.room_for_a_fault(state) and self.may_fall(state, fault):
                yield fall
        yield from self.traffic(state)

    def work(self, move: Move) -> tuple[Step, ...]:
        """A sprung key is held for as long as it needs, and let go."""
        control = self.installation.controls[move.name]
        if not control.sprung:
            return (move,)
        return (move, *filter(None, [control.hold_ms]), Move(control.name, control.rest))

    def shows(self, state: State[M], indication: str) -> str:
        return self.installation.indications[indication].shows(state)

    @cached_property
    def _rest(self) -> Hashable:
        return self.essence(self.start())

    @cached_property
    def _hand_moves(self) -> dict[tuple[str, str], list[Play]]:
        return {
            (name, position): [
                Play(self.work(Move(name, to))) for to in control.neighbours(position)
            ]
            for name, control in self.installation.controls.items()
            for position in control.values
        }

    @cached_property
    def _fault_moves(self) -> dict[str, tuple[Play, Play]]:
        return {
            name: (Play((Fail(name),), orderly=False), Play((Repair(name),)))
            for name in self.faults
        }


def models_of(installation: Installation[Any], faults: int | None = None) -> list[Model[Any]]:
    """What the installation's `proof` module explores. `faults` overrides its own bounds."""
    package = type(installation).__module__.rpartition(".")[0]
    models: list[Model[Any]] = list(import_module(f"{package}.proof").models(installation))
    if faults is not None:
        for model in models:
            model.faults_at_once = faults
    return models
