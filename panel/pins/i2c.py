"""Opening an expander on a real I²C bus."""

from __future__ import annotations

import errno
import fcntl
from contextlib import ExitStack

from logic.language.errors import InputError
from logic.language.text import Text
from panel.pins import failures, system
from panel.pins.alarm import Alarm
from panel.pins.background import Background
from panel.pins.mcp23017 import Mcp23017
from wiring.model import Rig


def open_expander(rig: Rig, name: str, scan_alarm: Alarm) -> Background:
    expander = rig.expanders[name]
    device = system.DEVICES / f"i2c-{expander.bus}"
    if not device.exists():
        raise InputError(failures.I2C_OFF.fill(device=device, name=name))
    system.require_access(device, "i2c")
    with ExitStack() as stack:
        try:
            bus = system.load("smbus2").SMBus(expander.bus)
            stack.callback(bus.close)
            _hold_address(bus.fd, expander.address, name)
            chip = Mcp23017(rig, name, bus)
        except OSError as error:
            why = failures.ADDRESS_TAKEN if error.errno == errno.EBUSY else failures.NO_ANSWER
            text = why.fill(name=name, address=hex(expander.address), bus=expander.bus)
            raise InputError(text) from None
        stack.pop_all()
    return Background(rig, name, chip, scan_alarm)


def _hold_address(bus: int, address: int, name: str) -> None:
    """The kernel lets two programs write to one chip, so we lock a byte of the bus per address."""
    try:
        fcntl.lockf(bus, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, address)
    except (BlockingIOError, PermissionError):
        what = Text("expander {name}", "l'espansione {name}").fill(name=name)
        raise InputError(failures.ALREADY_RUNNING.fill(what=what)) from None
