"""The two stations' desks: each section's lamps and its Tl B.ca, and the signal levers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from logic.apparatus.fittings import Lamp, SealedKey
from logic.apparatus.signals import ASPECTS, signal
from logic.core.circuitry import WiredInterlock
from logic.core.declarations import Fault, Gauge
from logic.core.interlock import Condition, Interlock
from logic.core.items import Control, Form, Indication, on_when
from logic.language.text import Text, joined
from logic.pbi.equipment.line import ENDS, BlockLine, LineState, with_counter

HOLD_MS, SHORTEST_HOLD_MS, LONGEST_HOLD_MS = 5000, 3000, 13_000
STARTER, HOME = "a.starter", "b.home"
OBSTRUCTED = "b.platform"
SECTIONS = {"a": Text("A–PBI", "A–PBI"), "b": Text("PBI–B", "PBI–B")}
FALSELY_FREE = Text(
    "Section {s} shows free with train {n} in it: the signal behind can clear for another train.",
    "La sezione {s} risulta libera con il treno {n} al suo interno: il segnale a monte può "
    "aprirsi per un altro treno.",
)


def key(end: str) -> str:
    return f"{end}.tl-bca"


@cache
def _section(end: str) -> WiredInterlock[BlockLine]:
    return WiredInterlock(
        f"{end}.section.bl",
        f"{end}.section",
        _text(end, "Section {s} shows free", "Libertà della sezione {s}"),
        Condition(
            "balanced",
            Text("as many axles out as in", "tanti assi usciti quanti entrati"),
            lambda s: s.memory.counters[end].balanced,
        ),
        Condition(
            "sound",
            Text("the counting unit working", "l'unità di conteggio efficiente"),
            lambda s: not s.failed(f"{end}.counter"),
        ),
    )


def free(state: LineState, end: str) -> bool:
    """Whether the section shows free to the lamps and the signals, whatever is really in it."""
    return _section(end).met(state)


def stuck(state: LineState, end: str) -> bool:
    """The section shows occupied with no train in it."""
    return not free(state, end) and not state.memory.at(end)


def falsely_freed(before: LineState, after: LineState) -> Iterator[Text]:
    """An occupied section is freed: by Tl B.ca, or later by axles that cancel its wrong count."""
    for end in ENDS:
        counted_free = _section(end).met_by_conditions
        if counted_free(after) and not counted_free(before) and (inside := after.memory.at(end)):
            yield FALSELY_FREE.fill(s=SECTIONS[end], n=joined(train.number for train in inside))


def held_long_enough(state: LineState, end: str) -> bool:
    """Tl B.ca has been held neither too briefly nor too long, so letting go zeroes the count."""
    return state.running(f"{end}.longest-hold") and not state.running(f"{end}.shortest-hold")


def shows_clear(state: LineState, lever: str) -> bool:
    pulled = state.at(lever, "clear") and lever not in state.memory.spent
    return pulled and (not state.failed(OBSTRUCTED) if lever == HOME else free(state, "a"))


def is_free(end: str) -> Condition[BlockLine]:
    text = Text("section {s} showing free", "la sezione {s} libera")
    return Condition(f"{end}-free", text.fill(s=SECTIONS[end]), lambda s: free(s, end))


def declare() -> Iterator[object]:
    for end in ENDS:
        yield from _lamps(end)
        yield from _counter(end)
        yield _release_key(end)
    starter = Interlock(STARTER, Text("A's starter", "Partenza di A"), is_free("a"))
    yield from _lever(STARTER, Text("starter", "partenza"), starter)
    room = Condition[BlockLine](
        "platform",
        Text("B's platform clear", "il binario di ricevimento sgombro"),
        lambda s: not s.failed(OBSTRUCTED),
    )
    home = Interlock(HOME, Text("B's home signal", "Protezione di B"), room)
    yield from _lever(HOME, Text("home", "protezione"), home)
    yield Fault(
        name=OBSTRUCTED,
        title=Text("B's platform obstructed", "Binario di ricevimento di B ingombro"),
        symptom=Text(
            "The home signal will not clear, so a train waits there and keeps the section.",
            "La protezione non si apre: il treno vi resta fermo e tiene occupata la sezione.",
        ),
    )


def _text(end: str, en: str, it: str) -> Text:
    return Text(en, it).fill(s=SECTIONS[end], X=end.upper())


def _lamps(end: str) -> Iterator[Indication[BlockLine]]:
    source = "§2.5" if end == "b" else "§3.2 a"
    yield Lamp[BlockLine](
        name=f"{end}.free",
        title=_text(end, "Section {s} free", "Sezione {s} libera"),
        legend="Libero",
        post=end,
        colours={"on": "white"},
        shows=on_when(lambda s: free(s, end)),
        needs=_section(end),
        source=source,
    )
    yield Lamp[BlockLine](
        name=f"{end}.occupied",
        title=_text(end, "Section {s} occupied", "Sezione {s} occupata"),
        legend="Occupato",
        post=end,
        colours={"on": "red"},
        shows=on_when(lambda s: not free(s, end)),
        source=source,
    )


def _counter(end: str) -> Iterator[object]:
    yield Gauge[BlockLine](
        f"{end}.count",
        _text(end, "Axle count, {s}", "Conteggio degli assi, {s}"),
        lambda s: s.memory.counters[end].count,
    )
    yield Gauge[BlockLine](
        f"{end}.axles",
        _text(end, "Axles really in {s}", "Assi realmente in {s}"),
        lambda s: sum(train.axles for train in s.memory.at(end)),
    )
    yield Fault(
        name=f"{end}.miscount",
        title=_text(end, "Lost axle, {s}", "Asse non contato, {s}"),
        symptom=Text(
            "The next train out counts one axle too few, once: the section stays occupied.",
            "Al prossimo treno in uscita manca un asse al conteggio, una sola volta: "
            "la sezione resta occupata.",
        ),
    )
    yield Fault(
        name=f"{end}.counter",
        title=_text(end, "Counting unit failed, {s}", "Guasto all'unità di conteggio, {s}"),
        symptom=Text(
            "The section shows occupied, and Tl B.ca does nothing.",
            "La sezione risulta occupata e il Tl B.ca non ha effetto.",
        ),
    )


def _release_key(end: str) -> Control[BlockLine]:
    shortest, longest = f"{end}.shortest-hold", f"{end}.longest-hold"

    def worked(state: LineState) -> LineState:
        if state.at(key(end), "turned"):
            return state.start(shortest, SHORTEST_HOLD_MS).start(longest, LONGEST_HOLD_MS)
        if held_long_enough(state, end) and not state.failed(f"{end}.counter"):
            state = with_counter(state, end, state.memory.counters[end].zeroed())
        return state.cancel(shortest).cancel(longest)

    return SealedKey(
        name=key(end),
        title=_text(end, "{X}'s Tl B.ca", "Tl B.ca di {X}"),
        legend="Tl B.ca",
        post=end,
        hold_ms=HOLD_MS,
        effect=worked,
        dangers=falsely_freed,
        source="§2.5, §3.2 b" if end == "b" else "§3.2 a",
    )


def _lever(name: str, kind: Text, lock: Interlock[BlockLine]) -> Iterator[object]:
    end = name[0]
    yield Control[BlockLine](
        name=name,
        title=Text("{X}'s {k} lever", "Leva di {k} di {X}").fill(X=end.upper(), k=kind),
        legend=kind.it.capitalize(),
        form=Form.LEVER,
        post=end,
        values=ASPECTS,
        locks={("stop", "clear"): lock},
        effect=lambda s: s.remember(spent=s.memory.spent - {name}),
    )
    yield signal(
        f"{name}-signal",
        Text("{X}'s {k} signal", "Segnale di {k} di {X}").fill(X=end.upper(), k=kind),
        f"Segnale di {kind.it}",
        end,
        lambda s: shows_clear(s, name),
        lock,
    )
