"""The steps that concern the circuits: reading them from words, and writing them back."""

from __future__ import annotations

import re
from functools import cached_property
from math import inf

from logic.circuits import meter, work
from logic.circuits.netlist import Branch
from logic.circuits.schematic import schematic_of
from logic.core.events import CIRCUITS, Damage, Maintain
from logic.engine import Engine
from logic.language.errors import InputError
from logic.language.names import Names, choose
from logic.language.text import Text
from panel.script.steps import ExpectReading

_LISTED_BY = "banco circuit"
_NO_CIRCUITS = Text("this rig has no circuits", "questo banco non ha circuiti")
_WHICH = Text("say which installation: {names}", "indica quale impianto: {names}")
_UNSUITED = Text(
    '"{job}" cannot be done to {part}; `banco circuit` lists the parts',
    '"{job}" non si applica a {part}; `banco circuit` elenca i componenti',
)
_TWO_CIRCUITS = Text(
    "{red} and {black} are in different circuits; put both probes on one",
    "{red} e {black} sono in circuiti diversi; metti i due puntali sullo stesso",
)
_NO_RANGE = Text(
    "write the lowest and the highest reading, as in: expect reading 46 50; or: expect reading OL",
    "scrivi la lettura minima e la massima, come: expect reading 46 50; oppure: expect reading OL",
)


class CircuitSteps:
    def __init__(self, engine: Engine) -> None:
        every = {owner: schematic_of(each) for owner, each in engine.installations.items()}
        self.schematics = {owner: each for owner, each in every.items() if each.circuits}

    @cached_property
    def parts(self) -> Names[Branch]:
        """Parts have names of their own, apart from those of items and faults."""
        found = {f"{o}.{n}": b for o, s in self.schematics.items() for n, b in s.branches.items()}
        return Names(Text("part", "componente"), found, listed_by=_LISTED_BY)

    @cached_property
    def boxes(self) -> Names[str]:
        found = {
            f"{owner}.{name}": name for owner, s in self.schematics.items() for name in s.boxes
        }
        return Names(Text("box", "apparecchiatura"), found, listed_by=_LISTED_BY)

    @cached_property
    def terminals(self) -> Names[int]:
        found = {
            f"{owner}.{name}.{number}": number
            for owner, schematic in self.schematics.items()
            for name, circuit in schematic.circuits.items()
            for number in range(circuit.terminals)
        }
        return Names(Text("terminal", "morsetto"), found, listed_by=_LISTED_BY)

    def parse(self, verb: str, texts: list[str]) -> Damage | Maintain | None:
        if not self.schematics:
            raise InputError(_NO_CIRCUITS)
        match verb, texts:
            case "measure", [quantity, *places]:
                return self._measure(
                    choose(Text("quantity", "grandezza"), quantity, meter.UNITS), places
                )
            case "test", [] | [_]:
                return Maintain(_event_name(self._installation(texts)), verb)
            case "fault", [part, failure]:
                name, branch = self._part(part)
                how = choose(Text("failure", "tipo di guasto"), failure, branch.part.failures)
                return Damage(name, branch.name, how)
            case "repair", [part]:
                name, branch = self._part(part)
                return Damage(name, branch.name)
            case "replace", [box] if self.boxes.knows(box):
                full = self.boxes.resolve(box)
                return Maintain(_event_name(full), verb, self.boxes[full])
            case _, [part] if verb in work.DONE:
                name, branch = self._part(part)
                if not work.suits(verb, branch.part):
                    raise InputError(_UNSUITED.fill(job=verb, part=branch.name))
                return Maintain(name, verb, branch.unit if verb == "replace" else branch.name)
        return None

    def _installation(self, texts: list[str]) -> str:
        if texts:
            return choose(Text("installation", "impianto"), texts[0], self.schematics)
        if len(self.schematics) > 1:
            raise InputError(_WHICH.fill(names=", ".join(self.schematics)))
        return next(iter(self.schematics))

    def _part(self, spelling: str) -> tuple[str, Branch]:
        full = self.parts.resolve(spelling)
        return _event_name(full), self.parts[full]

    def _measure(self, quantity: str, places: list[str]) -> Maintain | None:
        match places:
            case [part]:
                name, branch = self._part(part)
                if quantity == "amps":
                    return Maintain(name, quantity, branch.name)
                circuit = branch.name.rpartition(".")[0]
                return Maintain(
                    name, quantity, f"{circuit}.{branch.start}", f"{circuit}.{branch.end}"
                )
            case [first, second] if quantity != "amps":
                red = self.terminals.resolve(first)
                circuit = red.rpartition(".")[0]
                black = self.terminals.resolve(
                    f"{circuit}.{second}" if second.isdecimal() else second
                )
                if black.rpartition(".")[0] != circuit:
                    raise InputError(_TWO_CIRCUITS.fill(red=first, black=second))
                return Maintain(
                    _event_name(red), quantity, red.partition(".")[2], black.partition(".")[2]
                )
        return None


def expected_reading(texts: list[str]) -> ExpectReading:
    if [text.lower() for text in texts] == ["ol"]:
        return ExpectReading(inf, inf)
    if len(texts) == 2 and all(re.fullmatch(r"-?[0-9]{1,9}([.,][0-9]{1,9})?", t) for t in texts):
        lowest, highest = (float(text.replace(",", ".")) for text in texts)
        if lowest <= highest:
            return ExpectReading(lowest, highest)
    raise InputError(_NO_RANGE)


def _event_name(full: str) -> str:
    return f"{full.partition('.')[0]}.{CIRCUITS}"
