"""A rig on mock pins, as a careless builder might have wired it."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from logic.language.text import Text
from panel.io.debounce import QUADRATURE
from panel.pins.backends import open_pins
from wiring.model import Contact, Encoder, Load, Rig, Wire
from wiring.pin_roles import SEAL, is_solenoid

MISTAKES = 3
_WORDS = {
    "dead": Text("The wire of {job} was broken.", "Il filo di {job} era interrotto."),
    "swapped": Text(
        "The wires of {job} and {other} were swapped.", "I fili di {job} e {other} erano scambiati."
    ),
    "inverted": Text("{job} was wired the wrong way round.", "{job} era collegato al contrario."),
    "reversed": Text(
        "The two wires of {item} were exchanged.", "I due fili di {item} erano invertiti."
    ),
}


class Planted(NamedTuple):
    kind: str  # as the self-test names it
    wires: tuple[Wire, ...]
    text: Text


class Breadboard:
    def __init__(self, rig: Rig, seed: int) -> None:
        self.rig, self.seed = rig.model_copy(update={"servos": {}}), seed
        self.pins = open_pins(self.rig, "mock")
        self.planted: list[Planted] = []
        self.positions: dict[str, str] = {}  # of each control, but not of its seal
        # Where each wire really goes. A broken one goes nowhere.
        self._built: dict[Wire, Contact | Load] = {wire: wire.part for wire in rig.wires}
        self._plant(Random(seed))
        for name in (*rig.switches, *rig.buttons, *rig.cranks):
            self.put(name, "intact")
            self.put(name, "rest" if name in rig.cranks else rig.items[name].rest)

    def put(self, name: str, position: str) -> None:
        """Work a control, or its seal's loop."""
        sealing = position in ("intact", "broken")
        if not sealing:
            self.positions[name] = position
        for wire in self.rig.wires:
            if wire.item == name and sealing == (wire.role == SEAL):
                self._make(wire, made=position in (wire.role, "intact"))

    def turn(self, name: str) -> Iterator[None]:
        """One turn clockwise, with a pause at each edge."""
        encoder = self.rig.cranks[name]
        assert isinstance(encoder, Encoder)
        wires = [wire for wire in self.rig.wires if wire.item == name]
        for phase in (*QUADRATURE[1:], QUADRATURE[0]) * encoder.pulses:
            for wire, made in zip(wires, phase, strict=True):
                self._make(wire, made=made)
            yield

    def lit(self) -> set[Wire]:
        loads = ((wire, part) for wire, part in self._built.items() if isinstance(part, Load))
        return {wire for wire, load in loads if self.pins.level(load.pin) == load.level(on=True)}

    def _make(self, wire: Wire, *, made: bool) -> None:
        if isinstance(contact := self._built.get(wire), Contact) and self.pins.far_ends:
            self.pins.far_ends.drive(contact.pin, contact.level(made=made))

    def _plant(self, chance: Random) -> None:
        """No item has two mistakes, and no solenoid has any, since a live one ends the test."""
        wires = [wire for wire in self.rig.wires if not is_solenoid(self.rig.items[wire.item])]
        chance.shuffle(wires)
        while wires and len(self.planted) < MISTAKES:
            kind, spoilt = self._spoil(wires[0], wires, chance)
            jobs, item = [self.rig.job(w) for w in spoilt], self.rig.items.short(spoilt[0].item)
            text = _WORDS[kind].fill(job=jobs[0], other=jobs[-1], item=item)
            self.planted.append(Planted(kind, spoilt, text))
            wires = [wire for wire in wires if all(wire.item != w.item for w in spoilt)]

    def _spoil(self, wire: Wire, free: list[Wire], chance: Random) -> tuple[str, tuple[Wire, ...]]:
        if self._is_encoders(wire):
            pair = tuple(other for other in self.rig.wires if other.item == wire.item)
            return "reversed", self._swap(*pair)
        others = (w for w in free if w.item != wire.item and not self._is_encoders(w))
        other = next((w for w in others if _alike(w.part, wire.part)), None)
        kind = chance.choice(["dead", "inverted", *["swapped"] * bool(other)])
        if other and kind == "swapped":
            return kind, self._swap(wire, other)
        if kind == "dead":
            del self._built[wire]
        elif isinstance(part := wire.part, Load):
            active = "low" if part.active == "high" else "high"
            self._built[wire] = part.model_copy(update={"active": active})
        else:
            normally = "closed" if part.normally == "open" else "open"
            self._built[wire] = part.model_copy(update={"normally": normally})
        return kind, (wire,)

    def _swap(self, one: Wire, other: Wire) -> tuple[Wire, ...]:
        self._built[one], self._built[other] = other.part, one.part
        return one, other

    def _is_encoders(self, wire: Wire) -> bool:
        return isinstance(self.rig.cranks.get(wire.item), Encoder)


def _alike(one: Contact | Load, other: Contact | Load) -> bool:
    """Whether each would work on the other's pin."""
    if isinstance(one, Load):
        return isinstance(other, Load) and one.active == other.active
    return isinstance(other, Contact) and (one.pull, one.normally) == (other.pull, other.normally)
