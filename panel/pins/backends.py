"""Opening the back end that was asked for. One that cannot start is an error, never mock."""

from __future__ import annotations

from logic.mistakes import InputError
from logic.text import Text
from panel.pins.mock import MockPins
from panel.pins.ports import Pins
from wiring.model import Rig


def open_pins(rig: Rig, backend: str | None = None) -> Pins:
    backend = backend or rig.backend
    if backend == "mock":
        return MockPins(rig)
    text = Text("the {name} back end is not available", "il back end {name} non è disponibile")
    raise InputError(text.fill(name=backend))
