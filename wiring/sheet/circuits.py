"""The kinds of circuit, and which of them each wire belongs to. One kind is one schematic."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from logic.core.items import Form
from wiring.model import Contact, Encoder, Rig, Wire
from wiring.sheet.electrics import HEADER_BUS, Consumer, LoadDrive, Rail
from wiring.sheet.sensors import throws


class SenseKind(Enum):
    CONTACT = auto()
    SEAL = auto()
    SELECTOR = auto()
    ENCODER = auto()
    BUTTONS = auto()
    CHAINED = auto()  # two microswitches, of which the second cancels the first


@dataclass(frozen=True)
class Sense:
    shape: SenseKind
    rail: Rail  # what the contact closes to
    normally_closed: bool = False


@dataclass(frozen=True)
class Feed:
    driver: str
    active_low: bool
    consumer: Consumer
    rail: Rail
    several: bool = False  # LEDs of one item, with a common lead


@dataclass(frozen=True)
class ExpanderBus:
    """An expander on I²C."""

    on_header: bool


@dataclass(frozen=True)
class ServoFeed:
    """Servos on a PCA9685 board."""


Circuit = Sense | Feed | ExpanderBus | ServoFeed


def sense_of(rig: Rig, wire: Wire, contact: Contact) -> Sense:
    rail = Rail.GROUND if contact.pull == "up" else Rail.PI_3V3
    closed = contact.normally == "closed"
    if wire.role == "seal":
        return Sense(SenseKind.SEAL, rail, closed)
    if rig.items[wire.item].form is Form.SENSOR:
        chained = len(throws(rig, wire.item, wire.role)) > 1
        return Sense(SenseKind.CHAINED if chained else SenseKind.CONTACT, rail, closed)
    fellows = [
        other.part
        for other in rig.wires
        if other.item == wire.item and other.role != "seal" and isinstance(other.part, Contact)
    ]
    # Contacts share a common terminal only if they all close to the same rail.
    common = len(fellows) > 1 and len({fellow.pull for fellow in fellows}) == 1
    if common and isinstance(rig.cranks.get(wire.item), Encoder):
        return Sense(SenseKind.ENCODER, rail)
    if common and all(fellow.normally == "open" for fellow in fellows):
        return Sense(SenseKind.BUTTONS if wire.item in rig.cranks else SenseKind.SELECTOR, rail)
    return Sense(SenseKind.CONTACT, rail, closed)


def feed_of(rig: Rig, drive: LoadDrive) -> Feed:
    loads = rig.lamps[drive.wire.item].loads.values()
    ways = {(load.driver, load.active) for load in loads}
    several = len(loads) > 1 and ways == {("direct", drive.load.active)}
    return Feed(drive.load.driver, drive.load.active == "low", drive.consumer, drive.rail, several)


def circuits_of(rig: Rig, drives: list[LoadDrive]) -> dict[Circuit, list[Wire]]:
    """Only those that the rig uses: inputs, then outputs, then what is on I²C."""
    found: dict[Circuit, list[Wire]] = {}
    for wire in rig.wires:
        if isinstance(wire.part, Contact):
            found.setdefault(sense_of(rig, wire, wire.part), []).append(wire)
    for drive in sorted(drives, key=lambda d: (d.consumer.value, d.load.driver, d.load.active)):
        found.setdefault(feed_of(rig, drive), []).append(drive.wire)
    for expander in rig.expanders.values():
        found.setdefault(ExpanderBus(expander.bus == HEADER_BUS), [])
    if rig.servos:
        found[ServoFeed()] = []
    return found
