"""One rig as its seats see it. Every client's steps and views pass through here.

A session has no thread and no clock. Its owner calls `wake` at its `deadline`, and as often
besides as real contacts need to be scanned, and lets only one thread into it at a time.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from random import Random
from typing import Protocol

from logic.core.interlock import Refusal
from logic.language.text import Text
from logic.procedure.world import Outcome
from logic.registers.breaches import Breach
from panel.record.shift import Shift
from panel.runtime.actuator import Work, put_back
from panel.runtime.log import LogLine
from panel.runtime.scan_loop import ScanLoop
from panel.runtime.step_record import AUTOMATIC, INSTRUCTOR, StepRecord
from panel.script.reply import Reply, reply_to
from panel.script.steps import Diagnose, DrillOrder, Reset, Step, Until, Wait
from panel.session.circuits_view import circuits_view
from panel.session.permissions import (
    forbidden_at_seat,
    forbidden_in_drill,
    forbidden_to_ask,
    with_post,
)
from panel.session.seats import DrillTerms
from panel.session.signs import SIGNS, Signs
from panel.session.snapshot import Snapshot, hints, picture
from panel.session.subscription import Change, Danger, NewValues, Subscription
from panel.session.unattended import Unattended, wants_running
from panel.session.visibility import Visibility
from panel.session.wired_steps import WiredSteps

NOT_A_FREE_DESK = Refusal(
    Text(
        "This panel was opened for one drill or demo, and cannot begin another shift",
        "Questo banco è stato aperto per una sola esercitazione o dimostrazione, e non può "
        "iniziare un altro turno",
    )
)


@dataclass(eq=False)
class _Waiting:
    """The lane of one `wait` or `until`, which holds up only whoever waits for its reply."""

    client: Hashable


class Drills(Protocol):
    """The drills that can be started on a panel that is already running."""

    def take(self, order: DrillOrder) -> Reply: ...

    def __call__(self) -> object:
        """Grade the drill that is under way, if one is."""


class Session:
    def __init__(self, loop: ScanLoop, shift: Shift | None = None) -> None:
        self.shift = shift  # None if nothing is recorded
        self.drills: Drills | None = None
        self.end_drill: Callable[[], object] | None = None  # of a panel that was opened for it
        self.loop, self.rig, self._engine = loop, loop.panel.rig, loop.panel.engine
        self.deadline: int | None = loop.panel.now  # None if nothing will happen by itself
        self.terms: DrillTerms | None = None
        # A drill or a demo adds its caption here, before the seat's view is cut from the whole.
        self.annotate: Callable[[Snapshot], Snapshot] = lambda snapshot: snapshot
        self._seated: dict[Hashable, str] = {}
        self._relieved: set[str] = set()  # automatic posts that stand by while someone sits there
        self._subscriptions: list[Subscription] = []
        self._published: dict[str, str] = {}  # the values as the subscribers last heard them
        loop.log.on_line = self._publish
        loop.panel.listeners.append(self._publish_step)
        loop.panel.on_withheld.append(self._publish_withheld)
        self.signs = Signs(loop.panel, lambda: self.terms)
        self._wired_steps = WiredSteps(loop, self.work)
        self._unattended = Unattended(loop, self._wired_steps, self._reset)
        loop.panel.on_button = self._button_moved
        if wants_running(self.rig):
            loop.panel.listeners.append(self._unattended.hear)
            loop.watchers.append(self._unattended.wake)
        if self.rig.lamps.keys() & SIGNS:
            loop.panel.listeners.append(self.signs)
            loop.watchers.append(self.signs.show)

    def wake(self, now: int) -> int | None:
        """Do what is due at `now`, in milliseconds from the start. Returns the next deadline."""
        self.deadline = self.loop.cycle(now)
        return self.deadline

    def sit(self, client: Hashable, seat: str) -> None:
        """A post stops playing itself when someone sits at it."""
        self._seated[client] = seat
        if seat in self.loop.automatic.posts:
            self._relieved.add(seat)
            self.loop.automatic.automate(seat, on=False)

    def leave(self, client: Hashable) -> None:
        """End a client's waits. An automatic post plays itself again once its seat is empty."""
        seat = self._seated.pop(client, None)
        if seat in self._relieved and seat not in self._seated.values():
            self._relieved.remove(seat)
            self.loop.automatic.automate(seat, on=True)
            self.deadline = self.loop.panel.now
        self.loop.call_off(lambda lane: isinstance(lane, _Waiting) and lane.client == client)

    def submit(
        self, step: Step, seat: str, client: Hashable, done: Callable[[Reply], None]
    ) -> None:
        """One client's steps are done in order, from the next `wake`."""
        lane = _Waiting(client) if isinstance(step, Wait | Until) else client
        self.loop.submit(self.work(step, seat), done, lane)
        self.deadline = self.loop.panel.now

    def work(self, step: Step, seat: str) -> Work:
        """The step as this seat may take it, for a caller that lets the time pass itself."""
        step = with_post(self._engine, seat, step)
        why = forbidden_at_seat(self._engine, self.loop.panel.world.books, seat, step)
        if (terms := self.terms) and terms.binds(seat):
            if isinstance(step, Diagnose) and terms.diagnose and seat == terms.trainee:
                return terms.diagnose(step)
            why = forbidden_in_drill(terms, step, paused=not self.loop.panel.speed) or why
        if not why and seat not in (INSTRUCTOR, AUTOMATIC) and not self._seen_by(seat).faults:
            why = forbidden_to_ask(self.rig, step)
        if why:
            return reply_to(Refusal(why))
        if isinstance(step, DrillOrder | Reset):
            return self._change_shift(step)
        reply = yield from self.loop.interpreter.work(step, seat)
        return self._seen_by(seat).of_reply(step, reply)

    def values(self) -> dict[str, str]:
        """What the desk shows, which is the same from every seat."""
        return self.loop.panel.values | self.loop.panel.withheld

    @property
    def next_seed(self) -> int:
        """The seed that the next shift will have, so that a script plays the same each time."""
        return Random(self.loop.panel.world.books.seed).randrange(10**6)

    def begin_again(self, drill: str = "", automatic: Iterable[str] | None = None) -> None:
        """End the shift, and begin one with everything at rest. Every client keeps its seat."""
        loop, seed = self.loop, self.next_seed
        if self.drills:
            self.drills()
        if self.shift:
            self.shift.end()
        self.terms, self.annotate = None, lambda snapshot: snapshot
        self._wired_steps.call_off()
        loop.begin_again(self._engine.at_rest(seed))
        if self.shift:
            self.shift.begin_again(drill)
        playing = set(loop.automatic.usual if automatic is None else automatic)
        self._relieved = playing & set(self._seated.values())
        for post in self._engine.posts:
            loop.automatic.automate(post, on=post in playing - self._relieved)
        self.signs.clear()
        self._unattended.begin_again(attended=bool(drill))
        self._publish_values(loop.panel.time, self.values())

    def _change_shift(self, step: DrillOrder | Reset) -> Reply:
        if isinstance(step, Reset):
            return self._reset()
        if self.end_drill and step.verb == "end":
            self.end_drill()
            return Reply()
        reply = self.drills.take(step) if self.drills else reply_to(NOT_A_FREE_DESK)
        self.signs.show()
        return reply

    def _reset(self) -> Reply:
        if self.loop.direct and not self.drills:
            return reply_to(NOT_A_FREE_DESK)
        self.begin_again()
        return Reply()

    def _button_moved(self, name: str, position: str) -> None:
        self._unattended.touch()
        self._wired_steps.button_moved(name, position)

    def snapshot(self, seat: str, *, circuits: bool = False) -> Snapshot:
        return self.capture(seat, circuits=circuits)()

    def capture(self, seat: str, *, circuits: bool = False) -> Callable[[], Snapshot]:
        """Catch this instant cheaply. What it returns makes the snapshot, on any thread."""
        panel, engine, visibility = self.loop.panel, self._engine, self._seen_by(seat)
        world, time, automatic = panel.world, panel.time, self.loop.automatic.posts
        mismatches = {name: put_back(panel, name) for name in panel.mismatches}
        troubles = (*panel.troubles(), *self.loop.troubles.values())
        speed, unknown, withheld = panel.speed, tuple(panel.inputs.unknown()), panel.withheld
        log, armed = tuple(self.loop.log.lines), self.loop.armed.names
        entries, jobs = self.loop.log.entries, self.loop.log.jobs

        def develop() -> Snapshot:
            drawn = picture(engine, world, time)
            whole = replace(
                drawn,
                values=drawn.values | withheld,
                backend=panel.pins.backend,
                speed=speed,
                mismatches=mismatches,
                unknown=unknown,
                troubles=troubles,
                automatic=tuple(sorted(automatic)),
                hints=hints(engine, world, (p for p in engine.posts if p not in automatic)),
                log=log,
                entries=entries,
                armed=armed,
                circuits=circuits_view(engine, world, jobs) if circuits else None,
            )
            return visibility.of_snapshot(self.annotate(whole))

        return develop

    def fingerprint(self) -> object:
        """A cheap value that changes whenever a snapshot would, apart from things in motion."""
        loop, panel = self.loop, self.loop.panel
        if loop.direct:  # a drill's caption and hints may change at any scan
            return object()
        return (
            (panel.world, panel.world.books.clock(panel.time, seconds=True), panel.speed),
            (loop.log.lines[-1] if loop.log.lines else None, loop.automatic.posts),
            (*panel.mismatches, *panel.inputs.unknown()),
            (*panel.troubles(), *loop.troubles.values()),
        )

    def troubles(self) -> tuple[Text, ...]:
        """The troubles of the pins, the disk and the socket. Any thread may ask at any time."""
        return (*self.loop.panel.troubles(), *self.loop.troubles.copy().values())

    @contextmanager
    def subscribe(
        self,
        seat: str,
        limit: int = 1000,
        notify: Callable[[], object] = lambda: None,
        *,
        facts_only: bool = False,
    ) -> Iterator[Subscription]:
        """The changes that this seat may see. `notify` is called after each, and must not wait."""
        self._published = self.values()
        subscription = Subscription(seat, limit, notify, facts_only=facts_only)
        self._subscriptions.append(subscription)
        try:
            yield subscription
        finally:
            self._subscriptions.remove(subscription)

    def _seen_by(self, seat: str) -> Visibility:
        return Visibility(self._engine, seat, self.terms)

    def _publish_step(self, record: StepRecord) -> None:
        if not self._subscriptions:
            return
        withheld = self.loop.panel.withheld
        self._publish_values(
            record.time, {n: withheld.get(n, v) for n, v in record.changes.items()}
        )
        if isinstance(outcome := record.result, Outcome):
            # What an entry should have said is for the debrief, and not for whoever is watching.
            entries = (replace(entry, right=None, untrue=None) for entry in outcome.entries)
            dangers = (Danger(record.time, text) for text in outcome.dangers)
            facts: list[Change] = [*entries, *dangers, *outcome.breaches]
            for fact in facts:
                self._publish(fact)

    def _publish_withheld(self, values: Mapping[str, str]) -> None:
        self._publish_values(self.loop.panel.time, values)
        self.loop.log.tell_lamps(self.loop.panel.time, values)

    def _publish_values(self, time: int, values: Mapping[str, str]) -> None:
        """A lamp that is withheld does not change when the engine's value for it does."""
        if new := {n: value for n, value in values.items() if self._published.get(n) != value}:
            self._published |= new
            self._publish(NewValues(time, new))

    def _publish(self, change: Change) -> None:
        for subscription in self._subscriptions:
            if self._shows(subscription.seat, change):
                subscription.put(change)

    def _shows(self, seat: str, change: Change) -> bool:
        if isinstance(change, LogLine):
            return self._seen_by(seat).shows(change)
        return not isinstance(change, Breach | Danger) or self._seen_by(seat).judgements
