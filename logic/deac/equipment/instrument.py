"""What the block instrument tells its operator: the windows and the bell, and their buttons."""

from __future__ import annotations

from collections.abc import Iterator

from logic.apparatus.fittings import Bell, Button
from logic.core.declarations import Timer
from logic.core.items import Form, Indication, on_when
from logic.deac.equipment.layout import DeacState, Section, Way
from logic.language.text import Text

LONG_PUSH_MS = 2000
HALF_STROKE_MS = 200
RED = Text("red", "rosso")
RED_BARRED = Text("red with bar", "rosso con sbarra")


def ring(state: DeacState, end: str, *, strokes: int) -> DeacState:
    state = state.remember(bells=state.memory.bells.set(end, 2 * strokes - 1))
    return state.start(f"{end}.bell", HALF_STROKE_MS)


def bell(end: str, ways: list[Way]) -> Iterator[object]:
    name = f"{end}.bell"
    far_buttons = [
        way.mr_push if end == way.receiver else way.mc_push for way in ways if way.manual
    ]

    def next_half_stroke(state: DeacState) -> DeacState:
        bells = state.memory.bells
        if bells[end] == 1:
            return state.remember(bells=bells.delete(end))
        return state.remember(bells=bells.set(end, bells[end] - 1)).start(name, HALF_STROKE_MS)

    def ringing(state: DeacState) -> bool:
        pushed = any(state.at(button, "pushed") for button in far_buttons)
        return pushed or state.memory.bells.get(end, 0) % 2 == 1

    yield Timer(name, next_half_stroke)
    yield Bell(
        name=name,
        title=Text("{X}'s block bell", "Suoneria di blocco di {X}").fill(X=end.upper()),
        legend="Suoneria",
        post=end,
        shows=on_when(ringing),
    )


def declare(way: Way) -> Iterator[object]:
    yield from _windows(way)
    if way.manual:
        yield from _buttons(way)


def _windows(way: Way) -> Iterator[Indication[Section]]:
    def a1(state: DeacState) -> str:
        block = way.block(state)
        asking = state.at(way.mr, "request") and not block.request_used
        if block.consent_sent and state.at(way.mr, "request"):
            return "white" if asking and not block.consent_used else "white-barred"
        return "red" if asking else "red-barred"

    def a2(state: DeacState) -> str:
        block = way.block(state)
        colour = "green" if block.consent_sent else "red"
        return f"{colour}-barred" if block.home_was_cleared else colour

    yield Indication(
        name=f"{way.sender}.a1",
        title=way.text("{S}'s window A1", "Finestrella A1 di {S}"),
        legend="A1",
        form=Form.WINDOW,
        post=way.sender,
        values={
            "red-barred": RED_BARRED,
            "red": RED,
            "white": Text("white", "bianco"),
            "white-barred": Text("white with bar", "bianco con sbarra"),
        },
        colours={"red-barred": "red", "red": "red", "white": "white", "white-barred": "white"},
        shows=a1,
    )
    yield Indication(
        name=f"{way.receiver}.a2",
        title=way.text("{R}'s window A2", "Finestrella A2 di {R}"),
        legend="A2",
        form=Form.WINDOW,
        post=way.receiver,
        values={
            "red": RED,
            "green": Text("green", "verde"),
            "green-barred": Text("green with bar", "verde con sbarra"),
            "red-barred": RED_BARRED,
        },
        colours={"red": "red", "green": "green", "green-barred": "green", "red-barred": "red"},
        shows=a2,
    )


def _buttons(way: Way) -> Iterator[object]:
    def timed(state: DeacState) -> DeacState:
        if state.at(way.mc_push, "pushed"):
            return state.start(way.mc_push, LONG_PUSH_MS)
        return state.cancel(way.mc_push)

    yield Button(
        name=way.mr_push,
        title=way.text("Button of {S}'s Mr", "Pulsante di Mr di {S}"),
        legend="Pulsante Mr",
        post=way.sender,
    )
    yield Button(
        name=way.mc_push,
        title=way.text("Button of {R}'s Mc", "Pulsante di Mc di {R}"),
        legend="Pulsante Mc",
        post=way.receiver,
        hold_ms=LONG_PUSH_MS,
        effect=timed,
    )
    # A long push tells the other end where Mc stands: it sends a consent, or withdraws it.
    yield Timer[Section](way.mc_push, lambda s: way.update(s, consent_sent=s.at(way.mc, "consent")))
