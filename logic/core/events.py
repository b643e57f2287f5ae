"""Everything that can happen to the equipment. The record and replay hold the same values."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction

from frozendict import frozendict


@dataclass(frozen=True)
class Move:
    name: str
    position: str


@dataclass(frozen=True)
class Turn:
    """Work a crank. Clockwise turns are positive."""

    name: str
    turns: Fraction


@dataclass(frozen=True)
class Unseal:
    name: str
    # A real key was turned: its seal is gone, even if it should have been out of reach.
    by_force: bool = False


@dataclass(frozen=True)
class Reseal:
    name: str
    number: str


@dataclass(frozen=True)
class Fail:
    name: str


@dataclass(frozen=True)
class Repair:
    name: str


@dataclass(frozen=True)
class Drive:
    """A train's move. `options` holds only those that were given."""

    name: str
    train: str
    options: frozendict[str, str] = field(default_factory=frozendict)


@dataclass(frozen=True)
class Act:
    """What a person does away from the panel."""

    name: str
    options: frozendict[str, str] = field(default_factory=frozendict)


CIRCUITS = "circuits"  # an installation's own name for the next two events, as in `deac.circuits`


@dataclass(frozen=True)
class Damage:
    """The instructor makes a part of a circuit fail, or with no `failure` makes it sound."""

    name: str
    part: str  # without the installation's name
    failure: str = ""


@dataclass(frozen=True)
class Maintain:
    """What a maintainer does at the circuits. `logic.circuits.work` lists the jobs."""

    name: str
    job: str
    at: str = ""  # a part, or the red probe's terminal, without the installation's name
    to: str = ""  # the black probe's terminal


# The engine takes full names (`deac.b.t1`); an installation sees its own (`b.t1`).
Event = Move | Turn | Unseal | Reseal | Fail | Repair | Drive | Act | Damage | Maintain


def renamed(event: Event, name: str) -> Event:
    """Most events are moves, and `replace` takes three times as long as making one."""
    return Move(name, event.position) if isinstance(event, Move) else replace(event, name=name)
