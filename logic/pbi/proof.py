"""What `banco verify` proves of the PBI and its two sections."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache

from frozendict import frozendict

from logic.core.events import Act, Drive
from logic.language.text import Text
from logic.pbi.equipment.block import key
from logic.pbi.equipment.line import ENDS, BlockLine, LineState
from logic.pbi.equipment.post import DEVICES
from logic.pbi.installation import Pbi
from logic.proofs.model import Marks, Model, Play, Property, miscounted

AXLES = 2
NUMBERS = ("1", "2", "3")
CAUTIONS = ("check-points", "cross-at-sight")


def _counts_true(state: LineState, end: str) -> bool:
    return state.memory.counters[end].count == AXLES * len(state.memory.at(end))


@cache
def _drive(move: str, number: str, *then: str) -> Play:
    """An order changes nothing where the signal is clear."""
    options = {"by-order": "yes"} | ({"axles": str(AXLES)} if move == "depart" else {})
    cautions = (Act(name, frozendict(train=number)) for name in then)
    return Play((Drive(move, number, frozendict(options)), *cautions), orderly=move != "depart")


class PbiModel(Model[BlockLine]):
    bounds = Text(
        "At most three trains of two axles run. A counter misses an axle only while its count is "
        "right. Tl B.ca is not worked with two or more trains in its section. Left out: messages "
        "and forms, the telephone, seals, and running and waiting times.",
        "Circolano al massimo tre treni di due assi. Il conta-assi perde un asse solo quando il "
        "conteggio è esatto. Il Tl B.ca non si aziona con due o più treni nella sezione. Esclusi: "
        "dispacci e moduli, telefono, piombi, tempi di corsa e di sosta.",
    )

    def __init__(self, pbi: Pbi) -> None:
        super().__init__(pbi)
        self._keys = {key(end): end for end in ENDS}
        self._cautions = [name for name in CAUTIONS if name in pbi.actions]
        self.faults = [name for name in pbi.faults if not name.endswith(("miscount", "telephone"))]

    def essence(self, state: LineState) -> Hashable:
        line = state.memory
        return (
            *state.positions.values(),
            state.faults,
            line.spent,
            *[counter.count for counter in line.counters.values()],
            *sorted([train.place for train in line.trains]),
        )

    def may_move(self, state: LineState, control: str) -> bool:
        return control not in self._keys or len(state.memory.at(self._keys[control])) < 2

    def is_orderly(self, state: LineState, play: Play, dangerous: bool) -> bool:
        """§3.2: a section is released only once it is known to be empty."""
        if "pass" in play.names:
            # If Tl B.ca was worked under this train, its passing is a danger, but it must move on.
            return not state.memory.at("b")
        if "arrive" in play.names:
            return True
        released = [end for name, end in self._keys.items() if name in play.names]
        return not dangerous and not state.memory.at(*released)

    def traffic(self, state: LineState) -> Iterator[Play]:
        line = state.memory
        if len(line.trains) < len(NUMBERS):
            yield _drive("depart", next(n for n in NUMBERS if not line.find(n)))
        for end, move in (("a", ("pass", *self._cautions)), ("b", ("arrive",))):
            if train := line.first(end):
                yield (leaving := _drive(move[0], train.number, *move[1:]))
                if _counts_true(state, end) and self.room_for_a_fault(state):
                    yield miscounted(leaving, f"{end}.miscount")

    def mark(self, marks: Marks, before: LineState, play: Play, after: LineState) -> Marks:
        """The sections whose count is wrong since Tl B.ca was worked under a train."""
        zeroed = [end for name, end in self._keys.items() if name in play.names]
        ends = (*marks, *(end for end in zeroed if before.memory.at(end)))
        return frozenset([end for end in ends if not _counts_true(after, end)])

    def properties(self) -> Iterator[Property[BlockLine]]:
        yield Property(
            "one-train",
            Text(
                "A train that goes on a clear signal or a lit letter A finds its section empty, "
                "unless Tl B.ca was worked with a train there.",
                "Un treno che avanza con segnale a via libera o lettera A accesa trova la sezione "
                "sgombra, salvo che il Tl B.ca sia stato azionato a sezione occupata.",
            ),
            self._invited_into_empty_sections,
        )
        yield Property(
            "true-signal",
            Text(
                "The PBI's signal is never clear over undetected points, unproved crossings, a "
                "rockfall alarm or a maintainer's device.",
                "Il segnale del PBI non è mai a via libera con deviatoi o PL senza controllo, con "
                "allarme di caduta massi o con un dispositivo di inibizione azionato.",
            ),
            self._true_signal,
        )
        yield Property(
            "true-letter",
            Text(
                "The letter A is lit only at danger, never under a rockfall alarm, and is steady "
                "only over detected points.",
                "La lettera A si accende solo a via impedita, mai con allarme di caduta massi, ed "
                "è a luce fissa solo con i deviatoi in controllo.",
            ),
            self._true_letter,
        )

    def _invited_into_empty_sections(self, state: LineState, zeroed: Marks) -> bool:
        invited = {
            "a": self.shows(state, "a.starter-signal") == "clear",
            "b": self.shows(state, "signal") == "clear" or self.shows(state, "letter-a") != "off",
        }
        return not any(invited[end] and state.memory.at(end) and end not in zeroed for end in ENDS)

    def _true_signal(self, state: LineState, _: Marks) -> bool:
        unsafe = state.faults & {"points", "crossings", "rockfall"}
        applied = "applied" in state.positions.values()
        return self.shows(state, "signal") == "stop" or not (unsafe or applied)

    def _true_letter(self, state: LineState, _: Marks) -> bool:
        letter = self.shows(state, "letter-a")
        if letter == "off":
            return True
        doubtful = state.failed("points") or state.positions.get(DEVICES["points"]) == "applied"
        at_danger = self.shows(state, "signal") == "stop"
        return at_danger and not state.failed("rockfall") and not (doubtful and letter == "on")


def models(pbi: Pbi) -> Iterator[Model[BlockLine]]:
    yield PbiModel(pbi)
