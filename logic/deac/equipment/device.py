"""The DEAC itself: the blue and white lamps, T1 and Tex (art. 2)."""

from __future__ import annotations

from collections.abc import Iterator

from logic.apparatus.fittings import Lamp, SealedKey
from logic.core.circuitry import WiredInterlock, worked_by
from logic.core.declarations import Fault, Gauge, Relay
from logic.core.interlock import Condition, Interlock
from logic.core.items import Control, Form, on_when
from logic.deac.equipment.layout import ENDS, DeacState, Section, Way
from logic.language.text import Text, joined

FALSELY_AT_REST = Text(
    "The DEAC shows as free a line still occupied by no. {n}: another train can be sent into it.",
    "Il DEAC dà per libera una tratta ancora occupata dal n. {n}: vi si può inviare un altro "
    "treno.",
)


def _at_rest(end: str) -> WiredInterlock[Section]:
    return WiredInterlock(
        f"{end}.blue.lamp",
        f"{end}.at-rest",
        Text("The DEAC at rest at {X}", "Riposo del DEAC in {X}").fill(X=end.upper()),
        Condition(
            "counter",
            Text("the counting unit working", "l'unità di conteggio efficiente"),
            lambda s: not s.failed("counter"),
        ),
        Condition(
            "treadle",
            Text("the treadle undisturbed", "il pedale non disturbato"),
            lambda s: not s.failed(f"{end}.treadle"),
        ),
        Condition(
            "balanced",
            Text("the axle count at zero", "il conteggio degli assi a zero"),
            lambda s: s.memory.counter.balanced,
        ),
    )


AT_REST = {end: _at_rest(end) for end in ENDS}


def blue(state: DeacState, end: str) -> bool:
    """Art. 2 b: the blue lamp is lit while this end's treadle is at rest."""
    return AT_REST[end].met(state)


def white(state: DeacState, way: Way) -> bool:
    """Art. 2 a: the white lamp is lit when the tail check may be left out."""
    if state.circuits is not None:
        return f"{way.receiver}.lamps.white" in state.circuits.on
    proved = way.block(state).proved and state.at(way.tex, "included")
    return proved and not state.failed(way.white_lamp)


def falsely_at_rest(before: DeacState, after: DeacState) -> tuple[Text, ...]:
    """A blue lamp is relit over counted vehicles: by T1, or later on the count that T1 left."""
    relit = any(
        lamp.met_by_conditions(after) and not lamp.met_by_conditions(before)
        for lamp in AT_REST.values()
    )
    counted = [train.number for train in after.memory.line if train.kind != "trolley"]
    return (FALSELY_AT_REST.fill(n=joined(counted)),) if relit and counted else ()


def declare_counter() -> Iterator[object]:
    """The part that both directions of a single line share."""
    yield Gauge[Section](
        "count", Text("Axle count", "Conteggio degli assi"), lambda s: s.memory.counter.count
    )
    yield Gauge[Section](
        "axles",
        Text("Axles really on the line", "Assi realmente in linea"),
        lambda s: sum(train.axles for train in s.memory.line),
    )
    yield Fault(
        name="miscount",
        title=Text("Lost axle", "Asse non contato"),
        symptom=Text(
            "The next arrival counts one axle too few, once: the blue and white lamps stay dark.",
            "Al prossimo arrivo manca un asse al conteggio, una sola volta: "
            "le lampade azzurre e la bianca restano spente.",
        ),
    )
    yield Fault(
        name="counter",
        title=Text("Counting unit failed", "Guasto all'unità di conteggio"),
        symptom=Text(
            "Both blue lamps are dark, and T1 does nothing.",
            "Le due lampade azzurre sono spente e il T1 non ha effetto.",
        ),
    )
    for end in ENDS:
        yield from _treadle(end)


def _treadle(end: str) -> Iterator[object]:
    yield Lamp[Section](
        name=f"{end}.blue",
        title=Text("{X}'s blue lamp", "Lampada azzurra di {X}").fill(X=end.upper()),
        legend="Riposo DEAC",
        post=end,
        colours={"on": "blue"},
        shows=on_when(lambda s: blue(s, end)),
        needs=AT_REST[end],
        source="art. 2 b",
    )
    yield Fault(
        name=f"{end}.treadle",
        title=Text("{X}'s treadle disturbed", "Pedale di {X} disturbato").fill(X=end.upper()),
        symptom=Text(
            "That end's blue lamp is dark until T1 is turned.",
            "La lampada azzurra di quel lato resta spenta finché non si aziona il T1.",
        ),
    )


def declare(way: Way) -> Iterator[object]:
    yield from _proof(way)
    yield _t1(way)
    yield from _tex(way)


def _proof(way: Way) -> Iterator[object]:
    def at_rest(end: str) -> Condition[Section]:
        text = Text("{X}'s blue lamp lit", "la lampada azzurra di {X} accesa")
        return Condition(f"{end}-blue", text.fill(X=end.upper()), lambda s: blue(s, end))

    proof: Interlock[Section] = Interlock(
        f"{way.receiver}.proof",
        way.text("The DEAC's proof at {R}", "Accertamento del DEAC {aR}"),
        Condition(
            "mc-off-normal",
            Text("Mc off normal", "Mc fuori dalla posizione normale"),
            lambda s: not s.at(way.mc, "normal"),
        ),
        Condition(
            "arrived",
            Text("a train in on this consent", "un treno arrivato con questo consenso"),
            lambda s: way.block(s).arrived,
        ),
        Condition(
            "included", Text("Tex included", "Tex incluso"), lambda s: s.at(way.tex, "included")
        ),
        *map(at_rest, ENDS),
    )
    # Art. 2 and 3.1: the proof holds until Mc is normal, whatever enters the line afterwards.
    yield Relay(proof, lambda s: way.update(s, proved=True), wired=True)
    yield Lamp[Section](
        name=way.white,
        title=way.text("{R}'s white lamp", "Lampada bianca di {R}"),
        legend="Esonero Accertamento Coda",
        post=way.receiver,
        colours={"on": "white"},
        shows=on_when(lambda s: white(s, way)),
        needs=proof,
        source="art. 2 a",
    )
    yield Fault(
        name=way.white_lamp,
        title=way.text("{R}'s white lamp burnt out", "Lampada bianca di {R} bruciata"),
        symptom=Text(
            "Mc is released as usual, but the white lamp stays dark.",
            "Mc si libera regolarmente, ma la lampada bianca resta spenta.",
        ),
    )


def zeroed(state: DeacState) -> DeacState:
    """T1 zeroes the count whatever is on the line: hence the checks of art. 3.5."""
    calmed = state.cured(*(f"{end}.treadle" for end in ENDS))
    return calmed.remember(counter=state.memory.counter.zeroed())


def _t1(way: Way) -> Control[Section]:
    zeroing = worked_by("counter.zeroing", lambda s: not s.failed("counter"))

    def reset(state: DeacState) -> DeacState:
        return zeroed(state) if state.at(way.t1, "turned") and zeroing(state) else state

    return SealedKey(
        name=way.t1,
        aliases=(f"{way.receiver}.tl", f"{way.receiver}.ti"),
        title=way.text("{R}'s T1", "T1 di {R}"),
        legend="T1 DEAC",
        post=way.receiver,
        effect=reset,
        wired=True,
        dangers=falsely_at_rest,
        source="art. 2 c",
    )


def _tex(way: Way) -> Iterator[Control[Section]]:
    with_key: Interlock[Section] = Interlock(
        f"{way.tex}.move",
        way.text("Moving {R}'s Tex", "Manovra del Tex di {R}"),
        Condition(
            "key-in", Text("its key in", "la chiave inserita"), lambda s: s.at(way.tex_key, "in")
        ),
    )
    key_out: Interlock[Section] = Interlock(
        f"{way.tex_key}.out",
        way.text("Taking {R}'s Tex key", "Estrazione della chiave Tex di {R}"),
        Condition(
            "excluded", Text("Tex excluded", "Tex escluso"), lambda s: s.at(way.tex, "excluded")
        ),
    )
    yield Control(
        name=way.tex,
        title=way.text("{R}'s Tex", "Tex di {R}"),
        legend="Tex DEAC",
        form=Form.KEY,
        post=way.receiver,
        values={"included": Text("included", "incluso"), "excluded": Text("excluded", "escluso")},
        sealed=True,
        locks={("included", "excluded"): with_key, ("excluded", "included"): with_key},
        source="art. 2 d",
    )
    yield Control(
        name=way.tex_key,
        title=way.text("{R}'s Tex key", "Chiave Tex di {R}"),
        legend="Chiave",
        form=Form.SENSOR,
        post=way.receiver,
        values={"in": Text("in", "inserita"), "out": Text("out", "estratta")},
        locks={("in", "out"): key_out},
        source="art. 2 d",
    )
