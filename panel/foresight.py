"""What a move will do to the lamps, worked out while its contacts are still settling."""

from __future__ import annotations

from typing import Any, NamedTuple

from logic.core.equipment import owner_of
from logic.core.events import Move
from logic.core.interlock import Refusal
from logic.core.state import State
from logic.procedure.world import World
from wiring.model import Rig


class _Foreseen(NamedTuple):
    position: str
    owner: str
    state: State[Any]
    lamps: dict[str, str]


class Foresight:
    """The equipment's step is pure: the same move from the same state has the same outcome."""

    def __init__(self, rig: Rig) -> None:
        self._installations, self._wired = rig.engine.installations, rig.lamps
        self._foreseen: dict[str, _Foreseen] = {}  # by control

    def expect(self, world: World, name: str, position: str) -> None:
        if self.lamps(world, name, position) is None:
            owner = owner_of(name)
            state, move = world.states[owner], Move(name.removeprefix(f"{owner}."), position)
            changes = self._changes(owner, state, move)
            self._foreseen[name] = _Foreseen(position, owner, state, changes)

    def lamps(self, world: World, name: str, position: str) -> dict[str, str] | None:
        """None unless this very move was expected, and its installation is as it was then."""
        seen = self._foreseen.get(name)
        if seen and seen.position == position and seen.state is world.states[seen.owner]:
            return seen.lamps
        return None

    def _changes(self, owner: str, state: State[Any], move: Move) -> dict[str, str]:
        installation = self._installations[owner]
        if installation.deadline(state) is not None:  # a timer or a motor will have run on
            return {}
        done = installation.step(state, move)
        if isinstance(done, Refusal):
            return {}
        return {
            lamp: value
            for name, indication in installation.indications.items()
            if (lamp := f"{owner}.{name}") in self._wired
            and (value := indication.shows(done.state)) != indication.shows(state)
        }
