"""A sample of each drill's spoilt answers. `make spoil` plays them all."""

import os
from random import Random

import pytest

from logic.procedure.procedure import Procedure
from panel.training import course
from tools.spoil.trial import harmless, is_listed, passes, spoilings_of

SAMPLE = 20 if os.environ.get("CI") else 4


@pytest.mark.parametrize("name", course.drills())
def test_a_spoilt_answer_fails_unless_it_is_listed_as_harmless(name):
    listed = harmless(name.partition("/")[0])
    spoilt = [each for each in spoilings_of(name, seed=0) if not is_listed(each.key, listed)]
    sample = Random(name).sample(spoilt, min(SAMPLE, len(spoilt)))
    assert [each.key for each in sample if passes(each.drill)] == []


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("deac/03-start-of-shift", "03 drop do b.check-line"),
        ("deac/03-start-of-shift", "03 early do b.check-line"),
        ("deac/13-works", "13 swap set b.tex excluded / do record b.tex"),
    ],
)
def test_it_finds_what_the_rules_let_through(name, key, monkeypatch):
    drill = next(each.drill for each in spoilings_of(name, seed=0) if each.key == key)
    assert passes(drill) == is_listed(key, harmless("deac"))
    judge = Procedure.judge
    monkeypatch.setattr(Procedure, "judge", lambda *moment: (judge(*moment)[0], ()))
    assert passes(drill)
