"""The step that a key means, given how the desk stands."""

from __future__ import annotations

from logic.core.items import Travel
from logic.engine import Engine
from logic.language.names import tails
from panel.session.menus import SPEEDS
from panel.session.snapshot import Snapshot


def nudge(engine: Engine, snapshot: Snapshot, name: str, way: int) -> str | None:
    """One position on or back; for a crank, one turn."""
    if (control := engine.controls.get(name)) is None:
        return f"turn {name} {'cw' if way > 0 else 'ccw'} 1" if name else None
    positions = list(control.values)
    index = positions.index(snapshot.values[name]) + way
    if control.travel is Travel.ONE_WAY:
        index %= len(positions)
    return f"set {name} {positions[index]}" if 0 <= index < len(positions) else None


def hold(engine: Engine, snapshot: Snapshot, name: str) -> str | None:
    """Turn a sprung key and keep it turned, or let it go."""
    if (control := engine.controls.get(name)) is None or not control.sprung:
        return None
    return nudge(engine, snapshot, name, 1 if snapshot.values[name] == control.rest else -1)


def lets_go(under_way: str, step: str) -> bool:
    """Whether `step` only releases a key that the press under way will release by itself."""
    match under_way.split(), step.split():
        case ["press", pressed], ["set", name, "rest"]:
            return name in tails(pressed)
    return False


def change_speed(snapshot: Snapshot, way: int) -> str:
    beyond = (speed for speed in SPEEDS[::way] if (speed - snapshot.speed) * way > 0)
    return f"speed {next(beyond, snapshot.speed)}"
