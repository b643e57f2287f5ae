"""Whether the trains at a station can all finish their runs, if they move one at a time."""

from __future__ import annotations

from dataclasses import replace

from logic.acei.equipment import bookings
from logic.acei.equipment.layout import (
    AceiState,
    Desk,
    RelayRoom,
    awaits_train,
    first_at,
    set_ways,
    trains,
)
from logic.station.journeys import signal_after, signal_behind
from logic.station.plan import Signal
from logic.station.traffic import Traffic, find, with_train, without_train
from logic.station.yard import Train

MOST_TRIED = 500  # arrangements of the trains, after which there is taken to be no way


class Lookahead:
    """It moves trains from stop to stop in imagination, and takes no notice of faults."""

    def __init__(self, desk: Desk, traffic: Traffic[RelayRoom]) -> None:
        self._desk, self._traffic = desk, traffic

    def at_signals(self, state: AceiState) -> AceiState:
        """Each train that is between signals, or has its route, has reached the next or left."""
        desk, before = self._desk, state
        for way in set_ways(desk, state):
            if awaits_train(state, way) and (train := first_at(before, way.signal)):
                state = _placed(state, train, signal_after(desk.plan, way.route))
        for train in trains(state):
            if not self._traffic.signal_ahead(train):
                last = (self._traffic.road(state, train) or [train])[-1]
                if not self._traffic.moved_on(state, last):
                    last = self._traffic.turned(state, last)
                left = last.track in self._desk.lines
                state = _placed(state, train, None if left else self._traffic.signal_ahead(last))
        return state

    def at_next_stop(self, state: AceiState, number: str) -> AceiState | None:
        """None if another train is in its way."""
        desk, train = self._desk, find(state, number)
        if not train or not (signal := self._traffic.signal_ahead(train)):
            return state
        if bookings.must_reverse(desk, state, train, signal):
            return _placed(state, train, signal_behind(desk.plan, signal))
        journey = bookings.journey(desk, state, train, signal)
        needed = {track for route in journey for track in (*route.tracks, *route.overlap)}
        others = {other.track for other in trains(state) if other != train}
        if needed & others or first_at(state, signal) != train:
            return None
        return _placed(state, train, signal_after(desk.plan, journey[-1]) if journey else None)

    def can_finish(self, state: AceiState) -> bool:
        """The trains must be `at_signals`."""
        tried, waiting = set[object](), [state]
        while waiting and len(tried) < MOST_TRIED:
            if len(about := trains(state := waiting.pop())) <= 1:
                return True
            if (arrangement := (state.memory.trains, state.memory.booked)) not in tried:
                tried.add(arrangement)
                waiting += filter(None, (self.at_next_stop(state, t.number) for t in about[::-1]))
        return False


def _placed(state: AceiState, train: Train, signal: Signal | None) -> AceiState:
    """With no signal to stand at, the train has gone."""
    if not signal:
        return bookings.tidied(without_train(state, train.number))
    moved = replace(train, track=signal.track, heading=signal.heading, entry="")
    return bookings.tidied(with_train(state, moved))
