"""Lamps, bells and solenoids. Only the builder can see them, so each is worked and asked about."""

from __future__ import annotations

import re
from collections.abc import Callable

from logic.core.items import Form
from logic.language.text import Text, joined
from panel.selftest import problems
from panel.selftest.probe import SKIP, Drive, Probe, QuitError, Request, for_ms
from panel.selftest.problems import Notes
from wiring.model import Load, Rig, Wire
from wiring.pin_roles import is_solenoid

PULSE_MS = 500
BLINK_MS = 1000
# A lamp's wire may lead to a solenoid by mistake, so not even a lamp is worked for ever.
BLINKS = 15
YES, NO = ("y", "yes", "s", "sì", "si"), ("n", "no")  # anything else repeats the question

DARK = Text(
    "Every output is off. If any of these is on all the same, type its number; then press Enter.",
    "Tutte le uscite sono spente. Se qualcuna è accesa lo stesso, scrivine il numero; poi premi "
    "Invio.",
)
BLINKING = Text("Is it blinking?", "Lampeggia?")
SOUNDED = Text("Did it work, for half a second?", "Ha funzionato, per mezzo secondo?")
WHICH = Text(
    "If another of these answered instead, type its number; then press Enter.",
    "Se al suo posto ha risposto un'altra di queste, scrivine il numero; poi premi Invio.",
)


class LoadWalk:
    def __init__(self, probe: Probe, notes: Notes) -> None:
        self._probe, self._notes, self._rig = probe, notes, probe.rig
        self._loads = {w: w.part for w in probe.rig.wires if isinstance(w.part, Load)}
        self._numbered = {str(n): wire for n, wire in enumerate(self._loads, start=1)}
        self._on_at_rest: list[Wire] = []
        self._answers: dict[Wire, Wire | None] = {}  # the load that each wire's pin worked

    def run(self, announce: Callable[[Text], None]) -> None:
        if not self._loads:
            return
        self._look_at_rest()
        try:
            for wire in self._loads:
                announce(title(self._rig, wire))
                self._try(wire)
        finally:
            self._judge()

    def _look_at_rest(self) -> None:
        self._list()
        numbers = ["?"]
        while not set(numbers) <= set(self._numbered):
            numbers = re.findall(r"[^\s,]+", self._probe.ask(Request("dark", DARK)).answer)
        self._on_at_rest = [self._numbered[number] for number in numbers]
        live = [w for w in self._on_at_rest if is_solenoid(self._rig.items[w.item])]
        for wire in live:
            self._notes.add(problems.LIVE_SOLENOID, wire)
        if live:
            raise QuitError

    def _list(self) -> None:
        for number, wire in self._numbered.items():
            self._probe.tell(joined([f"{number:>4}", title(self._rig, wire)], "  "))

    def _try(self, wire: Wire) -> None:
        item, load = self._rig.items[wire.item], self._loads[wire]
        brief = item.form in (Form.SOLENOID, Form.BELL)
        drive = for_ms(PULSE_MS, [load]) if brief else _blinking(load)
        question = SOUNDED if brief else BLINKING
        request = Request("watch", question, wire.item, wire.role)
        answer = self._probe.choice(request, (*YES, *NO, SKIP), drive)
        if answer in YES:
            self._answers[wire] = wire
        elif answer in NO:
            self._list()
            request = Request("which", WHICH, wire.item, wire.role)
            answer = self._probe.choice(request, ("", *NO, *self._numbered), drive)
            self._answers[wire] = self._numbered.get(answer)

    def _judge(self) -> None:
        for wire, load in self._loads.items():
            drivers = [driver for driver, seen in self._answers.items() if seen == wire]
            # The load that lit instead may be swapped with this one. Judge only if it was tried.
            if not drivers and (self._answers.get(wire) or wire) not in self._answers:
                continue
            self._notes.tried.add(wire)
            if not drivers:
                stuck = wire in self._on_at_rest
                self._notes.add(problems.STUCK_LOAD if stuck else problems.DEAD_LOAD, wire)
                continue
            others = [self._loads[driver] for driver in drivers if driver != wire]
            driver = load if wire in drivers else others[0]
            if others:
                kind = problems.BRIDGED_LOADS if wire in drivers else problems.SWAPPED
                self._notes.add(kind, wire, others[0].pin)
            lit_by = driver.level(on=wire not in self._on_at_rest)
            if lit_by != load.level(on=True):
                self._notes.add(problems.INVERTED_LOAD, wire)
            really = {"pin": driver.pin, "active": "high" if lit_by else "low"}
            self._notes.found[wire] = load.model_copy(update=really)


def title(rig: Rig, wire: Wire) -> Text:
    return joined([rig.job(wire), rig.items[wire.item].title], ": ")


def _blinking(load: Load) -> Drive:
    """Blinking shows on an inverted lamp too, which a steady level would leave dark."""
    return lambda ms: [load] * (ms < BLINKS * BLINK_MS and ms % BLINK_MS < BLINK_MS / 2)
