"""What `banco verify` proves of the DEAC and its block."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache
from operator import itemgetter

from frozendict import frozendict

from logic.core.events import Drive
from logic.deac.equipment.layout import Block, DeacState, Section, Way
from logic.deac.installation import Deac
from logic.language.text import Text
from logic.proofs.model import OVERRIDDEN, Marks, Model, Play, Property, Transition, miscounted

AXLES = 2  # enough for a train to part
MOST_TRAINS = 2
ZEROED = frozenset({"T1 with vehicles on the line"})
BOUNDS = Text(
    "{slice}The line holds at most two trains of two axles, or one shunt. A wrong axle count "
    "counts as a fault, and nothing enters the line while it lasts. T1 is not turned with two "
    "trains on the line. Left out: trolleys (which no equipment detects), train numbers, seals, "
    "the Tex key, bells, bulbs and running times.",
    "{slice}In linea ci sono al massimo due treni di due assi, o una manovra. Un conteggio errato "
    "degli assi vale come guasto e, finché dura, nessun rotabile entra in linea. Il T1 non si "
    "aziona con due treni in linea. Esclusi: carrelli (che nessun apparato rileva), numeri dei "
    "treni, piombi, chiave Tex, suonerie, lampadine e tempi di corsa.",
)


def _counts_true(state: DeacState) -> bool:
    return state.memory.counter.count == sum([train.axles for train in state.memory.line])


@cache
def _faults_that_matter(faults: frozenset[str]) -> frozenset[str]:
    """Either disturbed treadle holds back the DEAC's proof, so the two count as one fault."""
    return frozenset("treadle" if fault.endswith("treadle") else fault for fault in faults)


def _relays_that_matter(block: Block) -> tuple[bool, ...]:
    """Once Mc is released, how the train came in no longer matters."""
    return (
        block.request_used,
        block.consent_sent,
        block.consent_used,
        block.home_clear,
        block.arrived,
        block.proved,
        block.released,
        block.released or block.arrived_on_signal,
    )


@cache
def _drive(move: str, number: str, axles: int = 0, origin: str = "", order: bool = False) -> Play:
    """An order changes nothing where the signal is clear."""
    options = {"axles": str(axles)} if axles else {}
    options |= {"from": origin} if origin else {}
    options |= {"by-order": "yes"} if order else {}
    return Play((Drive(move, number, frozendict(options)),), orderly=not origin)


class OneWay(Model[Section]):
    """One direction of traffic, in which any key or order may be used at any time."""

    orders = True

    def __init__(self, deac: Deac, *ways: Way) -> None:
        super().__init__(deac)
        self.ways, self._all_ways = ways, deac.ways
        self._t1s = [way.t1 for way in ways]
        self._freeing = [*self._t1s, *(way.tla for way in ways)]
        self._sealed = [*self._freeing, *(way.tex for way in ways)]
        handles = [name for way in ways for name in (way.mr, way.mc, way.starter, way.home)]
        self._positions = itemgetter(*handles, *(way.tex for way in ways))
        # Mr's button only rings the bell.
        self.controls = [*handles, *(way.mc_push for way in ways if way.manual), *self._sealed]
        idle = [way.release_circuit for way in deac.ways if way not in ways]
        idle += [way.white_lamp for way in deac.ways]
        self.faults = [fault for fault in deac.faults if fault not in (*idle, "miscount")]
        if len(ways) < len(deac.ways):
            self.name = f"{ways[0].sender}-to-{ways[0].receiver}"

    @property
    def bounds(self) -> Text:
        way = self.ways[0]
        one = way.text("Trains run only from {S} to {R}. ", "Si circola solo da {S} verso {R}. ")
        return BOUNDS.fill(slice=one if way.single else "")

    def essence(self, state: DeacState) -> Hashable:
        section = state.memory
        return (
            self._positions(state.positions),
            _faults_that_matter(state.faults),
            section.counter.count,
            *[(train.kind, train.origin, train.axles) for train in section.line],
            *map(_relays_that_matter, section.blocks.values()),
        )

    def twins(self, state: DeacState) -> Iterator[DeacState]:
        treadles = frozenset({"a.treadle", "b.treadle"})
        if len(state.faults & treadles) == 1:
            yield state.with_faults(state.faults ^ treadles)

    def admits(self, state: DeacState) -> bool:
        return not state.faults or self.room_for_a_fault(state) or _counts_true(state)

    def may_move(self, state: DeacState, control: str) -> bool:
        return len(state.memory.line) < MOST_TRAINS or control not in self._t1s

    def may_fall(self, state: DeacState, fault: str) -> bool:
        return not fault.endswith("treadle") or "treadle" not in _faults_that_matter(state.faults)

    def is_orderly(self, state: DeacState, play: Play, dangerous: bool) -> bool:
        """Art. 3.5: nothing is freed with vehicles on the line."""
        return not dangerous and not (state.memory.line and play.touches(*self._freeing))

    def traffic(self, state: DeacState) -> Iterator[Play]:
        line = state.memory.line
        if line and line[0].kind == "shunt":
            yield _drive("back", line[0].number)
            return
        for first in line[:1]:  # none overtakes another
            for axles in range(1, first.axles + 1):
                yield (arrival := _drive("arrive", first.number, axles, order=self.orders))
                if _counts_true(state) and self.room_for_a_fault(state):
                    yield miscounted(arrival, "miscount")
        if len(line) < MOST_TRAINS and _counts_true(state):
            number = "2" if line and line[0].number == "1" else "1"
            for way in self.ways:
                yield _drive("depart", number, AXLES, way.sender, self.orders)
                if not line:
                    yield _drive("shunt", number, AXLES, way.sender)

    def mark(self, marks: Marks, before: DeacState, play: Play, after: DeacState) -> Marks:
        if "depart" in play.names:
            starter = f"{after.memory.line[-1].origin}.starter-signal"
            return marks if self.shows(before, starter) == "clear" else marks | OVERRIDDEN
        if not marks:
            if not play.touches(*self._sealed):
                return marks
            marks = OVERRIDDEN
        if _counts_true(after):
            return OVERRIDDEN
        return marks | ZEROED if after.memory.line and play.touches(*self._t1s) else marks

    def properties(self) -> Iterator[Property[Section]]:
        yield Property(
            "one-train",
            Text(
                "Without a sealed key or a written order, two trains are never in the section.",
                "Senza un tasto piombato o una prescrizione, due treni non sono mai nella sezione.",
            ),
            lambda state, marks: len(state.memory.line) < 2 or marks >= OVERRIDDEN,
        )
        yield Property(
            "true-proof",
            Text(
                "The DEAC proves no train while a counted vehicle is on the line, unless T1 was "
                "turned with vehicles there.",
                "Il DEAC non accerta un treno finché un rotabile contato è in linea, salvo che il "
                "T1 sia stato azionato a linea occupata.",
            ),
            of_move=self._proof_is_true,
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
        if not t.after.memory.line or t.after.memory is t.before.memory or t.marks >= ZEROED:
            return True
        return all(w.block(t.after).proved <= w.block(t.before).proved for w in self._all_ways)

    def _one_way(self, state: DeacState, _: Marks) -> bool:
        clear = [w for w in self._all_ways if self.shows(state, f"{w.starter}-signal") == "clear"]
        return len(clear) < 2 and all(state.at(way.mc, "consent") for way in clear)


class BothWays(OneWay):
    """A single line, worked from both ends by its signals."""

    name, orders = "both-ways", False

    @property
    def bounds(self) -> Text:
        both = Text(
            "Trains run both ways, without written orders or Tex. T1 and TlA are turned only "
            "with the line empty. ",
            "Si circola nei due sensi, senza prescrizioni né Tex. T1 e TlA si azionano solo a "
            "linea sgombra. ",
        )
        return BOUNDS.fill(slice=both)

    def may_move(self, state: DeacState, control: str) -> bool:
        if control in self._freeing:
            return not state.memory.line
        return control not in self._sealed


def models(deac: Deac) -> Iterator[Model[Section]]:
    if len(deac.ways) > 1:
        yield BothWays(deac, *deac.ways)
    for way in deac.ways:
        yield OneWay(deac, way)
