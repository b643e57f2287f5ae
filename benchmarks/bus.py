"""A rig's emulated expanders on one I²C bus that takes its real time, each worked by its thread."""

from __future__ import annotations

import threading
import time
from contextlib import contextmanager

from benchmarks.wires import Wires, Write
from panel.pins.background import Background
from panel.pins.mcp23017 import Mcp23017
from panel.pins.mock import MockPins

BUS_HZ = 100_000
BYTE = 9  # bits, with its acknowledgement
WRITE_BITS = 1 + 3 * BYTE + 1  # start; address, register and value; stop


def read_bits(length):
    """Start, address and register; start again, address and the data; stop."""
    return 1 + 2 * BYTE + 1 + (1 + length) * BYTE + 1


class BusPins(MockPins):
    """As real pins are: an expander's contact rings no alarm, and no step can work one."""

    def __init__(self, rig):
        super().__init__(rig)
        for name, switch in rig.switches.items():
            self.place(switch.contacts, rig.engine.controls[name].rest)
        self.far_ends, self.rig = None, rig
        self.bits, self.lit = 0, []  # `lit` has a Write for each load that a transfer turned on
        self._bus, self._moving = threading.Lock(), threading.RLock()
        self.wires = Wires(self, on_edge=self._show_interrupts, wakes=bool(rig.interrupts))
        for name in rig.expanders:
            driver = Mcp23017(rig, name, _Link(self, name))
            self._ports[name] = Background(rig, name, driver, self.alarm)

    def drive(self, pin, level):
        if pin.expander:
            self.chips[pin.expander].drive(pin.line, level)
        else:
            super().drive(pin, level)

    @contextmanager
    def transfer(self, bits):
        """One at a time. Yields what lets the transfer's time pass."""
        with self._bus:
            self.bits += bits
            self.wires.catch_up()
            yield lambda: time.sleep(bits / BUS_HZ)
            self._show_interrupts()

    def _show_interrupts(self):
        with self._moving:
            for pin, name in self.rig.interrupts.items():
                self.drive(pin, self.chips[name].inta)


class _Link:
    """A read gives the levels of its first instant, and a write acts at its last."""

    def __init__(self, pins, name):
        self._pins, self._chip = pins, pins.chips[name]
        self._loads = [pin for pin in pins.rig.outputs if pin.expander == name]

    def read_i2c_block_data(self, address, register, length):
        with self._pins.transfer(read_bits(length)) as take_its_time:
            data = self._chip.read_i2c_block_data(address, register, length)
            take_its_time()
        return data

    def write_byte_data(self, address, register, value):
        with self._pins.transfer(WRITE_BITS) as take_its_time:
            dark = [pin for pin in self._loads if not self._pins.level(pin)]
            take_its_time()
            self._chip.write_byte_data(address, register, value)
            at = time.perf_counter()
            self._pins.lit += [Write(at, pin, True, at) for pin in dark if self._pins.level(pin)]

    def close(self):
        pass
