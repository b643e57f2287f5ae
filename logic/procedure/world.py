"""All that a shift has come to, and what one event adds to it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from frozendict import frozendict

from logic.core.equipment import States
from logic.core.stored import stored
from logic.language.text import Text
from logic.registers.books import Books, Entry
from logic.registers.breaches import Breach


@stored("World")
@dataclass(frozen=True, slots=True)
class World:
    time: int  # milliseconds since the shift began
    states: States
    knowledge: frozendict[str, Any]  # by installation
    books: Books


@dataclass(frozen=True)
class Outcome:
    world: World
    notices: tuple[Text, ...] = ()
    dangers: tuple[Text, ...] = ()
    entries: tuple[Entry, ...] = ()
    breaches: tuple[Breach, ...] = ()
