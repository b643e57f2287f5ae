"""What each step of the script language does to a running rig, whoever may ask for it."""

from __future__ import annotations

from dataclasses import dataclass

from logic.core.events import Act, Event, Move
from logic.core.interlock import Refusal
from logic.engine import Engine
from logic.language.text import Text, as_text
from panel.runtime import expectations
from panel.runtime.actuator import Actuator, AtMost, Handwork, Work
from panel.runtime.armed_faults import ArmedFaults
from panel.runtime.automatic_posts import AutomaticPosts
from panel.runtime.counters import Counters
from panel.runtime.panel import Panel, earliest
from panel.runtime.shorthand import UNAIDED, spelt_out
from panel.runtime.step_record import AUTOMATIC
from panel.script import steps
from panel.script.reply import Reply, Status, reply_to
from panel.script.writer import as_step

PATIENCE_MS = 3_600_000  # of an `until` that gives no `within`
ALONE = Text("expect refused must follow a step", "expect refused deve seguire un passo")
NOTHING_TO_FIND = Text(
    "A fault is named only in a fault-finding drill",
    "Un guasto si indica solo in un'esercitazione di ricerca guasti",
)
STILL_LOCKED = Refusal(Text("The interlock does not free it", "Il collegamento non lo consente"))


@dataclass
class Interpreter:
    panel: Panel
    actuator: Actuator
    automatic: AutomaticPosts
    armed: ArmedFaults
    counters: Counters

    def work(self, step: steps.Step, seat: str) -> Work:
        if isinstance(step, steps.Expectation):
            return expectations.check(self.panel, self.counters, step)
        meant = spelt_out(self.panel, self.counters, step, seat)
        return (yield from self._carry_out(meant, seat))

    def _carry_out(self, step: steps.Step | Refusal, seat: str) -> Work:
        match step:
            case Refusal():
                return reply_to(step)
            case steps.Energise(name):
                return Reply() if self.panel.energise(name) else reply_to(STILL_LOCKED)
            case steps.ExpectRefused():
                return Reply(Status.UNUSABLE, ALONE)
            case steps.Diagnose():
                return reply_to(Refusal(NOTHING_TO_FIND))
            case steps.Wait(ms, doubt):
                yield ms
                return Reply(text=doubt, notices=doubt) if doubt else Reply()
            case steps.Until():
                return (yield from self._until(step))
            case steps.Speed(factor):
                self.panel.speed = factor
            case steps.Automate(post, on):
                self.automatic.automate(post, on=on)
            case steps.Arm(fault):
                self.armed.arm(fault)
            case steps.Draft(act):
                if self._unaided(act):
                    return reply_to(UNAIDED)
                return Reply(text=as_text(as_step(self.panel.engine, self.panel.filled_in(act))))
            case _:
                assert isinstance(step, Handwork), "the session takes the other steps itself"
                return (yield from self._by_hand(step, seat))
        return Reply()

    def _by_hand(self, step: Handwork, seat: str) -> Work:
        if seat == AUTOMATIC and isinstance(step, Act) and self._unaided(step):
            step = self.panel.filled_in(step)  # an automatic post knows the truth
        reply = yield from self.actuator.work(step, seat)
        self.armed.let_fall()
        post = post_of(self.panel.engine, step)
        taken_over = seat != AUTOMATIC and reply.status is Status.DONE
        if taken_over and post in self.automatic.posts:
            self.automatic.automate(post, on=False)
        return reply

    def _until(self, step: steps.Until) -> Work:
        panel, conditions = self.panel, step.conditions
        end = panel.now + (PATIENCE_MS if step.within_ms is None else step.within_ms)
        on_a_pin = any(isinstance(each, steps.ExpectPin) for each in conditions)
        yield 0
        while panel.now < end:
            if all(expectations.holds(panel, self.counters, each) for each in conditions):
                return Reply()
            # A flash changes a pin, though the engine has nothing due.
            wake = earliest(end, panel.lamps_due() if on_a_pin else None) or end
            yield AtMost(wake - panel.now)
        yield 0  # what falls due at the last instant still counts
        return expectations.check(panel, self.counters, *conditions)

    def _unaided(self, act: Act) -> bool:
        return self.panel.engine.post_of(act) in self.panel.world.books.unaided


def post_of(engine: Engine, step: steps.Step) -> str:
    """The post at which this step is done, if it belongs to one."""
    if isinstance(step, steps.Press | steps.Force):
        return engine.post_of(Move(step.name, "")) if step.name in engine.items else ""
    return engine.post_of(step) if isinstance(step, Event) else ""
