"""The post itself: its signal, the letter A, and the maintainer's devices (§2.2, §4.2)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from logic.apparatus.fittings import Lamp
from logic.apparatus.signals import signal
from logic.core.circuitry import WiredInterlock
from logic.core.declarations import Fault
from logic.core.interlock import Condition
from logic.core.items import FLASHING, Control, Form
from logic.language.text import Text
from logic.pbi.equipment.block import is_free
from logic.pbi.equipment.layout import Layout
from logic.pbi.equipment.line import BlockLine, LineState

DEVICES = {works: f"{works}-device" for works in ("crossings", "points")}
_APPLIED = {"off": Text("off", "rimosso"), "applied": Text("applied", "azionato")}


def applied(state: LineState, works: str) -> bool:
    return state.positions.get(DEVICES[works]) == "applied"


def unproved(state: LineState) -> frozenset[str]:
    """Of the points and the crossings, those that the signal cannot vouch for."""
    return frozenset(what for what in DEVICES if state.failed(what) or applied(state, what))


def _sound(fault: str, en: str, it: str) -> Condition[BlockLine]:
    return Condition(fault, Text(en, it), lambda s: not s.failed(fault))


class BlockPost:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        ahead = [is_free("b")]
        if layout.rockfall:
            ahead.append(_sound("rockfall", "no rockfall alarm", "nessun allarme di caduta massi"))
        proved = [
            _sound("points", "the points detected", "il controllo dei deviatoi"),
            _sound("crossings", "the crossings proved closed", "il controllo di chiusura dei PL"),
        ]
        self._clears = WiredInterlock(
            "signal.green",
            "signal",
            Text("The PBI's signal clears", "Via libera del segnale del PBI"),
            *ahead,
            *(condition for condition in proved if layout.has(condition.name)),
            Condition(
                "no-device",
                Text("no maintainer's device applied", "nessun dispositivo di inibizione azionato"),
                lambda s: not any(applied(s, works) for works in DEVICES),
            ),
            _sound("signal", "the signal's control working", "il comando del segnale efficiente"),
        )
        self._lights = WiredInterlock(
            "letter.lamp",
            "letter-a",
            Text("The letter A lights", "Accensione della lettera A"),
            Condition(
                "at-danger",
                Text("the signal at danger", "il segnale a via impedita"),
                lambda s: not self.clear(s),
            ),
            *ahead,
            _sound("letter-lamp", "its lamp working", "la sua lampada efficiente"),
        )

    def clear(self, state: LineState) -> bool:
        return self._clears.met(state)

    def letter(self, state: LineState) -> str:
        """§2.2: a lit letter A vouches for the block; a flashing one, not for the points."""
        if not self._lights.met(state):
            return "off"
        if state.circuits is not None:
            return FLASHING if "letter.lamp" in state.circuits.flashing else "on"
        return FLASHING if "points" in unproved(state) else "on"

    def dark(self, state: LineState) -> bool:
        """The signal is at danger and the letter dark: a train needs a written order (§2.3)."""
        return not self.clear(state) and not self._lights.met(state)

    def declare(self) -> Iterator[object]:
        title = Text("The PBI's signal", "Segnale del PBI")
        main = signal("signal", title, "Segnale PBI", "crew", self.clear, self._clears)
        yield from (self._clears, self._lights)
        yield replace(main, source="§2.1")
        yield Lamp(
            name="letter-a",
            title=Text("Letter A", "Lettera A"),
            legend="A",
            post="crew",
            values={
                "off": Text("dark", "spenta"),
                "on": Text("steady", "a luce fissa"),
                FLASHING: Text("flashing", "lampeggiante"),
            },
            colours={"on": "white", FLASHING: "white"},
            shows=self.letter,
            needs=self._lights,
            source="§2.2",
        )
        yield from self._devices()
        yield from self._faults()

    def _devices(self) -> Iterator[Control[BlockLine]]:
        yield Control(
            name=DEVICES["crossings"],
            title=Text("Device that holds the signal", "Dispositivo di inibizione del segnale"),
            legend="Inibizione",
            form=Form.KEY,
            post="maintainer",
            values=_APPLIED,
            source="§4.2.2",
        )
        if self.layout.points:
            yield Control(
                name=DEVICES["points"],
                title=Text("Device for works on the points", "Dispositivo per lavori ai deviatoi"),
                legend="Lavori dev.",
                form=Form.KEY,
                post="maintainer",
                values=_APPLIED,
                source="§4.2.3 a",
            )

    def _faults(self) -> Iterator[Fault[BlockLine]]:
        steady = Text(
            "The signal stays at danger; with the section free, the letter A is steady.",
            "Il segnale resta a via impedita; a sezione libera la lettera A è a luce fissa.",
        )
        yield Fault(
            name="signal",
            title=Text("The PBI's signal will not clear", "Il segnale del PBI non si apre"),
            symptom=steady,
        )
        yield Fault(
            name="letter-lamp",
            title=Text("Letter A's lamp dead", "Lampada della lettera A bruciata"),
            symptom=Text(
                "The letter A never lights. It shows only when the signal fails to clear too.",
                "La lettera A non si accende. Si nota solo se anche il segnale non si apre.",
            ),
        )
        yield Fault(
            name="telephone",
            title=Text("The PBI's telephone dead", "Telefono del PBI guasto"),
            symptom=Text(
                "A train at the PBI and the DM cannot reach each other. The stations still can.",
                "Un treno al PBI e il DM non possono comunicare. Le stazioni tra loro sì.",
            ),
        )
        if self.layout.points:
            yield Fault(
                name="points",
                title=Text("Points not detected", "Mancanza di controllo dei deviatoi"),
                symptom=Text(
                    "The signal stays at danger; with the section free, the letter A flashes.",
                    "Il segnale resta a via impedita; a sezione libera la lettera A lampeggia.",
                ),
            )
        if self.layout.crossings:
            yield Fault(
                name="crossings",
                title=Text("Crossings not proved closed", "Mancanza di controllo dei PL"),
                symptom=steady,
            )
        if self.layout.rockfall:
            yield Fault(
                name="rockfall",
                title=Text("False rockfall alarm", "Falso allarme di caduta massi"),
                symptom=Text(
                    "The signal stays at danger with the letter A dark.",
                    "Il segnale resta a via impedita con la lettera A spenta.",
                ),
            )
