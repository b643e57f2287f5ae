"""From a part of the model back to a rig file's words, leaving out whatever is the default."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from logic.core.items import Item
from wiring.model import Contact, Load, Switch, Wired, parts_of
from wiring.pin_roles import SEAL, SOLENOID_ON_S, shape_of, usual_drive


def toml(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{key} = {toml(inner)}' for key, inner in value.items())} }}"
    if isinstance(value, float):
        return f"{value:g}"
    return json.dumps(value, ensure_ascii=False)


def entries(item: Item, wired: Wired) -> dict[str, object]:
    """What stands between the item's braces."""
    shape, parts = shape_of(item), parts_of(wired)
    pins = {
        role: pin_entries(part, **usual_drive(item, role) if isinstance(part, Load) else {})
        for role, part in parts.items()
    }
    written: dict[str, object] = {role: simplest(pin) for role, pin in pins.items()}
    # In the short form the item's pull would reach its seal too.
    if (
        (bare := shape.bare)
        and set(parts) - {SEAL} == {bare}
        and not (SEAL in parts and "pull" in pins[bare])
    ):
        del written[bare]
        written = pins[bare] | written
    usual = {"pass_ms": Switch(contacts={}).pass_ms, "max_on_s": SOLENOID_ON_S}
    settings = {name: value for name, value in wired if name in shape.settings}
    return written | {name: value for name, value in settings.items() if value != usual.get(name)}


def simplest(written: Mapping[str, object]) -> object:
    """A pin with no attribute needs no braces."""
    return written["pin"] if list(written) == ["pin"] else written


def pin_entries(part: Contact | Load, **drive: Any) -> dict[str, object]:
    """The part's pin, and whatever about it is not the default or the usual `drive`."""
    usual = type(part)(pin=part.pin, line=part.line, **drive)
    unusual = {word: value for word, value in part if value != getattr(usual, word)}
    return {"pin": str(part.pin) if part.pin.expander else part.pin.line, **unusual}
