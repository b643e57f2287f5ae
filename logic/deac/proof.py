"""What `banco verify` proves of the DEAC and its block."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache

from frozendict import frozendict

from logic.deac.installation import Deac
from logic.deac.section import Block, DeacState, Section
from logic.events import Drive
from logic.proofs.model import Marks, Model, Play, Property, Transition
from logic.text import Text

AXLES = 2  # enough for a train to part
MOST_TRAINS = 2
OVERRIDDEN = frozenset({"a sealed key or an order"})
ZEROED = frozenset({"T1 with vehicles on the line"})


def _axles(state: DeacState) -> int:
    return sum([train.axles for train in state.memory.line])


def _counts_true(state: DeacState) -> bool:
    return state.memory.counter.count == _axles(state)


@cache
def _faults_that_matter(faults: frozenset[str]) -> frozenset[str]:
    """Either treadle holds back the proof alike, and a bulb holds back nothing."""
    lasting = (fault for fault in faults if not fault.endswith("white-lamp"))
    return frozenset("treadle" if fault.endswith("treadle") else fault for fault in lasting)


def _relays_that_matter(block: Block) -> tuple[bool, ...]:
    """Once Mc is released, how the train came in no longer matters."""
    used = (block.request_used, block.consent_sent, block.consent_used, block.home_clear)
    return (
        *used,
        block.arrived,
        block.proved,
        block.released,
        block.released or block.arrived_on_signal,
    )


@cache
def _drive(move: str, number: str, axles: int = 0, origin: str = "") -> Play:
    """Every train carries an order, which changes nothing where its signal is clear."""
    options = {"axles": str(axles)} if axles else {}
    options |= {"from": origin} if origin else {}
    options |= {"by-order": "yes"} if move in ("depart", "arrive") else {}
    return Play((Drive(move, number, frozendict(options)),), orderly=not origin)


class DeacModel(Model[Section]):
    faults_at_once = 1
    bounds = Text(
        "Two trains of two axles on the line, or one shunt. Nothing enters on a wrong count, and "
        "T1 is not turned under two trains. Left out: trolleys, which no equipment sees, train "
        "numbers, seals, the Tex key, bells, bulbs and running times.",
        "In linea due treni di due assi, o una manovra. Nulla entra a conteggio errato e il T1 non "
        "si aziona con due treni in linea. Esclusi: i carrelli, che nessun apparato rileva, numeri "
        "dei treni, piombi, chiave Tex, suonerie, lampadine e tempi di corsa.",
    )

    def __init__(self, installation: Deac, faults_at_once: int | None = None) -> None:
        super().__init__(installation, faults_at_once)
        self.ways = installation.ways
        self._t1s = [way.t1 for way in self.ways]
        self._freeing = [*self._t1s, *(way.tla for way in self.ways)]
        self._sealed = [*self._freeing, *(way.tex for way in self.ways)]
        self._controls = [name for name in installation.controls if not name.endswith("tex-key")]
        self._rest = self.essence(installation.at_rest())

    def essence(self, state: DeacState) -> Hashable:
        section = state.memory
        return (
            *[state.positions[name] for name in self._controls],
            _faults_that_matter(state.faults),
            section.counter.count,
            *[(train.kind, train.origin, train.axles) for train in section.line],
            *map(_relays_that_matter, section.blocks.values()),
        )

    def at_rest(self, state: DeacState) -> bool:
        return self.essence(state) == self._rest

    def may_move(self, state: DeacState, control: str) -> bool:
        return len(state.memory.line) < MOST_TRAINS or control not in self._t1s

    def may_fall(self, state: DeacState, fault: str) -> bool:
        return fault != "miscount" or _counts_true(state)

    def is_orderly(self, state: DeacState, play: Play) -> bool:
        """Art. 3.5: nothing is freed with vehicles on the line."""
        return play.orderly and not (state.memory.line and play.touches(*self._freeing))

    def traffic(self, state: DeacState) -> Iterator[Play]:
        line = state.memory.line
        if line and line[0].kind == "shunt":
            yield _drive("back", line[0].number)
            return
        for first in line[:1]:  # none overtakes another
            for axles in range(1, first.axles + 1):
                yield _drive("arrive", first.number, axles)
        if len(line) < MOST_TRAINS and _counts_true(state):
            number = "2" if line and line[0].number == "1" else "1"
            for way in self.ways:
                yield _drive("depart", number, AXLES, way.sender)
                if not line:
                    yield _drive("shunt", number, AXLES, way.sender)

    def mark(self, marks: Marks, before: DeacState, play: Play, after: DeacState) -> Marks:
        if play.touches("depart"):
            starter = f"{after.memory.line[-1].origin}.starter-signal"
            return marks if self._shows(before, starter) == "clear" else marks | OVERRIDDEN
        if play.touches(*self._sealed):
            marks |= OVERRIDDEN
        if not marks:
            return marks
        if not _counts_true(after):
            return marks | ZEROED if play.touches(*self._t1s) and after.memory.line else marks
        # Nothing of an override is left once the line is empty and each block is at rest.
        idle = not after.memory.line and all(
            after.at(way.mc, "normal") and after.at(way.tex, "included") for way in self.ways
        )
        return frozenset() if idle else OVERRIDDEN

    def properties(self) -> Iterator[Property[Section]]:
        yield Property(
            "one-train",
            Text(
                "Without a sealed key or a written order, two trains are never in the section.",
                "Senza un tasto piombato o una prescrizione, due treni non sono mai nella sezione.",
            ),
            lambda t: len(t.after.memory.line) < 2 or t.marks >= OVERRIDDEN,
        )
        yield Property(
            "true-proof",
            Text(
                "The DEAC proves no train while a counted vehicle is on the line, unless T1 was "
                "turned with vehicles there.",
                "Il DEAC non accerta un treno finché un rotabile contato è in linea, salvo che il "
                "T1 sia stato azionato a linea occupata.",
            ),
            self._proof_is_true,
        )
        yield Property(
            "one-way",
            Text(
                "A starter is clear only on the far end's consent, and never both at once.",
                "Un segnale di partenza è aperto solo col consenso della stazione limitrofa, e mai "
                "insieme a quello opposto.",
            ),
            self._one_way,
        )

    def _proof_is_true(self, t: Transition[Section]) -> bool:
        if not t.after.memory.line or t.marks >= ZEROED:
            return True
        return all(way.block(t.after).proved <= way.block(t.before).proved for way in self.ways)

    def _one_way(self, t: Transition[Section]) -> bool:
        clear = [w for w in self.ways if self._shows(t.after, f"{w.starter}-signal") == "clear"]
        return len(clear) < 2 and all(t.after.at(way.mc, "consent") for way in clear)

    def _shows(self, state: DeacState, name: str) -> str:
        return self.installation.indications[name].shows(state)


MODEL = DeacModel
