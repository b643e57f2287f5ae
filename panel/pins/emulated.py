"""An MCP23017 in software, alone on its bus, that a test can unplug and reset."""

from __future__ import annotations

import errno

from panel.pins.mcp23017 import GPIO, GPPU, IODIR, IPOL, OLAT


class EmulatedChip:
    def __init__(self) -> None:
        self.connected = True
        self.glitches = 0  # how many of the next transfers will fail
        self._grounded = [0, 0]  # the lines of ports A and B that a contact has grounded
        self.reset()

    def reset(self) -> None:
        """A brown-out: every pin is an input again, with no pull-up."""
        self.registers = bytearray(OLAT + 2)
        self.registers[IODIR] = self.registers[IODIR + 1] = 0xFF

    def drive(self, line: int, level: bool) -> None:
        """Open a contact, or close it to ground."""
        port, bit = divmod(line, 8)
        self._grounded[port] = self._grounded[port] & ~(1 << bit) | (not level) << bit

    def level(self, line: int) -> bool:
        port, bit = divmod(line, 8)
        return bool(self._levels(port) >> bit & 1)

    def is_output(self, line: int) -> bool:
        port, bit = divmod(line, 8)
        return not self.registers[IODIR + port] >> bit & 1

    def read_byte_data(self, address: int, register: int) -> int:
        self._answer()
        port = register & 1
        if register - port == GPIO:
            return self._levels(port) ^ self.registers[IPOL + port] & self.registers[IODIR + port]
        return self.registers[register]

    def write_byte_data(self, address: int, register: int, value: int) -> None:
        self._answer()
        self.registers[register] = value

    def close(self) -> None:
        """The chip keeps its outputs."""

    def _levels(self, port: int) -> int:
        # An input with no pull-up floats. Here it reads low, like a closed contact.
        inputs, pulled = self.registers[IODIR + port], self.registers[GPPU + port]
        return inputs & pulled & ~self._grounded[port] | ~inputs & self.registers[OLAT + port]

    def _answer(self) -> None:
        if self.glitches or not self.connected:
            self.glitches = max(self.glitches - 1, 0)
            raise OSError(errno.EIO, "no answer on the bus")
