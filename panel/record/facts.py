"""What a shift's file says happened. Facts keep their own words, so no engine is needed to read
them, and none can change them. Times are milliseconds in the shift, and names are full ones.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from logic.core.events import Act, Event
from logic.core.interlock import Refusal
from logic.language.text import Text
from logic.registers.books import Books, Entry
from logic.registers.breaches import Breach
from panel.runtime.step_record import StepRecord
from wiring.model import Source


@dataclass(frozen=True)
class Opening:
    """The panel was started: a shift's first fact, and one more each time it is resumed."""

    time: int
    at: datetime  # by the wall clock
    rig: Source  # the wiring may differ from one opening to the next
    backend: str
    values: Mapping[str, str]  # of every item


@dataclass(frozen=True)
class StepFact:
    """An event and what came of it. Its entries, breaches and note follow as facts of their own."""

    time: int
    midnight: int
    seat: str
    event: Event | None  # None when only time has passed
    changes: Mapping[str, str] = field(default_factory=dict)
    notices: tuple[Text, ...] = ()
    dangers: tuple[Text, ...] = ()
    refusal: Refusal | None = None

    @property
    def clock(self) -> str:
        return Books(0, self.midnight).clock(self.time, seconds=True)


@dataclass(frozen=True)
class Note:
    time: int
    seat: str
    text: str


@dataclass(frozen=True)
class Staffing:
    """Someone took a post over, or gave it back."""

    time: int
    automatic: Mapping[str, bool]  # for every post, whether it plays itself


@dataclass(frozen=True)
class Result:
    """How a drill ended."""

    time: int
    result: dict[str, Any]


@dataclass(frozen=True)
class Progress:
    """How far a drill had got, so that it can be taken up after a restart."""

    time: int
    progress: dict[str, Any]


@dataclass(frozen=True)
class Gap:
    """The disk was out for so long that the facts before this one were not all kept."""

    time: int
    lost: int
    values: Mapping[str, str]  # of every item, after the gap


@dataclass(frozen=True)
class ClockJump:
    """The computer's clock was corrected, or changed to or from summer time."""

    time: int
    by_ms: int
    at: datetime  # what it then showed


@dataclass(frozen=True)
class Withheld:
    """From now on these lamps show these values, whatever the steps say: a contact is in doubt."""

    time: int
    values: Mapping[str, str]  # empty once nothing is withheld


@dataclass(frozen=True)
class Closing:
    """The panel was stopped in good order. A power cut leaves none."""

    time: int


Fact = (
    Opening
    | StepFact
    | Entry
    | Breach
    | Note
    | Staffing
    | Result
    | Progress
    | Gap
    | ClockJump
    | Withheld
    | Closing
)


def facts_of(record: StepRecord, midnight: int) -> Iterator[Fact]:
    time, seat, event, result = record.time, record.seat, record.event, record.result
    if isinstance(result, Refusal):
        yield StepFact(time, midnight, seat, event, refusal=result)
        return
    yield StepFact(time, midnight, seat, event, record.changes, result.notices, result.dangers)
    yield from result.entries
    yield from result.breaches
    if isinstance(event, Act) and event.name == "register.note":
        yield Note(time, seat, event.options["text"])
