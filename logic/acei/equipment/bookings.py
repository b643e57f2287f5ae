"""Where each train is going, at a station to which the DU's dispacci do not apply."""

from __future__ import annotations

from logic.acei.equipment.layout import AceiState, Desk, trains
from logic.station.journeys import Journey, journeys_from, signal_after, signal_behind
from logic.station.plan import Signal
from logic.station.yard import Train


def lines_from(desk: Desk, signal: Signal | None) -> list[str]:
    """Those that a train at this signal can get to without being reversed."""
    reached = journeys_from(desk.plan, signal) if signal else {}
    return [track for track in reached if track in desk.lines]


def ways_out(desk: Desk, signal: Signal, platform: str) -> list[str]:
    """The lines by which a train from this signal could leave, after calling at the platform."""
    if not platform:
        return lines_from(desk, signal)
    if not (last := signal_after(desk.plan, journeys_from(desk.plan, signal)[platform][-1])):
        return []
    return [*lines_from(desk, last), *lines_from(desk, signal_behind(desk.plan, last))]


def platforms_from(desk: Desk, signal: Signal) -> list[str]:
    """The nearest first."""
    reached = journeys_from(desk.plan, signal)
    return [track for track in reached if track in desk.berths and track != signal.track]


def taken(state: AceiState) -> list[str]:
    """For each vehicle, the platform that it is booked for, or else the track that it is on."""
    booked = state.memory.booked
    return [booked.get(t.number, ("", ""))[0] or t.track for t in state.memory.trains]


def journey(desk: Desk, state: AceiState, train: Train, signal: Signal) -> Journey:
    """From this signal to the train's next stop. A train on a line may take another platform."""
    platform, line = state.memory.booked.get(train.number, ("", ""))
    reached = journeys_from(desk.plan, signal)
    if platform == signal.track:
        return ()
    if platform in reached:
        occupied = {each.track for each in state.memory.trains}
        if signal.track in desk.lines and platform in occupied:
            free = (each for each in platforms_from(desk, signal) if each not in occupied)
            platform = min(free, key=taken(state).count, default=platform)
        return reached[platform]
    if must_reverse(desk, state, train, signal):
        return ()
    return reached.get(line) or next((reached[each] for each in lines_from(desk, signal)), ())


def must_reverse(desk: Desk, state: AceiState, train: Train, signal: Signal) -> bool:
    """Its line, or else any line, lies behind it and not ahead."""
    platform, line = state.memory.booked.get(train.number, ("", ""))
    if signal.track in desk.lines or platform in journeys_from(desk.plan, signal):
        return False
    ahead, behind = lines_from(desk, signal), lines_from(desk, signal_behind(desk.plan, signal))
    return line not in ahead and (line in behind or (bool(behind) and not ahead))


def tidied(state: AceiState) -> AceiState:
    """A train that has gone has no booking, and one that has called needs only its line."""
    if not (booked := state.memory.booked):
        return state
    kept = {
        train.number: ("" if train.track == booking[0] else booking[0], booking[1])
        for train in trains(state)
        if (booking := booked.get(train.number))
    }
    return state.remember(booked=type(booked)(kept))
