"""When the solenoid on a handle or a lever frees it."""

from __future__ import annotations

from collections.abc import Collection

from logic.core.events import Move
from logic.core.interlock import Refusal
from logic.procedure.world import World
from panel.io.failsafe import Failsafe
from wiring.accessories import LOCK
from wiring.model import Rig


class Locks:
    """The wired locks, except those that an installation declares and works itself."""

    def __init__(self, rig: Rig) -> None:
        self._engine = rig.engine
        locks = (name for name in rig.lamps if name.endswith(LOCK) and name not in rig.engine.items)
        self.controls = {name: name.removesuffix(LOCK) for name in locks}

    def values(self, world: World, failsafe: Failsafe, astray: Collection[str]) -> dict[str, str]:
        """A handle that is out of place is freed too, or it could never be put back."""
        return {
            lock: "on" if name in astray or self._is_free(name, world, failsafe) else "off"
            for lock, name in self.controls.items()
        }

    def _is_free(self, name: str, world: World, failsafe: Failsafe) -> bool:
        """A bolt cannot tell one way from the other, so it goes by the moves that are locked."""
        owner, _, local = name.partition(".")
        control, here = self._engine.controls[name], world.states[owner].positions[local]
        ways = control.neighbours(here)
        guarded = [Move(name, there) for there in ways if (here, there) in control.locks]
        allowed = (m for m in guarded if not isinstance(self._engine.operate(world, m), Refusal))
        return not guarded or any(not failsafe.relied_on_by(world, move) for move in allowed)
