"""The conditions behind a lamp or a signal, as `Bench.why` gives them."""

from __future__ import annotations

from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.panel import Panel
from panel.testing.outcomes import Condition
from wiring.accessories import LOCK

NOT_SHOWN = Text(
    "{name} is not a lamp or a signal; work it, and read what the outcome says is missing",
    "{name} non è una lampada né un segnale; manovralo, e leggi nell'esito che cosa manca",
)


def conditions_behind(panel: Panel, spelling: str) -> list[Condition]:
    """Those that it declares and, if they all hold, each fault that changes what it shows."""
    name = panel.rig.items.resolve(spelling)
    if name not in panel.engine.items:
        return _behind_accessory(panel, name)
    owner, _, local = name.partition(".")
    installation, state = panel.engine.installations[owner], panel.world.states[owner]
    if not (lamp := installation.indications.get(local)):
        raise InputError(NOT_SHOWN.fill(name=spelling))
    declared = lamp.needs.conditions if lamp.needs else ()
    found = [Condition(each.name, each.text.en, bool(each.holds(state))) for each in declared]
    if all(condition.holds for condition in found):
        sound = lamp.shows(state.with_faults(frozenset()))
        found += [
            Condition(f"{owner}.{fault}", f"no fault: {installation.faults[fault].title.en}", False)
            for fault in sorted(state.faults)
            if lamp.shows(state.with_faults(frozenset({fault}))) != sound
        ]
    if name in panel.withheld:
        found.append(Condition("contacts", "the position of every control known", False))
    return found


def _behind_accessory(panel: Panel, name: str) -> list[Condition]:
    """A lock has the conditions of the moves that it guards now. The rig's own lamps have none."""
    if name in panel.rig.buttons:
        raise InputError(NOT_SHOWN.fill(name=name))
    if not (control := panel.engine.controls.get(name.removesuffix(LOCK))):
        return []
    owner, _, local = name.removesuffix(LOCK).partition(".")
    state = panel.world.states[owner]
    guards = (lock for (here, _), lock in control.locks.items() if here == state.positions[local])
    declared = (each for lock in guards for each in lock.conditions)
    return [Condition(each.name, each.text.en, bool(each.holds(state))) for each in declared]
