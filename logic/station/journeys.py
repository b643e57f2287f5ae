"""The chains of routes by which a train gets from one signal to the other tracks."""

from __future__ import annotations

from functools import lru_cache

from logic.station.plan import Route, Signal, StationPlan

Journey = tuple[Route, ...]


def signal_after(plan: StationPlan, route: Route) -> Signal | None:
    """Where a train stands after this route. At a dead end it has turned back."""
    last = route.passages[-1]
    if route.departure:
        return None
    return plan.signal_at.get(last.entry if plan.is_dead_end(last.exit) else last.exit)


def signal_behind(plan: StationPlan, signal: Signal) -> Signal | None:
    """The one at the other end of the same track."""
    return plan.signal_at.get(plan.layout.onward[signal.end][0].exit)


@lru_cache(maxsize=1024)
def journeys_from(plan: StationPlan, signal: Signal) -> dict[str, Journey]:
    """The fewest routes to each track on which a route ends, the nearest first."""
    found: dict[str, Journey] = {}
    reached: dict[Signal, Journey] = {signal: ()}
    queue = [signal]
    for here in queue:
        for route in plan.routes_from[here.name]:
            journey = (*reached[here], route)
            found.setdefault(route.tracks[-1], journey)
            if (there := signal_after(plan, route)) and there not in reached:
                reached[there] = journey
                queue.append(there)
    return found
