"""The conditions behind a lamp or a signal, as `Bench.why` gives them."""

from __future__ import annotations

from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.panel import Panel
from panel.testing.outcomes import Condition

NOT_SHOWN = Text(
    "{name} is not a lamp or a signal; work it, and read what the outcome says is missing",
    "{name} non è una lampada né un segnale; manovralo, e leggi nell'esito che cosa manca",
)


def conditions_behind(panel: Panel, spelling: str) -> list[Condition]:
    """Those that it declares and, if they all hold, each fault that changes what it shows."""
    name = panel.engine.items.resolve(spelling)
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
