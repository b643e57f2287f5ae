"""What each kind of item takes under `[pins]`. The reader and the writer both go by it."""

from __future__ import annotations

from typing import Any, NamedTuple

from logic.core.items import FLASHING, Control, Crank, Form, Indication, Item

SEAL = "seal"
ENCODER = ("a", "b")
BUTTONS = ("cw", "ccw")
CONTACT_WORDS = ("pull", "normally")
LOAD_WORDS = ("active", "driver", "ma")
SOLENOID_ON_S = 30


class PinRoles(NamedTuple):
    roles: tuple[str, ...]  # each may have a pin
    bare: str | None  # the role that a pin with no role is for
    words: tuple[str, ...]  # the attributes of each pin
    settings: tuple[str, ...] = ()  # those of the item as a whole

    @property
    def form(self) -> str:
        """How its value is written, with the pins left blank."""
        if self.bare:
            return "…"
        roles = (role for role in self.roles if role not in (SEAL, *BUTTONS))
        return f"{{ {', '.join(f'{role} = …' for role in roles)} }}"


def shape_of(item: Item) -> PinRoles:
    if isinstance(item, Control):
        positions = tuple(item.values)
        bare = positions[1] if len(positions) == 2 else None
        return PinRoles(positions + (SEAL,) * item.sealed, bare, CONTACT_WORDS, ("pass_ms",))
    if isinstance(item, Crank):
        return PinRoles(ENCODER + BUTTONS, None, CONTACT_WORDS, ("pulses",))
    lit = tuple(value for value in _colours(item) if value != FLASHING) or ("on",)
    # A signal with one LED shows its second value: it is lit at clear.
    bare = lit[-1] if len(lit) <= 2 else None
    return PinRoles(lit, bare, LOAD_WORDS, ("max_on_s",) if is_solenoid(item) else ())


def is_solenoid(item: Item) -> bool:
    return item.form is Form.SOLENOID


def needs_five_volts(item: Item, value: str) -> bool:
    """Blue and white LEDs drop about 3 V, which leaves no margin on a 3.3 V pin."""
    return _colours(item).get(value) in ("blue", "white")


def usual_drive(item: Item, value: str) -> dict[str, Any]:
    """How such a load is driven, unless the rig says otherwise."""
    if is_solenoid(item):
        return {"driver": "mosfet", "ma": 500}
    if item.form is Form.BELL:
        return {"driver": "uln2803", "ma": 30}
    return {"driver": "uln2803", "ma": 8} if needs_five_volts(item, value) else {}


def _colours(item: Item) -> dict[str, str]:
    return dict(item.colours) if isinstance(item, Indication) else {}
