"""The self-test on a breadboard. The learner looks and answers, and the practice is their hand."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from logic.language.text import Text, joined
from panel.selftest.breadboard import Breadboard
from panel.selftest.loads import PULSE_MS
from panel.selftest.probe import Builder, Request
from panel.selftest.walk import Report
from wiring.model import Load, Wire

Sight = Mapping[
    Wire, str
]  # each output that is not dark: `on`, or `blinking` if it goes on and off
COLUMNS, WIDTH = 2, 37

OPENING = Text(
    "Practice on a breadboard with {n} wiring mistakes, from seed {seed}. The board is drawn for "
    "you to look at, and each control is moved as asked when you press Enter.",
    "Pratica su una basetta con {n} errori di cablaggio, dal seme {seed}. La basetta è disegnata "
    "perché tu la osservi, e ogni comando si sposta come richiesto quando premi Invio.",
)
KEY = Text(
    "( ) off   (#) on   (*) goes on and off", "( ) spento   (#) acceso   (*) si accende e si spegne"
)
PLANTED = Text("The mistakes that were made:", "Gli errori che erano stati fatti:")
FOUND, MISSED = Text("found", "trovato"), Text("missed", "sfuggito")
FALSE_ALARM = Text(
    "{job} was sound: an answer about it was not what the board showed.",
    "{job} era in ordine: una risposta non corrispondeva a ciò che mostrava la basetta.",
)


class Practice:
    """A Builder, made of a learner and a breadboard."""

    def __init__(
        self, board: Breadboard, learner: Builder, show: Callable[[Request, Sight], None]
    ) -> None:
        self._board, self._learner, self._show = board, learner, show
        self._skipped_ms = 0.0
        self._doing: Iterator[str | None] = iter(())

    def tell(self, text: Text) -> None:
        self._learner.tell(text)

    def ask(self, request: Request) -> None:
        self._doing = self._take(request)

    def answer(self) -> str | None:
        return next(self._doing)

    def now_ms(self) -> float:
        return self._learner.now_ms() + self._skipped_ms

    def _take(self, request: Request) -> Iterator[str | None]:
        first = self._board.lit()
        self._skipped_ms += PULSE_MS  # to the dark half of a blink, or the end of a pulse
        yield None
        second = self._board.lit()
        self._show(request, dict.fromkeys(first, "on") | dict.fromkeys(first ^ second, "blinking"))
        self._learner.ask(request)
        while (answer := self._learner.answer()) is None:
            yield None
        if request.kind == "move" and not answer.strip():
            self._board.put(request.item, request.role)
        elif request.kind == "turn" and not answer.strip():
            yield from self._board.turn(request.item)
        yield answer


def drawn(board: Breadboard, request: Request, sight: Sight) -> Text:
    """The board in characters: every wire at the start, and then the outputs when they matter."""
    rig, cells = board.rig, []
    loads = [wire for wire in rig.wires if isinstance(wire.part, Load)]
    for number, wire in enumerate(loads, start=1):
        lamp = {"on": "#", "blinking": "*"}.get(sight.get(wire, ""), " ")
        cells.append(f"{number:>2} ({lamp})─{wire.part.pin} {rig.job(wire)}")
    if request.kind == "start":
        cells += [""] * (-len(cells) % COLUMNS)
        cells += [f"   ─/ ─{w.part.pin} {rig.job(w)}" for w in rig.wires if w not in loads]
    cells += [""] * (-len(cells) % COLUMNS)
    inside, cut = COLUMNS * (WIDTH + 1), [f"{cell[:WIDTH]:<{WIDTH}} " for cell in cells]
    rows = ["".join(cut[at : at + COLUMNS]) for at in range(0, len(cut), COLUMNS)]
    holes = ("· " * inside)[: inside - 4]
    lines = [f" +  {holes}", *rows, f" −  {holes}"]
    frame = [f"┌{'─' * inside}┐", *(f"│{line}│" for line in lines), f"└{'─' * inside}┘"]
    return joined(["\n".join(frame), KEY], "\n  ")


def found(board: Breadboard, report: Report) -> list[bool]:
    """Whether the test reported each of the board's mistakes."""
    reported = {(problem.kind, problem.wire) for problem in report.problems}
    return [any((m.kind, wire) in reported for wire in m.wires) for m in board.planted]


def false_alarms(board: Breadboard, report: Report) -> list[Wire]:
    spoilt = {wire for mistake in board.planted for wire in mistake.wires}
    return list(dict.fromkeys(p.wire for p in report.problems if p.wire not in spoilt))


def revealed(board: Breadboard, report: Report) -> Iterator[Text | str]:
    yield from ("", PLANTED)
    for mistake, was_found in zip(board.planted, found(board, report), strict=True):
        yield joined(["  [", FOUND if was_found else MISSED, "] ", mistake.text], "")
    yield from (FALSE_ALARM.fill(job=board.rig.job(w)) for w in false_alarms(board, report))
