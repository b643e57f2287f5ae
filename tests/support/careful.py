"""Plays every post by its cues, while an instructor does things at arbitrary moments."""

from logic.core.events import Repair
from logic.core.interlock import Refusal
from panel.script.parser import Parser
from panel.script.writer import as_step


class CarefulShift:
    """Fails as soon as a cue is refused, a rule is breached or a danger arises.

    `chance` is a seeded `random.Random`; it chooses who acts next.
    """

    def __init__(self, rig, chance):
        self.engine, self.chance = rig.engine, chance
        self.world = self.engine.at_rest()
        self._parser = Parser(rig)
        options = " ".join(f"{key}={value}" for key, value in rig.source.options.items())
        self.script = [f"rig {rig.source.file} {options}"]

    def instruct(self, step):
        """An instructor's step. It may be refused, as when a train is already there."""
        result = self.engine.step(self.world, self._parser.parse_line(step))
        if not isinstance(result, Refusal):
            self._take(result, step)

    def move(self):
        """One post does the next thing, or time passes. False once there is nothing left to do."""
        cues = [cue for post in self.engine.posts if (cue := self.engine.cue(self.world, post))]
        deadline = self.engine.deadline(self.world)
        if not cues:
            if deadline is not None:
                self._wait(deadline - self.world.time)
            return deadline is not None
        cue = min(cues, key=lambda cue: cue.pause_ms * self.chance.uniform(0.2, 1))
        self._wait(cue.pause_ms)
        if cue in (self.engine.cue(self.world, post) for post in self.engine.posts):
            self._take(self.engine.step(self.world, cue.event), as_step(self.engine, cue.event))
        return True

    def play(self, moves):
        for _ in range(moves):
            self.move()

    def finish(self, most=2000):
        """Repair everything, let the staff finish, and check the books."""
        for _ in range(most):
            for fault in self.engine.faults:
                owner, _, name = fault.partition(".")
                if self.world.states[owner].failed(name):
                    self._take(self.engine.step(self.world, Repair(fault)), f"repair {fault}")
            if not self.move():
                self.instruct("do close-books")
                return
        self.fail("the staff never finish")

    def trains(self):
        installations = self.engine.installations.items()
        return [train for name, i in installations for train in i.trains(self.world.states[name])]

    def fail(self, why):
        raise AssertionError("\n".join([*self.script, f"# {why}"]))

    def _wait(self, ms):
        self._take(self.engine.elapse(self.world, self.world.time + ms), f"wait {ms}ms")

    def _take(self, result, step):
        self.script.append(step)
        if isinstance(result, Refusal):
            self.fail(result.text.en)
        if result.breaches or result.dangers:
            self.fail([*(b.rule.name for b in result.breaches), *(d.en for d in result.dangers)])
        self.world = result.world
