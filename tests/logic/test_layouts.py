"""What holds for every installation, in every layout that its options give."""

import re
from dataclasses import fields, is_dataclass
from random import Random

import pytest

from logic.catalogue import installations
from logic.core.events import Fail, Move, Repair, Unseal
from logic.core.interlock import Refusal
from logic.engine import Engine
from logic.language.names import tails
from logic.language.options import OptionError
from logic.language.text import Text
from wiring.station.library import install


def layouts():
    for name, kind in installations().items():
        yield pytest.param(install(kind, {}), id=name)
        for option in kind.declared_options:
            for choice in set(option.choices) - {option.default}:
                try:
                    installation = install(kind, {option.name: choice})
                except OptionError:
                    continue
                yield pytest.param(installation, id=f"{name}-{option.name}={choice}")


EVERY_LAYOUT = pytest.mark.parametrize("installation", sorted(layouts(), key=lambda p: p.id))


def texts(thing):
    if isinstance(thing, Text):
        yield thing
    elif isinstance(thing, dict):
        yield from texts(list(thing.values()))
    elif isinstance(thing, list | tuple):
        for part in thing:
            yield from texts(part)
    elif is_dataclass(thing) and not isinstance(thing, type):
        yield from texts([getattr(thing, field.name) for field in fields(thing)])


def wander(installation, chance, steps):
    """The states of a walk through moves, faults and waits."""
    events = [Move(n, p) for n, control in installation.controls.items() for p in control.values]
    events += [Unseal(name) for name, control in installation.controls.items() if control.sealed]
    events += [kind(name) for name in installation.faults for kind in (Fail, Repair, Repair)]
    state = installation.at_rest()
    for _ in range(steps):
        result = installation.step(state, chance.choice(events))
        yield state, result
        if not isinstance(result, Refusal):
            state = installation.elapse(result.state, chance.choice([0, 0, 700]))


@EVERY_LAYOUT
def test_every_wording_is_in_both_languages_with_the_same_blanks(installation):
    conditions = [interlock.conditions for interlock in installation.interlocks.values()]
    for text in texts([installation.declared(object), conditions]):
        assert text.en.strip()
        assert text.it.strip()
        assert set(re.findall(r"{\w+}", text.en)) == set(re.findall(r"{\w+}", text.it))


@EVERY_LAYOUT
def test_no_name_collides_with_a_keyword(installation):
    names = {tail for name in Engine([installation]).items for tail in tails(name)}
    assert not names & {"pin", "no", "refused", "mismatch", "breach", "danger", "entry", "did"}
    positions = {value for item in installation.items.values() for value in item.values}
    assert not positions & {"pin", "active", "seal", "pull", "normally", "driver", "ma"}


@EVERY_LAYOUT
def test_every_refusal_names_what_is_missing_and_every_value_is_declared(installation):
    for state, result in wander(installation, Random(1), 300):
        if isinstance(result, Refusal):
            assert result.missing
            assert result.text.en != result.text.it
        for name, indication in installation.indications.items():
            assert indication.shows(state) in indication.values, name


@EVERY_LAYOUT
def test_time_may_be_cut_up_anyhow(installation):
    chance = Random(2)
    for state, _ in wander(installation, chance, 150):
        first, second = chance.randrange(4000), chance.randrange(4000)
        in_two = installation.elapse(installation.elapse(state, first), second)
        assert {in_two} == {installation.elapse(state, first + second)}


@pytest.mark.parametrize(
    ("name", "moves"),
    [
        ("deac", "depart"),
        ("key-release", "approach"),
        ("pbi", "depart"),
        ("ace", "advance arrive depart"),
        ("acei", "advance arrive depart"),
    ],
)
def test_an_armed_fault_falls_as_a_train_departs_approaches_or_moves_on(name, moves):
    declared = install(installations()[name], {}).train_moves.values()
    assert [move.name for move in declared if move.sets_off] == moves.split()
