"""Our own teaching circuits for the DEAC, and for the block that it works with."""

from __future__ import annotations

from collections.abc import Iterator

from logic.circuits.netlist import Circuit, Line, Parallel, StandsFor
from logic.circuits.parts import (
    BATTERY,
    FUSE,
    LINK,
    QUENCHING_DIODE,
    Box,
    Bulb,
    Coil,
    Resistor,
    Solenoid,
    Switch,
    always,
    core,
    front,
    key,
    return_core,
)
from logic.deac.equipment import block, device
from logic.deac.equipment.layout import ENDS, DeacState, Way
from logic.language.text import Text

COUNTING_UNIT = Box(
    "counter.unit", Text("Counting unit and treadles", "Unità di conteggio e pedali")
)


def declare(ways: list[Way]) -> Iterator[Circuit | StandsFor]:
    yield _counter(ways)
    yield StandsFor("counter", {"counter.board": "open"})
    yield from map(_blue_lamp, ENDS)
    yield StandsFor("block", {f"{way.sender}.request.line": "open" for way in ways})
    for way in ways:
        parts = _Contacts(way)
        for circuit in (_request, _starter, _proof, _release, _lamps, _lock):
            yield circuit(way, parts)
        yield StandsFor(way.release_circuit, {f"{way.receiver}.release.line": "open"})
        yield StandsFor(way.white_lamp, {f"{way.receiver}.lamps.white": "burnt"})


def _counter(ways: list[Way]) -> Circuit:
    def at_rest(end: str) -> Line:
        def text(en: str, it: str) -> Text:
            return Text(en, it).fill(X=end.upper())

        relay = text("{X}'s rest relay", "Relè di riposo di {X}")
        return [
            Switch(
                "treadle",
                text("{X}'s treadle undisturbed", "Pedale di {X} non disturbato"),
                closed=lambda s: not s.failed(f"{end}.treadle"),
                box=COUNTING_UNIT,
            ),
            core(f"{end}-line", relay, beside="b-line" if end == "a" else "a-line"),
            Coil(f"{end}-rest", relay, meant=device.AT_REST[end].met),
        ]

    def turned(state: DeacState) -> bool:
        return any(state.at(way.t1, "turned") for way in ways)

    def held_at_zero(state: DeacState, fed: bool) -> DeacState:
        """T1 zeroes the count once. A coil that is fed without it goes on zeroing it."""
        return device.zeroed(state) if fed and not turned(state) else state

    zeroing = Text("Zeroing relay", "Relè di azzeramento")
    return Circuit(
        "counter",
        Text("The axle count and T1", "Conteggio degli assi e T1"),
        BATTERY,
        FUSE,
        LINK,
        Resistor(
            "board", Text("Power board", "Scheda di alimentazione"), ohms=2, box=COUNTING_UNIT
        ),
        Parallel(
            [
                Switch(
                    "zero",
                    Text("Count at zero", "Conteggio a zero"),
                    closed=lambda s: s.memory.counter.balanced,
                    box=COUNTING_UNIT,
                ),
                Parallel(*map(at_rest, ENDS)),
            ],
            [
                Parallel(
                    *(
                        key(w.t1, w.text("{R}'s T1 turned", "T1 di {R} ruotato"), "turned")
                        for w in ways
                    )
                ),
                core("t1-line", zeroing),
                Coil(
                    "zeroing",
                    zeroing,
                    meant=lambda s: turned(s) and not s.failed("counter"),
                    writes=held_at_zero,
                    box=COUNTING_UNIT,
                ),
            ],
        ),
    )


def _blue_lamp(end: str) -> Circuit:
    title = Text("{X}'s blue lamp", "Lampada azzurra di {X}").fill(X=end.upper())
    lamp = Bulb("lamp", title, colour="blue", meant=device.AT_REST[end].met)
    return Circuit(f"{end}.blue", title, BATTERY, FUSE, front(f"counter.{end}-rest"), lamp)


class _Contacts:
    """Those that several of one direction's circuits use."""

    def __init__(self, way: Way) -> None:
        self._way = way
        self.mc_blocked = key(way.mc, Text("Mc at blocked", "Mc su bloccato"), "blocked")
        self.tex_included = key(way.tex, Text("Tex included", "Tex incluso"), "included")
        self.proved = front(f"{way.receiver}.proof.ac")
        self.released = front(f"{way.receiver}.release.lb")
        self.requested = front(f"{way.sender}.request.ri")
        self._instruments = {
            end: Box(
                f"{end}.instrument",
                Text("{X}'s block instrument", "Istrumento di blocco di {X}").fill(X=end.upper()),
            )
            for end in ENDS
        }

    def latch(self, end: str, name: str, title: Text, memory: str, closed: bool = True) -> Switch:
        """A contact of a block instrument, which a passing train or a push trips mechanically."""
        way = self._way
        return Switch(
            name,
            title,
            closed=lambda s: getattr(way.block(s), memory) == closed,
            box=self._instruments[end],
        )


def _request(way: Way, parts: _Contacts) -> Circuit:
    relay = way.text("Request relay at {R}", "Relè di richiesta {aR}")
    unused = Text("Request not yet used", "Richiesta non ancora utilizzata")
    return Circuit(
        f"{way.sender}.request",
        way.text("{S}'s request", "Richiesta di {S}"),
        BATTERY,
        FUSE,
        key(way.mr, Text("Mr at request", "Mr su richiesta"), "request"),
        parts.latch(way.sender, "unused", unused, "request_used", closed=False),
        LINK,
        core("line", relay),
        Coil(
            "ri",
            relay,
            meant=lambda s: block.unused_request(way).holds(s) and block.WORKING.holds(s),
        ),
        return_core(),
    )


def _starter(way: Way, parts: _Contacts) -> Circuit:
    relay = way.text("Consent relay at {S}", "Relè di consenso {aS}")
    unused = Text("Consent not yet used", "Consenso non ancora utilizzato")
    sent = Text("Consent sent by the long push", "Consenso inviato con la pressione lunga")
    return Circuit(
        f"{way.receiver}.consent",
        way.text(
            "{R}'s consent, which frees the starter", "Consenso di {R}, che libera la partenza"
        ),
        BATTERY,
        FUSE,
        parts.requested,
        key(way.mc, Text("Mc at consent", "Mc su consenso"), "consent"),
        *([parts.latch(way.receiver, "sent", sent, "consent_sent")] if way.manual else []),
        LINK,
        core("line", relay),
        parts.latch(way.sender, "unused", unused, "consent_used", closed=False),
        Coil("cs", relay, meant=block.starter_clear(way).met),
        return_core(),
    )


def _proof(way: Way, parts: _Contacts) -> Circuit:
    arrived = Text("Train in on this consent", "Treno arrivato con questo consenso")
    return Circuit(
        f"{way.receiver}.proof",
        way.text("The DEAC's proof at {R}", "Accertamento del DEAC {aR}"),
        BATTERY,
        FUSE,
        key(way.mc, Text("Mc off normal", "Mc non normale"), "consent", "blocked"),
        Parallel(
            [
                parts.latch(way.receiver, "arrived", arrived, "arrived"),
                parts.tex_included,
                *(front(f"counter.{end}-rest") for end in ENDS),
            ],
            parts.proved,
        ),
        LINK,
        Coil(
            "ac",
            way.text("{R}'s proof relay", "Relè di accertamento di {R}"),
            meant=lambda s: way.block(s).proved,
            writes=lambda s, up: way.update(s, proved=up),
        ),
    )


def _release(way: Way, parts: _Contacts) -> Circuit:
    """TlA works through a relay that picks only with the key at rest, so wedging it is no use."""

    def ready(state: DeacState) -> bool:
        placed = state.at(way.mc, "blocked") and state.at(way.home, "stop")
        return placed and (state.at(way.tla, "rest") or way.block(state).released)

    home = key(way.home, Text("Home lever at stop", "Leva di protezione a via impedita"), "stop")
    on_signal = Text("Train in past a clear signal", "Treno entrato a via libera")
    is_ready = front(f"{way.receiver}.release.pr")
    by_train: Line = [
        parts.latch(way.receiver, "arrived", on_signal, "arrived_on_signal"),
        core("line", Text("release by the train", "liberazione con il treno")),
        Parallel(parts.proved, key(way.tex, Text("Tex excluded", "Tex escluso"), "excluded")),
    ]
    by_key: Line = [key(way.tla, Text("TlA turned", "TlA ruotato"), "turned"), is_ready]
    at_rest = key(way.tla, Text("TlA at rest", "TlA a riposo"), "rest")
    return Circuit(
        f"{way.receiver}.release",
        way.text("Release of {R}'s Mc", "Liberazione di Mc di {R}"),
        BATTERY,
        FUSE,
        parts.mc_blocked,
        Parallel(
            [
                Parallel([home, Parallel(by_train, by_key)], parts.released),
                LINK,
                Coil(
                    "lb",
                    way.text("{R}'s release relay", "Relè di liberazione di {R}"),
                    meant=lambda s: way.block(s).released,
                    writes=lambda s, up: way.update(s, released=up),
                ),
            ],
            [
                home,
                Parallel(at_rest, is_ready, parts.released),
                Coil(
                    "pr",
                    way.text(
                        "{R}'s relay that readies TlA", "Relè di predisposizione del TlA di {R}"
                    ),
                    meant=ready,
                    safe=always,
                ),
            ],
        ),
    )


def _lamps(way: Way, parts: _Contacts) -> Circuit:
    white = way.text("{R}'s white lamp", "Lampada bianca di {R}")
    green = way.text("{R}'s release lamp (A3)", "Spia di liberazione di {R} (A3)")
    return Circuit(
        f"{way.receiver}.lamps",
        way.text("{R}'s white lamp and A3", "Lampada bianca e A3 di {R}"),
        BATTERY,
        FUSE,
        LINK,
        Parallel(
            [
                parts.proved,
                parts.tex_included,
                Bulb("white", white, meant=lambda s: device.white(s, way)),
            ],
            [
                parts.released,
                Bulb("a3", green, colour="green", meant=lambda s: way.block(s).released),
            ],
        ),
    )


def _lock(way: Way, parts: _Contacts) -> Circuit:
    def free(state: DeacState) -> bool:
        to_consent = state.at(way.mc, "normal") and consent.met(state)
        return to_consent or way.block(state).released

    consent = block.consent_lock(way)
    title = way.text("Lock solenoid of {R}'s Mc", "Elettromagnete di Mc di {R}")
    own_mr = key(
        f"{way.receiver}.mr", way.text("{R}'s Mr at normal", "Mr di {R} normale"), "normal"
    )
    normal = key(way.mc, Text("Mc at normal", "Mc normale"), "normal")
    return Circuit(
        f"{way.receiver}.lock",
        title,
        BATTERY,
        FUSE,
        Parallel([normal, parts.requested, *([own_mr] if way.single else [])], parts.released),
        LINK,
        Parallel(Solenoid("solenoid", title, meant=free), QUENCHING_DIODE),
    )
