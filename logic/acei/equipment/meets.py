"""Which two trains are crossing or overtaking, and which of them is the first."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from logic.acei.equipment.layout import (
    FIRST,
    SECOND,
    AceiState,
    Desk,
    at_platform,
    trains,
    trains_inside,
)
from logic.station.yard import Train

Orders = Mapping[str, str]  # the berth that a dispaccio has given to each train
UNNAMED = ""  # a train whose number has not been given yet


@dataclass(frozen=True, slots=True)
class Meet:
    """A crossing or an overtaking, from its dispaccio until both trains have left."""

    first: str
    second: str
    crossing: bool = False
    awaits_order: bool = False  # the first train is not to be let in before "Aprite segnale"
    parted: bool = False  # one of the two has left

    @property
    def pair(self) -> tuple[str, str]:
        return self.first, self.second

    def guard_of(self, number: str) -> str | None:
        return {self.first: FIRST, self.second: SECOND}.get(number)

    def continues(self, earlier: Meet) -> bool:
        """It is the same meet, though a train that had no number may have one now."""
        return self.pair == earlier.pair or (
            earlier.second == UNNAMED and earlier.first in self.pair
        )

    def about(self, state: AceiState) -> list[Train]:
        return [train for train in trains(state) if train.number in self.pair]


def inside(desk: Desk, state: AceiState, number: str) -> bool:
    return any(train.number == number for train in trains_inside(desk, state))


def berth_of(desk: Desk, train: Train, orders: Orders) -> str:
    return train.track if train.track in desk.berths else orders.get(train.number, desk.running)


def facing(state: AceiState) -> bool:
    return len({train.heading for train in trains(state)}) > 1


def beside(desk: Desk, state: AceiState, number: str) -> Meet | None:
    """The meet that this train makes with another that is in the station or on its way in."""
    others = (train for train in trains_inside(desk, state) if train.number != number)
    return next((Meet(other.number, number) for other in others), None)


def in_prospect(desk: Desk, state: AceiState, orders: Orders) -> Meet | None:
    """Two trains are bound for different tracks, so they meet unless the first leaves first."""
    about = sorted(trains(state), key=lambda train: train.track in desk.lines)
    if not about:
        return None
    first, *behind = about
    due = {train.number: berth_of(desk, train, orders) for train in behind} or orders
    taken = berth_of(desk, first, orders)
    others = (n for n, berth in due.items() if berth != taken and n != first.number)
    return next((Meet(first.number, number) for number in others), None)


def with_meet(queue: list[Meet], meet: Meet | None) -> list[Meet]:
    """A meet takes the place of those that share a train with it, or else waits its turn."""
    if not meet or any(each.pair == meet.pair for each in queue):
        return queue
    placed = [meet if {*each.pair} & {*meet.pair} else each for each in queue]
    return list(dict.fromkeys([*placed, meet]))


def all_followed(desk: Desk, queue: list[Meet], state: AceiState, orders: Orders) -> list[Meet]:
    """The meet whose trains are here goes first."""
    if not queue:
        return queue
    if not (meet := _followed(desk, queue[0], state, orders)):
        return all_followed(desk, queue[1:], state, orders)
    if not meet.about(state) and (here := next((m for m in queue[1:] if m.about(state)), None)):
        return all_followed(desk, [here, meet, *(m for m in queue[1:] if m != here)], state, orders)
    return [meet, *queue[1:]]


def _followed(desk: Desk, meet: Meet, state: AceiState, orders: Orders) -> Meet | None:
    """The trains themselves show who came first, whether they cross, and when it is over."""
    if meet.second == UNNAMED:
        berth = orders.get(meet.first)
        other = next((t for t in trains(state) if berth_of(desk, t, orders) != berth), None)
        if other:
            ahead = not inside(desk, state, meet.first) and trains(state)[0] == other
            pair = (other.number, meet.first) if ahead else (meet.first, other.number)
            meet = replace(meet, first=pair[0], second=pair[1])
    if meet.parted:
        return meet if any(inside(desk, state, number) for number in meet.pair) else None
    second_in = any(train.number == meet.second for train in at_platform(desk, state))
    if second_in and not inside(desk, state, meet.first):
        meet = Meet(meet.second, meet.first, meet.crossing)
    return replace(meet, crossing=facing(state)) if len(meet.about(state)) > 1 else meet
