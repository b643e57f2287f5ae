"""The things on a desk: what a hand moves, and what an eye reads."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Generic

from logic.core.interlock import Interlock
from logic.core.state import M, State
from logic.language.text import Text

Effect = Callable[[State[M]], State[M]]


def no_effect(state: State[M]) -> State[M]:
    return state


class Form(StrEnum):
    """What an item physically is; the parts list and the faceplate go by it."""

    HANDLE = "handle"
    LEVER = "lever"
    KEY = "key"
    BUTTON = "button"
    SENSOR = "sensor"  # of a cover, or of where a loose key is
    CRANK = "crank"
    LAMP = "lamp"
    SIGNAL = "signal"
    INDICATOR = "indicator"
    WINDOW = "window"
    BELL = "bell"
    SOLENOID = "solenoid"


class Travel(StrEnum):
    STEPWISE = "stepwise"  # to a neighbouring position, either way
    ONE_WAY = "one-way"  # to the next position, and from the last to the first


LAMP = {"off": Text("off", "spenta"), "on": Text("on", "accesa")}
SOLENOID = {"off": Text("off", "diseccitato"), "on": Text("on", "eccitato")}
BELL = {"off": Text("silent", "tace"), "on": Text("ringing", "suona")}
SPRUNG_KEY = {"rest": Text("rest", "riposo"), "turned": Text("turned", "ruotato")}
BUTTON = {"rest": Text("rest", "riposo"), "pushed": Text("pushed", "premuto")}
FLASHING = "flashing"  # the value of any lamp that flashes


@dataclass(frozen=True, kw_only=True)
class Item:
    name: str
    title: Text
    legend: str  # as engraved, so in Italian only
    form: Form
    post: str
    values: Mapping[str, Text] = field(default_factory=dict)  # the first is the one at rest
    aliases: tuple[str, ...] = ()
    source: str = ""  # the article that describes it; none if it is our assumption

    @property
    def rest(self) -> str:
        return next(iter(self.values))


@dataclass(frozen=True, kw_only=True)
class Control(Item, Generic[M]):
    travel: Travel = Travel.STEPWISE
    sealed: bool = False
    sprung: bool = False
    locks: Mapping[tuple[str, str], Interlock[M]] = field(default_factory=dict)  # by (from, to)
    seal_lock: Interlock[M] | None = None  # what it takes to reach the seal
    seal_fault: str = ""  # the fault that breaks the seal, and that a new seal ends
    hold_ms: int = 0  # how long a sprung key must be held to take effect
    effect: Effect[M] = no_effect  # sees the control in its new position
    wired: bool = False  # its effect asks a coil, so any circuits answer the move before it
    # What the move from the first state to the second would have done on a real railway.
    dangers: Callable[[State[M], State[M]], Iterable[Text]] = lambda _, __: ()

    def neighbours(self, position: str) -> list[str]:
        """The positions that are one move away, locks aside."""
        positions = list(self.values)
        here = positions.index(position)
        if self.travel is Travel.ONE_WAY:
            return [positions[(here + 1) % len(positions)]]
        return positions[max(here - 1, 0) : here] + positions[here + 1 : here + 2]


@dataclass(frozen=True, kw_only=True)
class Crank(Item, Generic[M]):
    lock: Interlock[M]
    effect: Callable[[State[M], Fraction], State[M]]


@dataclass(frozen=True, kw_only=True)
class Indication(Item, Generic[M]):
    shows: Callable[[State[M]], str]
    colours: Mapping[str, str] = field(default_factory=dict)  # of each value that gives light
    needs: Interlock[M] | None = None  # explains why it is at rest


def on_when(holds: Callable[[State[M]], bool]) -> Callable[[State[M]], str]:
    return lambda state: "on" if holds(state) else "off"
