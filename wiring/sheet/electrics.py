"""The sums: how each load is fed, through which resistor, and what it all draws."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import count
from math import ceil
from typing import NamedTuple

from logic.core.items import Form, Indication
from logic.language.text import Text, as_text
from wiring import checks
from wiring.model import Load, Rig, Wire

E12 = (10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82)
FUSES_A = (0.5, 1, 2, 3.15, 5, 8, 10)

# A contact on a driven pin passes 10 mA; against the 1.8 kΩ of GPIO2 and GPIO3 it reads 0.5 V.
GUARD_OHMS = 330
PULL_DOWN_OHMS = 10_000
GATE_OHMS = 1000
BASE_OHMS = 10_000
BASE_HOLD_OHMS = 4700  # keeps the inverter off against the pin's own pull-down at boot
PIEZO_OHMS = 100
I2C_OHMS = 4700
HEADER_BUS = 1  # the I²C bus on GPIO2 and GPIO3, which has pull-ups on the board

DRIVER_DROP = {"direct": 0.0, "uln2803": 0.7, "mosfet": 0.0}
LED_MA = 30  # more than this is a lamp with a resistor of its own
BUZZER_MA = 50
SPARE_3V3_MA = 500
SPARE_5V_MA = 300
SERVO_MA = 700  # what a micro servo may draw when it is stalled
CHANNELS = 8
CHIP_MA = 500  # what one ULN2803 sinks in all without running hot


class Rail(Enum):
    GROUND = Text("GND", "GND")
    PI_3V3 = Text("+3.3 V", "+3,3 V")
    PI_5V = Text("+5 V", "+5 V")
    OWN_5V = Text("+5 V ext.", "+5 V est.")
    OWN_12V = Text("+12 V ext.", "+12 V est.")

    @property
    def volts(self) -> float:
        return {Rail.GROUND: 0, Rail.PI_3V3: 3.3, Rail.OWN_12V: 12}.get(self, 5)


OWN_RAILS = (Rail.OWN_5V, Rail.OWN_12V)


class Consumer(Enum):
    LED = auto()
    BULB = auto()
    PIEZO = auto()
    BELL = auto()
    COIL = auto()

    @property
    def kicks_back(self) -> bool:
        return self in (Consumer.BELL, Consumer.COIL)


class Channel(NamedTuple):
    chip: int  # from 1, like the channel
    number: int

    @property
    def input_leg(self) -> int:
        return self.number

    @property
    def output_leg(self) -> int:
        return 19 - self.number


@dataclass(frozen=True)
class LoadDrive:
    wire: Wire
    load: Load
    consumer: Consumer
    colour: str
    rail: Rail
    channel: Channel | None = None

    @property
    def inverted(self) -> bool:
        """Both drivers conduct on a high input, so active low needs a transistor in front."""
        return self.load.driver != "direct" and self.load.active == "low"

    @property
    def forward_volts(self) -> float:
        return 3.0 if self.colour in ("blue", "white", "violet") else 2.0

    @property
    def resistor_volts(self) -> float:
        return self.rail.volts - self.forward_volts - DRIVER_DROP[self.load.driver]

    @property
    def ohms(self) -> int:
        """An LED's series resistor: never more current than the rig file asks for."""
        least = self.resistor_volts / self.load.ma
        if self.load.driver == "direct":  # an LED that drops 0.3 V less must not hurt the pin
            limit = checks.EXPANDER_PIN_MA if self.load.pin.expander else checks.PIN_MA
            least = max(least, (self.resistor_volts + 0.3) / limit)
        return e12_from(least * 1000)

    @property
    def ma(self) -> float:
        led = self.consumer is Consumer.LED
        return self.resistor_volts / self.ohms * 1000 if led else self.load.ma

    @property
    def diode(self) -> str:
        return "1N4007" if self.load.ma <= 1000 else "P600D"


class ServoBoard(NamedTuple):
    name: str  # as the sheet calls it: S1, S2 and so on
    bus: int
    address: int


class Demand(NamedTuple):
    source: Text
    ma: float
    limit_ma: float


def e12_from(ohms: float) -> int:
    """The smallest E12 value that is no less."""
    values = (step * 10**decade for decade in count() for step in E12)
    return int(next(value for value in values if value >= round(ohms, 6)))


def figure(number: float) -> Text:
    digits = f"{round(number, 2):g}"
    return Text(digits, digits.replace(".", ","))


def resistance(ohms: int) -> Text:
    if ohms < 1000:
        return as_text(f"{ohms}\u00a0Ω")
    return as_text("{n}\u00a0kΩ").fill(n=figure(ohms / 1000))


def plan_drives(rig: Rig) -> list[LoadDrive]:
    drives = [_drive(rig, wire, wire.part) for wire in rig.wires if isinstance(wire.part, Load)]
    if rail_ma(drives, Rail.PI_5V) > SPARE_5V_MA:
        drives = [replace(d, rail=Rail.OWN_5V) if d.rail is Rail.PI_5V else d for d in drives]
    return list(_with_channels(drives))


def _drive(rig: Rig, wire: Wire, load: Load) -> LoadDrive:
    item = rig.items[wire.item]
    colours = item.colours if isinstance(item, Indication) else {}
    colour = colours.get(wire.role) or next(iter(colours.values()), "yellow")
    form = item.form
    if load.driver == "direct":
        consumer = Consumer.PIEZO if form is Form.BELL else Consumer.LED
        rail = Rail.PI_3V3
    elif form is Form.SOLENOID:
        consumer, rail = Consumer.COIL, Rail.OWN_12V
    elif form is Form.BELL:
        consumer, rail = Consumer.BELL, Rail.PI_5V if load.ma <= BUZZER_MA else Rail.OWN_12V
    elif load.ma > LED_MA:
        consumer, rail = Consumer.BULB, Rail.OWN_12V
    else:
        consumer, rail = Consumer.LED, Rail.PI_5V
    return LoadDrive(wire, load, consumer, colour, rail)


def _with_channels(drives: list[LoadDrive]) -> Iterator[LoadDrive]:
    chip, used, ma = 1, 0, 0.0
    for drive in drives:
        if drive.load.driver != "uln2803":
            yield drive
            continue
        if used == CHANNELS or ma + drive.load.ma > CHIP_MA:
            chip, used, ma = chip + 1, 0, 0.0
        used, ma = used + 1, ma + drive.load.ma
        yield replace(drive, channel=Channel(chip, used))


def chips(drives: list[LoadDrive]) -> list[int]:
    return sorted({drive.channel.chip for drive in drives if drive.channel})


def servo_boards(rig: Rig) -> list[ServoBoard]:
    return [ServoBoard(f"S{number}", *place) for number, place in enumerate(rig.servo_boards, 1)]


def supply_ma(rig: Rig, drives: list[LoadDrive], rail: Rail) -> float:
    """Servos never run from the Pi's own 5 V: one that stalls could reset it."""
    return rail_ma(drives, rail) + (SERVO_MA * len(rig.servos) if rail is Rail.OWN_5V else 0)


def rail_ma(drives: list[LoadDrive], rail: Rail) -> float:
    return _at_once(drives, lambda drive: drive.load.ma if drive.rail is rail else 0)


def _at_once(drives: list[LoadDrive], ma: Callable[[LoadDrive], float]) -> float:
    """An item lights one of its loads at a time."""
    most: dict[str, float] = {}
    for drive in drives:
        most[drive.wire.item] = max(most.get(drive.wire.item, 0), ma(drive))
    return sum(most.values())


def supply_amps(ma: float) -> float:
    """The rating of an outside supply and of its fuse, with a quarter to spare."""
    wanted = ma * 1.25 / 1000
    return next((amps for amps in FUSES_A if amps >= wanted), ceil(wanted))


def budget(rig: Rig, drives: list[LoadDrive]) -> Iterator[Demand]:
    pins = Text("The header's GPIO pins together", "I pin GPIO del connettore, insieme")
    yield Demand(pins, checks.draw_ma(rig), checks.HEADER_MA)
    for name in rig.expanders:
        source = Text("Expander {name}", "Espansione {name}").fill(name=name)
        yield Demand(source, checks.draw_ma(rig, name), checks.EXPANDER_MA)
    of_the_pi = Text("{rail} from the Pi", "{rail} dal Pi")
    if rig.expanders:
        total = sum(checks.draw_ma(rig, name) for name in ("", *rig.expanders))
        yield Demand(of_the_pi.fill(rail=Rail.PI_3V3.value), total, SPARE_3V3_MA)
    if ma := rail_ma(drives, Rail.PI_5V):
        yield Demand(of_the_pi.fill(rail=Rail.PI_5V.value), ma, SPARE_5V_MA)
    for rail in OWN_RAILS:
        if ma := supply_ma(rig, drives, rail):
            source = Text("Outside {v} V supply", "Alimentatore esterno da {v} V")
            yield Demand(source.fill(v=rail.volts), ma, supply_amps(ma) * 1000)
