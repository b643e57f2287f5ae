"""The MCP23017 expander. The same driver serves a real bus and the emulated chip of mock pins."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import cycle
from typing import Protocol, TypeVar

from logic.language.text import Text
from panel.pins.ports import Levels
from wiring.checks import OUTPUT_ONLY
from wiring.model import Rig
from wiring.pins import Pin

T = TypeVar("T")

# Port A's registers. Port B's register is at the next address in each case.
IODIR, IPOL, GPINTEN, INTCON, IOCON = 0x00, 0x02, 0x04, 0x08, 0x0A
GPPU, GPIO, OLAT = 0x0C, 0x12, 0x14
IOCON_WHEN_BANKED = 0x05
MIRROR, OPEN_DRAIN = 0x40, 0x04  # in IOCON: INTA speaks for both ports, and only pulls low

ATTEMPTS = 3
CHECK_MS = 250
RESET_SHOWN_MS = 10_000  # a reset is mended at once, but its warning must stay to be read

SILENT = Text(
    "Expander {name} ({address}) does not answer: its contacts are unknown and its lamps may be "
    "wrong. Check its supply, SDA and SCL.",
    "L'espansione {name} ({address}) non risponde: i suoi contatti sono ignoti e le sue lampade "
    "possono essere errate. Controlla alimentazione, SDA e SCL.",
)
WAS_RESET = Text(
    "Expander {name} ({address}) was reset, and has been set up again. Check its supply and its "
    "RESET pin.",
    "L'espansione {name} ({address}) si è azzerata ed è stata riconfigurata. Controlla "
    "l'alimentazione e il pin RESET.",
)


class Bus(Protocol):
    """What we use of `smbus2.SMBus`. A transfer that fails raises OSError."""

    def read_i2c_block_data(self, address: int, register: int, length: int, /) -> list[int]: ...

    def write_byte_data(self, address: int, register: int, value: int, /) -> None: ...

    def close(self) -> None: ...


class Mcp23017:
    """Once open, it raises nothing: a failure is a `trouble`, and each read tries to mend it."""

    def __init__(self, rig: Rig, name: str, bus: Bus) -> None:
        self._bus, self._address = bus, rig.expanders[name].address
        self._inputs = [pin for pin in rig.inputs if pin.expander == name]
        loads = {pin.line: load for pin, load in rig.outputs.items() if pin.expander == name}
        self._all_off = _mask(line for line, load in loads.items() if load.level(on=False))
        self._wired = _mask(pin.line for pin in self._inputs)
        inputs = 0xFFFF & ~_mask({*loads, *OUTPUT_ONLY})  # the unused too, or they would float
        # In the order of writing: a pin has its level before it becomes an output.
        self._settings = {IPOL: 0, GPPU: inputs, OLAT: self._all_off, IODIR: inputs}
        if rig.expanders[name].inta:
            iocon = (MIRROR | OPEN_DRAIN) * 0x0101  # it has an address in each port
            self._settings |= {IOCON: iocon, INTCON: 0, GPINTEN: self._wired}
        self._in_turn = cycle([register for register in self._settings if register != IODIR])
        self.unknown: Levels = dict.fromkeys(self._inputs)
        self.silent = SILENT.fill(name=name, address=hex(self._address))
        self._was_reset = WAS_RESET.fill(name=name, address=hex(self._address))
        self.trouble: Text | None = None
        self._word: int | None = None
        self._levels = self.unknown
        self._checked_at = -(self._address % 8) * CHECK_MS // 8  # so that the chips take turns
        self._reset_until = 0
        self._lost = False
        self._set_up()

    def read(self, now: int) -> Levels:
        try:
            if self._lost:
                self._set_up()
                self._lost = False
            self._sample(now)
        except OSError:
            self._lose()
        else:
            self.trouble = self._was_reset if now < self._reset_until else None
        return self._levels

    def write(self, pin: Pin, level: bool) -> None:
        self._settings[OLAT] = self._settings[OLAT] & ~(1 << pin.line) | level << pin.line
        if not self._lost:
            port = pin.line // 8
            try:
                self._put(OLAT + port, self._settings[OLAT] >> 8 * port & 0xFF)
            except OSError:
                self._lose()

    def interrupt(self, asserted: bool) -> None:
        pass  # it is read at every scan

    def flush(self) -> None:
        pass

    def close(self) -> None:
        self._settings[OLAT] = self._all_off
        with suppress(OSError):  # a chip that is off the bus is beyond our reach
            self._set_up()
        self._bus.close()

    def _sample(self, now: int) -> None:
        word = self._get(GPIO) & self._wired if self._wired else 0
        # A chip that has been reset still answers, with its inputs afloat. So new levels are
        # believed only if the settings behind them are found whole after they were read.
        checked = [IPOL, GPPU] if word != self._word else []
        if now - self._checked_at >= CHECK_MS:
            self._checked_at = now
            checked.append(next(self._in_turn))
        if not checked:
            return
        # IODIR always shows a reset, since GPA7 and GPB7 are outputs. So it is read last.
        if all(self._get(register) == self._settings[register] for register in (*checked, IODIR)):
            self._word = word
            self._levels = {pin: bool(word >> pin.line & 1) for pin in self._inputs}
        else:
            self._word, self._levels = None, self.unknown
            self._reset_until = now + RESET_SHOWN_MS
            self._set_up()

    def _lose(self) -> None:
        self._lost, self.trouble = True, self.silent
        self._word, self._levels = None, self.unknown

    def _set_up(self) -> None:
        # Another program may have left the registers in their other layout.
        self._put(IOCON_WHEN_BANKED, 0)
        self._put(IOCON, 0)
        for register, value in self._settings.items():
            self._put(register, value & 0xFF)
            self._put(register + 1, value >> 8)

    def _get(self, register: int) -> int:
        """Both ports in one transfer."""
        a, b = _retried(self._bus.read_i2c_block_data, self._address, register, 2)
        return a | b << 8

    def _put(self, register: int, byte: int) -> None:
        _retried(self._bus.write_byte_data, self._address, register, byte)


def _retried(transfer: Callable[..., T], *arguments: int) -> T:
    for _ in range(ATTEMPTS - 1):
        with suppress(OSError):
            return transfer(*arguments)
    return transfer(*arguments)


def _mask(lines: Iterable[int]) -> int:
    return sum(1 << line for line in lines)
