"""A Bench's pins: reading and driving levels, and the ways in which a wire misbehaves."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from panel.testing import spelling
from panel.testing.outcomes import Outcome
from panel.testing.spelling import Duration
from panel.testing.step_player import StepPlayer

BOUNCES = 3


class BenchPins:
    """A pin is named as in a rig file: `17`, `"GPIO17"`, `"BOARD11"` or `"left:B3"`.

    Whatever is done here lasts for the rig's debounce time, so the panel has seen it on return.
    """

    def __init__(self, player: StepPlayer) -> None:
        self._player = player
        self._callbacks: list[Callable[..., None]] = []  # gpiozero keeps only weak references

    def __getitem__(self, pin: int | str) -> bool:
        """Whether the pin is high."""
        return self._player.virtual.pins.level(self._player.parser.wired_pin(str(pin)))

    def __setitem__(self, pin: int | str, high: bool) -> None:
        self._settled(_drive(pin, high))

    def bounce(self, pin: int | str, high: bool) -> Outcome:
        """Go to this level as a real contact does, falling back three times, 1 ms apart."""
        chatter = [_drive(pin, high), "wait 1ms", _drive(pin, not high), "wait 1ms"]
        return self._settled(*chatter * BOUNCES, _drive(pin, high))

    def spike(self, pin: int | str, lasting: Duration = "1ms") -> Outcome:
        """Go to the other level for a moment, and back."""
        was, held = self[pin], f"wait {spelling.duration(lasting)}"
        return self._settled(_drive(pin, not was), held, _drive(pin, was))

    def break_wire(self, pin: int | str) -> Outcome:
        """An input then rests at its pull whatever its contact does, and a load is off."""
        return self._settled(spelling.step("pin", pin, "broken"))

    def mend_wire(self, pin: int | str) -> Outcome:
        return self._settled(spelling.step("pin", pin, "mended"))

    def _settled(self, *steps: str) -> Outcome:
        player = self._player
        return player.play(player.read(*steps, f"wait {player.rig.debounce_ms}ms")).outcome

    def _follow(self, factory: Any) -> None:
        """Take each change that a tester makes to the factory's inputs as a step."""
        self._player.virtual.on_scan = lambda: None  # so that the pins' states hold every flash
        for pin in self._player.rig.inputs:
            if not pin.expander:
                self._callbacks.append(partial(self._changed, pin.line))
                factory.pin(pin.line).when_changed = self._callbacks[-1]

    def _changed(self, line: int, _ticks: float, high: bool) -> None:
        if not (self._player.busy or self._player.closed):  # or else the rig itself moved the pin
            self[line] = high


def _drive(pin: int | str, high: bool) -> str:
    return spelling.step("pin", pin, spelling.level(high))
