"""How an installation's circuits take over its desk. `logic.circuits` declares and solves them.

While every circuit is whole, `State.circuits` is None, and the interlocks give the same answers
with nothing solved. A load is a coil, a lamp or a motor, and is named `circuit.part`.
"""

from __future__ import annotations

from collections.abc import Callable

from logic.core.interlock import Condition, Interlock
from logic.core.state import M, State
from logic.language.text import Text

_CURRENT = Text("current in its circuit", "corrente nel suo circuito")


def worked_by(load: str, when_whole: Callable[[State[M]], bool]) -> Callable[[State[M]], bool]:
    """Whether a load is working: as solved, or by its conditions while the circuits are whole."""
    return lambda state: when_whole(state) if state.circuits is None else load in state.circuits.on


class WiredInterlock(Interlock[M]):
    """An interlock that a load decides whenever the circuits are being solved."""

    def __init__(self, load: str, name: str, title: Text, *conditions: Condition[M]) -> None:
        super().__init__(name, title, *conditions)
        self.load = load

    def met(self, state: State[M]) -> bool:
        if state.circuits is None:
            return Interlock.met(self, state)  # quicker than super(), and the proofs come here
        return self.load in state.circuits.on

    def met_by_conditions(self, state: State[M]) -> bool:
        """Whatever the circuit does. It can be asked before the relays have settled."""
        return super().met(state)

    def missing(self, state: State[M]) -> list[Text]:
        """The words never name a part, since finding it is the maintainer's job."""
        if state.circuits is None:
            return super().missing(state)
        return [] if self.met(state) else super().missing(state) or [_CURRENT]
