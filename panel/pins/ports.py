"""A rig's pins as the scan loop sees them: levels in, levels out."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any, Protocol

from gpiozero import InputDevice, OutputDevice

from logic.language.text import Text
from panel.pins.alarm import Alarm, Edge
from panel.pins.servo_boards import ServoBoards
from wiring.model import Contact, Rig
from wiring.pins import Pin

Levels = dict[Pin, bool | None]  # None while a level cannot be read


class Port(Protocol):
    """The header, or one expander."""

    trouble: Text | None

    def read(self, now: int) -> Levels: ...

    def write(self, pin: Pin, level: bool) -> None: ...

    def interrupt(self, asserted: bool) -> None:
        """Told at every scan how the port's INTA stands, if the rig wires it."""

    def flush(self) -> None:
        """Wait, but not for long, until what was written is on the pins."""

    def close(self) -> None:
        """Turn every load off, then let go of the hardware."""


class Header:
    """The Pi's own pins. gpiozero's edge detection is never used: it fails on RPi.GPIO."""

    trouble: Text | None = None

    def __init__(
        self, rig: Rig, factory: Any, held: ExitStack | None = None, *, borrowed: bool = False
    ) -> None:
        """`held` holds the locks, which are released last. A borrowed factory is left open."""
        self._outputs: dict[Pin, Any] = {}
        with held or ExitStack() as stack:
            if not borrowed:
                stack.callback(factory.close)
            for pin, load in rig.outputs.items():
                if not pin.expander:
                    output = OutputDevice(
                        pin.line, active_high=load.active == "high", pin_factory=factory
                    )
                    self._outputs[pin] = stack.enter_context(output).pin
                    stack.callback(output.off)
            contacts = {pin: contact for pin, contact in rig.inputs.items() if not pin.expander}
            contacts |= {pin: Contact(pin=pin) for pin in rig.interrupts}
            # A factory may have a better way to read its inputs than one by one.
            claim = getattr(factory, "claim_inputs", partial(_claim_inputs, factory))
            self._read: Callable[[], Levels] = claim(contacts, stack)
            self.alarm: Alarm = getattr(factory, "alarm", None) or Alarm()
            self._opened = stack.pop_all()

    def read(self, now: int) -> Levels:
        return self._read()

    def write(self, pin: Pin, level: bool) -> None:
        self._outputs[pin].state = level

    def interrupt(self, asserted: bool) -> None:
        pass

    def flush(self) -> None:
        pass

    def close(self) -> None:
        self._opened.close()


def _claim_inputs(
    factory: Any, contacts: Mapping[Pin, Contact], stack: ExitStack
) -> Callable[[], Levels]:
    lines = {}
    for pin, contact in contacts.items():
        device = InputDevice(pin.line, pull_up=contact.pull == "up", pin_factory=factory)
        lines[pin] = stack.enter_context(device).pin
    return lambda: {pin: line.state for pin, line in lines.items()}


class FarEnds(Protocol):
    """The contacts at the other ends of the input wires, where software can work them."""

    def drive(self, pin: Pin, level: bool) -> None: ...

    def place(self, contacts: Mapping[str, Contact], position: str) -> None: ...

    def break_wire(self, pin: Pin, *, broken: bool) -> None: ...


class Pins:
    far_ends: FarEnds | None = None

    def __init__(
        self,
        backend: str,
        ports: Mapping[str, Port],
        rig: Rig | None = None,
        alarm: Alarm | None = None,
        servos: ServoBoards | None = None,
    ) -> None:
        """`ports` is keyed by expander name, and by the empty name for the header."""
        self.backend, self.servos = backend, servos
        self.alarm = alarm or Alarm()  # the scan sleeps on it
        self.edges: Sequence[Edge] = ()  # those that the last `read` found queued
        self._ports = ports
        self._loads, self._interrupts = (rig.outputs, rig.interrupts) if rig else ({}, {})
        self._written: dict[Pin, bool] = {}
        self._dark_scans = 0.0  # until the outputs are written again, after a blackout
        self._writing = threading.RLock()

    def read(self, now: int) -> Levels:
        if self._dark_scans:
            self._end_blackout()
        levels = self._ports[""].read(now)
        if len(self._ports) > 1:
            levels = self._with_expanders(levels, now)
        if self.alarm.hears_edges:  # last, so that the levels are never ahead of the edges
            self.edges = self.alarm.take_edges()
        return levels

    def _with_expanders(self, header: Levels, now: int) -> Levels:
        levels = dict(header)
        for pin, name in self._interrupts.items():
            self._ports[name].interrupt(not levels.pop(pin))
        for name, port in self._ports.items():
            if name:
                levels |= port.read(now)
        return levels

    def write(self, pin: Pin, level: bool) -> None:
        with self._writing:
            self._written[pin] = level
            if not self._dark_scans:
                self._ports[pin.expander].write(pin, level)

    @contextmanager
    def blackout(self) -> Iterator[None]:
        """Keep every load off meanwhile. Any thread may ask, whatever the scan is doing."""
        with ExitStack() as stack:
            if self._writing.acquire(timeout=1):  # a scan that hangs in a write never lets go
                stack.callback(self._writing.release)
            self._dark_scans = math.inf
            for pin, load in self._loads.items():
                with suppress(Exception):  # one pin that fails must leave no other one on
                    self._ports[pin.expander].write(pin, load.level(on=False))
            for port in self._ports.values():
                port.flush()
            if self.servos:
                self.servos.park()
        try:
            yield
        finally:
            if self.servos:
                self.servos.resume()
            self._dark_scans = 3  # by then a whole scan has cut any coil that ran out meanwhile
            self.alarm.ring()

    def _end_blackout(self) -> None:
        with self._writing:
            self._dark_scans -= 1
            if self._dark_scans < math.inf:
                self.alarm.ring()
            for pin, level in self._written.items() if not self._dark_scans else ():
                self.write(pin, level)

    def level(self, pin: Pin) -> bool | None:
        """The level on an output, or None if it cannot be read back, as on real pins."""
        return None

    def troubles(self) -> list[Text]:
        troubles = [port.trouble for port in self._ports.values() if port.trouble]
        return troubles + self.servos.troubles() if self.servos else troubles

    def close(self) -> None:
        self._dark_scans = math.inf  # a drill that is graded afterwards must light nothing
        with ExitStack() as stack:  # every port is closed, even if closing one of them fails
            if self.servos:  # last, since no solenoid should wait for a signal's travel
                stack.callback(self.servos.close)
            for port in reversed(list(self._ports.values())):
                stack.callback(port.close)
