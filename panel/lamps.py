"""From what the engine shows to the levels of the output pins."""

from __future__ import annotations

from collections.abc import Mapping

from logic.items import FLASHING
from panel.pins.ports import Pins
from wiring.model import Lamp, Rig

FLASH_MS = 1000


def flash_is_on(now: int) -> bool:
    return now % FLASH_MS < FLASH_MS // 2


def lit_load(lamp: Lamp, value: str, now: int) -> str | None:
    """Which of the lamp's loads this value has on at this instant."""
    if value == FLASHING:
        return next(iter(lamp.loads)) if flash_is_on(now) else None
    return value if value in lamp.loads else None


class Lamps:
    def __init__(self, rig: Rig, pins: Pins) -> None:
        self._lamps, self._pins = rig.lamps, pins
        self._lit: dict[str, str | None] = dict.fromkeys(rig.lamps)
        self._timed: dict[str, tuple[str, int]] = {}  # flashing lamps and live coils: value, since

    def show(self, changes: Mapping[str, str], now: int) -> None:
        for name, value in changes.items():
            if lamp := self._lamps.get(name):
                self._timed.pop(name, None)
                if value == FLASHING or (lamp.max_on_s and value in lamp.loads):
                    self._timed[name] = value, now
                self._light(name, lit_load(lamp, value, now))

    def refresh(self, now: int) -> None:
        """Flash what flashes, and cut a coil that has been on for too long."""
        for name, (value, since) in self._timed.items():
            lamp = self._lamps[name]
            too_long = lamp.max_on_s is not None and now - since >= lamp.max_on_s * 1000
            self._light(name, None if too_long else lit_load(lamp, value, now))

    def _light(self, name: str, value: str | None) -> None:
        was, loads = self._lit[name], self._lamps[name].loads
        if value == was:
            return
        self._lit[name] = value
        if was is not None:  # off first, so that two aspects are never shown together
            self._pins.write(loads[was].pin, loads[was].level(on=False))
        if value is not None:
            self._pins.write(loads[value].pin, loads[value].level(on=True))
