"""Which trains the assistant moves next, at a station to which the DU's dispacci do not apply."""

from __future__ import annotations

from logic.acei.equipment import bookings, layout
from logic.acei.equipment.layout import AceiState, Desk, Itinerary
from logic.acei.equipment.trains import traffic, way_ahead
from logic.station.yard import Train


def routes_due(desk: Desk, state: AceiState) -> dict[Itinerary, Train]:
    """A train gets its next route only if the whole way to its next stop is its own.

    Nor may that stop leave trains blocking each other for good. Those inside the station go first.
    """
    due: dict[Itinerary, Train] = {}
    claimed: set[str] = set()
    moves = traffic(desk)
    ahead = moves.lookahead
    now = ahead.at_signals(state)

    def is_wise(train: Train) -> bool:
        then = ahead.at_next_stop(now, train.number)
        return bool(then and ahead.can_finish(then)) or not ahead.can_finish(now)

    for train in sorted(layout.trains(state), key=lambda train: train.track in desk.lines):
        way = way_ahead(desk, state, train)
        if way and layout.awaits_train(state, way) and not claimed & {*way.route.tracks}:
            due[way] = train  # a route that the assistant has chosen stands
        road = [] if moves.signal_ahead(train) else moves.road(state, train)
        claimed |= {place.track for place in road}
        signal = moves.signal_ahead(road[-1] if road else train)
        journey = bookings.journey(desk, state, train, signal) if signal else ()
        needed = {track for route in journey for track in (*route.tracks, *route.overlap)}
        others = {other.track for other in layout.trains(state) if other != train}
        if way in due or (not needed & (claimed | others) and is_wise(train)):
            claimed |= needed
            if way and way not in due and journey:
                due[desk.ways[journey[0].name]] = train
    return due
