"""The engine alone, for what a script cannot see: notices, gauges, trains and hints in order."""

from logic.core.interlock import Refusal
from panel.script.files import load_rig
from panel.script.parser import Parser
from panel.script.steps import Wait
from panel.script.writer import as_step

MOST_MOVES = 200


class Rehearsal:
    def __init__(self, name, **options):
        rig = load_rig(name, {key.replace("_", "-"): value for key, value in options.items()})
        self.engine, self._parser, self._name = rig.engine, Parser(rig), name
        self.installation = self.engine.installations[name]
        self.world = self.engine.at_rest()
        self.told, self.entries, self.breaches, self.dangers = [], [], [], []
        self.reasons = {}

    def play(self, *steps):
        """What the last step tells the one who makes it. None may be refused."""
        notices = ()
        for step in steps:
            notices = self._take(self._parser.parse_line(step)).notices
        return [notice.en for notice in notices]

    def refusal(self, step):
        """What is missing for this step."""
        return [
            text.en for text in self.engine.step(self.world, self._parser.parse_line(step)).missing
        ]

    def cue(self, post):
        return self.engine.cue(self.world, f"{self._name}.{post}")

    def hint(self, post):
        cue = self.cue(post)
        return cue and as_step(self.engine, cue.event)

    def work(self, *posts, until=None):
        """The steps that these posts take, the first named first, until all are idle."""
        steps = []
        for _ in range(MOST_MOVES):
            if cue := next(filter(None, map(self.cue, posts)), None):
                steps.append(as_step(self.engine, cue.event))
                self.reasons[steps[-1]] = cue.why.en
                self._take(Wait(cue.pause_ms))
                self._take(cue.event)
                if steps[-1] == until:
                    return steps
            elif (deadline := self.engine.deadline(self.world)) is not None:
                self._take(Wait(deadline - self.world.time))
            else:
                return steps
        raise AssertionError(f"the staff never finish: {steps}")

    def gauge(self, name):
        return self.installation.gauges[name].reads(self.world.states[self._name])

    def trains(self):
        sights = self.installation.trains(self.world.states[self._name])
        return [(train.number, train.kind, train.progress) for train in sights]

    def _take(self, event):
        if isinstance(event, Wait):
            outcome = self.engine.elapse(self.world, self.world.time + event.ms)
        else:
            outcome = self.engine.step(self.world, event)
        assert not isinstance(outcome, Refusal), outcome
        self.world = outcome.world
        self.told += outcome.notices
        self.entries += outcome.entries
        self.breaches += [breach.rule.name for breach in outcome.breaches]
        self.dangers += [danger.en for danger in outcome.dangers]
        return outcome
