"""A rig's pins as the scan loop sees them: levels in, levels out."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import Any, Protocol

from gpiozero import InputDevice, OutputDevice

from logic.text import Text
from wiring.model import Rig
from wiring.pins import Pin

Levels = dict[Pin, bool | None]  # None while a level cannot be read


class Port(Protocol):
    """The header, or one expander."""

    trouble: Text | None

    def read(self, now: int) -> Levels: ...

    def write(self, pin: Pin, level: bool) -> None: ...

    def close(self) -> None:
        """Turn every load off, then let go of the hardware."""


class Header:
    """Polled gpiozero devices: the others turn on edge detection, which fails on RPi.GPIO."""

    trouble: Text | None = None

    def __init__(self, rig: Rig, factory: Any, held: ExitStack | None = None) -> None:
        """Whatever is `held` is let go after the pins."""
        self._inputs: dict[Pin, Callable[[], int]] = {}
        self._outputs: dict[Pin, Any] = {}
        with held or ExitStack() as stack:
            stack.callback(factory.close)
            for pin, load in rig.outputs.items():
                if not pin.expander:
                    output = OutputDevice(
                        pin.line, active_high=load.active == "high", pin_factory=factory
                    )
                    self._outputs[pin] = stack.enter_context(output).pin
                    stack.callback(output.off)
            for pin, contact in rig.inputs.items():
                if not pin.expander:
                    device = InputDevice(
                        pin.line, pull_up=contact.pull == "up", pin_factory=factory
                    )
                    self._inputs[pin] = _reader(stack.enter_context(device).pin)
            self._opened = stack.pop_all()

    def read(self, now: int) -> Levels:
        return {pin: read() == 1 for pin, read in self._inputs.items()}

    def write(self, pin: Pin, level: bool) -> None:
        self._outputs[pin].state = level

    def close(self) -> None:
        self._opened.close()


def _reader(line: Any) -> Callable[[], int]:
    """A back end's pin may offer a shorter way than gpiozero's."""
    read: Callable[[], int] = line.reader() if hasattr(line, "reader") else lambda: line.state
    return read


class Pins:
    def __init__(self, backend: str, ports: Mapping[str, Port]) -> None:
        """`ports` goes by expander name; the header's is empty."""
        self.backend = backend
        self._ports = ports

    def read(self, now: int) -> Levels:
        levels: Levels = {}
        for port in self._ports.values():
            levels |= port.read(now)
        return levels

    def write(self, pin: Pin, level: bool) -> None:
        self._ports[pin.expander].write(pin, level)

    def troubles(self) -> list[Text]:
        return [port.trouble for port in self._ports.values() if port.trouble]

    def close(self) -> None:
        with ExitStack() as stack:  # so that one port's failure leaves no other one on
            for port in reversed(list(self._ports.values())):
                stack.callback(port.close)
