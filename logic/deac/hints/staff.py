"""How a careful operator at each end, and a driver, work the section (art. 3)."""

from __future__ import annotations

from collections.abc import Iterator

from frozendict import frozendict

from logic.apparatus.trains import order_options
from logic.core.events import Act, Drive, Move
from logic.deac.equipment.block import starter_clear
from logic.deac.equipment.device import blue, white
from logic.deac.equipment.instrument import LONG_PUSH_MS
from logic.deac.equipment.layout import ENDS, DeacState, Section, Train, Way
from logic.deac.equipment.trains import on_its_way
from logic.deac.rules import arrival, failures, terms
from logic.deac.rules.normal_working import STROKES
from logic.language.text import Text
from logic.procedure.assurances import Kept
from logic.procedure.ledger import Ledger
from logic.procedure.staff import Cue, Part, let_go, work_sealed

RELIEF_MS = 8000  # for an engine to fetch what a train left behind


def declare(ways: list[Way]) -> Iterator[Part[Section]]:
    def station(end: str) -> Part[Section]:
        def cues(state: DeacState, known: Ledger) -> Iterator[Cue]:
            for way in ways:
                if way.receiver == end:
                    yield from _Receiver(state, known, way, ways).cues()
            for way in ways:
                if way.sender == end:
                    yield from _Sender(state, known, way, ways).cues()

        return Part(end, cues)

    yield from map(station, ENDS)
    yield Part("driver", lambda state, _: (cue for way in ways for cue in _drive(state, way)))


def _drive(state: DeacState, way: Way) -> Iterator[Cue]:
    clear = Text("The signal is clear.", "Il segnale è a via libera.")
    train = next((t for t in state.memory.line if t.kind in ("train", "wagons")), None)
    if train and train.origin == way.sender and way.block(state).home_clear:
        comes_in = Drive("arrive", train.number, frozendict(axles=str(train.axles - train.loses)))
        if not on_its_way(state, train):
            yield Cue(comes_in, clear, RELIEF_MS if train.kind == "wagons" else 600)
    train = way.next_to_leave(state)
    if train and state.at(way.starter, "clear") and starter_clear(way).met(state):
        yield Cue(Drive("depart", train.number), clear)


class _Operator:
    def __init__(self, state: DeacState, known: Ledger, way: Way, ways: list[Way]) -> None:
        self.state, self.known, self.way, self.ways = state, known, way, ways
        self.block, self.strokes = way.block(state), int(STROKES.stage(known, way.receiver) or 0)
        self.included = state.at(way.tex, "included")
        self.closed = way.receiver in state.memory.closed

    def holds(self, *kept: Kept) -> bool:
        return any(each.held(self.known, self.way.receiver) for each in kept)

    def move(self, control: str, position: str, en: str, it: str) -> Cue:
        return Cue(Move(control, position), self.way.text(en, it))

    def act(self, action: str, en: str, it: str) -> Cue:
        return Cue(Act(action), self.way.text(en, it), pause_ms=2000)

    @property
    def tex_to_move(self) -> bool:
        """The receiver has to exclude or include the DEAC, and needs the handles at rest."""
        asked = terms.called_to_exclude(self.known, self.way)
        exclude = asked or self.closed or failures.kept_excluded(self.state, self.known, self.way)
        return exclude == self.included


class _Sender(_Operator):
    def cues(self) -> Iterator[Cue]:
        state, way = self.state, self.way
        yield from let_go(state, way.mr_push)
        train = way.next_to_leave(state)
        if state.at(way.mr, "request") and self._request_is_over(train):
            if state.at(way.starter, "clear"):
                yield self.move(
                    way.starter,
                    "stop",
                    "Put the starter lever back.",
                    "Rimetti normale la leva di partenza.",
                )
            yield self.move(way.mr, "normal", "Put Mr back to normal.", "Riporta Mr su normale.")
        elif train and not state.memory.line and not self.closed:
            yield from self._send(train)

    def _request_is_over(self, train: Train | None) -> bool:
        state, way = self.state, self.way
        if self.block.request_used or not train:
            return True
        # If both ends of a single line ask at once, B gives way.
        crossed = way.sender == "b" and state.at("a.mr", "request")
        return state.at(way.mc, "normal") and (crossed or self.tex_to_move or self.closed)

    def _send(self, train: Train) -> Iterator[Cue]:
        state, way = self.state, self.way
        others = [other for other in self.ways if other is not way]
        if any(
            arrival.TAIL_TO_CHECK.held(self.known, w.receiver) or w.block(state).consent_used
            for w in self.ways
        ):
            return
        if any(not state.at(other.mc, "normal") for other in others):
            return  # the line is promised to a train from the other end
        if state.failed("block"):
            why = Text(
                "The block has failed: with the line known to be free, send the train by order.",
                "Il blocco è guasto: accertata la linea libera, invia il treno con prescrizione.",
            )
            yield Cue(Drive("depart", train.number, order_options(by_order=True)), why, 4000)
        elif state.at(way.mr, "request"):
            yield from self._await_consent(train)
        elif state.at(way.mc, "normal") and not self.tex_to_move:
            if self.included and not blue(state, way.sender):
                yield from self._report()
            elif all(state.at(other.mr, "normal") for other in others):
                yield self.move(
                    way.mr, "request", "Ask {R} for consent.", "Chiedi il consenso {aR}."
                )

    def _report(self) -> Iterator[Cue]:
        if not self.holds(terms.BLUE_REPORTED):
            yield self.act(
                f"{self.way.sender}.report-blue",
                "Your blue lamp is dark: tell {R} before you ask (art. 3.5 a).",
                "La tua lampada azzurra è spenta: avvisa {R} prima di chiedere (art. 3.5 a).",
            )

    def _await_consent(self, train: Train) -> Iterator[Cue]:
        state, way = self.state, self.way
        if starter_clear(way).met(state):
            if state.at(way.starter, "stop"):
                yield self.move(
                    way.starter,
                    "clear",
                    "You have consent: clear the starter.",
                    "Hai il consenso: apri la partenza.",
                )
        elif way.manual and self.strokes < (3 if train.freight else 2):
            why = Text(
                "Ring the bell: two strokes for passengers, three for freight.",
                "Suona: due colpi per un treno viaggiatori, tre per un merci.",
            )
            yield Cue(Move(way.mr_push, "pushed"), why, pause_ms=400)


class _Receiver(_Operator):
    def cues(self) -> Iterator[Cue]:
        state, way = self.state, self.way
        yield from let_go(state, way.t1, way.tla)
        yield from self._long_push()
        if self.closed:
            if self.holds(terms.OPENING_TIME):
                yield self.act(
                    f"{way.receiver}.open-station", "Open the station.", "Riabilita la stazione."
                )
            return
        yield from self._receive()
        if state.memory.line and not self._only_stray_vehicles():
            return
        if state.at(way.mc, "blocked"):
            yield from self._free_mc()
        elif state.at(way.mc, "normal"):
            yield from self._between_trains()

    def _only_stray_vehicles(self) -> bool:
        """A shunt or trolley that went out after the white lamp lit holds nothing up (art. 2)."""
        strays = all(t.kind in ("shunt", "trolley") for t in self.state.memory.line)
        return strays and self.block.released and white(self.state, self.way)

    def _long_push(self) -> Iterator[Cue]:
        state, way = self.state, self.way
        if not way.manual or self.block.consent_sent == state.at(way.mc, "consent"):
            yield from let_go(state, way.mc_push)
            return
        why = way.text(
            "Hold Mc's button for two seconds, to tell {S}.",
            "Tieni premuto il pulsante di Mc per due secondi, per trasmettere {aS}.",
        )
        if state.at(way.mc_push, "rest"):
            yield Cue(Move(way.mc_push, "pushed"), why)
        else:
            yield Cue(Move(way.mc_push, "rest"), why, pause_ms=LONG_PUSH_MS + 200)

    def _receive(self) -> Iterator[Cue]:
        state, way, block = self.state, self.way, self.block
        if state.at(way.mc, "consent") and (block.consent_used or state.at(way.mr, "normal")):
            yield self.move(
                way.mc,
                "blocked",
                "The consent is spent: turn Mc to blocked.",
                "Il consenso è esaurito: porta Mc su bloccato.",
            )
        coming = [
            t for t in state.memory.line if t.origin == way.sender and t.kind in ("train", "wagons")
        ]
        home_needed = block.home_clear and (coming or state.at(way.mc, "consent"))
        if state.at(way.home, "clear") and not home_needed:
            yield self.move(
                way.home,
                "stop",
                "Put the home lever back.",
                "Rimetti normale la leva di protezione.",
            )
        unproved = block.arrived and not white(state, way) and not self.holds(arrival.TAIL_CHECKED)
        if self.holds(arrival.TAIL_TO_CHECK) or unproved:
            yield self.act(
                f"{way.receiver}.check-tail",
                "The DEAC has not excused the tail check: make it (art. 3.5 b, c).",
                "Il DEAC non ti ha esonerato: accerta la coda (art. 3.5 b, c).",
            )
        if coming and state.at(way.home, "stop"):
            why = Text(
                "A train is coming: clear the home signal.", "Arriva un treno: apri la protezione."
            )
            if coming[0].kind == "wagons":
                why = Text(
                    "The train has parted: leave Mc blocked, and let the rest of it be brought in.",
                    "Treno spezzato: lascia Mc su bloccato e fai ricoverare la parte rimasta.",
                )
            yield Cue(Move(way.home, "clear"), why)

    def _free_mc(self) -> Iterator[Cue]:
        state, way, block = self.state, self.way, self.block
        if block.arrived and self.included and not white(state, way):
            if block.released or self.holds(failures.T1_TRIED) or failures.failed(self.known, way):
                why = Text(
                    "The white lamp has failed to light: exclude the DEAC (art. 3.5 b).",
                    "La lampada bianca non si è accesa: escludi il DEAC (art. 3.5 b).",
                )
                yield work_sealed(state, way.tex, "excluded", why)
            elif self.holds(failures.ARRIVAL_IN_HAND):
                why = Text(
                    "The train is complete but Mc is held: turn T1 (art. 3.5 b).",
                    "Il treno è completo ma Mc è legata: aziona il T1 (art. 3.5 b).",
                )
                yield work_sealed(state, way.t1, "turned", why)
            else:
                yield self._reset()
        elif block.released:
            yield self.move(
                way.mc,
                "normal",
                "Mc is released: turn it to normal.",
                "Mc è libera: riportala su normale.",
            )
        else:
            why = Text(
                "The line is free but Mc is still held: release it with TlA.",
                "La linea è libera ma Mc resta legata: liberala con il TlA.",
            )
            yield work_sealed(state, way.tla, "turned", why)

    def _reset(self) -> Cue:
        if not self.holds(terms.LINE_FOUND_FREE):
            return self.act(
                f"{self.way.receiver}.check-line",
                "A blue lamp is dark: make sure that the line is free (art. 3.5 a).",
                "Una lampada azzurra è spenta: accerta che la linea sia libera (art. 3.5 a).",
            )
        why = Text(
            "The line is free: turn T1 (art. 3.5 a).",
            "La linea è libera: aziona il T1 (art. 3.5 a).",
        )
        return work_sealed(self.state, self.way.t1, "turned", why)

    def _between_trains(self) -> Iterator[Cue]:
        state, way = self.state, self.way
        dark = terms.knows_blue_dark(state, self.known, way)
        if self.included and dark and not failures.failed(self.known, way):
            if not failures.only_sending(state, self.known, way.receiver, self.ways):
                yield self._reset()
        elif self.tex_to_move:
            if terms.handles_at_rest(state, self.ways):
                yield self._move_tex()
        elif self.holds(terms.M45_PRESENTED, terms.M45A_PRESENTED, terms.CLOSING_TIME):
            yield self._answer_call()
        elif self._may_consent():
            yield self.move(
                way.mc,
                "consent",
                "{S} asks for consent: give it.",
                "{S} chiede il consenso: concedilo.",
            )

    def _may_consent(self) -> bool:
        state, way = self.state, self.way
        asked = state.at(way.mr, "request") and not self.block.request_used
        rung = not way.manual or self.strokes >= 2
        own_mr_normal = not way.single or state.at(f"{way.receiver}.mr", "normal")
        return asked and rung and own_mr_normal and not state.failed("block")

    def _move_tex(self) -> Cue:
        state, way = self.state, self.way
        if not self.included:
            why = Text(
                "Nothing keeps the DEAC excluded: include it.",
                "Nulla impone più l'esclusione: reincludi il DEAC.",
            )
            if state.at(way.tex_key, "out"):
                return Cue(Move(way.tex_key, "in"), why)
            return Cue(Move(way.tex, "included"), why)
        if failures.awaits_repair(self.known, way):
            why = Text(
                "The DEAC has failed: exclude it (art. 3.5).",
                "Il DEAC è guasto: escludilo (art. 3.5).",
            )
        elif self.holds(terms.M45_PRESENTED, terms.M45A_PRESENTED, terms.CLOSING_TIME):
            why = Text(
                "Exclude the DEAC first (art. 3.3, 3.6).", "Prima escludi il DEAC (art. 3.3, 3.6)."
            )
        else:
            why = Text(
                "The DEAC may not be relied on now: exclude it (art. 3.4, 3.6).",
                "Ora il DEAC non va utilizzato: escludilo (art. 3.4, 3.6).",
            )
        return work_sealed(state, way.tex, "excluded", why)

    def _answer_call(self) -> Cue:
        way = self.way
        if self.holds(terms.M45_PRESENTED):
            return self.act(f"{way.receiver}.sign-m45", "Now sign the M.45.", "Ora firma l'M.45.")
        if self.holds(terms.M45A_PRESENTED):
            return self.act(f"{way.receiver}.sign-m45a", "Sign the M.45a.", "Firma l'M.45a.")
        if self.state.at(way.tex_key, "in"):
            return self.move(
                way.tex_key,
                "out",
                "Take the Tex key (art. 3.3).",
                "Estrai la chiave Tex (art. 3.3).",
            )
        return self.act(
            f"{way.receiver}.close-station",
            "Now switch the station out.",
            "Ora disabilita la stazione.",
        )
