"""Plays a Bench's steps, and keeps each with its outcome, for forks and for traces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import NamedTuple

from logic.language.errors import InputError
from logic.language.text import Text
from logic.procedure import world
from logic.registers import books, breaches
from panel.runtime.step_record import StepRecord
from panel.script.parser import Parser
from panel.script.reply import Reply, Status
from panel.script.script_file import ScriptLine
from panel.session.virtual_panel import VirtualPanel
from panel.testing.outcomes import Breach, Changes, Danger, Entry, Outcome
from panel.training.drills.at_the_table import offer_drills
from wiring.model import Rig

CLOSED = Text("this Bench is closed; open another", "questo Bench è chiuso; aprine un altro")

# Each is told of a player whenever it opens or plays, which is how pytest finds a test's rigs.
on_use: list[Callable[[StepPlayer], None]] = []


class Played(NamedTuple):
    """One call of a Bench. It is several lines if it is a bounce, or the like."""

    lines: Sequence[ScriptLine]
    reply: Reply  # to the last line
    ms: int  # on the virtual clock
    outcome: Outcome


class StepPlayer:
    def __init__(self, rig: Rig, seed: int, pin_factory: object = None) -> None:
        self.rig, self.seed, self.parser = rig, seed, Parser(rig)
        self.virtual = VirtualPanel(rig, seed, pin_factory=pin_factory)
        offer_drills(self.virtual.session)
        self.panel = self.virtual.loop.panel
        self.played: list[Played] = []
        self.busy = self.closed = False
        self._heard: list[StepRecord] = []
        self.panel.listeners.append(self._heard.append)
        self._announce()

    def read(self, *steps: str) -> list[ScriptLine]:
        return [ScriptLine(1, step, self.parser.parse_line(step)) for step in steps]

    def play(self, lines: Sequence[ScriptLine]) -> Played:
        if self.closed:
            raise InputError(CLOSED)
        self._announce()
        before, began, self.busy = self._shown(), self.panel.now, True
        try:
            *_, reply = [self.virtual.perform(line.step) for line in lines]
        finally:
            self.busy = False
        outcome = self._outcome("\n".join(line.text for line in lines), reply, before)
        self.played.append(Played(lines, reply, self.panel.now - began, outcome))
        return self.played[-1]

    def fork(self) -> StepPlayer:
        """The same steps give the same rig, down to a contact that is still settling."""
        twin = StepPlayer(self.rig, self.seed)
        for played in self.played:
            twin.play(played.lines)
        return twin

    def close(self) -> None:
        self.closed = True
        self.virtual.close()

    def _announce(self) -> None:
        for listener in on_use:
            listener(self)

    def _shown(self) -> dict[str, str]:
        return self.panel.values | self.panel.withheld | self.panel.accessories

    def _outcome(self, step: str, reply: Reply, before: dict[str, str]) -> Outcome:
        done = [(r.time, r.result) for r in self._heard if isinstance(r.result, world.Outcome)]
        self._heard.clear()
        return Outcome(
            step=step,
            accepted=reply.status is Status.DONE,
            message=reply.text.en,
            missing=tuple(text.en for text in reply.missing),
            changes=Changes(
                {name: now for name, now in self._shown().items() if now != before[name]}
            ),
            breaches=tuple(_breach(breach) for _, result in done for breach in result.breaches),
            entries=tuple(_entry(entry) for _, result in done for entry in result.entries),
            dangers=tuple(
                Danger(text.en, as_time(ms)) for ms, result in done for text in result.dangers
            ),
            time=as_time(self.panel.time),
            reading=next((r.reading for _, r in done if r.reading is not None), None),
        )


def as_time(ms: int) -> timedelta:
    return timedelta(milliseconds=ms)


def _breach(breach: breaches.Breach) -> Breach:
    rule, why = breach.rule, breach.explanation.en
    return Breach(rule.name, breach.post, rule.severity.value, why, as_time(breach.time))


def _entry(entry: books.Entry) -> Entry:
    return Entry(
        number=entry.number,
        book=entry.book.value,
        post=entry.post,
        formula=entry.formula,
        words=entry.words.it,
        gloss=entry.words.en,
        message_number=entry.message_number,
        time=as_time(entry.time),
    )
