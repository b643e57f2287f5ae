"""What the lamps may still say while some contacts cannot be believed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from logic.core.declarations import Done
from logic.core.equipment import Equipment, States, owner_of
from logic.core.events import Move, Unseal
from logic.core.items import Form

# Items of these forms give an assurance or a permission, and give none when they are at rest.
PERMISSIVE = (Form.LAMP, Form.SIGNAL, Form.SOLENOID)


def withheld(equipment: Equipment, states: States, doubtful: Iterable[str]) -> dict[str, str]:
    """The rest value of each lamp, signal and coil that one unseen move would put to rest."""
    resting = {}
    for other in (moved for name in doubtful for moved in _one_move_away(equipment, states, name)):
        values = equipment.readings(states)
        for name, value in equipment.readings(other, since=states).items():
            item = equipment.items.get(name)
            if item and item.form in PERMISSIVE and values[name] != value == item.rest:
                resting[name] = value
    return resting


def _one_move_away(equipment: Equipment, states: States, name: str) -> Iterator[States]:
    control, owner = equipment.controls.get(name), owner_of(name)
    if control is None:  # a seal's loop, or a crank's buttons
        return
    step, state = equipment.installations[owner].step, states[owner]
    if control.sealed and isinstance(unsealed := step(state, Unseal(control.name, True)), Done):
        state = unsealed.state
    for position in control.neighbours(state.positions[control.name]):
        if isinstance(moved := step(state, Move(control.name, position)), Done):
            yield states.set(owner, moved.state)
