"""All that a shift has come to, and what one event adds to it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from frozendict import frozendict

from logic.core.equipment import Equipment, States, owner_of
from logic.core.events import Act, Event, renamed
from logic.core.state import State
from logic.core.stored import stored
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.moment import Moment, TimePasses
from logic.registers.actions import OWNER
from logic.registers.books import Books, Entry
from logic.registers.breaches import Breach


@stored("World")
@dataclass(frozen=True, slots=True)
class World:
    time: int  # milliseconds since the shift began
    states: States
    knowledge: frozendict[str, Ledger]  # by installation
    books: Books


@dataclass(frozen=True)
class Outcome:
    world: World
    notices: tuple[Text, ...] = ()
    dangers: tuple[Text, ...] = ()
    entries: tuple[Entry, ...] = ()
    breaches: tuple[Breach, ...] = ()
    reading: float | None = None  # the meter's


def moment_of(
    equipment: Equipment, world: World, owner: str, event: Event | TimePasses, after: State[Any]
) -> Moment[Any]:
    """The event as this installation's rules see it."""
    post = ""
    if isinstance(event, Act) and owner_of(event.name) == OWNER:
        post = event.options.get("post", "")
    elif not isinstance(event, TimePasses):
        post = equipment.post_of(event)
        event = renamed(event, event.name.partition(".")[2])
    installation, before = equipment.installations[owner], world.states[owner]
    known, local = world.knowledge[owner], post.partition(".")[2]
    return Moment(installation, before, event, after, known, world.books, world.time, local)
