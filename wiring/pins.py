"""Pins, and the ways in which people spell them."""

from __future__ import annotations

import re
from typing import NamedTuple

from logic.language.errors import InputError
from logic.language.text import Text

# The 40-pin header in physical order: a number is a GPIO, a word is a supply.
HEADER: tuple[int | str, ...] = (
    "3V3", "5V", 2, "5V", 3, "GND", 4, 14, "GND", 15,
    17, 18, 27, "GND", 22, 23, "3V3", 24, 10, "GND",
    9, 25, 11, 8, "GND", 7, 0, 1, 5, "GND",
    6, 12, 13, "GND", 19, 16, 26, 20, "GND", 21,
)  # fmt: skip

_GPIO = re.compile(r"(?:gpio|bcm)? ?([0-9]{1,4})")
_BOARD = re.compile(r"(?:board ?|j8:)([0-9]{1,4})")
EXPANDER_NAME = re.compile(r"[a-z0-9_-]+")
_EXPANDER = re.compile(rf"({EXPANDER_NAME.pattern}): ?(?:gp)?([ab])([0-7])")
_SUPPLIES = {
    "3V3": re.compile(r"\+?(?:3v3|3[.,]3 ?v|vcc|vdd)"),
    "5V": re.compile(r"\+?5 ?v"),
    "GND": re.compile(r"gnd|ground|massa|0 ?v"),
}


class Pin(NamedTuple):
    line: int  # the BCM number; on an expander, 0 to 15 for A0 to B7
    expander: str = ""

    @classmethod
    def of_servo(cls, address: int, channel: int) -> Pin:
        """For reports only: no expander's name has a space."""
        return cls(channel, f"PCA9685 {address:#x}")

    def __str__(self) -> str:
        if " " in self.expander:
            return f"{self.expander}:{self.line}"
        if self.expander:
            return f"{self.expander}:{'AB'[self.line // 8]}{self.line % 8}"
        return f"GPIO{self.line}"

    @property
    def board(self) -> int:
        """Its place on the header."""
        return HEADER.index(self.line) + 1


def parse_pin(spelling: object) -> Pin:
    word = str(spelling).strip().lower()
    if (match := _GPIO.fullmatch(word)) and int(match[1]) in HEADER:
        return Pin(int(match[1]))
    if (match := _BOARD.fullmatch(word)) and 1 <= int(match[1]) <= len(HEADER):
        job = HEADER[int(match[1]) - 1]
        if isinstance(job, int):
            return Pin(job)
        raise _supply(spelling, job)
    if match := _EXPANDER.fullmatch(word):
        return Pin("ab".index(match[2]) * 8 + int(match[3]), match[1])
    for supply, spellings in _SUPPLIES.items():
        if spellings.fullmatch(word):
            raise _supply(spelling, supply)
    if (match := _GPIO.fullmatch(word)) and int(match[1]) <= len(HEADER):
        by_place = Text(
            "there is no GPIO{n}: a bare number is a GPIO's, up to 27; "
            'for pin {n} of the header write "BOARD{n}"',
            "GPIO{n} non esiste: un numero da solo è quello di un GPIO, fino a 27; "
            'per il pin {n} del connettore scrivi "BOARD{n}"',
        )
        raise InputError(by_place.fill(n=int(match[1])))
    raise InputError(
        Text(
            '"{pin}" is not a pin; write a GPIO number up to 27, such as 17, "GPIO17" or '
            '"BOARD11", or an expander\'s pin from A0 to B7, such as "left:B3"',
            '"{pin}" non è un pin; scrivi un numero GPIO fino a 27, come 17, "GPIO17" o '
            '"BOARD11", oppure un pin di espansione da A0 a B7, come "left:B3"',
        ).fill(pin=spelling)
    )


def _supply(spelling: object, job: str) -> InputError:
    kind = Text("ground", "di massa") if job == "GND" else Text("power", "di alimentazione")
    return InputError(
        Text(
            "{pin} is a {kind} pin ({job}), not a GPIO; choose another",
            "{pin} è un pin {kind} ({job}), non un GPIO; scegline un altro",
        ).fill(pin=spelling, kind=kind, job=job)
    )
