"""The tables `[plate]`, `[plate.holes]` and `[plate.items]`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from logic.core.items import Form, Item
from logic.language.names import Names
from logic.language.text import Text
from wiring.findings import SETTING, Findings
from wiring.parts import group_by_item
from wiring.plate.settings import HOLES, Placement, PlateSettings
from wiring.toml_lines import Leaf

LARGEST = 2000
_HOLE = (2, 60)
_PLATE = {"width": (100, LARGEST), "height": (100, LARGEST), "thickness": (1, 6)}
_ITEM = {"x": (0, LARGEST), "y": (0, LARGEST), "hole": _HOLE, "body": (2, 200)}
_INNER_TABLES = ("holes", "items")

_NOT_A_LENGTH = Text(
    "{name} takes millimetres, as a number from {low} to {high} with no quotes and no unit",
    "{name} vuole i millimetri, come numero da {low} a {high} senza virgolette né unità",
)
_NOT_A_TABLE = Text(
    "{name} is a table; write [plate.{name}] alone on a line",
    "{name} è una tabella; scrivi [plate.{name}] da solo su una riga",
)
_UNDER_ITEMS = Text(
    "an item is in the wrong table; move it under [plate.items]",
    "un elemento è nella tabella sbagliata; spostalo sotto [plate.items]",
)
_NO_MEASURES = Text(
    "{name} takes its measures by name, as in {name} = {{ x = 120, y = 80, hole = 22 }}",
    "{name} vuole le misure col loro nome, come {name} = {{ x = 120, y = 80, hole = 22 }}",
)


def read_plate(leaves: list[Leaf], items: Names[Item], findings: Findings) -> PlateSettings:
    tables: dict[str, list[Leaf]] = defaultdict(list)
    for leaf in leaves:
        if leaf.path[0] not in _INNER_TABLES:
            tables[""].append(leaf)
        elif leaf.path[1:]:
            tables[leaf.path[0]].append(leaf.below(1))
        elif not leaf.is_heading:
            findings.add(leaf.line, _NOT_A_TABLE.fill(name=leaf.path[0]))
    own = []
    for leaf in tables[""]:
        if len(leaf.path) > 1 and leaf.path[-1] in _ITEM:
            findings.add(leaf.line, _UNDER_ITEMS)
        else:
            own.append(leaf)
    size = _lengths(own, _PLATE, findings)
    return PlateSettings(
        size.get("width"),
        size.get("height"),
        size.get("thickness", PlateSettings.thickness),
        HOLES | _lengths(tables["holes"], dict.fromkeys(HOLES, _HOLE), findings),
        tuple(_placements(tables["items"], items, findings)),
        next((leaf.line for leaf in own if leaf.path[0] in ("width", "height")), 0),
    )


def _placements(leaves: list[Leaf], items: Names[Item], findings: Findings) -> Iterator[Placement]:
    for name, group in group_by_item(leaves, items, findings).items():
        places = items[name].values if items[name].form is Form.SENSOR else {}
        by_place: dict[str, list[Leaf]] = defaultdict(list)
        for leaf in (leaf for leaf in group if not leaf.is_heading):
            place = leaf.path[0] if leaf.path and leaf.path[0] in places else ""
            if (measure := leaf.below(bool(place))).path:
                by_place["" if place == next(iter(places), "") else place].append(measure)
            else:
                spelling = ".".join([items.short(name), *leaf.path])
                findings.add(leaf.line, _NO_MEASURES.fill(name=spelling))
        for place, given in by_place.items():
            yield Placement(name, given[0].line, place, **_lengths(given, _ITEM, findings))


def _lengths(
    leaves: list[Leaf], limits: Mapping[str, tuple[int, int]], findings: Findings
) -> dict[str, float]:
    lengths: dict[str, float] = {}
    for name, leaf in findings.by_name(leaves, limits, SETTING).items():
        value, (low, high) = leaf.value, limits[name]
        if isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high:
            lengths[name] = value
        else:
            findings.add(leaf.line, _NOT_A_LENGTH.fill(name=name, low=low, high=high))
    return lengths
