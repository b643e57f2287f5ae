"""A fact as a row of the file, and back. Every word in quotes here is part of the format."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from datetime import datetime
from fractions import Fraction
from typing import Any, NamedTuple, assert_never

from frozendict import frozendict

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
from logic.core.formulas import Book
from logic.core.interlock import Refusal
from logic.language.text import NOTHING, Text
from logic.registers.books import Entry
from logic.registers.breaches import Breach, Rule, Severity
from panel.record.facts import (
    ClockJump,
    Closing,
    Fact,
    Gap,
    Note,
    Opening,
    Progress,
    Result,
    Staffing,
    StepFact,
    Withheld,
)
from wiring.model import Source

Data = dict[str, Any]

EVENTS: dict[str, Callable[..., Event]] = {
    "move": Move,
    "turn": Turn,
    "unseal": Unseal,
    "reseal": Reseal,
    "fail": Fail,
    "repair": Repair,
    "drive": Drive,
    "act": Act,
    "damage": Damage,
    "maintain": Maintain,
}
_KIND_OF_EVENT = {event: kind for kind, event in EVENTS.items()}
KINDS: dict[type, tuple[str, ...]] = {
    Opening: ("opening",),
    StepFact: (*EVENTS, "refusal", "lapse"),
    Entry: ("entry",),
    Breach: ("breach",),
    Note: ("note",),
    Staffing: ("staffing",),
    Result: ("result",),
    Progress: ("progress",),
    Gap: ("gap",),
    ClockJump: ("clock-jump",),
    Withheld: ("withheld",),
    Closing: ("closing",),
}


class Row(NamedTuple):
    time: int
    kind: str
    name: str  # of the item, fault, action, formula or rule
    seat: str
    data: str


def as_json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"), default=str)


def to_row(fact: Fact) -> Row:
    kind, name, seat = KINDS[type(fact)][0], "", ""
    data: Data
    match fact:
        case StepFact():
            return _step_row(fact)
        case Opening(_, at, rig, backend, values):
            data = {
                "at": at.isoformat(),
                "rig": rig.model_dump(exclude=set() if rig.stations else {"stations"}),
                "backend": backend,
                "values": values,
            }
        case Entry():
            name, data = fact.formula, _without(vars(fact), "time", "formula")
        case Breach(_, rule):
            name, data = rule.name, _without(vars(rule) | vars(fact), "name", "time", "rule")
        case Note(_, seat, text):
            data = {"text": text}
        case Staffing() | Result() | Progress() | Gap() | ClockJump() | Withheld() | Closing():
            data = _without(vars(fact), "time")
        case _:
            assert_never(fact)
    return Row(fact.time, kind, name, seat, as_json(data))


def from_row(row: Row) -> Fact:
    time, kind, name, seat, _ = row
    data = json.loads(row.data)
    match kind:
        case "opening":
            at, rig = datetime.fromisoformat(data["at"]), Source(**data["rig"])
            return Opening(time, at, rig, data["backend"], data["values"])
        case "entry":
            texts = {key: Text(*data[key]) for key in ("words", "right", "untrue") if data.get(key)}
            data |= {"book": Book(data["book"]), **texts}
            return Entry(time=time, formula=name, **data)
        case "breach":
            rule = Rule(
                name=name,
                source=data["source"],
                severity=Severity(data["severity"]),
                title=Text(*data["title"]),
                advice=Text(*data["advice"]),
            )
            why = Text(*data.get("why", NOTHING))
            return Breach(time, rule, data["post"], why, data.get("assumed", False))
        case "note":
            return Note(time, seat, data["text"])
        case "staffing":
            return Staffing(time, data["automatic"])
        case "result":
            return Result(time, data["result"])
        case "progress":
            return Progress(time, data["progress"])
        case "gap":
            return Gap(time, data["lost"], data["values"])
        case "clock-jump":
            return ClockJump(time, data["by_ms"], datetime.fromisoformat(data["at"]))
        case "withheld":
            return Withheld(time, data["values"])
        case "closing":
            return Closing(time)
    return _step(row, data)


def _step_row(step: StepFact) -> Row:
    event, refusal = step.event, step.refusal
    kind = _KIND_OF_EVENT[type(event)] if event else "lapse"
    parts = {
        "event": event and _without(vars(event), "name"),
        "changes": step.changes,
        "notices": step.notices,
        "dangers": step.dangers,
        "tried": refusal and kind,
        "why": refusal and (refusal.what, *refusal.missing),
    }
    data = {"midnight": step.midnight} | {key: part for key, part in parts.items() if part}
    name = event.name if event else ""
    return Row(step.time, "refusal" if refusal else kind, name, step.seat, as_json(data))


def _step(row: Row, data: Data) -> StepFact:
    kind, details = data.get("tried", row.kind), data.get("event", {})
    for key, read in (("turns", Fraction), ("options", frozendict)):
        if key in details:
            details[key] = read(details[key])
    why = _texts(data.get("why", ()))
    return StepFact(
        row.time,
        data["midnight"],
        row.seat,
        None if kind == "lapse" else EVENTS[kind](row.name, **details),
        data.get("changes", {}),
        _texts(data.get("notices", ())),
        _texts(data.get("dangers", ())),
        Refusal(why[0], why[1:]) if why else None,
    )


def _texts(pairs: Iterable[list[str]]) -> tuple[Text, ...]:
    return tuple(Text(*pair) for pair in pairs)


def _without(fields: Data, *names: str) -> Data:
    return {
        name: dict(value) if isinstance(value, frozendict) else value
        for name, value in fields.items()
        if name not in names
    }
