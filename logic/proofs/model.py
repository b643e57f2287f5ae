"""What a proof explores, what it leaves out of the state, and what must hold."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any, ClassVar, Generic, NamedTuple

from logic.events import Event, Fail, Move, Repair, Unseal
from logic.installation import Installation
from logic.items import Control
from logic.state import M, State
from logic.text import Text

Marks = frozenset[str]  # what a property must know of the past, such as that T1 was turned


@dataclass(frozen=True)
class Play:
    """One move in the exploration: events in a row, where a number is a wait in milliseconds."""

    steps: tuple[Event | int, ...]
    orderly: bool = True  # a repair or a prescribed procedure, so a fair way back to rest

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(step.name for step in self.steps if not isinstance(step, int))

    def touches(self, *names: str) -> bool:
        return not self.names.isdisjoint(names)


class Transition(NamedTuple, Generic[M]):
    before: State[M]
    play: Play
    after: State[M]
    marks: Marks  # as they are afterwards


@dataclass(frozen=True)
class Property(Generic[M]):
    """Stated from lamps, trains and blades, never from the interlock that it checks."""

    name: str
    text: Text
    holds: Callable[[Transition[M]], bool]


class Model(ABC, Generic[M]):
    faults_at_once: ClassVar[int] = 2
    held: ClassVar[tuple[str, ...]] = ()  # sprung keys that do something for as long as held

    def __init__(self, installation: Installation[M], faults_at_once: int | None = None) -> None:
        self.installation = installation
        self.most_faults = self.faults_at_once if faults_at_once is None else faults_at_once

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

    @abstractmethod
    def at_rest(self, state: State[M]) -> bool: ...

    def mark(self, marks: Marks, before: State[M], play: Play, after: State[M]) -> Marks:
        return marks

    def is_orderly(self, state: State[M], play: Play) -> bool:
        """A play that runs into danger is never orderly, whatever this says."""
        return play.orderly

    def may_move(self, state: State[M], control: str) -> bool:
        return True

    def may_fall(self, state: State[M], fault: str) -> bool:
        return True

    def plays(self, state: State[M]) -> Iterator[Play]:
        for name, position in state.positions.items():
            if self.may_move(state, name):
                yield from self._hand_moves[name, position]
        for fault, (fall, repair) in self._fault_moves.items():
            if fault in state.faults:
                yield repair
            elif len(state.faults) < self.most_faults and self.may_fall(state, fault):
                yield fall
        yield from self.traffic(state)

    def work(self, control: Control[M], move: Move) -> tuple[Event | int, ...]:
        """A seal only delays a hand, so it is broken whenever it is in the way."""
        steps: list[Event | int] = [Unseal(control.name)] if control.sealed else []
        steps.append(move)
        if control.sprung and control.name not in self.held:
            steps += [*filter(None, [control.hold_ms]), Move(control.name, control.rest)]
        return tuple(steps)

    @cached_property
    def _hand_moves(self) -> dict[tuple[str, str], list[Play]]:
        return {
            (name, position): [
                Play(self.work(control, Move(name, to))) for to in control.neighbours(position)
            ]
            for name, control in self.installation.controls.items()
            for position in control.values
        }

    @cached_property
    def _fault_moves(self) -> dict[str, tuple[Play, Play]]:
        return {
            name: (Play((Fail(name),), orderly=False), Play((Repair(name),)))
            for name in self.installation.faults
        }


def model_of(installation: Installation[Any], faults_at_once: int | None = None) -> Model[Any]:
    package = type(installation).__module__.rpartition(".")[0]
    model: Model[Any] = import_module(f"{package}.proof").MODEL(installation, faults_at_once)
    return model
