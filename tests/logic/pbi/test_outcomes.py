"""What a script cannot expect: what is written, said and drawn, and who is blamed."""

import pytest

from logic.core.events import Drive
from panel.script.files import load_rig
from panel.script.parser import Parser

MINUTE = 60_000
SENT = "train 2471 depart by-order"
STANDING = (SENT, "train 2471 stop")
AUTHORISED = ("do b.authorise-unsealing", "unseal b.tl-bca")
REPORTED = ("reseal b.tl-bca 4101", "do b.report-resealed")
RELEASE = ("unseal b.tl-bca", "set b.tl-bca turned", 5000, "set b.tl-bca rest")


def rig_of(**options):
    return load_rig("pbi", {name.replace("_", "-"): value for name, value in options.items()})


def last_outcome(*steps, **options):
    """A number among the steps is a wait, in milliseconds. The shift begins at 08:00."""
    rig = rig_of(**options)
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


@pytest.mark.parametrize(
    ("staff", "steps", "blamed"),
    [
        ("dm", ("unseal b.tl-bca", "do advise-resealed"), [("reseal-at-once", "b")]),
        ("attendant", ("unseal b.tl-bca", "do advise-resealed"), []),
        ("attendant", (*AUTHORISED, "do advise-resealed"), [("await-report", "beyond")]),
        ("attendant", (*AUTHORISED, "do b.report-resealed"), [("reseal-at-once", "b")]),
        ("attendant", (*AUTHORISED, *REPORTED, "do advise-resealed"), []),
        ("attendant", ("unseal b.tl-bca", SENT), []),
        ("attendant", ("unseal a.tl-bca", SENT), [("reseal-at-once", "a")]),
    ],
)
def test_an_unsealed_key_is_held_only_against_those_who_know_of_it(staff, steps, blamed):
    """§3.2 b: a DM who is not at the station has only the attendant's messages to go by."""
    outcome = last_outcome(*steps, a_staff=staff, b_staff=staff)
    breaches = [b for b in outcome.breaches if b.rule.name != "pbi.true-message"]
    assert [(b.rule.name.partition(".")[2], b.post) for b in breaches] == [
        (rule, f"pbi.{post}") for rule, post in blamed
    ]
    assert all(b.rule.source == "Lettera FS 1/7/1993, §3.2 b" for b in breaches)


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


def seen(*steps):
    """The installation and its state after these steps."""
    return rig_of().engine.installations["pbi"], last_outcome(*steps).world.states["pbi"]


@pytest.mark.parametrize(
    ("steps", "sight"),
    [
        (("train 2471 offer",), ("waiting", "a", 0)),
        ((SENT, 6000), ("train", "a", 0.25)),
        (STANDING, ("train", "a", 0.5)),
        ((SENT, "train 2471 pass", 6000), ("train", "b", 0.75)),
        ((SENT, "train 2471 pass", MINUTE), ("train", "b", 1)),
    ],
)
def test_a_train_takes_12_seconds_to_the_pbi_which_is_halfway(steps, sight):
    pbi, state = seen(*steps)
    assert [(t.kind, t.origin, t.progress) for t in pbi.trains(state)] == [sight]


@pytest.mark.parametrize(
    ("steps", "readings"),
    [
        ((SENT,), {"a.count": 24, "a.axles": 24, "b.count": 0, "stood": 0}),
        (("fault a.miscount", SENT, "train 2471 pass"), {"a.count": 1, "a.axles": 0}),
        (("train 2471 offer axles=2", SENT), {"a.count": 2}),
        ((*STANDING, 90_500), {"stood": 90}),
        ((*STANDING, 30 * MINUTE), {"stood": 20 * 60}),
    ],
)
def test_the_gauges_show_the_axles_and_how_long_a_train_has_stood(steps, readings):
    pbi, state = seen(*steps)
    assert {name: pbi.gauges[name].reads(state) for name in readings} == readings


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ((*STANDING, "do call-dm"), "Train 2471 is standing at the PBI. The signal is clear."),
        (("fault signal", *STANDING, "do call-dm"), "with the letter A lit"),
        (("fault b.counter", *STANDING, "do call-dm"), "with the letter A dark"),
        ((SENT, "do check-section"), "is free of trains"),
        ((SENT, "train 2471 pass", "do check-section"), "Train 2471 is still between"),
        (("do b.report-resealed",), "now shows free"),
        (("fault b.counter", "do b.report-resealed"), "now shows occupied"),
        (("do ask-last-train",), "Which was your last train?"),
    ],
)
def test_what_is_said_is_true(steps, words):
    (notice,) = last_outcome(*steps, b_staff="attendant").notices
    assert words in notice.en


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (("do ask-line-clear",), "line clear for train …."),
        ((SENT, "train 2473 offer", "do ask-line-clear"), "line clear for train 2473."),
        ((*STANDING, "train 2473 depart by-order", "do confirm-hold"), "Train 2471 will not"),
        (("train 2471 offer", "train 2473 offer", "train 2475 offer", "do last-train"), "2475,"),
    ],
)
def test_a_message_names_the_train_that_it_is_about(steps, words):
    assert words in last_outcome(*steps, a_staff="attendant").entries[0].words.en


@pytest.mark.parametrize(("asked", "dm"), [((), "b"), (("do propose-telephone-block",), "a")])
def test_the_exemption_is_the_receiving_dms_business_until_it_is_asked_for(asked, dm):
    """§3.3 b: one DM makes the arrangements, and the other confirms them."""
    steps = ("fault b.counter", "do telephone-block", *STANDING, "do authorise-on-m5", *asked)
    breaches = last_outcome(*steps, "train 2473 depart by-order").breaches
    assert [b.post for b in breaches if b.rule.name == "pbi.exempt-following"] == [f"pbi.{dm}"]


def test_a_driver_with_a_clear_signal_is_not_told_to_go_by_order():
    world = last_outcome("train 2471 offer", "set a.starter clear").world
    assert rig_of().engine.cue(world, "pbi.driver").event == Drive("pbi.depart", "2471")


def test_a_hazard_that_has_been_run_over_is_not_met_again():
    steps = ("fault points", *STANDING, "do proceed", "do run-on")
    assert last_outcome(*steps, points="yes").dangers
    assert not last_outcome(*steps, "train 2471 arrive by-order", points="yes").dangers


def test_a_collision_is_with_the_train_just_ahead():
    (danger,) = last_outcome(*(f"train {n} depart by-order" for n in (1, 3, 5, 7))).dangers
    assert "Train 7 has entered section A–PBI with 5 still in it" in danger.en


def test_each_item_is_at_its_post_and_cites_its_paragraph():
    pbi = rig_of(points="yes", crossings="1").engine.installations["pbi"]
    cited = {"a.free": "§3.2 a", "a.tl-bca": "§3.2 a", "b.free": "§2.5", "b.tl-bca": "§2.5, §3.2 b"}
    cited |= {"check-points": "§3.1 b", "cross-at-sight": "§3.1 a, b"}
    declared = {**pbi.items, **pbi.actions}
    assert {name: declared[name].source for name in cited} == cited
    assert [pbi.items[lever].post for lever in ("a.starter", "b.home")] == ["a", "b"]


def test_of_the_gauges_only_the_time_at_the_signal_is_in_sight():
    gauges = rig_of().engine.installations["pbi"].gauges
    assert [name for name, gauge in gauges.items() if gauge.in_sight] == ["stood"]


def test_the_trainee_starts_at_b_and_only_the_stations_keep_seals():
    posts = rig_of().engine.installations["pbi"].posts
    assert [name for name, post in posts.items() if not post.automatic] == ["b"]
    assert [name for name, post in posts.items() if post.signal_box] == ["a", "b"]
