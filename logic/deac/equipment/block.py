"""The FS manual block: two handles, two signals and the release of Mc.

The regulation takes the block for granted, so its detail is our assumption
(docs/installations/deac.md).
"""

from __future__ import annotations

from collections.abc import Iterator

from logic.apparatus.fittings import Lamp, SealedKey
from logic.apparatus.signals import ASPECTS, signal
from logic.core.circuitry import WiredInterlock, worked_by
from logic.core.declarations import Fault, Relay
from logic.core.interlock import Condition, Interlock
from logic.core.items import SOLENOID, Control, Form, Indication, Travel, on_when
from logic.deac.equipment.instrument import ring
from logic.deac.equipment.layout import Block, DeacState, Section, Way
from logic.language.text import Text

NORMAL = Text("normal", "normale")
WORKING: Condition[Section] = Condition(
    "block-working",
    # A refusal quotes these words, so they must not name the fault.
    Text("current on the block line", "corrente sulla linea di blocco"),
    lambda s: not s.failed("block"),
)
BLOCK_FAULT: Fault[Section] = Fault(
    name="block",
    title=Text("Block failed", "Guasto del blocco"),
    symptom=Text(
        "Mc cannot leave normal and the starter cannot clear. Trains run by order.",
        "Mc non lascia la posizione normale e il segnale di partenza non si apre. "
        "I treni circolano con prescrizione.",
    ),
)


def declare(way: Way) -> Iterator[object]:
    yield _request_handle(way)
    yield from _starter(way)
    yield from _consent_handle(way)
    yield from _home(way)
    yield from _release(way)


def starter_clear(way: Way) -> Interlock[Section]:
    """What lets the starter lever go to clear also holds the signal there."""
    received: Condition[Section] = Condition(
        "consent-received",
        way.text(
            "the consent sent by {R}'s long push",
            "il consenso inviato da {R} con la pressione lunga",
        ),
        lambda s: way.block(s).consent_sent,
    )
    return WiredInterlock(
        f"{way.receiver}.consent.cs",
        f"{way.starter}.clear",
        way.text("{S}'s starter to clear", "Apertura della partenza di {S}"),
        unused_request(way),
        Condition(
            "consent",
            way.text("{R}'s Mc at consent", "Mc di {R} su consenso"),
            lambda s: s.at(way.mc, "consent"),
        ),
        Condition(
            "consent-unused",
            Text("a consent that no train has used", "un consenso non ancora utilizzato"),
            lambda s: not way.block(s).consent_used,
        ),
        *([received] if way.manual else []),
        WORKING,
    )


def unused_request(way: Way) -> Condition[Section]:
    return Condition(
        "request",
        way.text("an unused request from {S}", "una richiesta di {S} non ancora utilizzata"),
        lambda s: s.at(way.mr, "request") and not way.block(s).request_used,
    )


def _at_normal(handle: str, text: Text) -> Condition[Section]:
    return Condition("other-handle", text, lambda s: s.at(handle, "normal"))


def _request_handle(way: Way) -> Control[Section]:
    def turned(state: DeacState) -> DeacState:
        if state.at(way.mr, "normal"):
            return way.update(state, request_used=False)
        if way.manual:
            return state
        next_train = way.next_to_leave(state)
        return ring(state, way.receiver, strokes=3 if next_train and next_train.freight else 2)

    locks: dict[tuple[str, str], Interlock[Section]] = {}
    if way.single:
        locks["normal", "request"] = Interlock(
            f"{way.mr}.request",
            way.text("{S}'s Mr to request", "Mr di {S} su richiesta"),
            _at_normal(f"{way.sender}.mc", way.text("{S}'s Mc at normal", "Mc di {S} normale")),
        )
    locks["request", "normal"] = Interlock(
        f"{way.mr}.normal",
        way.text("{S}'s Mr back to normal", "Ritorno di Mr di {S} su normale"),
        Condition(
            "starter-at-stop",
            Text("the starter lever at stop", "la leva di partenza a via impedita"),
            lambda s: s.at(way.starter, "stop"),
        ),
    )
    return Control(
        name=way.mr,
        title=way.text("{S}'s Mr", "Mr di {S}"),
        legend="Mr",
        form=Form.HANDLE,
        post=way.sender,
        values={"normal": NORMAL, "request": Text("request", "richiesta")},
        locks=locks,
        effect=turned,
    )


def _starter(way: Way) -> Iterator[object]:
    clear = starter_clear(way)
    yield Control(
        name=way.starter,
        title=way.text("{S}'s starter lever", "Leva di partenza di {S}"),
        legend="Partenza",
        form=Form.LEVER,
        post=way.sender,
        values=ASPECTS,
        locks={("stop", "clear"): clear},
    )
    yield signal(
        f"{way.starter}-signal",
        way.text("{S}'s starter signal", "Segnale di partenza di {S}"),
        "Segnale di partenza",
        way.sender,
        lambda s: s.at(way.starter, "clear") and clear.met(s),
        needs=clear,
    )


def consent_lock(way: Way) -> Interlock[Section]:
    own_mr = _at_normal(f"{way.receiver}.mr", way.text("{R}'s Mr at normal", "Mr di {R} normale"))
    return WiredInterlock(
        f"{way.receiver}.lock.solenoid",
        f"{way.mc}.consent",
        way.text("{R}'s Mc to consent", "Mc di {R} su consenso"),
        unused_request(way),
        *([own_mr] if way.single else []),
        WORKING,
    )


def _consent_handle(way: Way) -> Iterator[object]:
    def turned(state: DeacState) -> DeacState:
        if state.at(way.mc, "normal"):
            block = way.block(state)
            at_rest = Block(home_clear=block.home_clear, tail_missing=block.tail_missing)
            state = state.remember(blocks=state.memory.blocks.set(way.receiver, at_rest))
            return way.update(state, request_used=block.request_used)
        if way.manual:
            return state
        state = way.update(state, consent_sent=state.at(way.mc, "consent"))
        return ring(state, way.sender, strokes=1)

    consent = consent_lock(way)
    normal: Interlock[Section] = WiredInterlock(
        f"{way.receiver}.lock.solenoid",
        f"{way.mc}.normal",
        way.text("{R}'s Mc back to normal", "Ritorno di Mc di {R} su normale"),
        Condition(
            "released",
            Text(
                "its release (A3 green), by the train's arrival or by TlA",
                "la liberazione (A3 verde), con l'arrivo del treno o con il TlA",
            ),
            lambda s: way.block(s).released,
        ),
    )
    yield Control(
        name=way.mc,
        title=way.text("{R}'s Mc", "Mc di {R}"),
        legend="Mc",
        form=Form.HANDLE,
        post=way.receiver,
        values={
            "normal": NORMAL,
            "consent": Text("consent", "consenso"),
            "blocked": Text("blocked", "bloccato"),
        },
        travel=Travel.ONE_WAY,
        locks={("normal", "consent"): consent, ("blocked", "normal"): normal},
        effect=turned,
        source="art. 2",
    )

    def unlocked(state: DeacState) -> bool:
        if state.at(way.mc, "normal"):
            return consent.met(state)
        # Working the home lever re-arms the solenoid once its on-time has run out.
        return normal.met(state) and state.at(way.home, "stop")

    yield Indication(
        name=f"{way.mc}-lock",
        title=way.text("Lock solenoid of {R}'s Mc", "Elettromagnete di Mc di {R}"),
        legend="Elettromagnete Mc",
        form=Form.SOLENOID,
        post=way.receiver,
        values=SOLENOID,
        shows=on_when(unlocked),
    )


def _home(way: Way) -> Iterator[object]:
    def thrown(state: DeacState) -> DeacState:
        clear = state.at(way.home, "clear")
        barred = way.block(state).home_was_cleared or (clear and not state.at(way.mc, "normal"))
        return way.update(state, home_clear=clear, home_was_cleared=barred)

    yield Control(
        name=way.home,
        title=way.text("{R}'s home lever", "Leva di protezione di {R}"),
        legend="Protezione",
        form=Form.LEVER,
        post=way.receiver,
        values=ASPECTS,
        effect=thrown,
    )
    yield signal(
        f"{way.home}-signal",
        way.text("{R}'s home signal", "Segnale di protezione di {R}"),
        "Segnale di protezione",
        way.receiver,
        lambda s: way.block(s).home_clear,
    )


def _release(way: Way) -> Iterator[object]:
    def release(state: DeacState) -> DeacState:
        return way.update(state, released=True)

    blocked: Condition[Section] = Condition(
        "mc-blocked", Text("Mc at blocked", "Mc su bloccato"), lambda s: s.at(way.mc, "blocked")
    )
    home_at_stop: Condition[Section] = Condition(
        "home-at-stop",
        Text("the home lever at stop", "la leva di protezione a via impedita"),
        lambda s: s.at(way.home, "stop"),
    )
    by_train: Interlock[Section] = Interlock(
        f"{way.receiver}.release",
        way.text("Release of {R}'s Mc", "Liberazione di Mc di {R}"),
        blocked,
        home_at_stop,
        Condition(
            "arrived-on-signal",
            Text("a train in past a clear home signal", "un treno entrato a via libera"),
            lambda s: way.block(s).arrived_on_signal,
        ),
        Condition(
            "deac",
            Text("the DEAC's proof, or Tex excluded", "l'accertamento del DEAC, o Tex escluso"),
            lambda s: way.block(s).proved or s.at(way.tex, "excluded"),
        ),
        Condition(
            "circuit-working",
            Text("the release circuit working", "il circuito di liberazione efficiente"),
            lambda s: not s.failed(way.release_circuit),
        ),
    )
    by_key = Interlock(
        f"{way.tla}.release",
        way.text("Release of {R}'s Mc by TlA", "Liberazione di Mc di {R} con il TlA"),
        blocked,
        home_at_stop,
    )
    yield Relay(by_train, release, wired=True)
    yield by_key
    yield SealedKey(
        name=way.tla,
        title=way.text("{R}'s TlA", "TlA di {R}"),
        legend="TlA",
        post=way.receiver,
        effect=lambda s: release(s) if s.at(way.tla, "turned") and by_key.met(s) else s,
    )
    yield Lamp[Section](
        name=f"{way.receiver}.released",
        title=way.text("{R}'s release lamp (A3)", "Spia di liberazione di {R} (A3)"),
        legend="A3",
        post=way.receiver,
        colours={"on": "green"},
        shows=on_when(worked_by(f"{way.receiver}.lamps.a3", lambda s: way.block(s).released)),
        needs=by_train,
    )
    yield Fault(
        name=way.release_circuit,
        title=way.text("{R}'s release circuit failed", "Guasto al circuito di liberazione di {R}"),
        symptom=Text(
            "A train's arrival does not release Mc; only TlA does.",
            "L'arrivo del treno non libera Mc; la libera solo il TlA.",
        ),
    )
