"""Pins for a desk that has none yet: the header, and then as many expanders as it needs."""

from __future__ import annotations

from collections.abc import Iterator

from logic.core.items import Control, Form, Indication, Item
from wiring.checks import HIGH_AT_BOOT, I2C, OUTPUT_ONLY, RESERVED
from wiring.model import Rig
from wiring.pin_roles import is_solenoid, shape_of
from wiring.pins import HEADER, Pin
from wiring.writer import toml

FIRST_ADDRESS, MOST_EXPANDERS = 0x20, 8  # an MCP23017 has three address pins
MOST_HEADER_LAMPS = 12  # at 4 mA each, within the header's budget
# When the pins run out, the last of these are left on screen first.
_WORTH = (Form.LEVER, Form.BUTTON, Form.SIGNAL, Form.INDICATOR, Form.KEY, Form.SENSOR, Form.LAMP)


def assigned_tables(rig: Rig) -> str:
    """`[pins]` and `[expanders.*]` for the rig's items. One that does not fit whole is left out."""
    expanders = [f"x{number}" for number in range(1, MOST_EXPANDERS + 1)]
    gpios = sorted(n for n in HEADER if isinstance(n, int) and n not in (*RESERVED, *I2C))
    header = [Pin(line) for line in gpios]
    ports = [Pin(line, expander) for expander in expanders for line in range(16)]
    for_contacts = [*header, *(pin for pin in ports if pin.line not in OUTPUT_ONLY)]
    for_lamps = [*ports, *[p for p in header if p.line not in HIGH_AT_BOOT][-MOST_HEADER_LAMPS:]]
    items, taken = rig.engine.items, set[Pin]()
    lines = ["[pins]"]
    for name in sorted(items, key=lambda name: _worth(items[name])):
        usable = for_contacts if isinstance(items[name], Control) else for_lamps
        roles = list(_roles(items[name]))
        pins = dict(zip(roles, (pin for pin in usable if pin not in taken), strict=False))
        if roles and len(pins) == len(roles):
            taken |= {*pins.values()}
            lines.append(f"{toml(name)} = {toml({role: str(pin) for role, pin in pins.items()})}")
    for offset, expander in enumerate(expanders):
        if any(pin.expander == expander for pin in taken):
            lines += [f"[expanders.{expander}]", f"address = {FIRST_ADDRESS + offset:#x}"]
    return "".join(f"{line}\n" for line in lines)


def _worth(item: Item) -> int:
    return _WORTH.index(item.form) if item.form in _WORTH else len(_WORTH)


def _roles(item: Item) -> Iterator[str]:
    """One position of a control needs no contact: its rest, or the hand that holds a loose key."""
    if isinstance(item, Control):
        bare = "hand" if "hand" in item.values else item.rest
        yield from (position for position in item.values if position != bare)
    elif isinstance(item, Indication) and not is_solenoid(item):
        yield from shape_of(item).roles
