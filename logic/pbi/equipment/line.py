"""What the line remembers: a counter for each section, two signals' relays, and the trains.

Each section goes by the station that has its lamps and its key (§2.5, §3.2): `a` runs from A's
starter to the PBI, and `b` from the PBI to B's home signal.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from frozendict import frozendict

from logic.apparatus.axle_counter import AxleCounter
from logic.core.state import State
from logic.core.stored import stored

ENDS = ("a", "b")
PLATFORM = "platform"
# Timers that run from the moment a train stops at the PBI (§3.1 c, §3.4 a).
THREE_MINUTES, TWENTY_MINUTES = "three-minutes", "twenty-minutes"


@stored("pbi.Train")
@dataclass(frozen=True, slots=True)
class Train:
    number: str
    axles: int
    place: str = PLATFORM  # or the section that it is in
    standing: bool = False  # it stands at the PBI's signal
    at_sight: bool = False  # it can stop short of another train (§3.4)
    hazards: frozenset[str] = frozenset()  # the points or crossings ahead that nothing has proved


@stored("pbi.Line")
@dataclass(frozen=True, slots=True)
class BlockLine:
    counters: frozendict[str, AxleCounter] = field(
        default_factory=lambda: frozendict.fromkeys(ENDS, AxleCounter())
    )
    trains: tuple[Train, ...] = ()  # within each place, the leading one first
    last_sent: str = ""
    spent: frozenset[str] = frozenset()  # levers whose signal a train has put back to danger

    def at(self, *places: str) -> list[Train]:
        return [train for train in self.trains if train.place in places]

    def first(self, place: str) -> Train | None:
        return next(iter(self.at(place)), None)

    def find(self, number: str) -> Train | None:
        return next((train for train in self.trains if train.number == number.upper()), None)

    @property
    def standing(self) -> Train | None:
        return next((train for train in self.trains if train.standing), None)

    @property
    def empty(self) -> bool:
        return not self.at(*ENDS)

    @property
    def last_has_arrived(self) -> bool:
        return all(train.number != self.last_sent for train in self.at(*ENDS))


LineState = State[BlockLine]


def with_counter(state: LineState, end: str, counter: AxleCounter) -> LineState:
    return state.remember(counters=state.memory.counters.set(end, counter))


def with_train(state: LineState, train: Train) -> LineState:
    """Replace the train of this number. It keeps its turn, so its place must be the same."""
    trains = state.memory.trains
    return state.remember(trains=tuple(train if t.number == train.number else t for t in trains))
