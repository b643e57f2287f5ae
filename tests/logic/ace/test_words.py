"""What the signaller is told, and when: findings, orders, hints and the inside view."""

import pytest

from logic import InputError
from panel.script.files import load_rig
from tests.logic.ace.steps import CLOSE_CROSSING, after, hold, reverse, through

ACE = load_rig("ace").engine.installations["ace"]
HOME_I = through("home", "wait-i", "i")
THROWN = through("p1", "check-n", "wait-n", "wait-r")
ON_THE_POINTS = ["train 2471 offer", "train 2471 advance by-order", "train 2471 advance"]
REMOTE_LEFT_DARK = [
    *[*HOME_I, "train 2471 offer", "train 2471 advance", "fault cdb-10"],
    *["train 2471 arrive", "set home.lever wait-i"],
]
RUN_THROUGH_FOLLOWED = [
    *["fault p1.run-through", "do p1.inspect", *hold("p1.tc", "set p1.lever check-n")],
    *through("p1", "wait-n", "wait-r", "check-r", "reverse"),
]
FIRST_TRIAL = [*RUN_THROUGH_FOLLOWED, *through("p1", "check-r", "wait-r", "wait-n"), "wait 3s"]


@pytest.mark.parametrize(
    ("steps", "told"),
    [
        (["fault cdb-11", "do cdb-11.visit"], "Track circuit 11: no vehicle, no foreign body"),
        ([*ON_THE_POINTS, "do cdb-11.visit"], "Track circuit 11: 2471 stands on it!"),
        (["train m1 shunt on=cdb-11", "do cdb-11.visit"], "clear of the blades"),
        (["train m1 shunt on=cdb-ii", "do cdb-ii.visit"], "Track II: M1 stands on it!"),
        (["do p1.ask"], "Set points 1 reverse"),
        ([*HOME_I, "do home.order-release"], "Put lever 4 back. The train is to take the other"),
        (["train 2471 offer"], "from the west, for track I."),
        (["train 2472 offer from=east"], "from the east, for track II."),
    ],
)
def test_a_notice(steps, told):
    assert told in after(*steps).told[-1].en


def test_no_order_is_given_with_no_train_at_a_signal():
    assert "that train at a signal at danger" in after().attempt("do authorise-at-sight").missing


def test_an_order_goes_to_the_train_whose_route_is_set():
    shift = after("train 2472 offer from=east", "train 2471 offer", "fault cdb-11", *HOME_I)
    shift.play("do authorise-at-sight")
    assert shift.entries[-1].gloss.startswith("Train 2471:")


def test_a_track_is_booked_only_when_the_train_is_offered():
    with pytest.raises(InputError):
        after("train 2471 arrive to=ii by-order")


@pytest.mark.parametrize(("lever", "article"), [("home", 8), ("starter", 8), ("consent", 10)])
def test_a_release_cites_its_article(lever, article):
    assert ACE.controls[f"{lever}.tl"].source == f"art. {article}"
    assert ACE.actions[f"{lever}.order-release"].source == f"art. {article}"


def test_the_cabin_is_the_trainees_and_the_only_signal_box():
    assert [post.name for post in ACE.posts.values() if not post.automatic] == ["cabin"]
    assert [post.name for post in ACE.posts.values() if post.signal_box] == ["cabin"]


@pytest.mark.parametrize(
    ("route", "locking"),
    [
        ("4-I", ["lever 1 normal"]),
        ("4-II", ["lever 1 reverse", "lever 6 normal"]),
        ("5-I", ["lever 2 normal", "lever 3 closed", "lever 6 normal"]),
        (
            "6-II",
            ["lever 2 reverse", "lever 3 closed", "lever 4 not set for track II", "lever 5 normal"],
        ),
    ],
)
def test_the_mechanical_locking(route, locking):
    assert [each.text.en for each in ACE.interlocks[f"{route}.sets"].conditions] == locking


def test_each_lever_is_named_by_its_number():
    levers = ["p1", "p2", "crossing", "home", "starter", "consent"]
    for number, lever in enumerate(levers, start=1):
        assert ACE.controls[f"{lever}.lever"].title.it.startswith(f"Leva {number} (")


def test_the_inside_view_has_nothing_that_only_stages_a_fault():
    assert not [name for name in ACE.interlocks if "trailing" in name]


def test_a_signal_with_one_route_says_what_it_needs():
    for signal, route in [("starter.signal-ii", "5-II"), ("consent.signal", "6-II")]:
        assert ACE.indications[signal].needs == ACE.interlocks[f"{route}.clears"]
    assert ACE.indications["home.signal"].needs is None  # which route is wanted is not known


HINTS = {
    "a dark circuit is looked into, though a train waits outside (art. 11)": (
        ["fault cdb-12", "train 2471 offer", *HOME_I],
        "do cdb-12.visit",
    ),
    "or a shunt stands elsewhere": (["train m1 shunt on=cdb-i", "fault cdb-12"], "do cdb-12.visit"),
    "but not while a train is running in": (
        [
            *HOME_I,
            "train 2471 offer",
            "train 2471 advance",
            "set home.lever wait-i",
            "fault cdb-12",
        ],
        None,
    ),
    "a signal put back with its route unused is cleared again": (
        ["train 2471 offer", *HOME_I, "set home.lever wait-i"],
        "set home.lever i",
    ),
    "an unused route is released on order with no visit (art. 8)": (
        [*HOME_I, "set home.lever wait-i", "fault cdb-11", "do home.order-release"],
        "unseal home.tl",
    ),
    "points are not put back under a train": (
        [*reverse("p1"), *ON_THE_POINTS, "do p1.ask normal"],
        None,
    ),
    "nor under a wagon that the visit has found": (
        [
            *[
                "fault cdb-11.wagon",
                *ON_THE_POINTS,
                "train 2471 advance",
                "train 2471 depart by-order",
            ],
            *["do cdb-11.visit", "do p1.ask reverse"],
        ],
        None,
    ),
    "a stroke that nobody needs is finished before it is undone": (
        [*THROWN, "wait 3s", "set p1.lever check-r"],
        "set p1.lever reverse",
    ),
    "a throw taken back with nothing in the blades is made again, without Tf": (
        [*THROWN, "set p1.lever wait-n", "wait 3s", "do p1.inspect"],
        "set p1.lever wait-r",
    ),
    "trial throws wait for detection (art. 4)": (
        [
            *RUN_THROUGH_FOLLOWED,
            *["fault p1.detection", "do p1.inspect", *hold("tt"), "do record tt"],
        ],
        None,
    ),
    "the road stays open until the points are ready": (
        ["train 2472 offer from=east", "set p2.lever check-n", *through("p2", "wait-n", "wait-r")],
        None,
    ),
    "or for as long as a shunt stands on the route": (
        ["train 2471 arrive by-order", "train m1 shunt on=cdb-12"],
        None,
    ),
    "a crossing already opening needs no visit first": (
        [
            *CLOSE_CROSSING,
            *through("crossing", "wait-closed", "wait-open"),
            "wait 5s",
            "fault cdb-13",
        ],
        "set crossing.lever open",
    ),
}


@pytest.mark.parametrize(("steps", "hint"), HINTS.values(), ids=HINTS)
def test_a_hint(steps, hint):
    assert after(*steps).hint("cabin") == hint


def test_a_driver_needs_no_order_at_a_clear_signal():
    assert after(*HOME_I, "train 2471 offer").hint("driver") == "train 2471 advance"


def test_the_ten_seconds_are_between_trials_not_before_the_lever_follows_the_blades():
    shift = after("fault p1.run-through", "do p1.inspect", *hold("tt"))
    shift.play(*hold("p1.tc", "set p1.lever check-n"), "set p1.lever wait-n")
    assert shift.hint("cabin") == "set p1.lever wait-r"
    assert shift.cue("cabin").pause_ms < 3000


def test_the_second_trial_is_hinted_ten_seconds_after_the_first():
    shift = after(*FIRST_TRIAL, *through("p1", "check-n", "normal", "check-n", "wait-n"))
    assert (shift.hint("cabin"), shift.cue("cabin").pause_ms) == (
        "set p1.lever wait-r",
        10_000 - 3000,
    )


@pytest.mark.parametrize(("ms", "breaches"), [(8999, ["ace.trial-interval"]), (9000, [])])
def test_nine_seconds_will_do_for_ten(ms, breaches):
    assert after(*FIRST_TRIAL, f"wait {ms - 3000}ms", "set p1.lever wait-r").broken == breaches


@pytest.mark.parametrize(("ms", "breaches"), [(104_999, ["ace.two-minute-watch"]), (105_000, [])])
def test_105_seconds_will_do_for_two_minutes(ms, breaches):
    release = hold("home.tl", "set home.lever normal")
    assert after(*REMOTE_LEFT_DARK, f"wait {ms}ms", *release).broken == breaches


def test_the_hint_speaks_of_the_watch_only_until_it_is_over():
    shift = after(*REMOTE_LEFT_DARK)
    assert "two minutes" in shift.cue("cabin").why.en
    shift.play("wait 2m", "unseal home.tl")
    assert "two minutes" not in shift.cue("cabin").why.en
