"""Whether a station's equipment has failed, be it by a named fault or by any part of its circuits.

The staff cannot tell the two apart, so the rules and the hints must not either.
"""

from __future__ import annotations

from logic.core.state import State
from logic.station import yard
from logic.station.plan import Points, Route
from logic.station.yard import Y


def parts_of(state: State[Y], *owners: str) -> list[str]:
    """The failed parts, open links and pulled fuses whose names begin with one of these."""
    if state.circuits is None:
        return []
    prefixes = tuple(f"{owner}." for owner in owners)
    parts = sorted({*state.circuits.failed, *state.circuits.opened})
    return [part for part in parts if part.startswith(prefixes)]


def of_track(state: State[Y], circuit: str) -> bool:
    if state.failed(circuit):
        return True
    return bool(parts_of(state, circuit)) and not yard.shows_free(state, circuit)


def of_detection(state: State[Y], points: Points) -> bool:
    name = points.name
    if state.failed(f"{name}.detection"):
        return True
    parts = parts_of(state, f"{name}.detection", f"{name}.agreement")
    return bool(parts) and not yard.detected(state, points)


def of_motor(state: State[Y], points: Points) -> bool:
    return state.failed(f"{points.name}.motor") or bool(parts_of(state, f"{points.name}.motor"))


def of_locking(state: State[Y], *routes: Route) -> list[str]:
    """The parts that may keep one of these routes locked."""
    return parts_of(state, *(f"{route.name.lower()}.locking" for route in routes))
