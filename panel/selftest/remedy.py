"""The lines that would make the rig file describe the rig as it was found."""

from __future__ import annotations

from math import ceil

from logic.language.errors import InputError
from panel.selftest.problems import Notes
from wiring.edits import Edit, edited, edits
from wiring.model import Contact, Lamp, Load, Rig, Switch, Wire, Wired
from wiring.pin_roles import SEAL
from wiring.reader import read_rig

LONGEST_DEBOUNCE_MS = 35  # any longer, and a quick tap of a key would be missed

Parts = dict[Wire, Contact | Load]


def remedy(notes: Notes) -> tuple[list[Edit], bool]:
    """The edits, and whether they leave out outputs that must be rewired instead.

    No edit is proposed that `banco check` would refuse, such as a solenoid on an expander.
    """
    rig, found = notes.rig, _with_vacated_pins(notes)
    contacts: Parts = {wire: part for wire, part in found.items() if isinstance(part, Contact)}
    for parts in (found, contacts):
        changes = edits(rig, _changed_items(rig, parts, notes.pulses), _debounce_ms(notes))
        if _passes_check(rig, changes):
            return changes, parts is not found
    return [], True


def _with_vacated_pins(notes: Notes) -> Parts:
    """If a wire was not found and another wire is on its pin, give it the pin left free."""
    found = dict(notes.found)
    left = {part.pin: wire.part.pin for wire, part in found.items()}
    for wire in notes.rig.wires:
        if wire not in found and (pin := wire.part.pin) in left:
            while pin in left:
                pin = left[pin]
            found[wire] = wire.part.model_copy(update={"pin": pin})
    return found


def _changed_items(rig: Rig, parts: Parts, pulses: dict[str, int]) -> dict[str, Wired]:
    changed: dict[str, Wired] = {
        name: rig.cranks[name].model_copy(update={"pulses": n}) for name, n in pulses.items()
    }
    for wire, part in parts.items():
        if part != wire.part:
            so_far = changed.get(wire.item, rig.wired[wire.item])
            changed[wire.item] = _with(so_far, wire.role, part)
    return changed


def _with(wired: Wired, role: str, part: Contact | Load) -> Wired:
    if isinstance(wired, Lamp):
        return wired.model_copy(update={"loads": {**wired.loads, role: part}})
    if isinstance(wired, Switch) and role != SEAL:
        return wired.model_copy(update={"contacts": {**wired.contacts, role: part}})
    return wired.model_copy(update={role: part})


def _debounce_ms(notes: Notes) -> int | None:
    worst = max(notes.bounce_ms.values(), default=0)
    wanted = 5 * ceil(worst / 5)
    return wanted if notes.rig.debounce_ms < worst and wanted <= LONGEST_DEBOUNCE_MS else None


def _passes_check(rig: Rig, changes: list[Edit]) -> bool:
    try:
        read_rig(rig.source.model_copy(update={"text": edited(rig.source.text, changes)}))
    except InputError:
        return False
    return True
