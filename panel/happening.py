"""What the panel tells its listeners: the log, the record, a drill."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from logic.core.events import Event
from logic.core.interlock import Refusal
from logic.procedure.world import Outcome

# Besides these, a seat is a post's full name.
INSTRUCTOR = "instructor"  # sees and may do everything; a lone user and a script sit here
VIEWER = "viewer"  # sees everything and moves nothing, as at a replay or a demo
CONTACTS = "contacts"  # a hand on the rig itself
AUTOMATIC = "automatic"  # a post that plays itself


@dataclass(frozen=True)
class Happening:
    time: int  # in the shift
    seat: str
    event: Event | None  # None when only time has passed
    result: Outcome | Refusal
    changes: Mapping[str, str] = field(default_factory=dict)  # new values, by full name


# Called on the scan thread, after the lamps are written. It must never wait.
Listener = Callable[[Happening], None]
