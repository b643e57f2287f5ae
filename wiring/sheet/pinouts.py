"""The header and each chip as the builder sees them from above, with every leg's job."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from logic.language.text import Text, as_text
from wiring import checks
from wiring.model import Contact, Rig
from wiring.pins import HEADER, Pin
from wiring.sheet import electrics
from wiring.sheet.electrics import LoadDrive, Rail
from wiring.sheet.runs import SCL, SDA, TAPS, expander_leg, rails_used, straps

SUPPLIES = {"GND": Rail.GROUND, "3V3": Rail.PI_3V3, "5V": Rail.PI_5V}
LEAVE = Text("leave unconnected", "non collegare")


class Leg(NamedTuple):
    number: int
    name: str
    kind: str = "free"  # input, output, bus, reserved, or a rail's name in lower case
    job: Text | str = ""
    legend: str = ""


class Pinout(NamedTuple):
    title: str
    rows: list[tuple[Leg, Leg]]


def header(rig: Rig, drives: list[LoadDrive]) -> Pinout:
    tapped = {TAPS[rail]: rail for rail in rails_used(rig, drives) if rail in TAPS}
    on_bus = electrics.HEADER_BUS in (
        *(expander.bus for expander in rig.expanders.values()),
        *(servo.bus for servo in rig.servos.values()),
    )
    legs = []
    for number, use in enumerate(HEADER, 1):
        if isinstance(use, str):
            rail = SUPPLIES[use]
            strip = Text("to the {rail} strip", "alla barra {rail}").fill(rail=rail.value)
            legs.append(Leg(number, use, rail.name.lower(), strip if number in tapped else ""))
        elif use in checks.RESERVED:
            legs.append(Leg(number, f"GPIO{use}", "reserved", LEAVE))
        elif on_bus and Pin(use) in (SDA, SCL):
            legs.append(Leg(number, f"GPIO{use}", "bus", "SDA" if Pin(use) == SDA else "SCL"))
        elif name := rig.interrupts.get(Pin(use)):
            legs.append(Leg(number, f"GPIO{use}", "bus", f"INTA · {name}"))
        else:
            legs.append(_wired(rig, Pin(use), number, f"GPIO{use}"))
    return Pinout("", list(zip(legs[::2], legs[1::2], strict=True)))


def chips(rig: Rig, drives: list[LoadDrive]) -> Iterator[Pinout]:
    for chip in electrics.chips(drives):
        yield _dual_in_line(f"U{chip} · ULN2803", list(_driver_legs(rig, drives, chip)))
    for name, expander in rig.expanders.items():
        title = f"{name} · MCP23017 · {expander.address:#x} · I²C {expander.bus}"
        yield _dual_in_line(title, list(_expander_legs(rig, name)))


def _dual_in_line(title: str, legs: list[Leg]) -> Pinout:
    """Legs count down the left side from the notch, and up the right."""
    legs.sort(key=lambda leg: leg.number)
    half = len(legs) // 2
    return Pinout(title, list(zip(legs[:half], reversed(legs[half:]), strict=True)))


def _wired(rig: Rig, pin: Pin, number: int, name: str) -> Leg:
    wire = next((wire for wire in rig.wires if wire.part.pin == pin), None)
    if wire is None:
        return Leg(number, name)
    kind = "input" if isinstance(wire.part, Contact) else "output"
    return Leg(number, name, kind, rig.job(wire), rig.legend(wire.item))


def _to_rail(number: int, name: str, rail: Rail) -> Leg:
    return Leg(number, name, rail.name.lower(), rail.value)


def _driver_legs(rig: Rig, drives: list[LoadDrive], chip: int) -> Iterator[Leg]:
    users = {drive.channel: drive for drive in drives}
    for number in range(1, electrics.CHANNELS + 1):
        channel = electrics.Channel(chip, number)
        entry = Leg(channel.input_leg, f"IN{number}")
        output = Leg(channel.output_leg, f"OUT{number}")
        if drive := users.get(channel):
            source = f"{drive.load.pin} → BC557" if drive.inverted else str(drive.load.pin)
            entry = entry._replace(kind="output", job=source)
            output = _wired(rig, drive.load.pin, output.number, output.name)
        yield from (entry, output)
    yield _to_rail(9, "GND", Rail.GROUND)
    # Tied to 5 V, its clamp diodes would let a 12 V load feed the Pi. Each coil has its own.
    yield Leg(10, "COM", "reserved", LEAVE)


def _expander_legs(rig: Rig, name: str) -> Iterator[Leg]:
    expander = rig.expanders[name]
    for pin in (Pin(line, name) for line in range(16)):
        yield _wired(rig, pin, expander_leg(pin), f"GP{str(pin)[-2:]}")
    yield _to_rail(9, "VDD", Rail.PI_3V3)
    yield _to_rail(10, "VSS", Rail.GROUND)
    for number, line, pin in ((12, "SCL", SCL), (13, "SDA", SDA)):
        source = pin if expander.bus == electrics.HEADER_BUS else f"I²C {expander.bus}"
        yield Leg(number, line, "bus", as_text(str(source)))
    for bit, rail in enumerate(straps(expander)):
        yield _to_rail(15 + bit, f"A{bit}", rail)
    yield _to_rail(18, "RESET", Rail.PI_3V3)
    for number, idle in ((11, "NC"), (14, "NC"), (19, "INTB")):
        yield Leg(number, idle, "reserved", LEAVE)
    inta = expander.inta
    yield Leg(20, "INTA", "bus", str(inta)) if inta else Leg(20, "INTA", "reserved", LEAVE)
