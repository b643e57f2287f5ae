"""From what the engine shows to the levels of the output pins, and to the servos."""

from __future__ import annotations

from collections.abc import Mapping

from logic.core.equipment import States, owner_of
from logic.core.items import FLASHING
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
        self._signals = {n: servo for n, servo in rig.servos.items() if n in rig.engine.items}
        self._aspects: dict[str, str] = {}  # of those signals that have a servo
        self._blades = [
            (name, owner_of(name), gauge, rig.servos[name].pulses_us)
            for name, gauge in rig.engine.blades.items()
            if name in rig.servos
        ]
        self._indications = [
            (name, owner, indication.shows)
            for owner, installation in rig.engine.installations.items()
            for short, indication in installation.indications.items()
            if (name := f"{owner}.{short}") in rig.lamps
        ]
        self._on_levels = {pin: load.level(on=True) for pin, load in rig.outputs.items()}
        self._lit: dict[str, str | None] = dict.fromkeys(rig.lamps)
        self._shown: dict[str, tuple[str, int]] = {}  # the engine's value, and since when
        self._timed: set[str] = set()  # flashing lamps and live coils
        self._withheld: Mapping[str, str] = {}

    def show(self, changes: Mapping[str, str], withheld: Mapping[str, str], now: int) -> None:
        """A lamp in `withheld` shows the value given there. A coil's time limit still runs."""
        before, self._withheld = self._withheld, withheld
        for name, value in changes.items():
            if lamp := self._lamps.get(name):
                self._shown[name] = value, now
                self._light(name, now)
                timed = value == FLASHING or (lamp.max_on_s and value in lamp.loads)
                (self._timed.add if timed else self._timed.discard)(name)
        for name in (*before, *withheld):
            if name in self._lamps:
                self._light(name, now)
        if self._signals and (boards := self._pins.servos):
            self._aspects |= {name: changes[name] for name in self._signals if name in changes}
            for name, aspect in self._aspects.items():
                boards.move(name, self._signals[name].pulses_us[withheld.get(name, aspect)])

    @property
    def has_blades(self) -> bool:
        return bool(self._blades)

    def place_blades(self, states: States) -> None:
        """Model blades lie where the real ones would, whatever their detection says."""
        for name, owner, gauge, pulses in self._blades:
            normal, reverse = pulses.values()
            share = gauge.reads(states[owner]) / gauge.at_reverse
            if boards := self._pins.servos:
                boards.move(name, round(normal + (reverse - normal) * share))

    def is_cut(self, name: str) -> bool:
        """Whether this solenoid is off only because it was on for too long."""
        return self._lit[name] is None and self._withheld.get(name, self._shown[name][0]) == "on"

    def hasten(self, states: States, since: States, now: int) -> None:
        """Show the wired lamps in these states, ahead of reading all that is only on screen."""
        for name, owner, shows in self._indications:
            state, shown = states[owner], self._shown.get(name)
            if shown and state is not since[owner] and (value := shows(state)) != shown[0]:
                self.show({name: value}, self._withheld, now)

    def refresh(self, now: int) -> None:
        """Flash what flashes, and cut a coil that has been on for too long."""
        for name in self._timed:
            self._light(name, now)

    def due(self, now: int) -> int | None:
        """The next `now` at which `refresh` will have something to write."""
        if not self._timed:
            return None
        times = []
        for name in self._timed:
            limit_s, (value, since) = self._lamps[name].max_on_s, self._shown[name]
            if value == FLASHING:
                times.append(now + FLASH_MS // 2 - now % (FLASH_MS // 2))
            if limit_s and now < since + limit_s * 1000:
                times.append(since + limit_s * 1000)
        return min(times, default=None)

    def _light(self, name: str, now: int) -> None:
        lamp, (value, since) = self._lamps[name], self._shown[name]
        too_long = lamp.max_on_s is not None and now - since >= lamp.max_on_s * 1000
        lit = None if too_long else lit_load(lamp, self._withheld.get(name, value), now)
        was, self._lit[name] = self._lit[name], lit
        if lit == was:
            return
        if was is not None:  # off first, so that two aspects are never shown together
            pin = lamp.loads[was].pin
            self._pins.write(pin, not self._on_levels[pin])
        if lit is not None:
            pin = lamp.loads[lit].pin
            self._pins.write(pin, self._on_levels[pin])
