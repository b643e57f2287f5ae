"""The lines to change in a rig file, however its author laid it out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from logic.language.errors import InputError
from wiring.accessories import CLOSED
from wiring.model import Button, Rig, Wired
from wiring.parts import item_named
from wiring.pin_roles import CONTACT_WORDS
from wiring.toml_lines import Leaf, read_leaves
from wiring.writer import entries, pin_entries, simplest, toml


class Edit(NamedTuple):
    line: int  # 0 to add a line at the top
    old: str
    new: str  # empty to delete the line; it may be several lines


def edits(rig: Rig, parts: Mapping[str, Wired], debounce_ms: int | None = None) -> list[Edit]:
    """What would give the rig these parts in place of its own, and this debounce."""
    leaves, _ = read_leaves(rig.source.text, rig.source.file)
    written = _by_item(rig, leaves)
    changed = {leaf.line for name in parts.keys() & written.keys() for leaf in written[name][1]}
    new: dict[int, list[str]] = {line: [] for line in changed}
    new |= _rewired_buttons(leaves, {n: p for n, p in parts.items() if isinstance(p, Button)})
    for name, (spelling, own) in written.items():
        if own[0].line in changed:  # even if it only shares the line, as in `b = { t1 = …, … }`
            wanted = entries(rig.items[name], parts.get(name) or rig.wired[name])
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
                name, depth = item_named(leaf.path[1:], rig.items)
            except InputError:  # a heading such as [pins.b]
                continue
            spellings[name] = leaf.path[: depth + 1]
            groups[name].append(leaf)
    return {name: (spellings[name], groups[name]) for name in groups}


def _rewired_buttons(leaves: list[Leaf], buttons: Mapping[str, Button]) -> dict[int, list[str]]:
    """The lines that give these buttons their contacts, with whatever else those lines hold."""

    def is_contact(leaf: Leaf) -> bool:
        table, name, key, *_ = *leaf.path, "", ""
        return table == "buttons" and name in buttons and key in ("pin", *CONTACT_WORDS)

    new: dict[int, list[str]] = {leaf.line: [] for leaf in leaves if is_contact(leaf)}
    for leaf in (leaf for leaf in leaves if leaf.line in new):
        *before, key = leaf.path[len(leaf.table) :]
        values = {} if is_contact(leaf) else {key: leaf.value}
        if is_contact(leaf) and key == "pin":
            contact = buttons[leaf.path[1]].contacts[CLOSED]
            values = pin_entries(contact)
        new[leaf.line] += [f"{'.'.join([*before, k])} = {toml(v)}" for k, v in values.items()]
    return new


def _statements(spelling: tuple[str, ...], first: Leaf, wanted: dict[str, object]) -> Iterator[str]:
    if key := spelling[len(first.table) :]:
        yield f"{'.'.join(key)} = {toml(simplest(wanted))}"
    else:  # the item has a table of its own
        yield f"[{'.'.join(spelling)}]"
        yield from (f"{name} = {toml(value)}" for name, value in wanted.items())
