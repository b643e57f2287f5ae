"""Sorting a rig file's lines into its tables, and naming those that stand in the wrong one."""

from __future__ import annotations

from collections.abc import Iterator

from logic.catalogue import installations
from logic.core.items import Item
from logic.language.names import Names, unknown
from logic.language.text import Text
from wiring.findings import TWICE, Findings, nearest
from wiring.model import Settings
from wiring.toml_lines import Leaf

TOP = ""  # the settings, which stand above the first heading
TABLES = (
    *("pins", "expanders", "legends", "plate", "mqtt"),
    *("buttons", "servos", "traffic", "timetable", "faults", "exhibit"),
)
Tables = dict[str, list[Leaf]]

_NOT_A_VALUE = Text(
    "{name} is a table; write [{name}] alone on a line",
    "{name} è una tabella; scrivi [{name}] da solo su una riga",
)
_BELONGS_AT_THE_TOP = Text(
    "{name} is a setting of the whole rig; move it above the first [heading]",
    "{name} è un'impostazione di tutto il banco; spostala sopra la prima [intestazione]",
)
_BELONGS_UNDER = Text(
    "{name} is in the wrong table; move it under [{table}]",
    "{name} è nella tabella sbagliata; spostalo sotto [{table}]",
)


def sort_into_tables(leaves: list[Leaf], findings: Findings) -> Tables:
    """A misspelt heading is reported, and its lines are checked as those of the table meant."""
    known = [*installations(), *TABLES]
    tables: Tables = {TOP: []}
    meant: dict[str, str | None] = {name: name for name in known}
    headings: dict[tuple[str, ...], int] = {}
    for leaf in leaves:
        name = leaf.path[0]
        if leaf.is_heading and (first := headings.setdefault(leaf.path, leaf.line)) != leaf.line:
            findings.add(leaf.line, TWICE.fill(name=f"[{'.'.join(leaf.path)}]", first=first))
        if name not in known and not leaf.table:
            tables[TOP].append(leaf)
            continue
        if name not in meant:
            meant[name] = nearest(name, known)
            with findings.on(leaf.line):
                raise unknown(Text("table", "tabella"), name, known)
        if table := meant[name]:
            tables.setdefault(table, [])
            if len(leaf.path) > 1:
                tables[table].append(leaf.below(1))
            elif not leaf.is_heading:
                findings.add(leaf.line, _NOT_A_VALUE.fill(name=name))
    return tables


def without_strays(
    tables: Tables, table: str, items: Names[Item], findings: Findings
) -> list[Leaf]:
    """The table's leaves, less those that would be right in another."""
    kept = []
    for leaf in tables.get(table, []):
        homes = list(_homes(leaf, tables, items))
        if table in homes or not homes:
            kept.append(leaf)
        else:
            text = _BELONGS_AT_THE_TOP if homes[0] == TOP else _BELONGS_UNDER
            name = ".".join(leaf.path[: max(leaf.named, 1)])
            findings.add(leaf.line, text.fill(name=name, table=homes[0]))
    return kept


def _homes(leaf: Leaf, tables: Tables, items: Names[Item]) -> Iterator[str]:
    name = ".".join(leaf.path)
    if name in Settings.model_fields:
        yield TOP
    for table in filter(tables.__contains__, installations()):
        if any(option.name == name for option in installations()[table].declared_options):
            yield table
    beginnings = (".".join(leaf.path[: depth + 1]) for depth in range(len(leaf.path)))
    if any(map(items.knows, beginnings)):
        yield "pins"
