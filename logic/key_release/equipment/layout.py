"""What stands at the points, and how it is laid out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from logic.apparatus.points import PointMachine
from logic.core.state import State
from logic.core.stored import stored


@stored("key_release.Site")
@dataclass(frozen=True, slots=True)
class Site:
    machines: tuple[PointMachine, ...]  # two on a crossover
    train: str = ""  # the number of the train that is to pass, if one was announced
    wants: str = ""  # the route which that train needs
    stopped: bool = False  # the train stands past the marker, short of the blades


SiteState = State[Site]


@dataclass(frozen=True)
class Layout:
    kind: str
    number: str
    turns: int
    near: str

    @property
    def crossover(self) -> bool:
        return self.kind == "crossover"

    @property
    def motor(self) -> bool:
        return self.kind != "hand"

    def at_hand(self, state: SiteState) -> int:
        """The machine at which the crew stands."""
        return int(self.crossover and state.at("machine", "second"))


def set_for_route(state: SiteState) -> bool:
    return all(state.at("route", machine.lie) for machine in state.memory.machines)


def wanted(state: SiteState) -> str:
    """The lie that the train needs. One that was not announced takes the regulator's route."""
    return state.memory.wants or state.positions["route"]


def set_for_train(state: SiteState) -> bool:
    return all(machine.lie == wanted(state) for machine in state.memory.machines)


def with_machines(
    state: SiteState, change: Callable[[PointMachine], PointMachine], only: int | None = None
) -> SiteState:
    machines = enumerate(state.memory.machines)
    return state.remember(
        machines=tuple(change(m) if only in (None, index) else m for index, m in machines)
    )
