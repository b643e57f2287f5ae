"""The tables for a rig that nobody runs: `[traffic]`, `[timetable]`, `[faults]`, `[exhibit]`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from logic.engine import Engine
from logic.language.errors import InputError
from logic.language.text import Text
from wiring.buttons import texts_of
from wiring.findings import SETTING, TWICE, Findings
from wiring.model import Departure, Exhibit, RandomFaults, Traffic, Written
from wiring.tables import Tables
from wiring.toml_lines import Leaf

_TIME = re.compile(r"([01]?[0-9]|2[0-3]|\*)?[:.]([0-5][0-9])")
_NOT_A_TIME = Text(
    '"{key}" is not a time; write "08:15" for every day, or ":15" for every hour, in quotes',
    '"{key}" non è un orario; scrivi "08:15" per ogni giorno, o ":15" per ogni ora, tra virgolette',
)
_NO_TRAINS = Text(
    "trains is empty; give it a step, or leave it out",
    "trains è vuoto; dagli un passo, oppure omettilo",
)
_NO_FAULTS = Text(
    "among is empty; name a fault, or leave it out",
    "among è vuoto; indica un guasto, oppure omettilo",
)


def read_exhibit(tables: Tables, engine: Engine, findings: Findings) -> dict[str, Any]:
    """The rig's fields for these tables. The file must have a table to get what it does."""
    fields: dict[str, Any] = {"timetable": tuple(_timetable(tables.get("timetable", []), findings))}
    if "traffic" in tables:
        fields["traffic"] = _traffic(tables["traffic"], engine, findings)
    if "faults" in tables:
        fields["faults"] = _faults(tables["faults"], engine, findings)
    if "exhibit" in tables:
        given = findings.by_name(tables["exhibit"], Exhibit.model_fields, SETTING)
        fields["exhibit"] = findings.build(Exhibit, given)
    return fields


def _traffic(leaves: list[Leaf], engine: Engine, findings: Findings) -> Traffic:
    given = findings.by_name(leaves, Traffic.model_fields, SETTING)
    moves = (f"{name}.{i.new_train}" for name, i in engine.installations.items())
    trains = tuple(Written(f"train next {move}", 0) for move in moves)
    if leaf := given.pop("trains", None):
        trains = tuple(texts_of(leaf, findings, trains[0].text))
        if leaf.value == []:
            findings.add(leaf.line, _NO_TRAINS)
    return findings.build(Traffic, given, trains=trains)


def _faults(leaves: list[Leaf], engine: Engine, findings: Findings) -> RandomFaults:
    given = findings.by_name(leaves, RandomFaults.model_fields, SETTING)
    among = list(engine.faults)
    if leaf := given.pop("among", None):
        example, among = engine.faults.short(among[0]), []
        for name, line in texts_of(leaf, findings, example, most=100):
            with findings.on(line):
                among.append(engine.faults.resolve(name))
        if leaf.value == []:
            findings.add(leaf.line, _NO_FAULTS)
    return findings.build(RandomFaults, given, among=tuple(among))


def _timetable(leaves: list[Leaf], findings: Findings) -> Iterator[Departure]:
    seen: dict[tuple[int | None, int], int] = {}
    for leaf in leaves:
        key = ".".join(leaf.path)
        with findings.on(leaf.line):
            if not (time := _TIME.fullmatch(key)):
                raise InputError(_NOT_A_TIME.fill(key=key))
            when = None if time[1] in (None, "*") else int(time[1]), int(time[2])
            if when in seen:
                raise InputError(TWICE.fill(name=key, first=seen[when]))
            seen[when] = leaf.line
            yield Departure(*when, tuple(texts_of(leaf, findings, "train 2471 offer")))
