"""What an installation declares besides its items."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic

from logic.core.formulas import Formula
from logic.core.interlock import Interlock, Refusal
from logic.core.items import Effect, no_effect
from logic.core.state import M, State
from logic.language.options import Option
from logic.language.text import Text


@dataclass(frozen=True)
class Done(Generic[M]):
    """A step's new state, and what the person who made it sees or is told."""

    state: State[M]
    notices: tuple[Text, ...] = ()
    dangers: tuple[Text, ...] = ()  # what this would have done on a real railway
    reading: float | None = None  # the meter's, which is infinite if it is over its range


class Conduct:
    """A declaration about what the staff know and must do, which `logic.procedure` reads."""


@dataclass(frozen=True, kw_only=True)
class Post:
    """Where one person works."""

    name: str
    title: Text
    automatic: bool = True  # plays itself until someone takes it
    signal_box: bool = True  # answers for its seals under Disposizione 28/2001, art. 1


@dataclass(frozen=True, kw_only=True)
class Fault(Generic[M]):
    name: str
    title: Text
    symptom: Text
    falls: Effect[M] = no_effect
    mended: Effect[M] = no_effect


@dataclass(frozen=True, kw_only=True)
class Action(Generic[M]):
    """What a person does away from the panel. With a formula, it is also written down."""

    name: str
    title: Text
    post: str
    options: tuple[Option, ...] = ()  # the formula's blanks, if it has one
    does: Callable[[State[M], Mapping[str, str]], Done[M] | Refusal] = lambda s, _: Done(s)
    formula: Formula | None = None
    to: str = ""  # the post that receives the message, and enters it too
    # What belongs in the blanks. It fills those that the writer leaves out.
    truth: Callable[[State[M]], Mapping[str, str]] = lambda _: {}
    source: str = ""


@dataclass(frozen=True, kw_only=True)
class TrainMove(Generic[M]):
    name: str
    title: Text
    options: tuple[Option, ...] = ()
    sets_off: bool = False  # a fault that is armed for the next train falls as this move is made
    # Takes the train's number and the options that were given.
    does: Callable[[State[M], str, Mapping[str, str]], Done[M] | Refusal]


@dataclass(frozen=True)
class Relay(Generic[M]):
    """Picks up by itself when its interlock is met. Its effect says how long it stays up."""

    interlock: Interlock[M]
    effect: Effect[M]
    shown: bool = True  # not if it only stages a fault, and is no part of the apparatus
    wired: bool = False  # a coil does its work whenever the circuits are being solved


@dataclass(frozen=True)
class Timer(Generic[M]):
    """What happens when the state's timer of this name runs out."""

    name: str
    effect: Effect[M]


@dataclass(frozen=True)
class Motor(Generic[M]):
    """Something that moves steadily with time, and next matters in `due` milliseconds."""

    due: Callable[[State[M]], int | None]
    run: Callable[[State[M], int], State[M]]


@dataclass(frozen=True)
class Gauge(Generic[M]):
    """A quantity that the inside view shows."""

    name: str
    title: Text
    reads: Callable[[State[M]], float]
    in_sight: bool = False  # anyone on the spot can see it
    blades: str = ""  # their name, if it reads where some blades lie
    at_reverse: float = 1  # and what it then reads with them at reverse; it reads 0 at normal


@dataclass(frozen=True)
class TrainSight:
    """A train as the track diagram shows it."""

    number: str
    kind: str
    origin: str
    progress: float  # 0 at the start of its run, 1 at the end
    axles: int = 0
