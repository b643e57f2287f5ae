"""From an event back to the step that makes it."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from typing import assert_never

from logic.core.equipment import owner_of
from logic.core.events import (
    Act,
    Damage,
    Drive,
    Event,
    Fail,
    Maintain,
    Move,
    Repair,
    Reseal,
    Turn,
    Unseal,
)
from logic.engine import Engine
from panel.script.words import quoted


def as_step(engine: Engine, event: Event) -> str:
    item = engine.items.short(event.name)
    match event:
        case Move(_, position):
            return f"set {item} {position}"
        case Turn(_, turns):
            return f"turn {item} {'cw' if turns > 0 else 'ccw'} {abs(turns)}"
        case Unseal():
            return f"unseal {item}"
        case Reseal(_, number):
            return f"reseal {item} {number}"
        case Fail(name):
            return f"fault {engine.faults.short(name)}"
        case Repair(name):
            return f"repair {engine.faults.short(name)}"
        case Drive(name, train, options):
            return f"train {train} {engine.train_moves.short(name)}{_pairs(options)}"
        case Act(name, options):
            return f"do {engine.actions.short(name)}{_pairs(options)}"
        case Damage() | Maintain():
            return _at_the_circuits(engine, event)
    assert_never(event)


def _at_the_circuits(engine: Engine, event: Damage | Maintain) -> str:
    owner = owner_of(event.name)
    prefix = f"{owner}." if len(engine.installations) > 1 else ""
    if isinstance(event, Damage):
        return (
            f"{'fault' if event.failure else 'repair'} {prefix}{event.part} {event.failure}".strip()
        )
    verb = f"measure {event.job}" if event.job in ("volts", "ohms", "amps") else event.job
    places = [prefix + place for place in (event.at, event.to) if place]
    return " ".join([verb, *(places or [owner])])


def as_wait(ms: int) -> str:
    """Seconds never get three decimals, which could be read as thousands."""
    return f"wait {ms}ms" if ms < 1000 or ms % 10 else f"wait {Decimal(ms) / 1000}s"


def _pairs(options: Mapping[str, str]) -> str:
    return "".join(f" {key}={quoted(value)}" for key, value in options.items())
