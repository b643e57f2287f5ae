"""What the lamps may still say while some contacts cannot be believed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from logic.core.equipment import Equipment, States, owner_of
from logic.core.items import Form

# Items of these forms give an assurance or a permission, and give none when they are at rest.
PERMISSIVE = (Form.LAMP, Form.SIGNAL, Form.SOLENOID)


def withheld(equipment: Equipment, states: States, doubtful: Iterable[str]) -> dict[str, str]:
    """The lamps, signals and coils that rely on a control in doubt, each with its value at rest."""
    resting = {}
    for other in (moved for name in doubtful for moved in elsewhere(equipment, states, name)):
        values = equipment.readings(states)
        for name, value in equipment.readings(other, since=states).items():
            item = equipment.items.get(name)
            if item and item.form in PERMISSIVE and values[name] != value == item.rest:
                resting[name] = value
    return resting


def elsewhere(equipment: Equipment, states: States, name: str) -> Iterator[States]:
    """How things would stand with this control in each other position, whatever locks it."""
    control, owner = equipment.controls.get(name), owner_of(name)
    if control is None:  # a seal's loop, or a crank's buttons
        return
    installation, state = equipment.installations[owner], states[owner]
    for position in control.values:
        if not state.at(control.name, position):
            yield states.set(owner, installation.supposing(state, control.name, position))
