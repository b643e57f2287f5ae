"""A circuit in words: each part between its terminals, with what can be seen of it on site."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import Any

from textual.content import Content

from logic.circuits.netlist import Branch
from logic.circuits.parts import Bulb, Coil
from logic.circuits.schematic import Schematic, schematic_of
from logic.core.circuit_appearance import Appearance
from logic.core.installation import Installation
from logic.language.text import Language, Text
from panel.session.snapshot import Snapshot
from tui.faces import palette
from tui.mirror.panes import GREEN, plain

_RELAY = {True: Text("[up]", "[alto]"), False: Text("[down]", "[basso]")}
_LAMP = {True: Text("[lit]", "[accesa]"), False: Text("[dark]", "[spenta]")}
_OPENED, _BRIDGED = Text("[open]", "[sezionato]"), Text("[bridged]", "[ponticellato]")
_CHOOSE = Text("Press I to open a circuit.", "Premi I per aprire un circuito.")
_HOW = Text(
    "1 is +, 0 is -. Try :measure volts {name}.2 0",
    "1 è il +, 0 il -. Prova :measure volts {name}.2 0",
)


def circuit_rows(
    installation: Installation[Any], snapshot: Snapshot, name: str, language: Language, width: int
) -> list[Content]:
    """The circuit with this name; or, if there is none, the relays and lamps of every circuit."""
    schematic = schematic_of(installation)
    seen = snapshot.circuits.appearances.get(installation.name) if snapshot.circuits else None
    if name not in schematic.circuits:
        return [plain(_CHOOSE.say(language), palette.DIM), *_relay_room(schematic, seen, language)]
    circuit = schematic.circuits[name]
    heading = plain(f"{name}: {circuit.title.say(language)}", f"bold {palette.BRIGHT}")
    rows = [heading, plain(_HOW.fill(name=name).say(language), palette.DIM)]
    widest = max(map(len, circuit.branches))
    for branch in circuit.branches.values():
        lead = f"{branch.start:>2}-{branch.end:<2} {branch.name:<{widest}} "
        box = f" ({branch.unit})" if branch.part.box else ""
        title = schematic.title(branch.name).say(language) + box
        first, *rest = textwrap.wrap(title, max(width - len(lead), 12))
        rows.append(plain(lead, palette.BRASS) + plain(first))
        rows += [plain(" " * len(lead) + line) for line in rest]
        rows[-1] += _state(branch, seen, language)
    return rows


def _relay_room(
    schematic: Schematic, seen: Appearance | None, language: Language
) -> Iterator[Content]:
    widest = max(map(len, schematic.circuits), default=0)
    for name, circuit in schematic.circuits.items():
        row = plain(f"{name:<{widest}}", palette.BRASS)
        for branch in circuit.branches.values():
            if state := _state(branch, seen, language):
                row += plain(f"  {branch.name.rpartition('.')[2]}") + state
        yield row


def _state(branch: Branch, seen: Appearance | None, language: Language) -> Content:
    if seen is None:
        return Content()
    if isinstance(branch.part, Coil | Bulb):
        on, words = branch.name in seen.on, _RELAY if isinstance(branch.part, Coil) else _LAMP
        return plain(f" {words[on].say(language)}", GREEN if on else palette.DIM)
    for parts, mark in ((seen.opened, _OPENED), (seen.bridged, _BRIDGED)):
        if branch.name in parts:
            return plain(f" {mark.say(language)}", palette.ALARM)
    return Content()
