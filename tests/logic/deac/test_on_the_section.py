"""What the operators are told, see and are prompted to do (Disposizione FS 26/2000, art. 3)."""

import pytest

from logic import InputError
from tests.support.rehearsal import Rehearsal

STAFF = ("a", "b", "driver")
CHECK_TAIL = "do b.check-tail"
EXCLUDE = ["unseal b.tex", "set b.tex excluded"]
NORMAL = "set b.mc normal"


def section(*steps, **layout):
    line = Rehearsal("deac", **layout)
    line.play(*steps)
    return line


def turn(key):
    return [f"unseal {key}", f"set {key} turned", f"set {key} rest"]


def run(number, sender="a", receiver="b"):
    """Normal working, from the request until Mc is back."""
    return [
        f"set {sender}.mr request",
        f"set {receiver}.mc consent",
        f"set {sender}.starter clear",
        f"train {number} depart",
        f"set {sender}.starter stop",
        f"set {sender}.mr normal",
        f"set {receiver}.mc blocked",
        f"set {receiver}.home clear",
        f"train {number} arrive axles=24",
        f"set {receiver}.home stop",
        f"set {receiver}.mc normal",
    ]


def duties(line, *posts, until=None):
    """What careful staff do, leaving the seal register aside. They break no rule."""
    earlier = list(line.broken)
    steps = line.work(*(posts or STAFF), until=until)
    assert line.broken == earlier
    return [step for step in steps if not step.startswith(("reseal", "do record"))]


def arrived(*faults, offer="train 1 offer", **layout):
    """A train is in and the home lever is back. These faults fell while it ran."""
    line = section(offer, **layout)
    line.work(*STAFF, until="train 1 depart")
    for fault in faults:
        line.play(f"fault {fault}")
    line.work(*STAFF, until="set b.home stop")
    return line


# Normal working


def test_trains_follow_one_another_with_no_tail_check():
    assert duties(section("train 1 offer", "train 2 offer")) == run(1) + run(2)


def test_on_single_track_the_ends_take_turns():
    line = section("train 1 offer", "train 2 offer from=b", track="single")
    assert duties(line, until=NORMAL) == run(1)
    assert duties(line, "b", "a", "driver") == run(2, "b", "a")


def test_when_both_ends_ask_at_once_b_gives_way():
    line = section("train 1 offer", "train 2 offer from=b", track="single")
    line.play("set a.mr request", "set b.mr request")
    assert (line.hint("a"), line.hint("b")) == (None, "set b.mr normal")
    assert duties(line, until=NORMAL) == ["set b.mr normal", *run(1)[1:]]


def test_a_request_with_no_train_is_withdrawn_and_its_consent_freed_by_tla():
    line = section("set a.mr request", "set b.mc consent")
    assert duties(line) == ["set a.mr normal", "set b.mc blocked", *turn("b.tla"), NORMAL]


def test_the_home_signal_may_stay_clear_for_a_train_that_has_its_consent():
    line = section("train 1 offer", "set a.mr request", "set b.mc consent", "set b.home clear")
    assert line.hint("b") is None
    assert section("set b.home clear").hint("b") == "set b.home stop"


def test_a_driver_waits_for_the_signal_and_not_just_for_its_lever():
    line = section("train 1 offer", "set a.mr request", "set b.mc consent", "set a.starter clear")
    line.play("fault block")
    assert line.hint("driver") is None


@pytest.mark.parametrize(("train", "strokes"), [("offer", 2), ("offer freight", 3)])
def test_with_manual_pushes_the_bell_code_is_rung_and_each_long_push_made(train, strokes):
    line = section(f"train 1 {train}", pushes="manual")
    stroke = ["set a.mr-push pushed", "set a.mr-push rest"]
    long_push = ["set b.mc-push pushed", "set b.mc-push rest"]
    request, consent, *sent, blocked, home, arrival, stop, normal = run(1)
    assert duties(line, "a") == [request, *stroke * strokes]
    assert duties(line, "b") == [consent, *long_push]
    assert duties(line) == [*sent, blocked, *long_push, home, arrival, stop, normal]


def test_one_stroke_is_no_request_and_two_are():
    line = section("set a.mr request", pushes="manual")
    for answer in (None, "set b.mc consent"):
        line.play("set a.mr-push pushed", "set a.mr-push rest")
        assert line.hint("b") == answer


# Art. 3.5


@pytest.mark.parametrize(("end", "told"), [("a", ["do a.report-blue"]), ("b", [])])
def test_a_dark_blue_lamp_is_relit_by_the_receiver_before_the_block_is_used(end, told):
    line = section(f"fault {end}.treadle", "train 1 offer")
    assert duties(line, "b", "a", "driver", until="set b.mc consent") == [
        *told,
        "do b.check-line",
        *turn("b.t1"),
        *run(1)[:2],
    ]


def test_on_single_track_the_sender_leaves_its_own_t1_alone():
    line = section("fault a.treadle", "train 1 offer", track="single")
    assert duties(line, "a") == ["do a.report-blue"]


def test_a_blue_lamp_that_t1_does_not_relight_means_exclusion_and_tail_checks():
    line = section("fault counter")
    assert duties(line) == ["do b.check-line", *turn("b.t1"), *EXCLUDE]
    assert "has failed" in line.reasons["set b.tex excluded"]
    line.play("train 1 offer")
    assert duties(line) == [*run(1)[:-1], CHECK_TAIL, NORMAL]


@pytest.mark.parametrize(
    ("faults", "remedy"),
    [
        (["miscount"], turn("b.t1")),
        (["counter"], [*turn("b.t1"), *EXCLUDE]),
        (["b.white-lamp"], EXCLUDE),
        (["b.white-lamp", "b.release-circuit"], [*turn("b.t1"), *EXCLUDE, *turn("b.tla")]),
    ],
)
def test_a_dark_white_lamp_means_the_tail_first_and_then_the_keys_in_order(faults, remedy):
    assert duties(arrived(*faults)) == [CHECK_TAIL, *remedy, NORMAL]


def test_a_lit_white_lamp_with_mc_held_needs_only_tla():
    assert duties(arrived("b.release-circuit")) == [*turn("b.tla"), NORMAL]


def test_t1_is_tried_once_for_each_arrival():
    line = arrived("counter", "miscount")
    line.work("b", until="set b.t1 rest")
    line.play("repair counter")
    assert duties(line, until="set b.tex excluded") == EXCLUDE


def test_a_white_lamp_that_goes_dark_before_mc_is_back_excuses_nothing():
    line = arrived()
    line.play("fault b.white-lamp")
    assert duties(line, until="set b.tex excluded") == [CHECK_TAIL, *EXCLUDE]


def test_after_a_shunt_the_line_is_checked_before_t1():
    line = arrived("miscount")
    line.play(CHECK_TAIL, "do a.check-line", "train 51 shunt")
    assert line.hint("b") is None
    line.play("train 51 back")
    assert duties(line) == ["do b.check-line", *turn("b.t1"), NORMAL]


def test_a_shunt_made_after_the_white_lamp_lit_holds_up_only_the_next_train():
    line = arrived()
    line.play("do a.check-line", "train 51 shunt", "train 2 offer")
    assert duties(line) == [NORMAL]


def test_without_the_white_lamp_nothing_is_freed_while_a_trolley_is_out():
    line = arrived("b.white-lamp")
    line.play("do a.check-line", "train 51 place")
    assert duties(line) == [CHECK_TAIL]


def test_the_rest_of_a_parted_train_is_brought_in_before_anything_is_freed():
    line = arrived(offer="train 1 offer loses=4")
    assert duties(line, "b") == [CHECK_TAIL, "set b.home clear"]
    assert "parted" in line.reasons["set b.home clear"]
    assert duties(line) == ["train 1 arrive axles=4", "set b.home stop", NORMAL]


def test_with_the_block_failed_trains_run_by_order_and_every_tail_is_checked():
    line = section("fault block", "train 1 offer", "train 2 offer")
    assert duties(line) == [
        step
        for number in (1, 2)
        for step in (f"train {number} depart by-order=yes", *run(number)[7:10], CHECK_TAIL)
    ]


def test_no_consent_is_tried_with_the_block_failed():
    assert section("set a.mr request", "fault block").hint("b") is None


def test_one_omitted_tail_check_is_one_breach():
    line = arrived("miscount")
    line.play(*turn("b.t1"), NORMAL)
    assert line.broken == ["deac.tail-check"]
    line = arrived("counter")
    line.play(*turn("b.t1"), *EXCLUDE, NORMAL)
    assert line.broken == ["deac.tail-check"]


# Art. 3.3, 3.4 and 3.6


def test_the_station_is_switched_out_and_opened_in_the_order_of_art_3_3():
    line = section("do b.closing-time")
    assert duties(line) == [*EXCLUDE, "set b.tex-key out", "do b.close-station"]
    assert "3.3" in line.reasons["set b.tex excluded"]
    line.play("train 1 offer")
    assert duties(line) == []
    line.play("do b.opening-time")
    reopening = ["do b.open-station", "set b.tex-key in", "set b.tex included"]
    assert duties(line, "b") == reopening


def test_a_call_concerns_only_the_station_that_is_called_and_only_if_it_changes_something():
    assert section("do a.closing-time", track="single").hint("b") is None
    assert section("do b.opening-time").hint("b") is None


def test_the_deac_is_excluded_while_the_sending_end_is_unstaffed():
    line = section("do a.unstaff")
    assert duties(line) == EXCLUDE
    assert "3.4" in line.reasons["set b.tex excluded"]
    line.play("do a.staff")
    assert duties(line) == ["set b.tex included"]


def test_a_request_is_withdrawn_so_that_tex_moves_with_the_handles_at_rest():
    line = section("train 1 offer", "set a.mr request", "do b.present-m45")
    assert line.hint("b") is None
    assert duties(line, "a") == ["set a.mr normal"]
    assert duties(line, "b") == [*EXCLUDE, "do b.sign-m45"]


def test_a_train_that_has_its_consent_runs_before_the_works_begin():
    line = section("train 1 offer", "set a.mr request", "set b.mc consent", "do b.present-m45")
    assert duties(line) == [*run(1)[2:], *EXCLUDE, "do b.sign-m45"]


# What people are told


def test_a_parted_train_is_not_announced_as_giunto():
    line = section("train 1 depart by-order")
    line.play("train 1 arrive axles=8 by-order")
    assert line.told[-1].it == "Il treno 1 è arrivato a B."
    (notice,) = line.play("train 1 arrive by-order")
    assert "left behind" in notice


def test_the_last_tail_does_not_stand_for_a_train_still_on_the_line():
    line = section("train 1 depart by-order", "train 1 arrive by-order", "train 2 depart by-order")
    seen, warning = line.play(CHECK_TAIL)
    assert "last train in is complete" in seen
    assert "2 has not arrived" in warning


def test_one_axle_left_behind_is_a_missing_tail():
    line = section("train 1 depart by-order", "train 1 arrive axles=23 by-order")
    (seen,) = line.play(CHECK_TAIL)
    assert "not complete" in seen


def test_the_sender_reports_its_blue_lamp_as_it_is():
    line = section()
    assert "is lit" in line.play("do a.report-blue")[0]
    assert "is dark" in line.play("fault a.treadle", "do a.report-blue")[0]


def test_a_long_push_is_asked_for_only_where_there_is_a_button():
    for pushes, asked in (("manual", True), ("implied", False)):
        missing = section(pushes=pushes).attempt("set a.starter clear").missing
        assert any("long push" in condition for condition in missing) == asked


def test_a_false_count_is_a_danger_each_time_that_it_relights_the_lamps():
    line = arrived(offer="train 1 offer loses=4")
    line.play(*turn("b.t1"))
    (danger,) = line.dangers
    assert "DEAC" in danger.text
    assert "occupied by no. 1:" in danger.text
    line.play("set b.t1 turned", "set b.t1 rest", "train 1 arrive by-order")
    assert len(line.dangers) == 1
    line.play("train 51 shunt")  # its four axles cancel the four that were counted out
    assert "occupied by no. 51:" in line.dangers[1].text
    line.play("train 2 depart by-order")
    assert "collided" in line.dangers[2].text
    line.play("train 2 arrive by-order")
    assert "occupied by no. 51:" in line.dangers[3].text
    line.play("train 52 shunt", "train 52 back")
    assert "occupied by no. 51:" in line.dangers[5].text


def test_entering_an_occupied_line_is_one_danger_however_many_stand_on_it():
    line = section("train 1 depart by-order", "train 2 depart by-order", "train 3 depart by-order")
    assert len(line.dangers) == 2


# The diagram and the inside view


def test_the_diagram_follows_a_train_for_its_twelve_seconds():
    line = section("train 1 offer")
    assert line.trains() == [("1", "waiting", 0)]
    line.play("train 1 depart by-order", "wait 3s")
    assert line.trains() == [("1", "train", 0.25)]
    line.play("wait 9s")
    assert line.trains() == [("1", "train", 1)]


def test_what_stands_on_the_line_is_drawn_between_the_treadles():
    line = section("train 1 depart by-order", "train 1 arrive axles=8 by-order")
    line.play("train 51 place", "train 52 shunt")
    wagons, trolley, shunt = (progress for _, _, progress in line.trains())
    assert 0 == shunt < trolley < wagons < 1


def test_the_inside_view_sets_the_count_beside_what_is_really_there():
    line = section("train 1 depart by-order", "train 51 place")
    assert (line.gauge("count"), line.gauge("axles")) == (24, 26)


def test_a_lost_axle_leaves_one_on_the_count():
    line = arrived("miscount")
    assert (line.gauge("count"), line.gauge("axles")) == (1, 0)


def test_a_train_cut_short_at_departure_still_brings_one_axle_in():
    line = section("train 1 offer loses=8", "train 1 depart axles=4 by-order", "set b.home clear")
    assert duties(line, "driver") == ["train 1 arrive axles=1"]


def test_a_train_that_was_never_offered_loses_nothing():
    line = section("train 1 depart by-order", "set b.home clear")
    assert duties(line, "driver") == ["train 1 arrive axles=24"]


@pytest.mark.parametrize(("option", "fewest"), [("axles", 1), ("loses", 0)])
def test_axles_run_to_three_figures(option, fewest):
    assert section(f"train 1 offer {option}={fewest}").trains()
    with pytest.raises(InputError, match="999"):
        section(f"train 1 offer {option}=1000")


def test_an_arrival_leaves_the_train_behind_it_on_the_line():
    line = section("train 1 depart by-order", "train 2 depart by-order", "train 1 arrive by-order")
    assert line.trains() == [("2", "train", 0)]


def test_the_trainee_is_b_and_a_driver_answers_for_no_seal():
    posts = section().installation.posts.values()
    assert [post.name for post in posts if not post.automatic] == ["b"]
    assert [post.name for post in posts if not post.signal_box] == ["driver"]


def test_italian_says_ad_before_station_a():
    actions = Rehearsal("deac", track="single").installation.actions.values()
    titles = {action.title.it for action in actions}
    assert {"Il manutentore presenta ad A un M.45", "Il manutentore presenta a B un M.45"} <= titles


def test_the_receiver_hears_of_a_block_that_failed_behind_the_train():
    """Art. 3.5 c asks for a tail check, though the white lamp lights."""
    steps = run(1)
    line = section(*steps[:8], "fault block")
    assert line.play(steps[8])[1:] == ["A telephones B: “The block has failed.”"]
    assert len(section(*steps[:8]).play(steps[8])) == 1


def test_a_block_that_gave_no_consent_needs_no_word():
    line = section("fault block", "train 1 depart by-order")
    assert line.play("train 1 arrive by-order") == ["Train 1 has arrived at B."]
