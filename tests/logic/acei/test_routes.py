"""Every pair of routes, against a table worked out from the plan."""

from itertools import permutations

from logic.core.events import Move
from logic.core.interlock import Refusal
from panel.script.files import load_rig

ROUTES = ["west-i", "west-ii", "east-i", "east-ii", "i-west", "ii-west", "i-east", "ii-east"]
RUNS_THROUGH = ["west-i i-east", "west-ii ii-east", "east-i i-west", "east-ii ii-west"]
PARTINGS = ["i-east ii-west", "ii-east i-west"]


def test_only_a_run_through_or_two_parting_trains_may_share_the_station():
    acei = load_rig("acei").engine.installations["acei"]
    enabled = acei.at_rest().moved("command-key", "desk")
    together = set()
    for first, second in permutations(ROUTES, 2):
        state = acei.step(enabled, Move(f"{first}.push", "pushed")).state
        if not isinstance(acei.step(state, Move(f"{second}.push", "pushed")), Refusal):
            together.add((first, second))
    pairs = [tuple(pair.split()) for pair in RUNS_THROUGH + PARTINGS]
    assert together == {*pairs, *(pair[::-1] for pair in pairs)}
