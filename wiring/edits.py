"""The lines to change in a rig file, however its author laid it out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from logic.language.errors import InputError
from wiring.model import Rig, Wired
from wiring.parts import item_named
from wiring.toml_lines import Leaf, read_leaves
from wiring.writer import entries, simplest, toml


class Edit(NamedTuple):
    line: int  # 0 to add a line at the top
    old: str
    new: str  # empty to delete the line; it may be several lines


def edits(rig: Rig, parts: Mapping[str, Wired], debounce_ms: int | None = None) -> list[Edit]:
    """What would give the rig these parts in place of its own, and this debounce."""
    leaves, _ = read_leaves(rig.source.text, rig.source.file)
    written = _by_item(rig, leaves)
    changed = {leaf.line for name in parts for leaf in written[name][1]}
    new: dict[int, list[str]] = {line: [] for line in changed}
    for name, (spelling, own) in written.items():
        if own[0].line in changed:  # even if it only shares the line, as in `b = { t1 = …, … }`
            wanted = entries(rig.engine.items.get(name), parts.get(name) or rig.wired[name])
            new[own[0].line] += _statements(spelling, own[0], wanted)
    if debounce_ms is not None:
        line = next((leaf.line for leaf in leaves if leaf.path == ("debounce_ms",)), 0)
        new[line] = [f"debounce_ms = {debounce_ms}"]
    old = ["", *rig.source.text.split("\n")]
    found = (Edit(line, old[line].strip(), "\n".join(new[line])) for line in sorted(new))
    return [edit for edit in found if edit.new != edit.old]


def edited(text: str, changes: Iterable[Edit]) -> str:
    lines = dict(enumerate(text.split("\n"), start=1)) | {edit.line: edit.new for edit in changes}
    return "\n".join(lines[number] for number in sorted(lines))


def _by_item(rig: Rig, leaves: list[Leaf]) -> dict[str, tuple[tuple[str, ...], list[Leaf]]]:
    """The path by which the file names each item, and the item's leaves."""
    spellings, groups = {}, defaultdict(list)
    for leaf in leaves:
        if leaf.path[0] == "pins" and len(leaf.path) > 1:
            try:
                name, depth = item_named(leaf.path[1:], rig.engine.items)
            except InputError:  # a heading such as [pins.b]
                continue
            spellings[name] = leaf.path[: depth + 1]
            groups[name].append(leaf)
    return {name: (spellings[name], groups[name]) for name in groups}


def _statements(spelling: tuple[str, ...], first: Leaf, wanted: dict[str, object]) -> Iterator[str]:
    if key := spelling[len(first.table) :]:
        yield f"{'.'.join(key)} = {toml(simplest(wanted))}"
    else:  # the item has a table of its own
        yield f"[{'.'.join(spelling)}]"
        yield from (f"{name} = {toml(value)}" for name, value in wanted.items())
