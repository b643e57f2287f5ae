"""The ACE's engine alone, for what a script cannot see: words, blanks and hints."""

from logic.interlock import Refusal
from panel.files import load_rig
from panel.script.parser import Parser
from panel.script.writer import as_step

RIG = load_rig("ace")
ENGINE, PARSER = RIG.engine, Parser(RIG)


class Shift:
    def __init__(self, *steps):
        self.world = ENGINE.at_rest()
        self.entries, self.breaches, self.notices = [], [], []
        self.play(*steps)

    def play(self, *steps):
        for step in steps:
            if step.startswith("wait"):
                self._take(ENGINE.elapse(self.world, self.world.time + PARSER.parse_line(step).ms))
            else:
                self._take(ENGINE.step(self.world, PARSER.parse_line(step)))
        return self

    def cue(self, post="cabin"):
        return ENGINE.cue(self.world, f"ace.{post}")

    def hint(self, post="cabin"):
        """The step that is hinted, if any."""
        return (cue := self.cue(post)) and as_step(ENGINE, cue.event)

    def _take(self, outcome):
        assert not isinstance(outcome, Refusal), outcome.text.en
        self.world = outcome.world
        self.entries += outcome.entries
        self.breaches += [breach.rule.name for breach in outcome.breaches]
        self.notices += [notice.en for notice in outcome.notices]


def hold(key, *steps):
    return [f"unseal {key}", f"set {key} turned", *steps, f"set {key} rest"]


def through(lever, *stops):
    return [f"set {lever}.lever {stop}" for stop in stops]


def reverse(points):
    thrown = through(points, "check-n", "wait-n", "wait-r")
    return [*thrown, "wait 3s", *through(points, "check-r", "reverse")]


CLOSE_CROSSING = [
    *through("crossing", "wait-open", "wait-closed"),
    *["wait 5s", "set crossing.lever closed"],
]
GIVE_CONSENT = [*reverse("p2"), *CLOSE_CROSSING, *through("consent", "check", "wait", "given")]
