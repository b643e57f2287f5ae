"""A station file's values, checked for their shape, with every word keeping its line."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from pydantic import ValidationError

from logic.language.errors import InputError
from logic.language.names import unknown
from logic.language.text import Text
from wiring.findings import SETTING, TWICE, Findings
from wiring.model import Written
from wiring.station.file_model import FIELDS_OF, TABLES, StationFile, wrong_shape
from wiring.toml_lines import Dialect, Leaf, read_leaves

STATION_FILE = Dialect(
    longest_statement=2**18, most_brackets=2**13, longest_list=2**13, keeps_case=True
)
_BELONGS_AT_THE_TOP = Text(
    "{name} is a setting of the whole station; move it above the first [heading]",
    "{name} è un'impostazione di tutta la stazione; spostala sopra la prima [intestazione]",
)


class Entry(NamedTuple):
    """One line of a table, or a setting at the top of the file."""

    name: Written  # empty for a setting at the top
    field: str  # within an entry such as { on = "13", km = "12+450" }
    value: Any  # each text in it is a `Written`


class Entries:
    def __init__(self, text: str, findings: Findings) -> None:
        leaves, slips = read_leaves(text, findings.file, STATION_FILE)
        findings.mistakes += slips
        self._findings, self._entries = findings, dict[str, list[Entry]]()
        self._seen: dict[tuple[str, ...], int] = {}
        self.lines: dict[str, int] = {}  # of each key
        for leaf in leaves:
            with findings.on(leaf.line):
                self._take(leaf)

    def table(self, key: str) -> list[Entry]:
        return self._entries.get(key, [])

    def listed(self, key: str) -> list[Any]:
        return [each for entry in self.table(key) for each in entry.value]

    def _take(self, leaf: Leaf) -> None:
        key, *rest = leaf.path
        if (key := key.lower().replace("-", "_")) not in StationFile.model_fields:
            if not leaf.table or leaf.is_heading:  # a table's own lines are not reported again
                raise unknown(SETTING, leaf.path[0], StationFile.model_fields)
            return
        self.lines.setdefault(key, leaf.line)
        path = (key, *(part.lower() for part in rest))
        if path in self._seen:
            raise InputError(TWICE.fill(name=".".join(leaf.path), first=self._seen[path]))
        self._seen[path] = leaf.line
        if leaf.is_heading and key in TABLES:
            return
        field = ""
        if key in FIELDS_OF and len(rest) > (key != "at_once"):
            field = rest.pop().lower().replace("-", "_")
            if field not in FIELDS_OF[key].model_fields:
                self._refuse_stray(field, leaf)
                raise unknown(SETTING, field, FIELDS_OF[key].model_fields)
        name = ".".join(rest)
        value = _with_lines(leaf.value, iter(leaf.text_lines), leaf.line)
        if faulty := _faulty(key, name, field, leaf.value):
            self._refuse_stray(name.lower(), leaf)
            if None in faulty or key in TABLES:
                raise InputError(wrong_shape(key))
            for index in faulty:  # the rest of the list is still checked
                self._findings.add(_line_of(value[index], leaf.line), wrong_shape(key))
            value = [each for index, each in enumerate(value) if index not in faulty]
        elif key == "signals" and name.lower() == "name" and "." not in value.text:
            self._refuse_stray("name", leaf)
        self._entries.setdefault(key, []).append(Entry(Written(name, leaf.line), field, value))

    @staticmethod
    def _refuse_stray(name: str, leaf: Leaf) -> None:
        if leaf.table and name in StationFile.model_fields and name not in TABLES:
            raise InputError(_BELONGS_AT_THE_TOP.fill(name=name))


def _faulty(key: str, name: str, field: str, value: object) -> set[int | None]:
    """The places in the list whose shape is wrong. None stands for the whole value."""
    for inner in filter(None, (field, name)):
        value = {inner: value}
    try:
        StationFile.model_validate({key: value})
    except ValidationError as error:
        places = (problem["loc"][1:2] for problem in error.errors())
        return {place[0] if place and isinstance(place[0], int) else None for place in places}
    return set()


def _with_lines(value: object, lines: Iterator[int], line: int) -> Any:
    if isinstance(value, list):
        return [_with_lines(each, lines, line) for each in value]
    return Written(value, next(lines, line)) if isinstance(value, str) else value


def _line_of(value: object, otherwise: int) -> int:
    if isinstance(value, list):
        return next((line for each in value if (line := _line_of(each, 0))), otherwise)
    return value.line if isinstance(value, Written) else otherwise
