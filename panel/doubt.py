"""What the lamps may still say while some contacts cannot be believed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from logic.core.events import Move, Unseal
from logic.core.items import Form
from logic.engine import Engine
from logic.procedure.world import Outcome, World

# These give an assurance or a permission, and at rest they give none.
PERMISSIVE = (Form.LAMP, Form.SIGNAL, Form.SOLENOID)


def withheld(engine: Engine, world: World, doubtful: Iterable[str]) -> dict[str, str]:
    """The lamps, signals and coils that one unseen move would put to rest, with that value."""
    resting = {}
    for other in (w for name in doubtful for w in _one_move_away(engine, world, name)):
        values = engine.values(world)
        for name, value in engine.values(other, since=world).items():
            item = engine.items.get(name)
            if item and item.form in PERMISSIVE and values[name] != value == item.rest:
                resting[name] = value
    return resting


def _one_move_away(engine: Engine, world: World, name: str) -> Iterator[World]:
    control = engine.controls.get(name)
    if control is None:  # a seal's loop, or a crank's buttons
        return
    if control.sealed:
        unsealed = engine.step(world, Unseal(name, by_force=True))
        world = unsealed.world if isinstance(unsealed, Outcome) else world
    for position in control.neighbours(engine.values(world)[name]):
        moved = engine.step(world, Move(name, position))
        if isinstance(moved, Outcome):
            yield moved.world
