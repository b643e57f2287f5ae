"""The steps that are not simply the engine's events. Names are full ones."""

from __future__ import annotations

from dataclasses import dataclass, field

from logic.core.events import Act, Event
from logic.language.text import Text
from wiring.pins import Pin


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
class ExpectRefused:
    pass


Expectation = ExpectValue | ExpectPin | ExpectMismatch | ExpectCount


@dataclass(frozen=True)
class Until:
    """Wait for all of the conditions to hold at once."""

    conditions: tuple[Expectation, ...]
    within_ms: int | None = None


Directive = Wait | Until | Automate | Speed | Arm | Diagnose | Draft
Step = Event | Press | Force | DrivePin | BreakWire | Directive | Expectation | ExpectRefused
