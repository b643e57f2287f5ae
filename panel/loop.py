"""The scan loop's body: a scan, then the work of whoever has a hand on the panel.

It has no clock. `Bench` drives it on a virtual one and `LivePanel` on the real one.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Protocol

from logic.core.events import Act, Drive, Event, Move, Reseal, Turn, Unseal
from logic.core.interlock import Refusal
from logic.language.text import Text
from logic.procedure.rules import HANDOVER
from logic.procedure.world import World
from panel import expectations
from panel.armed import ArmedFaults
from panel.hands import Hands, Work, put_back
from panel.happening import AUTOMATIC
from panel.inputs import SEAL, Inputs
from panel.log import Log
from panel.pins.ports import Pins
from panel.players import Players
from panel.reply import SILENCE, Reply, Status, reply_to
from panel.scan import Panel, earliest
from panel.script.steps import (
    Arm,
    Automate,
    Diagnose,
    Expectation,
    ExpectRefused,
    Force,
    Press,
    Speed,
    Step,
    Wait,
)
from panel.snapshot import Snapshot, hints, picture
from panel.tally import Tally
from wiring.model import Rig

MAINTAINER = "maintainer"  # the seat that sees the inside, moves nothing, and names the fault


class Director(Protocol):
    """Runs a drill or a demo from inside the loop."""

    def direct(self) -> int | None:
        """Called after every scan. Returns the next `now` at which it wants to be."""

    def dress(self, snapshot: Snapshot, seat: str) -> Snapshot:
        """Add a caption, or take away what this seat may not see. Called from any thread."""


_NOTHING_TO_FIND = Refusal(
    Text(
        "A fault is named only in a fault-finding drill",
        "Un guasto si indica solo in un'esercitazione di ricerca guasti",
    )
)


@dataclass
class _Task:
    work: Work
    done: Callable[[Reply], None]
    wake: int = 0


class ScanLoop:
    def __init__(self, rig: Rig, pins: Pins, world: World, automatic: Iterable[str] = ()) -> None:
        self.panel = Panel(rig, pins, world)
        self.log, self.tally = Log(rig.engine, world.books), Tally()
        self.players = Players(self.panel, automatic)
        self.director: Director | None = None
        # A drill may answer a seat's step itself, before the panel hears of it.
        self.referee: Callable[[Step, str], Reply | None] = lambda step, seat: None
        self.armed = ArmedFaults(self.panel, self.log)
        self.troubles: dict[str, Text] = {}  # besides the pins', by who reports them
        self.panel.listeners += [self.log, self.tally, self.armed]
        self._engine = rig.engine
        self._hands = Hands(self.panel)
        self._lanes: dict[Hashable, deque[_Task]] = {}

    def ignore_contacts(self, names: Collection[str]) -> None:
        """Before the first scan: work these controls as if they had no pins."""
        panel, rig = self.panel, self.panel.rig
        kept = {
            kind: {name: part for name, part in getattr(rig, kind).items() if name not in names}
            for kind in ("switches", "cranks")
        }
        fields = {field: getattr(rig, field) for field in Rig.model_fields}
        panel.rig = Rig.model_validate(fields | kept)
        panel.inputs = Inputs(panel.rig)

    def submit(self, step: Step, seat: str, done: Callable[[Reply], None], lane: Hashable) -> None:
        """Queue a step behind the others of its lane."""
        self._lanes.setdefault(lane, deque()).append(_Task(self.work(step, seat), done))

    def cycle(self, now: int) -> int | None:
        """Scan once. Returns the next `now` at which anything is due."""
        self.panel.scan(now)
        if not (self._lanes or self.director) and self.panel.quiet and self.players.idle:
            return None  # as in nearly every scan of a real rig
        if ready := self.players.ready():
            post, event = ready
            if (AUTOMATIC, post) not in self._lanes and self._hands.can_reach(event):
                self.submit(event, AUTOMATIC, lambda _: None, (AUTOMATIC, post))
        world = self.panel.world
        wanted = self.director.direct() if self.director else None
        for lane in list(self._lanes):
            self._advance(lane, now)
        self.armed.let_fall()
        tasks = [lane[0].wake for lane in self._lanes.values()]
        again = now if self.panel.world is not world else None  # the players must hear of it
        return earliest(self.panel.due(), self.players.due(), wanted, again, *tasks)

    def _advance(self, lane: Hashable, now: int) -> None:
        tasks = self._lanes[lane]
        while tasks and tasks[0].wake <= now:
            try:
                tasks[0].wake = now + next(tasks[0].work)
                return
            except StopIteration as finished:
                tasks.popleft().done(finished.value)
        if not tasks:
            del self._lanes[lane]

    def work(self, step: Step, seat: str) -> Work:
        if isinstance(step, Act) and step.name == HANDOVER and seat in self._engine.posts:
            step = replace(step, options=step.options.setdefault("post", seat))
        if ruling := self.referee(step, seat):
            return ruling
        if isinstance(step, Expectation):
            return self._check(step, seat)
        if isinstance(step, ExpectRefused):
            alone = Text(
                "expect refused must follow a step", "expect refused deve seguire un passo"
            )
            return Reply(Status.UNUSABLE, alone)
        if isinstance(step, Wait):
            yield step.ms
        elif refusal := self._not_theirs(step, seat):
            return reply_to(refusal)
        elif isinstance(step, Speed):
            self.panel.speed = step.factor
        elif isinstance(step, Automate):
            self.players.automate(step.post, on=step.on)
        elif isinstance(step, Arm):
            self.armed.arm(step.name)
        elif isinstance(step, Diagnose):
            return reply_to(_NOTHING_TO_FIND)
        else:
            post = self._post_of(step)
            reply = yield from self._hands.work(step, seat)
            self.armed.let_fall()
            if seat != AUTOMATIC and reply.status is Status.DONE and post in self.players.posts:
                self.players.automate(post, on=False)  # someone has taken over
            return reply
        return Reply()

    def _check(self, step: Expectation, seat: str) -> Reply:
        reply = expectations.check(self.panel, self.tally, step)
        if seat not in self._engine.posts and seat != MAINTAINER:
            return reply
        return replace(reply, text=SILENCE)  # the reason may name a fault

    def _post_of(self, step: Step) -> str:
        if isinstance(step, Press | Force):
            return self._engine.post_of(Move(step.name, ""))
        return self._engine.post_of(step) if isinstance(step, Event) else ""

    def _not_theirs(self, step: Step, seat: str) -> Refusal | None:
        """A trainee works their own post, its books and the trains, and nothing else."""
        if seat == MAINTAINER and not isinstance(step, Diagnose | Speed):
            return Refusal(
                Text(
                    "The maintainer watches, and then answers with: diagnose FAULT",
                    "Il manutentore osserva, e poi risponde con: diagnose GUASTO",
                )
            )
        if seat not in self._engine.posts or isinstance(step, Drive | Speed):
            return None
        if isinstance(step, Act) and step.name == "register.correct":
            return None
        if isinstance(step, Act) and step.name == HANDOVER and step.options["post"] == seat:
            return None
        if (
            isinstance(step, Move | Turn | Unseal | Reseal | Act | Press)
            and self._post_of(step) == seat
        ):
            return None
        what = Text(
            "That is not done from this post ({post})", "Questo non spetta al tuo posto ({post})"
        )
        return Refusal(what.fill(post=self._engine.posts[seat].title))

    def still(self) -> Callable[[str], Snapshot]:
        """Catch this instant cheaply. The snapshot can then be made on another thread."""
        panel, engine, director = self.panel, self._engine, self.director
        world, time, automatic = panel.world, panel.time, self.players.posts
        armed = self.armed.names
        mismatches = {name: put_back(panel, name) for name in panel.mismatches}
        troubles = (*panel.pins.troubles(), *self._flapping(), *self.troubles.values())
        speed, unknown, log = panel.speed, tuple(panel.inputs.unknown()), tuple(self.log.lines)

        def develop(seat: str) -> Snapshot:
            snapshot = replace(
                picture(engine, world, time),
                backend=panel.pins.backend,
                speed=speed,
                mismatches=mismatches,
                unknown=unknown,
                troubles=troubles,
                automatic=tuple(sorted(automatic)),
                hints=hints(engine, world, (p for p in engine.posts if p not in automatic)),
                log=log,
                armed=armed,
            )
            if seat in engine.posts:
                snapshot = snapshot.for_trainee(engine, seat)
            elif seat == MAINTAINER:
                snapshot = snapshot.for_maintainer()
            return director.dress(snapshot, seat) if director else snapshot

        return develop

    def _flapping(self) -> Iterable[Text]:
        panel = self.panel
        for name in panel.inputs.flapping():
            pins = ", ".join(str(c.pin) for c in panel.inputs.readers[name].contacts.values())
            yield Text(
                "{name} ({pins}) is flapping, and is ignored until it is steady: check its wire.",
                "{name} ({pins}) è instabile ed è ignorato finché non si ferma: controlla il filo.",
            ).fill(name=self._engine.items.short(name.removesuffix(SEAL)), pins=pins)


def automatic_posts(rig: Rig) -> list[str]:
    """The posts that play themselves when a panel opens."""
    return [name for name, post in rig.engine.posts.items() if post.automatic]
