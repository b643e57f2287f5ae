"""The I²C chips in software, each alone on its bus, that a test can unplug and reset."""

from __future__ import annotations

import errno
import struct
from collections.abc import Sequence
from random import Random

from panel.pins import pca9685
from panel.pins.mcp23017 import GPINTEN, GPIO, GPPU, IOCON, IODIR, IPOL, MIRROR, OLAT


class EmulatedChip:
    def __init__(self) -> None:
        self.connected = True
        self.glitches = 0  # how many of the next transfers will fail
        self._grounded = [0, 0]  # the lines of ports A and B that a contact has grounded
        self._noise = Random(0)
        self.reset()

    def reset(self) -> None:
        """A brown-out: every pin is an input again, with no pull-up."""
        self.registers = bytearray(OLAT + 2)
        self.registers[IODIR] = self.registers[IODIR + 1] = 0xFF
        self._changed = [False, False]  # each port's interrupt, until the port is read

    def drive(self, line: int, level: bool) -> None:
        """Open a contact, or close it to ground."""
        port, bit = divmod(line, 8)
        was = self._grounded[port]
        self._grounded[port] = was & ~(1 << bit) | (not level) << bit
        if (was ^ self._grounded[port]) & self.registers[GPINTEN + port]:
            self._changed[port] = True

    @property
    def inta(self) -> bool:
        """Its level, which is low for an interrupt."""
        return not any(self._changed if self.registers[IOCON] & MIRROR else self._changed[:1])

    def level(self, line: int) -> bool:
        port, bit = divmod(line, 8)
        return bool(self._levels(port) >> bit & 1)

    def is_output(self, line: int) -> bool:
        port, bit = divmod(line, 8)
        return not self.registers[IODIR + port] >> bit & 1

    def read_i2c_block_data(self, address: int, register: int, length: int) -> list[int]:
        self._answer()
        return [self._read(register + offset) for offset in range(length)]

    def write_byte_data(self, address: int, register: int, value: int) -> None:
        self._answer()
        self.registers[register] = value

    def close(self) -> None:
        """The chip keeps its outputs."""

    def _read(self, register: int) -> int:
        port = register & 1
        if register - port != GPIO:
            return self.registers[register]
        self._changed[port] = False
        return self._levels(port) ^ self.registers[IPOL + port] & self.registers[IODIR + port]

    def _levels(self, port: int) -> int:
        inputs, high = self.registers[IODIR + port], self.registers[GPPU + port]
        if inputs & ~high:  # an input with no pull-up floats
            high |= self._noise.getrandbits(8)
        return inputs & high & ~self._grounded[port] | ~inputs & self.registers[OLAT + port]

    def _answer(self) -> None:
        if self.glitches or not self.connected:
            self.glitches = max(self.glitches - 1, 0)
            raise OSError(errno.EIO, "no answer on the bus")


class EmulatedServoBoard:
    """A PCA9685, with the registers and the reset values of its data sheet."""

    def __init__(self) -> None:
        self.connected = True
        self.reset()

    def reset(self) -> None:
        self.registers = bytearray(256)
        self.registers[pca9685.MODE1], self.registers[pca9685.PRESCALE] = 0x11, 0x1E

    def pulse_us(self, channel: int) -> float | None:
        """How long this channel's pulses are, or None if it gives none."""
        first = pca9685.CHANNEL_0 + 4 * channel
        start, end = struct.unpack_from("<HH", self.registers, first)
        if self.registers[pca9685.MODE1] & pca9685.SLEEP or end & pca9685.FULL_OFF:
            return None
        return float(end - start) * (self.registers[pca9685.PRESCALE] + 1) / pca9685.CLOCK_MHZ

    def read_i2c_block_data(self, address: int, register: int, length: int) -> list[int]:
        self._answer()
        return list(self.registers[register : register + length])

    def write_i2c_block_data(self, address: int, register: int, data: Sequence[int]) -> None:
        self._answer()
        mode = self.registers[pca9685.MODE1]
        if register != pca9685.PRESCALE or mode & pca9685.SLEEP:
            for offset, byte in enumerate(data):
                self.registers[register + offset * bool(mode & pca9685.AUTO_INCREMENT)] = byte

    def close(self) -> None:
        """The chip keeps its outputs."""

    def _answer(self) -> None:
        if not self.connected:
            raise OSError(errno.EIO, "no answer on the bus")
