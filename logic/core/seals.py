"""Lead seals on emergency keys (Disposizione 28/2001, art. 1)."""

from __future__ import annotations

from logic.core.declarations import Done
from logic.core.interlock import Refusal
from logic.core.items import Control
from logic.core.state import M, State
from logic.language.text import Text

SEAL = {"intact": Text("intact", "integro"), "broken": Text("broken", "rotto")}
UNSEALED = Text("its seal broken first", "spiombare prima il tasto")


def holds(control: Control[M], state: State[M]) -> bool:
    return control.sealed and control.name not in state.unsealed


def unseal(control: Control[M], state: State[M], *, by_force: bool) -> Done[M] | Refusal:
    if not holds(control, state):
        return Done(state)
    if not by_force and (missing := _out_of_reach(control, state)):
        what = Text("{key} cannot be unsealed", "Impossibile spiombare {key}")
        return Refusal(what.fill(key=control.title), tuple(missing))
    return Done(state.with_seal(control.name, broken=True))


def reseal(control: Control[M], state: State[M]) -> Done[M] | Refusal:
    missing = _out_of_reach(control, state)
    if holds(control, state):
        missing.append(
            Text("a broken seal; this one is intact", "un piombo rotto; questo è integro")
        )
    if not state.at(control.name, control.rest):
        missing.append(Text("the key at rest", "il tasto a riposo"))
    if missing:
        what = Text("{key} cannot be resealed", "Impossibile ripiombare {key}")
        return Refusal(what.fill(key=control.title), tuple(missing))
    return Done(state.with_seal(control.name, broken=False).cured(control.seal_fault))


def _out_of_reach(control: Control[M], state: State[M]) -> list[Text]:
    return control.seal_lock.missing(state) if control.seal_lock else []
