"""Which routes may not be set together. The tables, the desks and the levers all ask here."""

from __future__ import annotations

from functools import lru_cache

from logic.station.plan import Route, StationPlan


def conflict(plan: StationPlan, one: Route, other: Route) -> bool:
    if one is other:
        return False
    return (
        not set(one.tracks).isdisjoint(other.tracks)
        or plan.layout.joined[one.passages[0].entry] == other.passages[0].entry  # head on
        or any(other.lies.get(points, lie) != lie for points, lie in one.lies.items())
        or _fouls_overlap(plan, one, other)
        or _fouls_overlap(plan, other, one)
        or _not_at_once(plan, one, other)
        or _not_at_once(plan, other, one)
    )


@lru_cache(maxsize=16)
def conflicts_in(plan: StationPlan) -> dict[str, tuple[Route, ...]]:
    """The routes that conflict with each, by its name and in the plan's order."""
    found: dict[str, list[Route]] = {route.name: [] for route in plan.routes}
    for index, one in enumerate(plan.routes):
        for other in plan.routes[index + 1 :]:
            if conflict(plan, one, other):
                found[one.name].append(other)
                found[other.name].append(one)
    return {name: tuple(routes) for name, routes in found.items()}


def _fouls_overlap(plan: StationPlan, one: Route, other: Route) -> bool:
    """Only the train's own way on may use an overlap."""
    if not one.overlap or plan.signal(other.signal).end == one.passages[-1].exit:
        return False
    return not set(one.overlap).isdisjoint((*other.tracks, *other.overlap))


def _not_at_once(plan: StationPlan, one: Route, other: Route) -> bool:
    allowed = plan.layout.at_once
    if one.arrival and other.arrival and not allowed.arrivals:
        return True
    if one.arrival and other.departure and other.start != one.tracks[-1]:
        return not allowed.arrival_and_departure
    return one.start == other.start and not allowed.opposite_departures
