"""What the panel tells its listeners: the log, the record, a drill."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from logic.core.events import Event
from logic.core.interlock import Refusal
from logic.procedure.world import Outcome
from panel.script.seat_names import INSTRUCTOR as INSTRUCTOR

# Who made a step, if it was not someone at a seat.
CONTACTS = "contacts"  # a hand on the rig itself
AUTOMATIC = "automatic"  # a post that plays itself


@dataclass(frozen=True)
class StepRecord:
    time: int  # in the shift
    seat: str
    event: Event | None  # None when only time has passed
    result: Outcome | Refusal
    changes: Mapping[str, str] = field(default_factory=dict)  # new values, by full name


# Called on the scan thread, after the lamps are written. It must never wait.
Listener = Callable[[StepRecord], None]
