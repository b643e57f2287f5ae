"""The steps that are not simply the engine's events. Names are full ones."""

from __future__ import annotations

from dataclasses import dataclass, field

from logic.core.events import Act, Event
from logic.language.text import Text
from wiring.pins import Pin

NEXT, RUNNING = "next", "running"  # in place of a train's number, which is never all letters


@dataclass(frozen=True)
class Press:
    name: str


@dataclass(frozen=True)
class Force:
    name: str
    position: str


@dataclass(frozen=True)
class DrivePin:
    pin: Pin
    level: bool


@dataclass(frozen=True)
class BreakWire:
    pin: Pin
    broken: bool  # False mends it


@dataclass(frozen=True)
class Wait:
    ms: int
    doubt: Text | None = field(default=None, compare=False)  # if it was typed to read two ways


@dataclass(frozen=True)
class Automate:
    post: str
    on: bool


@dataclass(frozen=True)
class Speed:
    factor: int  # 0 pauses the shift


@dataclass(frozen=True)
class Arm:
    """The fault falls when the next train of its installation departs or approaches."""

    name: str


@dataclass(frozen=True)
class Diagnose:
    """A maintainer's answer in a fault-finding drill."""

    name: str | None  # None for no fault at all


@dataclass(frozen=True)
class Draft:
    """Asks how this action's blanks would be filled in, and does nothing."""

    act: Act


@dataclass(frozen=True)
class NextSeal:
    """Reseal with the next number."""

    name: str | None  # None for whichever key is waiting for a seal


@dataclass(frozen=True)
class NextEntry:
    """Write whichever key's M.125a entry is due."""


@dataclass(frozen=True)
class Energise:
    """Power a solenoid again after its time limit, if its interlock still frees it."""

    name: str


@dataclass(frozen=True)
class DrillOrder:
    verb: str  # choose, start or end
    name: str = ""  # as it was spelt, or `next`; none for the drill that is chosen
    level: str = ""


@dataclass(frozen=True)
class Reset:
    """Put everything at rest, in a new shift."""


@dataclass(frozen=True)
class ExpectValue:
    name: str
    value: str


@dataclass(frozen=True)
class ExpectPin:
    pin: Pin
    level: bool


@dataclass(frozen=True)
class ExpectMismatch:
    name: str | None  # None expects no mismatch at all


@dataclass(frozen=True)
class ExpectCount:
    """Something has, or has not, happened so far in the shift."""

    kind: str  # breach, danger, entry, or did (an action or a train's move)
    name: str | None  # None counts every name of this kind
    wanted: bool
    times: int = 1  # it has happened at least this often


@dataclass(frozen=True)
class ExpectReading:
    """The meter's latest reading is within these bounds, which are infinite for OL."""

    lowest: float
    highest: float


@dataclass(frozen=True)
class ExpectRefused:
    pass


Expectation = ExpectValue | ExpectPin | ExpectMismatch | ExpectCount | ExpectReading


@dataclass(frozen=True)
class Until:
    """Wait for all of the conditions to hold at once."""

    conditions: tuple[Expectation, ...]
    within_ms: int | None = None


Directive = Wait | Until | Automate | Speed | Arm | Diagnose | Draft | Energise | DrillOrder | Reset
Step = (
    Event
    | NextSeal
    | NextEntry
    | Press
    | Force
    | DrivePin
    | BreakWire
    | Directive
    | Expectation
    | ExpectRefused
)
