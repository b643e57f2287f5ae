"""What the crew is told, sees and is prompted to do (Ferrotramviaria 1/10/2024, art. 2 to 4)."""

import pytest

from tests.support.rehearsal import Rehearsal

STAFF = ("regulator", "crew")
FINDS_THEM_WRONG = ["do stop-before-blades", "do check-blue", "do check-blades"]
ASKS_FOR_THE_KEY = ["do report", "set consent on", "set cover open"]
LEAVES = ["set cover closed", "do proceed", "set consent off"]
KEY_IN = ["set key machine", "set key turned"]
KEY_OUT = ["do check-blades", "set key machine", "set key hand"]


def points(*steps, **layout):
    site = Rehearsal("key-release", **layout)
    site.play(*steps)
    return site


def throws(*cranking):
    return [*KEY_IN, *(f"turn crank {turns}" for turns in cranking), *KEY_OUT]


def test_a_lit_blue_signal_is_all_that_the_crew_needs():
    site = points("train 12 approach")
    assert site.work(*STAFF) == [
        "set route reverse",
        "do stop-before-blades",
        "do check-blue",
        "do proceed",
    ]


def test_with_the_blue_signal_failed_the_crew_reads_the_blades():
    site = points("fault detection", "train 12 approach route=normal")
    assert site.work(*STAFF) == [*FINDS_THEM_WRONG, "do proceed"]


@pytest.mark.parametrize(
    ("layout", "cranking"), [({}, "ccw 12"), ({"near": "reverse", "turns": "8"}, "cw 8")]
)
def test_failed_points_are_thrown_in_the_order_of_art_4(layout, cranking):
    site = points("fault motor", "train 12 approach", **layout)
    assert site.work(*STAFF) == [
        "set route reverse",
        *FINDS_THEM_WRONG,
        *ASKS_FOR_THE_KEY,
        "set key hand",
        *throws(cranking),
        "set key unit",
        *LEAVES,
    ]


def test_hand_points_have_no_blue_signal_to_look_at():
    steps = points("train 12 approach", layout="hand").work(*STAFF)
    assert steps[1:4] == ["do stop-before-blades", "do check-blades", "do report"]


def test_a_consent_that_never_arrives_calls_for_both_recorded_messages():
    site = points("fault motor", "fault consent", "train 12 approach")
    site.work(*STAFF, until="set cover open")
    assert site.work(*STAFF) == [
        "do report",
        "do authorise",
        "unseal release",
        "set release turned",
        "set release rest",
        "set key hand",
        *throws("ccw 12"),
        "set key unit",
        "do confirm",
        "set consent off",
        "set cover closed",
        "do proceed",
    ]


def test_a_crew_that_is_already_authorised_does_not_ask():
    site = points(
        "fault motor",
        "set route reverse",
        "do authorise train=12",
        "train 12 approach route=reverse",
    )
    assert site.work("crew", until="unseal release") == [
        *FINDS_THEM_WRONG,
        "set cover open",
        "unseal release",
    ]


@pytest.mark.parametrize(("start", "other"), [("first", "second"), ("second", "first")])
def test_one_key_is_carried_to_both_machines_of_a_crossover(start, other):
    site = points("fault motor", f"set machine {start}", "train 12 approach", layout="crossover")
    site.work(*STAFF, until="set key hand")
    assert site.work(*STAFF, until="set key unit") == [
        *throws("ccw 12"),
        f"set machine {other}",
        *throws("ccw 12"),
        "set key unit",
    ]


@pytest.mark.parametrize(
    ("lie", "forth", "back"), [("normal", "ccw", "cw"), ("reverse", "cw", "ccw")]
)
def test_at_an_obstruction_the_crew_cranks_back_reports_and_waits_for_the_repair(lie, forth, back):
    site = points(f"set route {lie}", "wait 3s", "fault obstruction", "train 12 approach")
    site.work(*STAFF, until="set key hand")
    assert site.work(*STAFF) == [*throws(f"{forth} 2", f"{back} 10"), "set key unit", "do report"]
    site.play("fault detection", "repair detection")
    assert site.work(*STAFF) == []
    site.play("repair obstruction")
    assert site.work(*STAFF)[-3:] == LEAVES


@pytest.mark.parametrize("fault", ["obstruction", "detection"])
def test_a_crank_that_stops_at_the_wrong_end_is_not_taken_for_an_obstruction(fault):
    site = points("fault motor", f"fault {fault}", "train 12 approach")
    site.work(*STAFF, until="set key turned")
    site.play("turn crank cw 1")
    assert site.hint("crew") == "turn crank ccw 12"


def test_a_key_that_is_taken_out_unchecked_prompts_the_check_first():
    site = points("fault motor", "train 12 approach")
    site.work(*STAFF, until="turn crank ccw 12")
    site.play("set key machine")
    assert site.hint("crew") == "do check-blades"


def test_the_crew_waits_for_its_route_and_for_the_motor():
    site = points("train 12 approach")
    assert site.hint("crew") is None
    assert site.work("crew") == ["do stop-before-blades"]
    site.play("set route reverse")
    assert site.hint("crew") is None
    site.play("wait 3s")
    assert site.hint("crew") == "do check-blue"


def test_blades_seen_right_for_one_route_are_looked_at_again_for_the_next():
    site = points("fault motor", "do stop-before-blades", "do check-blue", "set route reverse")
    assert site.work("crew") == ["do check-blue", "do check-blades", "do report", "set cover open"]


def test_the_consent_is_not_withdrawn_while_the_key_is_out():
    site = points("do stop-before-blades", "set consent on", "set cover open", "set key hand")
    assert site.hint("regulator") is None
    site.play("set key unit")
    assert site.hint("regulator") == "set consent off"


def test_going_to_the_unit_without_stopping_is_one_breach():
    site = points("set consent on", "set cover open", "set key hand")
    assert site.broken == ["key.stop-before-blades"]


@pytest.mark.parametrize(
    ("steps", "seal"),
    [
        (["fault seal-broken"], "not seen"),
        (["set cover open"], "intact"),
        (["set cover open", "fault seal-broken"], "broken"),
    ],
)
def test_the_crew_reports_the_seal_as_it_sees_it(steps, seal):
    (report,) = points(*steps).play("do report")
    assert f"seal: {seal}." in report


@pytest.mark.parametrize(("layout", "fitted"), [("single", True), ("hand", False)])
def test_only_centralised_points_have_an_indicator_to_check(layout, fitted):
    site = points(layout=layout)
    (seen,) = site.play("do check-blades")
    assert ("indicator" in seen) == fitted
    assert ("indicator" in site.installation.actions["check-blades"].title.en) == fitted


@pytest.mark.parametrize(
    ("layout", "item", "legend", "article"),
    [("single", "indicator", "Indicatore", "art. 2"), ("hand", "blades", "Aghi", "art. 3")],
)
def test_what_shows_the_lie_cites_its_own_article(layout, item, legend, article):
    shown = points(layout=layout).installation.items[item]
    assert (shown.legend, shown.source) == (legend, article)


def test_a_train_needs_the_points_thrown_unless_it_says_otherwise():
    (notice,) = points("set route reverse").play("train 12 approach")
    assert notice.endswith("needs them normal.")


def test_the_diagram_follows_the_train_up_to_the_points_and_away():
    site = points("train 12 approach route=normal")
    assert site.trains() == [("12", "approaching", 0)]
    site.play("wait 1m")
    assert site.trains() == [("12", "approaching", 1)]
    site.play("do stop-before-blades")
    assert site.trains() == [("12", "stopped", 1)]
    site.play("do proceed")
    assert site.trains() == [("", "leaving", 0)]
    site.play("wait 1m")
    assert site.trains() == []


def test_the_gauges_count_the_turns_and_the_seconds_of_release():
    site = points("set cover open", "unseal release")
    assert site.gauge("release") == 0
    site.play("set release turned", "set release rest", "wait 2s")
    assert site.gauge("release") == 3
    site.play("set key hand", *KEY_IN, "turn crank ccw 5")
    assert site.gauge("turns") == 5
    assert site.installation.gauges["turns"].in_sight


def test_the_trainee_is_the_crew_and_nobody_is_in_a_signal_box():
    posts = points().installation.posts.values()
    assert [post.name for post in posts if not post.automatic] == ["crew"]
    assert not any(post.signal_box for post in posts)
