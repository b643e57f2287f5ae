"""The rig: which installations it holds, and which of their items are on which pins."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictInt

from logic.catalogue import installations
from logic.core.items import Item
from logic.engine import Engine
from logic.language.names import Names
from wiring.accessories import button_item, items_of
from wiring.mqtt_map import MqttMap
from wiring.pin_roles import SEAL
from wiring.pins import Pin
from wiring.plate.settings import PlateSettings
from wiring.station.library import StationText, install

AnyCase = BeforeValidator(lambda word: word.lower() if isinstance(word, str) else word)
Backend = Annotated[Literal["mock", "gpio", "lgpio", "rpigpio"], AnyCase]


class FrozenModel(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Contact(FrozenModel):
    """Pulled up, it closes to ground; pulled down, to 3.3 V."""

    pin: Pin
    line: int = 0  # in the rig file
    pull: Annotated[Literal["up", "down"], AnyCase] = "up"
    normally: Annotated[Literal["open", "closed"], AnyCase] = "open"

    def level(self, *, made: bool) -> bool:
        """The pin's level with the control in this contact's position, or out of it."""
        closed = made == (self.normally == "open")
        return closed == (self.pull == "down")


class Load(FrozenModel):
    """An LED, a bell or a coil."""

    pin: Pin
    line: int = 0
    active: Annotated[Literal["high", "low"], AnyCase] = "high"
    driver: Annotated[Literal["direct", "uln2803", "mosfet"], AnyCase] = "direct"
    ma: float = Field(4, ge=0.5, le=5000, strict=True)

    def level(self, *, on: bool) -> bool:
        return on == (self.active == "high")


class Switch(FrozenModel):
    contacts: dict[str, Contact]  # by position; at most one position has none
    seal: Contact | None = None  # a loop of wire, made while the seal is intact
    pass_ms: StrictInt = Field(400, ge=20, le=5000)


class Written(NamedTuple):
    """A step or a name as the rig file gives it. The panel makes sense of it."""

    text: str
    line: int


class Button(Switch):
    """A contact that runs script steps. A hidden one is a switch in the instructor's box."""

    seat: Written = Written("instructor", 0)
    closed: tuple[Written, ...] = ()
    opened: tuple[Written, ...] = ()
    fitting: Annotated[Literal["button", "switch", "hidden", "reed"], AnyCase] = "button"


class Encoder(FrozenModel):
    """Turning clockwise, `a` is made before `b`."""

    a: Contact
    b: Contact
    pulses: StrictInt = Field(24, ge=1, le=5000)


class CrankButtons(FrozenModel):
    """One press is one turn."""

    cw: Contact
    ccw: Contact


class Lamp(FrozenModel):
    loads: dict[str, Load]  # by the value in which each is on
    max_on_s: StrictInt | None = Field(None, ge=1, le=3600)  # solenoids only


Wired = Switch | Encoder | CrankButtons | Lamp


def parts_of(wired: Wired) -> dict[str, Contact | Load]:
    """By role."""
    if isinstance(wired, Switch):
        return {**wired.contacts, **({SEAL: wired.seal} if wired.seal else {})}
    if isinstance(wired, Lamp):
        return dict(wired.loads)
    return {role: part for role, part in wired if isinstance(part, Contact)}


class Expander(FrozenModel):
    chip: Annotated[Literal["mcp23017"], AnyCase] = "mcp23017"
    address: StrictInt = Field(0x20, ge=0x20, le=0x27)
    bus: StrictInt = Field(1, ge=0, le=99)
    inta: Pin | None = None  # the header pin on which the chip tells of a change
    line: int = 0
    inta_line: int = 0


class Servo(FrozenModel):
    """One channel of a PCA9685."""

    pulses_us: dict[str, int]  # by value, with the one at rest first
    channel: StrictInt = Field(0, ge=0, le=15)
    address: StrictInt = Field(0x40, ge=0x40, le=0x6F)  # every chip answers at 0x70
    bus: StrictInt = Field(1, ge=0, le=99)
    line: int = 0


class Traffic(FrozenModel):
    trains: tuple[Written, ...]  # steps, one for each interval in turn
    every_s: StrictInt = Field(300, ge=10, le=86_400)


class Departure(NamedTuple):
    hour: int | None  # None for every hour
    minute: int
    steps: tuple[Written, ...]


class RandomFaults(FrozenModel):
    among: tuple[str, ...]
    every_s: StrictInt = Field(900, ge=10, le=86_400)  # on average
    lasting_s: StrictInt = Field(300, ge=1, le=86_400)


class Exhibit(FrozenModel):
    idle_s: StrictInt = Field(300, ge=10, le=86_400)


class Wire(NamedTuple):
    item: str
    role: str  # a position, a value, `seal`, or a crank's `a`, `b`, `cw` or `ccw`
    part: Contact | Load


class Settings(FrozenModel):
    name: str = Field("", max_length=80, strict=True)
    backend: Backend = "mock"
    debounce_ms: StrictInt = Field(10, ge=1, le=200)


class Source(FrozenModel):
    """Enough to read the same rig again, here or in another process."""

    file: str
    text: str
    options: dict[str, str] = {}  # given from outside the file, as by a script's `rig` step
    stations: dict[str, StationText] = {}  # each that the file or an option names


class Rig(Settings):
    """Items go by their full names throughout."""

    source: Source
    installations: dict[str, dict[str, str]]  # the options of each
    legends: dict[str, str] = {}
    plate: PlateSettings = PlateSettings()
    switches: dict[str, Switch] = {}
    cranks: dict[str, Encoder | CrankButtons] = {}
    lamps: dict[str, Lamp] = {}
    buttons: dict[str, Button] = {}
    expanders: dict[str, Expander] = {}
    mqtt: MqttMap = MqttMap()
    servos: dict[str, Servo] = {}
    traffic: Traffic | None = None
    timetable: tuple[Departure, ...] = ()
    faults: RandomFaults | None = None
    exhibit: Exhibit | None = None

    @cached_property
    def engine(self) -> Engine:
        known, stations = installations(), self.source.stations
        return Engine(install(known[n], given, stations) for n, given in self.installations.items())

    @cached_property
    def items(self) -> Names[Item]:
        """The installations' items, and the rig's own accessories."""
        return items_of(self.engine, buttons_as_items(self.buttons))

    @property
    def wired(self) -> dict[str, Wired]:
        return {**self.switches, **self.buttons, **self.cranks, **self.lamps}

    @property
    def steps(self) -> list[Written]:
        """Every script step that the file holds."""
        lists = [steps for b in self.buttons.values() for steps in (b.closed, b.opened)]
        lists += [departure.steps for departure in self.timetable]
        lists += [self.traffic.trains] if self.traffic else []
        return [step for steps in lists for step in steps]

    @property
    def servo_boards(self) -> list[tuple[int, int]]:
        """The bus and the address of each PCA9685."""
        return sorted({(servo.bus, servo.address) for servo in self.servos.values()})

    @property
    def uses_i2c(self) -> bool:
        return bool(self.expanders or self.servos)

    @cached_property
    def wires(self) -> list[Wire]:
        return [
            Wire(item, role, part)
            for item, wired in self.wired.items()
            for role, part in parts_of(wired).items()
        ]

    @cached_property
    def inputs(self) -> dict[Pin, Contact]:
        return {wire.part.pin: wire.part for wire in self.wires if isinstance(wire.part, Contact)}

    @cached_property
    def outputs(self) -> dict[Pin, Load]:
        return {wire.part.pin: wire.part for wire in self.wires if isinstance(wire.part, Load)}

    @cached_property
    def interrupts(self) -> dict[Pin, str]:
        """The expander whose INTA is on each of these header pins."""
        return {expander.inta: name for name, expander in self.expanders.items() if expander.inta}

    @property
    def header_pins(self) -> list[Pin]:
        return sorted(p for p in (*self.inputs, *self.outputs, *self.interrupts) if not p.expander)

    def legend(self, item: str) -> str:
        return self.legends.get(item, self.items[item].legend)

    def job(self, wire: Wire) -> str:
        """A wire's job as the rig file would name it, such as `b.mc (consent)`."""
        name = self.items.short(wire.item)
        alone = [other.role for other in self.wires if other.item == wire.item] == [wire.role]
        return name if alone else f"{name} ({wire.role})"


def buttons_as_items(buttons: Mapping[str, Button]) -> list[Item]:
    return [button_item(n, sprung=b.fitting in ("button", "reed")) for n, b in buttons.items()]
