"""Where the trains were. The record holds only their moves, so this is worked out again."""

from __future__ import annotations

from contextlib import suppress

from logic.engine import Engine
from logic.language.text import Text
from panel.record.shift_state import STRANGE, ShiftState
from panel.record.stored import StoredShift

PLACES = {
    "waiting": Text("waiting", "in attesa"),
    "approaching": Text("approaching", "in avvicinamento"),
    "stopped": Text("stopped", "fermo"),
    "train": Text("on the track", "sul binario"),
    "shunt": Text("shunting", "in manovra"),
    "trolley": Text("trolley", "carrello"),
    "wagons": Text("vehicles left behind", "rotabili rimasti in linea"),
}
Whereabouts = frozenset[tuple[str, str, str]]  # installation, number and kind


class Trains:
    def __init__(self, shift: StoredShift, engine: Engine) -> None:
        self._engine, self._state = engine, ShiftState(shift, engine, 0)

    def after(self, serial: int) -> Whereabouts | None:
        """The trains after this fact, or None if today's engine disagrees. It never goes back."""
        state, installations = self._state, self._engine.installations
        with suppress(*STRANGE):
            state.go_on(serial)
            if installations and state.faithful:
                return frozenset(
                    (owner, train.number, train.kind)
                    for owner, installation in installations.items()
                    for train in installation.trains(state.world.states[owner])
                    if train.number
                )
        return None
