"""Opening expanders and servo boards on a real I²C bus."""

from __future__ import annotations

import errno
import fcntl
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from logic.language.errors import InputError
from logic.language.text import Text
from panel.pins import failures, system
from panel.pins.alarm import Alarm
from panel.pins.background import Background
from panel.pins.mcp23017 import Mcp23017
from panel.pins.pca9685 import Pca9685
from panel.pins.servo_boards import BackgroundServoBoards
from wiring.model import Rig


def open_expander(rig: Rig, name: str, scan_alarm: Alarm) -> Background:
    expander = rig.expanders[name]
    what = Text("expander {name}", "l'espansione {name}").fill(name=name)
    pins = Text("RESET and A0 to A2", "RESET e i pin da A0 ad A2")
    with _opening(expander.bus, expander.address, what, pins) as bus:
        chip = Mcp23017(rig, name, bus)
    return Background(rig, name, chip, scan_alarm)


def open_servos(rig: Rig) -> BackgroundServoBoards:
    chips, what = {}, Text("the servo board", "la scheda dei servomotori")
    pins = Text("and A0 to A5", "i ponticelli da A0 ad A5")
    with ExitStack() as stack:
        for number, address in rig.servo_boards:
            with _opening(number, address, what, pins) as bus:
                chips[number, address] = chip = Pca9685(bus, address)
            stack.callback(chip.close)
        stack.pop_all()
    return BackgroundServoBoards(rig, chips)


@contextmanager
def _opening(number: int, address: int, what: Text, pins: Text) -> Iterator[Any]:
    """The bus, which stays open unless the chip cannot be set up."""
    device = system.DEVICES / f"i2c-{number}"
    if not device.exists():
        raise InputError(failures.I2C_OFF.fill(device=device, what=what))
    system.require_access(device, "i2c")
    with ExitStack() as stack:
        try:
            bus = system.load("smbus2").SMBus(number)
            stack.callback(bus.close)
            _hold_address(bus.fd, address, what)
            yield bus
        except OSError as error:
            why = failures.ADDRESS_TAKEN if error.errno == errno.EBUSY else failures.NO_ANSWER
            raise InputError(
                why.fill(what=what, pins=pins, address=hex(address), bus=number)
            ) from None
        stack.pop_all()


def _hold_address(bus: int, address: int, what: Text) -> None:
    """The kernel lets two programs write to one chip, so we lock a byte of the bus per address."""
    try:
        fcntl.lockf(bus, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, address)
    except (BlockingIOError, PermissionError):
        raise InputError(failures.ALREADY_RUNNING.fill(what=what)) from None
