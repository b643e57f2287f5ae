"""The `[pins]` table: from each item's pins and attributes to its part of the model."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from logic.items import FLASHING, Control, Crank, Form, Indication, Item
from logic.mistakes import InputError
from logic.names import Names
from logic.text import Text, joined
from wiring.findings import TWICE, Findings
from wiring.model import MISMATCH, Contact, CrankButtons, Encoder, Lamp, Load, Switch
from wiring.pins import parse_pin
from wiring.toml_lines import Leaf

Wired = Switch | Encoder | CrankButtons | Lamp
PartT = TypeVar("PartT", Contact, Load)

ATTRIBUTE = Text("position or attribute", "posizione o attributo")
CONTACT_WORDS = ("pull", "normally")
LOAD_WORDS = ("active", "driver", "ma")
SOLENOID_ON_S = 30


def group_by_item(
    leaves: Iterable[Leaf], items: Names[Item], findings: Findings
) -> dict[str, list[Leaf]]:
    """Each item's leaves, with its name taken off the front of their paths."""
    grouped: dict[str, list[Leaf]] = {}
    firsts: dict[str, tuple[tuple[str, ...], Leaf]] = {}
    for leaf in leaves:
        with findings.on(leaf.line):
            name, depth = _item_named(leaf, items)
            rest = leaf.below(depth)
            spelling, first = firsts.setdefault(name, (leaf.path[:depth], rest))
            whole = first.line != rest.line and (_is_whole(first) or _is_whole(rest))
            if spelling != leaf.path[:depth] or whole:
                raise InputError(TWICE.fill(name=items.short(name), first=first.line))
            grouped.setdefault(name, []).append(rest)
    return grouped


def _is_whole(leaf: Leaf) -> bool:
    """The statement is `item = …`, not `item.attribute = …` or a heading."""
    return leaf.named <= 0 and leaf.value != {}


def _item_named(leaf: Leaf, items: Names[Item]) -> tuple[str, int]:
    if leaf.path[0] == MISMATCH:
        return MISMATCH, 1
    for depth in range(1, len(leaf.path) + 1):
        spelling = ".".join(leaf.path[:depth])
        if items.knows(spelling):
            return items.resolve(spelling), depth
    return items.resolve(".".join(leaf.path[: max(leaf.named, 0) or None])), 0


class PartReader:
    """Reads one item. What can be read is kept, so that its pins are still checked."""

    def __init__(self, name: str, leaves: list[Leaf], findings: Findings) -> None:
        self.name, self.findings, self.line = name, findings, leaves[0].line
        self.leaves = [leaf for leaf in leaves if leaf.value != {}]
        self.sound = len(findings.mistakes)

    def read(self, item: Item | None) -> Wired | None:
        if isinstance(item, Control):
            return self._switch(item)
        if isinstance(item, Crank):
            return self._crank()
        return self._lamp(item if isinstance(item, Indication) else None)

    def _switch(self, control: Control[Any]) -> Switch:
        positions = list(control.values)
        roles = [*positions, *(["seal"] if control.sealed else [])]
        given = self._given(roles, CONTACT_WORDS, "pass_ms", bare=positions[1:])
        contacts = self._parts(Contact, given, positions, CONTACT_WORDS)
        seal = self._parts(Contact, given, ["seal"], ("pull",)).get("seal")
        if len(contacts) < len(positions) - 1:
            self._incomplete(
                positions, Text("; only one may be left out", "; se ne può omettere uno solo")
            )
        return self.findings.build(Switch, _only(given, "pass_ms"), contacts=contacts, seal=seal)

    def _crank(self) -> Encoder | CrankButtons | None:
        given = self._given(["a", "b", "cw", "ccw"], CONTACT_WORDS, "pulses", bare=[])
        contacts = self._parts(Contact, given, ["a", "b", "cw", "ccw"], CONTACT_WORDS)
        if set(contacts) == {"a", "b"}:
            return self.findings.build(Encoder, _only(given, "pulses"), **contacts)
        if set(contacts) == {"cw", "ccw"} and "pulses" not in given:
            return CrankButtons(**contacts)
        buttons = Text(
            " for an encoder, or { cw = …, ccw = … } for buttons",
            " per un encoder, o { cw = …, ccw = … } per i pulsanti",
        )
        self._incomplete(["a", "b"], buttons)
        return None

    def _lamp(self, indication: Indication[Any] | None) -> Lamp:
        form = indication.form if indication else Form.LAMP
        colours = indication.colours if indication else {}
        lit = [value for value in colours if value != FLASHING] or ["on"]
        coil = form is Form.SOLENOID
        # A signal with one LED shows its second value: it is lit at clear.
        bare = lit[-1:] if len(lit) <= 2 else lit
        given = self._given(lit, LOAD_WORDS, "max_on_s" if coil else "", bare=bare)
        loads = {
            value: load
            for value in lit
            for load in self._parts(
                Load, given, [value], LOAD_WORDS, **_usual(form, colours.get(value))
            ).values()
        }
        if not loads:
            self._incomplete(lit, Text("", ""))
        limit = SOLENOID_ON_S if coil else None
        return self.findings.build(Lamp, _only(given, "max_on_s"), loads=loads, max_on_s=limit)

    def _given(
        self, roles: list[str], words: Collection[str], extra: str, bare: list[str]
    ) -> dict[str, Leaf]:
        """The item's values, under `ROLE.pin`, `ROLE.WORD` and, for all roles at once, `WORD`."""
        leaves = []
        for leaf in self.leaves:
            if leaf.path in ((), ("pin",)):
                if len(bare) != 1:
                    continue  # reported as incomplete, with the form that it needs
                leaf = leaf._replace(path=(bare[0],))
            leaves.append(leaf)
        plain = [*roles, *words, *filter(None, [extra, "pin" if len(bare) == 1 else ""])]
        nested = [f"{role}.{word}" for role in roles for word in ("pin", *words)]
        given = self.findings.by_name(
            (leaf for leaf in leaves if len(leaf.path) == 1), plain, ATTRIBUTE
        )
        given = {f"{name}.pin" if name in roles else name: leaf for name, leaf in given.items()}
        inner = self.findings.by_name(
            (leaf for leaf in leaves if len(leaf.path) > 1), nested, ATTRIBUTE
        )
        for name in given.keys() & inner.keys():
            self.findings.add(inner[name].line, TWICE.fill(name=name, first=given[name].line))
        return given | inner

    def _parts(
        self,
        model: type[PartT],
        given: Mapping[str, Leaf],
        roles: Iterable[str],
        shared: Collection[str],
        **usual: Any,
    ) -> dict[str, PartT]:
        parts = {}
        for role in roles:
            own = {
                name.partition(".")[2]: leaf
                for name, leaf in given.items()
                if name.startswith(f"{role}.")
            }
            with suppress(KeyError):
                pin = own.pop("pin")
                with self.findings.on(pin.line):
                    attributes = _only(given, *shared) | own
                    parts[role] = self.findings.build(
                        model, attributes, pin=parse_pin(pin.value), line=pin.line, **usual
                    )
        return parts

    def _incomplete(self, roles: list[str], remark: Text) -> None:
        if len(self.findings.mistakes) > self.sound:
            return  # a consequence of what is already reported
        form = "…" if len(roles) == 1 else f"{{ {joined(f'{role} = …' for role in roles).en} }}"
        wanted = Text(
            "{name} lacks a pin; write {name} = {form}{remark}",
            "a {name} manca un pin; scrivi {name} = {form}{remark}",
        )
        self.findings.add(self.line, wanted.fill(name=self.name, form=form, remark=remark))


def _only(given: Mapping[str, Leaf], *names: str) -> dict[str, Leaf]:
    return {name: given[name] for name in names if name in given}


def _usual(form: Form, colour: str | None) -> dict[str, Any]:
    """How such a load is driven, unless the rig says otherwise."""
    if form is Form.SOLENOID:
        return {"driver": "mosfet", "ma": 500}
    if form is Form.BELL:
        return {"driver": "uln2803", "ma": 30}
    # Blue and white LEDs drop about 3 V, which leaves no margin on a 3.3 V pin.
    return {"driver": "uln2803", "ma": 8} if colour in ("blue", "white") else {}
