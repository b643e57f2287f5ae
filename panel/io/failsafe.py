"""What the lamps may still say, and the locks allow, while some contacts cannot be believed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from logic.core.equipment import States, owner_of
from logic.core.events import Event
from logic.core.interlock import Refusal
from logic.core.items import Form
from logic.engine import Engine
from logic.procedure.world import World

# Items of these forms give an assurance or a permission, and give none when they are at rest.
PERMISSIVE = (Form.LAMP, Form.SIGNAL, Form.SOLENOID)


class Failsafe:
    """Follows how things would stand if a control in doubt were in each of its other positions.

    It may have moved just now, or when the doubt began: a route set since then relies on it too.
    """

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._since_the_doubt: dict[str, list[States]] = {}

    @property
    def doubtful(self) -> list[str]:
        return list(self._since_the_doubt)

    def doubt(self, names: Iterable[str], states: States) -> None:
        self._since_the_doubt = {
            name: self._since_the_doubt.get(name) or list(self._elsewhere(states, name))
            for name in names
        }

    def operate(self, world: World, event: Event) -> None:
        for others in self._since_the_doubt.values():
            for index, states in enumerate(others):
                operated = self._engine.operate(replace(world, states=states), event)
                others[index] = states if isinstance(operated, Refusal) else operated.states

    def elapse(self, world: World, until: int) -> None:
        for others in self._since_the_doubt.values():
            worlds = (self._engine.elapse(replace(world, states=s), until).world for s in others)
            others[:] = [later.states for later in worlds]

    def withheld(self, states: States) -> dict[str, str]:
        """The lamps, signals and coils that rely on a control in doubt, each at its rest."""
        if not self._since_the_doubt:
            return {}
        values, resting = self._engine.readings(states), {}
        for other in self._possible(states):
            for name, value in self._engine.readings(other, since=states).items():
                item = self._engine.items.get(name)
                if item and item.form in PERMISSIVE and values[name] != value == item.rest:
                    resting[name] = value
        return resting

    def relied_on_by(self, world: World, event: Event) -> bool:
        """Whether the event is possible only if a control in doubt is where it was last seen."""
        possible = (world.states, *self._possible(world.states))
        results = (self._engine.operate(replace(world, states=s), event) for s in possible)
        refused, *elsewhere = (isinstance(result, Refusal) for result in results)
        return not refused and any(elsewhere)

    def _possible(self, states: States) -> Iterator[States]:
        for name, others in self._since_the_doubt.items():
            yield from self._elsewhere(states, name)
            yield from others

    def _elsewhere(self, states: States, name: str) -> Iterator[States]:
        """How things would stand with this control in each other position, whatever locks it."""
        control, owner = self._engine.controls.get(name), owner_of(name)
        if control is None:  # a seal's loop, or a crank's buttons
            return
        installation, state = self._engine.installations[owner], states[owner]
        for position in control.values:
            if not state.at(control.name, position):
                yield states.set(owner, installation.supposing(state, control.name, position))
