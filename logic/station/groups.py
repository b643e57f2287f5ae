"""Dividing a station that is too large to explore whole into groups of routes that interact."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from logic.station.conflicts import conflicts_in
from logic.station.plan import Route, StationPlan

STAGES = 8  # roughly how many states one route goes through
MOST_STATES = 4000  # by that reckoning, for a station that is explored whole
MOST_RIVALS = 6  # in a group of routes that conflict although they have nothing in common


class Group(NamedTuple):
    name: str  # after a track, a set of points or a route that its routes have in common
    routes: tuple[Route, ...]


def is_small(plan: StationPlan) -> bool:
    """Whether all that can be set at once, in every combination, is little enough to explore."""
    conflicts = conflicts_in(plan)

    def sizes(candidates: list[Route], size: int) -> Iterator[int]:
        for index, route in enumerate(candidates):
            yield size
            rivals = set(conflicts[route.name])
            yield from sizes([r for r in candidates[index + 1 :] if r not in rivals], size * STAGES)

    total = 0
    return all((total := total + size) <= MOST_STATES for size in sizes([*plan.routes], STAGES))


def groups_of(plan: StationPlan) -> list[Group]:
    """Any two routes that conflict, or have a track or points in common, are in one together."""
    sharing: dict[str, list[Route]] = {}
    for route in plan.routes:
        for name in (*route.tracks, *route.overlap, *(points.name for points in route.lies)):
            sharing.setdefault(name, []).append(route)
    groups: list[Group] = []
    for name in sorted(sharing, key=lambda name: -len(sharing[name])):
        if not any({*sharing[name]} <= {*group.routes} for group in groups):
            groups.append(Group(name, tuple(sharing[name])))
    covered = pairs_in(groups)
    for route in plan.routes:
        left = [r for r in conflicts_in(plan)[route.name] if frozenset((route, r)) not in covered]
        for number, first in enumerate(range(0, len(left), MOST_RIVALS), start=1):
            rivals = left[first : first + MOST_RIVALS]
            groups.append(Group(f"{route.name.lower()}.{number}", (route, *rivals)))
            covered |= pairs_in(groups[-1:])
    return groups


def pairs_in(groups: list[Group]) -> set[frozenset[Route]]:
    return {frozenset(pair) for group in groups for pair in combinations(group.routes, 2)}
