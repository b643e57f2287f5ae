"""A gpiozero pin factory on libgpiod, whose edges wake the scan with no thread in between."""

from __future__ import annotations

import select
import socket
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from typing import Any

from gpiozero.pins.local import LocalPiFactory, LocalPiPin

from panel.pins.alarm import QUEUED_EDGES, Alarm, Edge
from panel.pins.ports import Levels
from wiring.model import Contact
from wiring.pins import Pin

USER = "banco"  # the name under which the kernel shows our lines


class KernelAlarm(Alarm):
    hears_edges = True

    def __init__(self, lines: Any, stack: ExitStack) -> None:
        self._lines = lines
        self._ringer, self._bell = map(stack.enter_context, socket.socketpair())
        self._ringer.setblocking(False)

    def ring(self) -> None:
        with suppress(OSError):  # it is ringing already, or the pins are closed
            self._ringer.send(b"!")

    def wait(self, seconds: float) -> bool:
        ready, _, _ = select.select([self._bell, self._lines.fd], [], [], max(seconds, 0))
        if self._bell in ready:
            self._bell.recv(4096)
        return bool(ready)

    def take_edges(self) -> Sequence[Edge]:
        if not self._lines.wait_edge_events(0):
            return ()
        self.ring()  # the last of these edges may have come after the levels were read
        return [
            (Pin(event.line_offset), event.event_type is event.Type.RISING_EDGE)
            for event in self._lines.read_edge_events(QUEUED_EDGES)
        ]


class _OutputPin(LocalPiPin):  # type: ignore[misc]
    """As much of a pin as an `OutputDevice` needs. The factory claims the inputs together."""

    _line: Any = None

    def output_with_state(self, state: bool) -> None:
        gpiod = self.factory.gpiod
        self._values = gpiod.line.Value.INACTIVE, gpiod.line.Value.ACTIVE
        settings = gpiod.LineSettings(
            direction=gpiod.line.Direction.OUTPUT, output_value=self._values[state]
        )
        self._line = self.factory.request({self._number: settings})

    def close(self) -> None:
        if self._line:
            self._line.release()

    def _get_function(self) -> str:
        return "output" if self._line else "input"

    def _get_state(self) -> bool:
        return bool(self._line.get_value(self._number).value)

    def _set_state(self, value: bool) -> None:
        self._line.set_value(self._number, self._values[value])


class GpiodFactory(LocalPiFactory):  # type: ignore[misc]
    def __init__(self, gpiod: Any, device: str) -> None:
        super().__init__()
        self.gpiod, self._device, self.pin_class = gpiod, device, _OutputPin
        self.alarm = Alarm()

    def request(self, config: Mapping[int, Any], **options: int) -> Any:
        return self.gpiod.request_lines(self._device, config=config, consumer=USER, **options)

    def claim_inputs(
        self, contacts: Mapping[Pin, Contact], stack: ExitStack
    ) -> Callable[[], Levels]:
        if not contacts:
            return dict
        edge, high = self.gpiod.line.Edge, self.gpiod.line.Value.ACTIVE
        try:
            lines = stack.enter_context(self._inputs(contacts, edge.BOTH))
        except OSError:  # the chip has no interrupt for some line, so all are polled
            lines = stack.enter_context(self._inputs(contacts, edge.NONE))
        else:
            self.alarm = KernelAlarm(lines, stack)
        pins, offsets = list(contacts), [pin.line for pin in contacts]
        return lambda: {
            pin: value is high for pin, value in zip(pins, lines.get_values(offsets), strict=True)
        }

    def _inputs(self, contacts: Mapping[Pin, Contact], edges: Any) -> Any:
        line = self.gpiod.line
        biases = {"up": line.Bias.PULL_UP, "down": line.Bias.PULL_DOWN}
        config = {
            pin.line: self.gpiod.LineSettings(
                direction=line.Direction.INPUT, bias=biases[contact.pull], edge_detection=edges
            )
            for pin, contact in contacts.items()
        }
        return self.request(config, event_buffer_size=QUEUED_EDGES)
