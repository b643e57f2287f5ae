"""What a circuit is made of. Every part has two ends, and the first is nearer the positive pole."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

from logic.core.state import State
from logic.language.text import NOTHING, Text

Test = Callable[[State[Any]], bool]

FAILURES = {
    "open": Text("open circuit", "interruzione"),
    "blown": Text("blown", "intervenuto"),
    "burnt": Text("burnt out", "bruciata"),
    "resistive": Text("high resistance", "resistenza di contatto elevata"),
    "welded": Text("welded shut", "contatto incollato"),
    "short": Text("short circuit", "cortocircuito"),
    "crossed": Text("crossed with the next core", "scambiato con il conduttore vicino"),
    "leak": Text("leak to earth", "dispersione verso terra"),
    "low": Text("low voltage", "tensione bassa"),
}
OPEN_CIRCUITS = ("open", "blown", "burnt")


def always(_: State[Any]) -> bool:
    return True


@dataclass(frozen=True)
class Box:
    """Equipment that is not opened on site. It is measured at its terminals, and replaced whole."""

    name: str  # in full, since its parts may be in several circuits
    title: Text


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    title: Text
    _: KW_ONLY
    ohms: float = 0.05
    box: Box | None = None
    can_fail: ClassVar[tuple[str, ...]] = ("open",)

    @property
    def failures(self) -> tuple[str, ...]:
        return self.can_fail


@dataclass(frozen=True, eq=False, kw_only=True)
class Supply(Part):
    """Its negative pole is earthed. An AC supply is solved as DC, at its RMS value."""

    volts: float = 48
    ohms: float = 0.5
    ac: bool = False
    can_fail = ("open", "low")


@dataclass(frozen=True, eq=False, kw_only=True)
class Fuse(Part):
    amps: float = 2
    ohms: float = 0.1
    can_fail = ("blown",)


@dataclass(frozen=True, eq=False, kw_only=True)
class Breaker(Part):
    """It trips where a fuse would blow, and can be closed again."""

    amps: float = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class Link(Part):
    """A sliding link on a terminal strip."""

    can_fail = ("open", "resistive")


@dataclass(frozen=True, eq=False, kw_only=True)
class Wire(Part):
    """A wire, a rail or one core of a cable."""

    ohms: float = 4
    beside: str = ""  # another core in this circuit, with which its far end can be crossed

    @property
    def failures(self) -> tuple[str, ...]:
        return ("open", "resistive", "leak", *(["crossed"] if self.beside else []))


@dataclass(frozen=True, eq=False, kw_only=True)
class Resistor(Part):
    natural: bool = False  # it is the ballast, say, which nobody can break or replace

    @property
    def failures(self) -> tuple[str, ...]:
        return () if self.natural else self.can_fail


@dataclass(frozen=True, eq=False, kw_only=True)
class Diode(Part):
    reverse: bool = False  # its cathode is towards the positive pole
    can_fail = ("open", "short")


@dataclass(frozen=True, eq=False, kw_only=True)
class Contact(Part):
    """Its name is that of whatever works it. The netlist adds a number, as in `lc-2`."""

    can_fail: ClassVar[tuple[str, ...]] = ("open", "welded", "resistive")


@dataclass(frozen=True, eq=False, kw_only=True)
class RelayContact(Contact):
    coil: str  # as `circuit.part`
    front: bool  # it is closed with the relay up; a back contact is closed with it down


@dataclass(frozen=True, eq=False, kw_only=True)
class Switch(Contact):
    """A contact that a key, a handle, the blades or the inside of a box works."""

    closed: Test
    by_hand: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Axle(Switch):
    """A train's wheels across the rails."""

    ohms: float = 0.1
    can_fail = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Flasher(Contact):
    """It is solved as closed. A lamp flashes if it goes dark when this contact opens."""


@dataclass(frozen=True)
class Delay:
    """What makes a relay slow. An interlock's own timer may be shared, by giving its name."""

    timer: str
    ms: int
    to_pick: bool = False  # if not, it is slow to drop


@dataclass(frozen=True, eq=False, kw_only=True)
class Load(Part):
    """It starts to work at `picks` volts across it, and stops below `drops`."""

    meant: Test  # when it works by the interlocks, with which `banco verify` compares it
    safe: Test | None = None  # when its working endangers nobody, if that is more often
    # Keeps what the installation remembers in step with this load. It is called again and again.
    writes: Callable[[State[Any], bool], State[Any]] | None = None
    picks: float = 33
    drops: float = 18
    delay: Delay | None = None
    polarised: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Coil(Load):
    ohms: float = 1200


@dataclass(frozen=True, eq=False, kw_only=True)
class Solenoid(Load):
    ohms: float = 160


@dataclass(frozen=True, eq=False, kw_only=True)
class Bulb(Load):
    colour: str = "white"
    must_flash: Test | None = None  # when a steady light would promise too much
    ohms: float = 460
    picks: float = 28
    drops: float = 28
    can_fail = ("burnt",)


@dataclass(frozen=True, eq=False, kw_only=True)
class MotorWinding(Load):
    """A series motor, as it is seen through the field winding for one direction."""

    ohms: float = 45
    picks: float = 90
    drops: float = 70


def front(coil: str) -> RelayContact:
    return RelayContact(coil.rpartition(".")[2], NOTHING, coil=coil, front=True)


def back(coil: str) -> RelayContact:
    return RelayContact(coil.rpartition(".")[2], NOTHING, coil=coil, front=False)


def key(control: str, title: Text, *positions: str) -> Switch:
    """A contact that is closed with a control in one of these positions, as its title says."""
    name = control.rpartition(".")[2]
    return Switch(name, title, closed=lambda s: s.positions[control] in positions, by_hand=True)


def core(name: str, to: Text, beside: str = "") -> Wire:
    title = Text("Cable core: {to}", "Conduttore del cavo: {to}").fill(to=to)
    return Wire(name, title, beside=beside)


def return_core() -> Wire:
    return core("return", Text("return", "ritorno"))


BATTERY = Supply("supply", Text("Supply, 48 V DC", "Alimentazione a 48 V c.c."))
FUSE = Fuse("fuse", Text("Fuse, 2 A", "Fusibile da 2 A"))
QUENCHING_DIODE = Diode("diode", Text("Spark-quenching diode", "Diodo spegniarco"), reverse=True)
LINK = Link("link", Text("Link", "Sezionatore"))
