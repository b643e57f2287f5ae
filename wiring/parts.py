"""The `[pins]` table: from each item's pins and attributes to its part of the model."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

from logic.core.items import Control, Crank, Item
from logic.language.errors import InputError
from logic.language.names import Names, unknown
from logic.language.text import Text
from wiring import pin_roles
from wiring.findings import TWICE, Findings
from wiring.model import Contact, CrankButtons, Encoder, Lamp, Load, Switch, Wired
from wiring.pins import Pin, parse_pin
from wiring.toml_lines import Leaf

PartT = TypeVar("PartT", Contact, Load)

ATTRIBUTE = Text("position or attribute", "posizione o attributo")
LACKS_A_PIN = Text(
    "{name} lacks a pin; write {name} = {form}{remark}",
    "a {name} manca un pin; scrivi {name} = {form}{remark}",
)
ONE_MAY_GO = Text("; only one may be left out", "; se ne può omettere uno solo")
NO_BARE_PIN = Text(
    "{name} takes more than one pin, each by its name; write {name} = {form}",
    "{name} vuole più di un pin, ciascuno col suo nome; scrivi {name} = {form}",
)
CRANK_FORMS = Text(
    "{name} takes either {{ a = …, b = …, pulses = … }} for an encoder, "
    "or {{ cw = …, ccw = … }} for two buttons",
    "{name} vuole {{ a = …, b = …, pulses = … }} per un encoder, "
    "oppure {{ cw = …, ccw = … }} per due pulsanti",
)


def group_by_item(
    leaves: Iterable[Leaf], items: Names[Item], findings: Findings
) -> dict[str, list[Leaf]]:
    """Each item's leaves, with its name taken off the front of their paths."""
    grouped: dict[str, list[Leaf]] = {}
    firsts: dict[str, tuple[tuple[str, ...], Leaf]] = {}
    for leaf in leaves:
        if leaf.is_heading and _is_family(leaf.path, items):
            continue
        with findings.on(leaf.line):
            name, depth = item_named(leaf.path, items)
            rest = leaf.below(depth)
            spelling, first = firsts.setdefault(name, (leaf.path[:depth], rest))
            whole = first.line != rest.line and (_is_whole(first) or _is_whole(rest))
            if spelling != leaf.path[:depth] or whole:
                raise InputError(TWICE.fill(name=items.short(name), first=first.line))
            grouped.setdefault(name, []).append(rest)
    return grouped


def item_named(path: tuple[str, ...], items: Names[Item]) -> tuple[str, int]:
    """The item with which the path begins, and how much of the path its name takes."""
    for depth in range(1, len(path) + 1):
        spelling = ".".join(path[:depth])
        if items.knows(spelling) or not _is_family(path[:depth], items):
            break
    if depth == 1 and not items.knows(spelling):  # the slip may be in a station's name
        spelling = ".".join(path[: 2 if len(path) > 1 and items.knows(path[1]) else 1])
    return items.resolve(spelling), depth


def _is_family(path: tuple[str, ...], items: Names[Item]) -> bool:
    """The path only begins some items' names, as `b` and `deac.b` do."""
    spelling = ".".join(path)
    return not items.knows(spelling) and any(f".{spelling}." in f".{name}" for name in items)


def _is_whole(leaf: Leaf) -> bool:
    """The statement is `item = …`, not `item.attribute = …` or a heading."""
    return leaf.named <= 0 and not leaf.is_heading


class PartReader:
    """Reads one item. What can be read is kept, so that its pins are still checked."""

    def __init__(self, name: str, item: Item, leaves: list[Leaf], findings: Findings):
        self._name, self._item, self._findings = name, item, findings
        self._shape = pin_roles.shape_of(item)
        self._line = leaves[0].line
        self._mistakes_before = len(findings.mistakes)
        self._given = self._by_name(leaves)

    def read(self) -> Wired | None:
        if isinstance(self._item, Control):
            return self._switch()
        return self._crank() if isinstance(self._item, Crank) else self._lamp()

    def _switch(self) -> Switch:
        contacts = self._contacts()
        seal = contacts.pop(pin_roles.SEAL, None)
        if len(contacts) < len(set(self._shape.roles) - {pin_roles.SEAL}) - 1:
            self._incomplete(LACKS_A_PIN, remark="" if self._shape.bare else ONE_MAY_GO)
        return self._findings.build(Switch, self._settings(), contacts=contacts, seal=seal)

    def _crank(self) -> Encoder | CrankButtons | None:
        contacts = self._contacts()
        if tuple(contacts) == pin_roles.ENCODER:
            return self._findings.build(Encoder, self._settings(), **contacts)
        if tuple(contacts) == pin_roles.BUTTONS and not self._settings():
            return CrankButtons(**contacts)
        self._incomplete(CRANK_FORMS)
        return None

    def _lamp(self) -> Lamp:
        loads = {
            value: load
            for value in self._shape.roles
            if (load := self._part(Load, value, **pin_roles.usual_drive(self._item, value)))
        }
        if not loads:
            self._incomplete(LACKS_A_PIN, remark="")
        limit = pin_roles.SOLENOID_ON_S if pin_roles.is_solenoid(self._item) else None
        return self._findings.build(Lamp, self._settings(), loads=loads, max_on_s=limit)

    def _by_name(self, leaves: list[Leaf]) -> dict[str, Leaf]:
        """The item's values, under `ROLE.pin`, `ROLE.WORD` and, for all roles at once, `WORD`."""
        roles, bare, words, settings = self._shape
        given: dict[str, Leaf] = {}
        for leaf in (leaf for leaf in leaves if not leaf.is_heading):
            with self._findings.on(leaf.line):
                name = ".".join(leaf.path) or "pin"
                if name == "pin" and not bare:
                    text = CRANK_FORMS if isinstance(self._item, Crank) else NO_BARE_PIN
                    raise InputError(text.fill(name=self._name, form=self._shape.form))
                known = [*roles, *words, *settings, *(["pin"] if bare else [])]
                if len(leaf.path) > 1:
                    known = [f"{role}.{word}" for role in roles for word in ("pin", *words)]
                if name not in known:
                    raise unknown(ATTRIBUTE, name, known)
                key = f"{bare}.pin" if name == "pin" else f"{name}.pin" if name in roles else name
                if key in given:
                    raise InputError(TWICE.fill(name=f"{self._name}.{key}", first=given[key].line))
                given[key] = leaf
        return given

    def _settings(self) -> dict[str, Leaf]:
        return {name: self._given[name] for name in self._shape.settings if name in self._given}

    def _contacts(self) -> dict[str, Contact]:
        return {role: part for role in self._shape.roles if (part := self._part(Contact, role))}

    def _part(self, model: type[PartT], role: str, **usual: Any) -> PartT | None:
        own = {
            name.partition(".")[2]: leaf
            for name, leaf in self._given.items()
            if name.startswith(f"{role}.")
        }
        written = own.pop("pin", None)
        if written is None:
            if own:
                self._incomplete(LACKS_A_PIN, f".{role}", form="{ pin = … }", remark="")
            return None
        # A normally closed key does not make its seal's loop work backwards.
        shared = ("pull",) if role == pin_roles.SEAL else self._shape.words
        attributes = {word: self._given[word] for word in shared if word in self._given} | own
        part = self._findings.build(model, attributes, pin=Pin(0), line=written.line, **usual)
        with self._findings.on(written.line):
            return part.model_copy(update={"pin": parse_pin(written.value)})
        return None

    def _incomplete(self, text: Text, role: str = "", **blanks: object) -> None:
        if len(self._findings.mistakes) == self._mistakes_before:  # or else it is a consequence
            blanks = {"name": self._name + role, "form": self._shape.form} | blanks
            self._findings.add(self._line, text.fill(**blanks))
