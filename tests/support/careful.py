"""Plays every post by its cues, while an instructor does things at arbitrary moments."""

from panel.script.writer import as_step
from tests.support.rehearsal import Rehearsal


class CarefulShift(Rehearsal):
    """`chance` is a seeded `random.Random`; it chooses who acts next.

    Any refused cue, breach or danger fails the test, by `finish` at the latest.
    """

    def __init__(self, name, chance, **options):
        super().__init__(name, **options)
        self.chance = chance

    def move(self):
        """One post does the next thing, or time passes. False once there is nothing left to do."""
        if not (cues := self._cues()):
            return self.idle()
        cue = min(cues, key=lambda cue: cue.pause_ms * self.chance.uniform(0.2, 1))
        self.wait(cue.pause_ms / 1000)
        if cue in self._cues():
            outcome = self.attempt(as_step(self.engine, cue.event))
            assert (outcome.accepted, outcome.breaches, outcome.dangers) == (True, (), ())
        return True

    def carry_on(self, moves):
        for _ in range(moves):
            self.move()

    def finish(self, most=2000):
        """Repair everything, let the staff finish, and check the books."""
        for _ in range(most):
            for fault in self.installation.faults:
                if self.panel.world.states[self.name].failed(fault):
                    self.repair(f"{self.name}.{fault}")
            if not self.move():
                self.play("do close-books", "expect no breach", "expect no danger")
                return
        raise AssertionError("the staff never finish")

    def _cues(self):
        world = self.world
        return [cue for post in self.engine.posts if (cue := self.engine.cue(world, post))]
