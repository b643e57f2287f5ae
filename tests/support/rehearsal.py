"""A Bench with no wires, so that steps take no time, and with staff who follow their cues."""

from pathlib import Path

from logic.core.interlock import Refusal
from panel.script.writer import as_step
from tests.support.workbench import Workbench

UNWIRED = Path(__file__).with_name("unwired")
MOST_MOVES = 200


class Rehearsal(Workbench):
    def __init__(self, name, **options):
        super().__init__(str(UNWIRED / f"{name}.toml"), **options)
        self.name, self.engine = name, self.panel.engine
        self.installation = self.engine.installations[name]
        self.reasons = {}  # for each step that the staff have taken

    @property
    def world(self):
        """With all that moves where it is now, though the panel has had no cause to look."""
        return self.engine.elapse(self.panel.world, self.panel.time).world

    @property
    def state(self):
        return self.world.states[self.name]

    @property
    def broken(self):
        return [breach.rule for breach in self.breaches]

    @property
    def told(self):
        """Every notice so far, in both languages."""
        done = (record.result for record in self.records if not isinstance(record.result, Refusal))
        return [notice for result in done for notice in result.notices]

    def play(self, *steps):
        """What the last step tells the one who makes it. None may be refused."""
        super().play(*steps)
        return [notice.en for notice in self.records[-1].result.notices] if self.records else []

    def attempt(self, step):
        """The outcome of a step that may be refused."""
        return self._take(step)

    def cue(self, post):
        return self.engine.cue(self.world, f"{self.name}.{post}")

    def hint(self, post):
        cue = self.cue(post)
        return cue and as_step(self.engine, cue.event)

    def idle(self):
        """Wait for whatever next happens by itself. False if nothing will."""
        if (due := self.panel.due()) is not None:
            self.wait((due - self.panel.now) / 1000)
        return due is not None

    def work(self, *posts, until=None):
        """The steps that these posts take, the first named first, until all are idle."""
        steps = []
        for _ in range(MOST_MOVES):
            if cue := next(filter(None, map(self.cue, posts)), None):
                steps.append(as_step(self.engine, cue.event))
                self.reasons[steps[-1]] = cue.why.en
                self.wait(cue.pause_ms / 1000)
                self.play(steps[-1])
                if steps[-1] == until:
                    return steps
            elif not self.idle():
                return steps
        raise AssertionError(f"the staff never finish: {steps}")

    def gauge(self, name):
        return self.installation.gauges[name].reads(self.state)

    def trains(self):
        sights = self.installation.trains(self.state)
        return [(train.number, train.kind, train.progress) for train in sights]
