"""A proof explores one state for all those that share its essence, so they must behave alike."""

from random import Random

import pytest

from logic.catalogue import installations
from logic.proofs.explorer import played
from logic.proofs.model import models_of
from wiring.station.library import install

STEPS = 400
LAYOUTS = [
    *((name, {}) for name in installations()),
    ("deac", {"track": "single", "pushes": "manual"}),
    ("pbi", {"points": "yes", "crossings": "1"}),
]
MODELS = [
    pytest.param(model, id="-".join([name, *options, model.name]))
    for name, options in LAYOUTS
    for model in models_of(install(installations()[name], options))
]


def successors(model, state):
    afters = (played(model.installation, state, play)[0] for play in model.plays(state))
    return [after for after in afters if after and model.admits(after)]


@pytest.mark.parametrize("model", MODELS)
def test_what_is_left_out_of_a_state_changes_nothing_that_is_kept(model):
    random, leads_to, state = Random(0), {}, model.start()
    for _ in range(STEPS):
        afters = successors(model, state)
        here = model.essence(state)
        essences = {here, *map(model.essence, afters)}
        assert leads_to.setdefault(here, essences) == essences, state
        state = random.choice(afters)
    assert 10 < len(leads_to) < STEPS
