"""From a rig file's text to a rig, or to every mistake in it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from logic.catalogue import installations
from logic.core.installation import Installation
from logic.core.items import Item
from logic.engine import Engine
from logic.language.errors import InputError
from logic.language.names import Names
from logic.language.options import OPTION, Option, OptionError
from logic.language.text import Text, joined, printable
from logic.station.installation import STATION
from wiring.accessories import ITEM, items_of
from wiring.buttons import read_buttons
from wiring.checks import Finding, electrical_mistakes
from wiring.exhibit import read_exhibit
from wiring.findings import SETTING, Findings
from wiring.model import (
    CrankButtons,
    Encoder,
    Expander,
    Lamp,
    Rig,
    Servo,
    Settings,
    Source,
    Switch,
    Wired,
    buttons_as_items,
)
from wiring.mqtt_reader import read_mqtt
from wiring.parts import PartReader, group_by_item
from wiring.pins import EXPANDER_NAME, parse_pin
from wiring.plate.reader import read_plate
from wiring.servos import MOVABLE, movable, read_servos
from wiring.station.library import StationText, install
from wiring.tables import TOP, Tables, sort_into_tables, without_strays
from wiring.toml_lines import Leaf, read_leaves

Stations = Mapping[str, StationText]
LEGEND = Option("legend", Text("legend", "dicitura"), longest=40)
_UNNAMED_EXPANDER = Text(
    "each expander has a table with its name, in letters, digits and hyphens; "
    "write [expanders.left]",
    "ogni espansione ha una tabella col suo nome, fatto di lettere, cifre e trattini; "
    "scrivi [expanders.left]",
)


def stations_named(text: str) -> dict[str, int]:
    """Each station that a rig file names, with its line. The rig's source must carry them."""
    leaves = read_leaves(text, "")[0] if re.search(rf"(?i){STATION}\W*=", text) else []
    named = (
        leaf for leaf in leaves if leaf.path[1:] == (STATION,) and leaf.path[0] in installations()
    )
    return {leaf.value.strip(): leaf.line for leaf in named if isinstance(leaf.value, str)}


def read_rig(source: Source, checks: Iterable[Callable[[Rig], Iterable[Finding]]] = ()) -> Rig:
    """`checks` find the mistakes that only the panel can see, such as those in a button's steps."""
    leaves, slips = read_leaves(source.text, source.file)
    findings, stations = Findings(source.file, slips), source.stations
    tables = sort_into_tables(leaves, findings)
    written = _installations(tables, stations, findings)
    engine = Engine(_with_options(written, source.options, stations))
    # The file is checked as it is written; an option from outside may then take an item away.
    as_written, present = items_of(Engine(written)), items_of(engine)
    items = Names(ITEM, as_written | present, as_written.aliases)
    for installation in written:  # only now can a stray item be told from an unknown option
        options = without_strays(tables, installation.name, items, findings)
        findings.by_name(options, installation.options, OPTION)
    top = without_strays(tables, TOP, items, findings)
    settings = findings.build(Settings, findings.by_name(top, Settings.model_fields, SETTING))
    parts = _parts(without_strays(tables, "pins", items, findings), items, findings)
    parts = {name: part for name, part in parts.items() if name in present}
    buttons = read_buttons(tables.get("buttons", []), items, findings)
    engraved = Names(ITEM, items | {b.name: b for b in buttons_as_items(buttons)}, items.aliases)
    rig = Rig(
        **settings.model_dump() | {"name": printable(settings.name)},
        source=source,
        installations={name: dict(i.options) for name, i in engine.installations.items()},
        legends=_legends(tables.get("legends", []), engraved, findings),
        plate=read_plate(tables.get("plate", []), engraved, findings),
        switches=_of_kind(parts, Switch),
        cranks=_of_kind(parts, Encoder, CrankButtons),
        lamps=_of_kind(parts, Lamp),
        expanders=_expanders(tables.get("expanders", []), findings),
        mqtt=read_mqtt(tables.get("mqtt", []), items, engine.items, findings),
        buttons=buttons,
        servos=_servos(tables.get("servos", []), written, engine, findings),
        **read_exhibit(tables, engine, findings),
    )
    for check in (electrical_mistakes, *checks):
        for line, text in check(rig):
            findings.add(line, text)
    findings.raise_any()
    return rig


def _installations(
    tables: Tables, stations: Stations, findings: Findings
) -> list[Installation[Any]]:
    kinds = [kind for name in tables if (kind := installations().get(name))]
    if not kinds:
        findings.add(1, _no_installation())
        findings.raise_any()
    return [_installation(kind, tables[kind.name], stations, findings) for kind in kinds]


def _no_installation() -> Text:
    return Text(
        "the rig has no installation; add at least one of: {tables}",
        "il banco non ha alcun impianto; aggiungi almeno uno tra: {tables}",
    ).fill(tables=joined(f"[{name}]" for name in installations()))


def _installation(
    kind: type[Installation[Any]], leaves: list[Leaf], stations: Stations, findings: Findings
) -> Installation[Any]:
    declared = {option.name: option for option in kind.declared_options}
    given = {name: leaf for leaf in leaves if (name := ".".join(leaf.path)) in declared}
    options = {}
    for name, leaf in given.items():
        with findings.on(leaf.line):
            options[name] = declared[name].read(leaf.value)
    while True:
        try:
            return install(kind, options, stations)
        except OptionError as error:
            # Drop what is forbidden and go on, so that the pins are checked in the same run.
            culprit = error.option if error.option in options else next(iter(options))
            findings.mistakes += error.placed(findings.file, given[culprit].line)
            del options[culprit]
        except InputError as error:
            # Without its station, every pin of the desk would be reported too.
            findings.mistakes += error.placed(
                findings.file, given[STATION].line if STATION in given else 1
            )
            findings.raise_any()


def _with_options(
    written: list[Installation[Any]], given: Mapping[str, str], stations: Stations
) -> list[Installation[Any]]:
    declared = Names(OPTION, {f"{i.name}.{o.name}": o for i in written for o in i.declared_options})
    changes: dict[str, dict[str, str]] = defaultdict(dict)
    for spelling, value in given.items():
        owner, _, name = declared.resolve(spelling).partition(".")
        changes[owner][name] = value
    return [
        install(type(i), {**i.options, **changes[i.name]}, stations) if i.name in changes else i
        for i in written
    ]


def _parts(leaves: list[Leaf], items: Names[Item], findings: Findings) -> dict[str, Wired | None]:
    return {
        name: PartReader(items.short(name), items[name], group, findings).read()
        for name, group in group_by_item(leaves, items, findings).items()
    }


def _of_kind(parts: Mapping[str, Wired | None], *kinds: type[Wired]) -> dict[str, Any]:
    return {name: part for name, part in parts.items() if isinstance(part, kinds)}


def _legends(leaves: list[Leaf], items: Names[Item], findings: Findings) -> dict[str, str]:
    legends = {}
    for name, group in group_by_item(leaves, items, findings).items():
        for leaf in group:
            with findings.on(leaf.line):
                legends[name] = LEGEND.read({} if leaf.path else leaf.value)
    return legends


def _servos(
    leaves: list[Leaf], written: list[Installation[Any]], engine: Engine, findings: Findings
) -> dict[str, Servo]:
    if not leaves:
        return {}
    present = movable(engine)
    servos = read_servos(leaves, Names(MOVABLE, movable(Engine(written)) | present), findings)
    return {name: servo for name, servo in servos.items() if name in present}


def _expanders(leaves: list[Leaf], findings: Findings) -> dict[str, Expander]:
    groups: dict[str, list[Leaf]] = defaultdict(list)
    for leaf in leaves:
        if EXPANDER_NAME.fullmatch(leaf.path[0]) and (len(leaf.path) > 1 or leaf.is_heading):
            groups[leaf.path[0]].append(leaf.below(1))
        else:
            findings.add(leaf.line, _UNNAMED_EXPANDER)
    expanders = {}
    for place, (name, group) in enumerate(groups.items(), start=1):
        mistakes_before = len(findings.mistakes)
        given = findings.by_name(
            (leaf for leaf in group if leaf.path), ("chip", "address", "bus", "inta"), SETTING
        )
        inta = given.pop("inta", None)
        expanders[name] = findings.build(Expander, given, line=given.get("address", group[0]).line)
        if len(findings.mistakes) > mistakes_before:
            # Its address may be only the default standing in: on no real bus, it clashes with none.
            expanders[name] = expanders[name].model_copy(update={"bus": -place})
        if inta:
            with findings.on(inta.line):
                wired = {"inta": parse_pin(inta.value), "inta_line": inta.line}
                expanders[name] = expanders[name].model_copy(update=wired)
    return expanders
