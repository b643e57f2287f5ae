"""Which items are joined to which MQTT topics, and with which payloads. The defaults are JMRI's."""

from __future__ import annotations

from dataclasses import dataclass, field

from logic.core.items import Form, Item

LONGEST_TOPIC = 200
# What JMRI puts between its channel and the name of each kind of object.
FOLDERS = {
    "sensor": "track/sensor/",
    "light": "track/light/",
    "turnout": "track/turnout/",
    "mast": "track/signalmast/",
}
UNKNOWN, INCONSISTENT = "UNKNOWN", "INCONSISTENT"  # states of a turnout that nobody can order
# The payloads for an item's value at rest, and for its other value.
_PAIRS = {
    "sensor": ("INACTIVE", "ACTIVE"),
    "light": ("OFF", "ON"),
    "turnout": ("CLOSED", "THROWN"),
    "mast": ("Stop; Lit; Unheld", "Clear; Lit; Unheld"),
}


@dataclass(frozen=True)
class Mapped:
    topic: str
    payloads: dict[str, str]  # by the item's value
    offline: str  # published when the panel is gone; an empty one erases the retained message
    line: int

    def value_for(self, payload: str) -> str | None:
        spelt = payload.strip().lower()
        return next((v for v, known in self.payloads.items() if known.lower() == spelt), None)


@dataclass(frozen=True)
class MqttMap:
    """Items go by their full names."""

    publish: dict[str, Mapped] = field(default_factory=dict)
    subscribe: dict[str, Mapped] = field(default_factory=dict)


def usual_payloads(kind: str, item: Item) -> dict[str, str]:
    """It is empty if the item's values do not plainly match this kind of object's states."""
    if kind not in _PAIRS:
        return {value: value for value in item.values}
    rest, worked = _PAIRS[kind]
    if kind == "turnout" and {"normal", "reverse"} <= set(item.values):
        known = {"normal": rest, "reverse": worked, "off": UNKNOWN}
        return {value: known.get(value, INCONSISTENT) for value in item.values}
    if len(item.values) == 2 or (kind == "light" and item.form is Form.LAMP):
        return {value: rest if value == item.rest else worked for value in item.values}
    return {}


def usual_offline(kind: str, item: Item, payloads: dict[str, str]) -> str:
    """A dead panel must leave no signal at clear, and must not report any track as free."""
    if item.form is Form.SIGNAL:
        return payloads.get(item.rest, "")
    if kind == "turnout":
        return UNKNOWN
    return _PAIRS[kind][0] if kind in ("light", "mast") else ""


def is_topic(text: str) -> bool:
    """Whether it names a single topic, and not one of those that a broker keeps for itself."""
    plain = text.isprintable() and not set(text) & set("+#") and not text.startswith("$")
    return plain and 0 < len(text) <= LONGEST_TOPIC and text == text.strip()
