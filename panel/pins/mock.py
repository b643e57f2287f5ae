"""Mock pins: the same ports as on a Pi, and the far ends of their wires."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any

from gpiozero.pins.mock import MockFactory, MockPin

from panel.pins.alarm import QUEUED_EDGES, Alarm, Edge
from panel.pins.emulated import EmulatedChip, EmulatedServoBoard
from panel.pins.mcp23017 import Mcp23017
from panel.pins.pca9685 import Pca9685
from panel.pins.ports import Header, Levels, Pins
from panel.pins.servo_boards import ServoBoards
from wiring.model import Contact, Rig
from wiring.pins import Pin


class _ForgetfulPin(MockPin):  # type: ignore[misc]
    """Keeps no history. gpiozero's MockPin keeps every change, and would fill the memory."""

    _state: bool

    def _change_state(self, value: bool) -> bool:
        changed, self._state = self._state != value, value
        return changed


class _MockAlarm(Alarm):
    """Queues the header's edges as the kernel does."""

    hears_edges = True

    def __init__(self) -> None:
        super().__init__()
        self.queued: deque[Edge] = deque(maxlen=QUEUED_EDGES)

    def take_edges(self) -> Sequence[Edge]:
        return [self.queued.popleft() for _ in range(len(self.queued))] if self.queued else ()


class MockPins(Pins):
    def __init__(self, rig: Rig, factory: Any = None) -> None:
        """`factory` is a tester's own MockFactory, which outlives these pins."""
        borrowed = factory is not None
        if not borrowed:
            factory = MockFactory(revision="c03111", pin_class=_ForgetfulPin)
        header = Header(rig, factory, borrowed=borrowed)
        self.chips = {name: EmulatedChip() for name in rig.expanders}
        expanders = {name: Mcp23017(rig, name, chip) for name, chip in self.chips.items()}
        self._kernel = _MockAlarm()
        super().__init__("mock", {"": header, **expanders}, rig, self._kernel)
        self.servo_chips = {board: EmulatedServoBoard() for board in rig.servo_boards}
        if drivers := {at: Pca9685(chip, at[1]) for at, chip in self.servo_chips.items()}:
            self.servos = ServoBoards(rig, drivers)
        self.far_ends = self
        self._header = {pin: factory.pin(pin.line) for pin in rig.header_pins}
        self._contacts = rig.inputs
        self._broken: dict[Pin, bool] = {}  # the level that each broken wire is left at

    def read(self, now: int) -> Levels:
        levels = super().read(now)
        if not self._broken:
            return levels
        self.edges = [edge for edge in self.edges if edge[0] not in self._broken]
        return levels | {p: left for p, left in self._broken.items() if levels.get(p) is not None}

    def drive(self, pin: Pin, level: bool) -> None:
        """Work an input, as its contact would."""
        if pin.expander:
            self.chips[pin.expander].drive(pin.line, level)
        elif (end := self._header[pin]).state != level:
            (end.drive_high if level else end.drive_low)()
            self._kernel.queued.append((pin, level))
        else:
            return
        self._kernel.ring()

    def place(self, contacts: Mapping[str, Contact], position: str) -> None:
        """Work a control's contacts, as its handle would."""
        for role, contact in contacts.items():
            self.drive(contact.pin, contact.level(made=role == position))

    def break_wire(self, pin: Pin, *, broken: bool) -> None:
        """With its wire broken, an input rests at its pull, and a load is off."""
        if not broken:
            self._broken.pop(pin, None)
        elif pin in self._loads:
            self._broken[pin] = self._loads[pin].level(on=False)
        else:
            self._broken[pin] = self._contacts[pin].pull == "up"
        self._kernel.ring()

    def level(self, pin: Pin) -> bool:
        if pin in self._broken:
            return self._broken[pin]
        if not pin.expander:
            return bool(self._header[pin].state)
        chip = self.chips[pin.expander]
        if pin in self._loads and not chip.is_output(pin.line):
            return self._loads[pin].level(on=False)  # nothing drives it
        return chip.level(pin.line)
