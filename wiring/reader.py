"""From a rig file's text to a rig, or to every mistake in it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from logic.catalogue import installations
from logic.engine import Engine
from logic.installation import Installation
from logic.mistakes import InputError
from logic.names import Names, unknown
from logic.options import OPTION, Option, OptionError
from logic.text import Text, joined, printable
from wiring.checks import electrical_mistakes
from wiring.findings import SETTING, TWICE, Findings
from wiring.model import (
    MISMATCH,
    CrankButtons,
    Encoder,
    Expander,
    Lamp,
    Rig,
    Settings,
    Source,
    Switch,
)
from wiring.parts import PartReader, Wired, group_by_item
from wiring.toml_lines import Leaf, read_leaves

TABLES = ("pins", "expanders", "legends")
LEGEND = Option("legend", Text("legend", "dicitura"), longest=40)


def read_rig(source: Source) -> Rig:
    leaves, slips = read_leaves(source.text, source.file)
    findings = Findings(source.file, slips)
    tables, loose = _sort_into_tables(leaves, findings)
    settings = findings.build(Settings, findings.by_name(loose, Settings.model_fields, SETTING))
    written = [
        _installation(kind, tables[name], findings)
        for name in tables
        if (kind := installations().get(name))
    ]
    if not written:
        if not findings.mistakes:
            findings.add(1, _no_installation())
        findings.raise_any()
    engine = Engine(_with_options(written, source.options))
    # The file is checked as it is written; an option from outside may then take an item away.
    as_written = Engine(written).items
    names = Names(Text("item", "elemento"), as_written | engine.items, as_written.aliases)
    parts = {
        name: PartReader(names.short(name), group, findings).read(names.get(name))
        for name, group in group_by_item(tables.get("pins", []), names, findings).items()
    }
    parts = {name: part for name, part in parts.items() if name in (*engine.items, MISMATCH)}
    rig = Rig(
        **settings.model_dump() | {"name": printable(settings.name)},
        source=source,
        installations={name: dict(i.options) for name, i in engine.installations.items()},
        legends=_legends(tables.get("legends", []), names, findings),
        switches=_of_kind(parts, Switch),
        cranks=_of_kind(parts, Encoder, CrankButtons),
        lamps=_of_kind(parts, Lamp),
        expanders=_expanders(tables.get("expanders", []), findings),
    )
    for line, text in electrical_mistakes(rig):
        findings.add(line, text)
    findings.raise_any()
    return rig


def _no_installation() -> Text:
    return Text(
        "the rig has no installation; add at least one of: {tables}",
        "il banco non ha alcun impianto; aggiungi almeno uno tra: {tables}",
    ).fill(tables=joined(f"[{name}]" for name in installations()))


def _sort_into_tables(
    leaves: list[Leaf], findings: Findings
) -> tuple[dict[str, list[Leaf]], list[Leaf]]:
    known = [*installations(), *TABLES]
    tables: dict[str, list[Leaf]] = {}
    headings: dict[tuple[str, ...], int] = {}
    loose, strangers = [], set()
    for leaf in leaves:
        name = leaf.path[0]
        if leaf.value == {} and (first := headings.setdefault(leaf.path, leaf.line)) != leaf.line:
            findings.add(leaf.line, TWICE.fill(name=f"[{'.'.join(leaf.path)}]", first=first))
        if name in known and (len(leaf.path) > 1 or leaf.value == {}):
            tables.setdefault(name, []).extend([leaf.below(1)] if len(leaf.path) > 1 else [])
        elif len(leaf.path) == 1 and leaf.value != {}:
            loose.append(leaf)
        elif name not in strangers:
            strangers.add(name)
            with findings.on(leaf.line):
                raise unknown(Text("table", "tabella"), name, known)
    return tables, loose


def _installation(
    kind: type[Installation[Any]], leaves: list[Leaf], findings: Findings
) -> Installation[Any]:
    declared = {option.name: option for option in kind.declared_options}
    given = findings.by_name(leaves, declared, OPTION)
    options = {}
    for name, leaf in given.items():
        with findings.on(leaf.line):
            options[name] = declared[name].read(leaf.value)
    while True:
        try:
            return kind(options)
        except OptionError as error:
            # Drop what is forbidden and go on, so that the pins are checked in the same run.
            culprit = error.option if error.option in options else next(iter(options))
            findings.mistakes += error.placed(findings.file, given[culprit].line)
            del options[culprit]


def _with_options(
    written: list[Installation[Any]], given: Mapping[str, str]
) -> list[Installation[Any]]:
    declared = Names(OPTION, {f"{i.name}.{o.name}": o for i in written for o in i.declared_options})
    changes: dict[str, dict[str, str]] = defaultdict(dict)
    for spelling, value in given.items():
        owner, _, name = declared.resolve(spelling).partition(".")
        changes[owner][name] = value
    return [type(i)({**i.options, **changes[i.name]}) if i.name in changes else i for i in written]


def _of_kind(parts: Mapping[str, Wired | None], *kinds: type[Wired]) -> dict[str, Any]:
    return {name: part for name, part in parts.items() if isinstance(part, kinds)}


def _legends(leaves: list[Leaf], names: Names[Any], findings: Findings) -> dict[str, str]:
    legends = {}
    for name, group in group_by_item(leaves, names, findings).items():
        for leaf in group:
            with findings.on(leaf.line):
                legends[name] = LEGEND.read({} if leaf.path else leaf.value)
    return legends


def _expanders(leaves: list[Leaf], findings: Findings) -> dict[str, Expander]:
    groups: dict[str, list[Leaf]] = defaultdict(list)
    for leaf in leaves:
        with findings.on(leaf.line):
            if len(leaf.path) == 1 and leaf.value != {}:
                raise InputError(
                    Text(
                        "each expander has a table with its name, as in [expanders.left]",
                        "ogni espansione ha una tabella col suo nome, come in [expanders.left]",
                    )
                )
            groups[leaf.path[0]].append(leaf.below(1))
    expanders = {}
    for name, group in groups.items():
        given = findings.by_name(
            (leaf for leaf in group if leaf.path), ("chip", "address", "bus"), SETTING
        )
        line = given.get("address", group[0]).line
        expanders[name] = findings.build(Expander, given, line=line)
    return expanders
