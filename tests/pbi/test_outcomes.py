"""What a script cannot expect: an entry's words, who is blamed, and which step is the danger."""

import pytest

from panel.files import load_rig
from panel.script.parser import Parser

MINUTE = 60_000
RELEASE = ("unseal b.tl-bca", "set b.tl-bca turned", 5000, "set b.tl-bca rest")


def last_outcome(*steps, **options):
    """A number among the steps is a wait, in milliseconds. The shift begins at 08:00."""
    rig = load_rig("pbi", {name.replace("_", "-"): value for name, value in options.items()})
    engine, world = rig.engine, rig.engine.at_rest()
    for step in steps:
        if isinstance(step, int):
            outcome = engine.elapse(world, world.time + step)
        else:
            outcome = engine.step(world, Parser(rig).parse_line(step))
        world = outcome.world
    return outcome


@pytest.mark.parametrize(("a_staff", "left"), [("dm", "08:07"), ("attendant", "08:02")])
def test_the_last_train_message_says_when_it_left_the_open_station(a_staff, left):
    sent = (2 * MINUTE, "train 2471 offer", 5 * MINUTE, "train 2471 depart by-order")
    arrived = ("train 2471 pass", "train 2471 arrive by-order", 9 * MINUTE)
    entry = last_outcome(*sent, *arrived, "do last-train", a_staff=a_staff).entries[0]
    assert entry.words.it.endswith(f"ultimo treno 2471 partito ore {left}.")


def test_a_train_still_waiting_at_an_open_station_is_not_the_last_to_have_left():
    steps = ("train 2471 depart by-order", 4 * MINUTE, "train 2473 offer", "do last-train")
    assert last_outcome(*steps).entries[0].words.it.endswith("2471 partito ore 08:00.")


def test_whoever_goes_on_without_the_new_seal_is_blamed():
    """§3.2 b: it is the DM who authorises, though the key is the attendant's."""
    standing = ("train 2471 depart by-order", "train 2471 stop")
    steps = (*standing, "do b.authorise-unsealing", "unseal b.tl-bca", "do release-train")
    breaches = last_outcome(*steps, b_staff="attendant").breaches
    assert [(b.rule.name, b.post) for b in breaches] == [("seal.reseal-at-once", "pbi.beyond")]


@pytest.mark.parametrize(
    ("since", "inside"),
    [
        ((), "2471"),
        (("train 2471 arrive by-order", "train 2473 pass by-order"), "2473"),
        (("train 2473 pass", "train 2471 arrive by-order"), "2473"),
    ],
)
def test_a_wrong_release_is_a_danger_each_time_the_section_shows_free(since, inside):
    """The key only zeroes the count, so later axles can bring it back to zero."""
    running = ("train 2471 depart by-order", "train 2471 pass", "train 2473 depart by-order")
    (danger,) = last_outcome(*running, *RELEASE, *since).dangers
    assert f"PBI–B shows free with train {inside} in it" in danger.en
