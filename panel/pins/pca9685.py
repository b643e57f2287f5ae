"""The PCA9685, which makes the pulses for up to sixteen servos."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Protocol

from logic.language.text import Text

MODE1, MODE2, CHANNEL_0, PRESCALE = 0x00, 0x01, 0x06, 0xFE
SLEEP, AUTO_INCREMENT = 0x10, 0x20  # in MODE1. A chip that has been reset is asleep.
PUSH_PULL = 0x04  # in MODE2
FULL_OFF = 0x1000  # in place of the count at which a pulse ends
CLOCK_MHZ, DIVIDER = 25, 122  # 4096 counts then take 20 ms, a servo's usual period

SILENT = Text(
    "The servo board at {address} does not answer, so its signals and blades may be wrong. "
    "Check its supply, SDA and SCL.",
    "La scheda dei servomotori a {address} non risponde: i suoi segnali e aghi possono essere "
    "errati. Controlla alimentazione, SDA e SCL.",
)


class Bus(Protocol):
    """What we use of `smbus2.SMBus`. A transfer that fails raises OSError."""

    def read_i2c_block_data(self, address: int, register: int, length: int, /) -> list[int]: ...

    def write_i2c_block_data(self, address: int, register: int, data: Sequence[int], /) -> None: ...

    def close(self) -> None: ...


class Pca9685:
    """Once open, it raises nothing: a failure is a `trouble`, and each `give` tries to mend it."""

    def __init__(self, bus: Bus, address: int) -> None:
        self.trouble: Text | None = None
        self._bus, self._address = bus, address
        self._given: dict[int, int | None] = {}
        self._set_up()

    def give(self, pulses_us: Mapping[int, int | None]) -> None:
        """Each channel's pulse, or None for no pulse at all."""
        try:
            if self.trouble or self._bus.read_i2c_block_data(self._address, MODE1, 1)[0] & SLEEP:
                self._set_up()
            for channel, us in pulses_us.items():
                if self._given[channel] != us:
                    self._pulse(channel, us)
        except OSError:
            self.trouble = SILENT.fill(address=hex(self._address))
        else:
            self.trouble = None

    def close(self) -> None:
        self._bus.close()

    def _set_up(self) -> None:
        self._put(MODE1, SLEEP | AUTO_INCREMENT)  # the divider can be set only in sleep
        self._put(PRESCALE, DIVIDER - 1)
        self._put(MODE2, PUSH_PULL)
        for channel in range(16):
            self._pulse(channel, None)
        self._put(MODE1, AUTO_INCREMENT)

    def _pulse(self, channel: int, us: int | None) -> None:
        end = FULL_OFF if us is None else round(us * CLOCK_MHZ / DIVIDER)
        self._put(CHANNEL_0 + 4 * channel, 0, 0, end & 0xFF, end >> 8)
        self._given[channel] = us

    def _put(self, register: int, *data: int) -> None:
        self._bus.write_i2c_block_data(self._address, register, list(data))
