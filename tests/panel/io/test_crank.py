from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from panel.io.debounce import CrankDecoder
from tests.support.workbench import Workbench
from wiring.model import Contact, Encoder
from wiring.pins import Pin

A, B = Pin(20), Pin(21)
CLOCKWISE = [(1, 1), (0, 1), (0, 0), (1, 0)]  # the levels, pulled up: `a` closes first
FREE_THE_CRANK = ("set consent on", "set cover open", "set key hand", "set key machine")


def count(places, pull="up"):
    """The pulses that are read as the shaft is seen at these quarters of a pulse."""
    decoder = CrankDecoder(Encoder(a=Contact(pin=A, pull=pull), b=Contact(pin=B, pull=pull)))
    seen = (CLOCKWISE[place % 4] for place in places)
    return [decoder.feed({A: a == (pull == "up"), B: b == (pull == "up")}) for a, b in seen]


def walk(start, steps):
    return [start + sum(steps[:n]) for n in range(len(steps) + 1)]


@given(st.integers(0, 3), st.lists(st.sampled_from([-1, 0, 1])), st.sampled_from(["up", "down"]))
def test_the_count_is_always_within_a_pulse_of_the_shaft(start, steps, pull):
    assert abs(4 * sum(count(walk(start, steps), pull)) - sum(steps)) < 4


@given(st.lists(st.integers(0, 4), min_size=4, max_size=200), st.sampled_from([-1, 1]))
def test_bounce_at_every_edge_adds_no_pulse_either_way(bounces, way):
    steps = [step for bounce in bounces for step in [way, *[-way, way] * bounce]]
    assert [pulse for pulse in count(walk(0, steps)) if pulse] == [way] * (len(bounces) // 4)


@given(st.lists(st.sampled_from([1, 1, 2]), max_size=200))
def test_when_both_levels_change_at_once_no_step_counts(steps):
    pulses = count(walk(0, steps))
    assert -1 not in pulses
    assert sum(pulses) == steps.count(1) // 4


def test_the_count_has_no_cap():
    assert sum(count(range(4001))) == 1000


@pytest.mark.parametrize("pulses", [1, 7, 24, 100])
def test_a_stroke_is_twelve_turns_at_any_pulse_count(pulses):
    bench = Workbench(f"[key-release]\n[pins]\ncrank = {{ a = 20, b = 21, pulses = {pulses} }}")
    bench.play(*FREE_THE_CRANK, "set key turned")
    for quarter in range(1, 12 * pulses * 4 + 1):
        assert bench.panel.values["key-release.indicator"] != "reverse"
        a, b = CLOCKWISE[-quarter % 4]
        bench.pin(A, a)
        bench.hold(21, b, 1)
    bench.play("expect indicator reverse")


def test_a_late_scan_counts_the_edges_that_were_queued_meanwhile():
    bench = Workbench("key-release")
    bench.play(*FREE_THE_CRANK, "set key turned")
    bench.records.clear()
    for quarter in range(1, 4 * 10 + 1):
        for pin, level in zip((A, B), CLOCKWISE[-quarter % 4], strict=True):
            bench.pin(pin, level)
    bench.wait("1ms")
    assert [record.event.turns for record in bench.records] == [Fraction(-1, 24)] * 10


def test_edges_newer_than_the_levels_count_once_and_the_levels_make_up_for_a_lost_one():
    decoder = CrankDecoder(Encoder(a=Contact(pin=A), b=Contact(pin=B)))
    rest, third = {A: True, B: True}, {A: True, B: False}
    decoder.feed(rest)
    scans = [(rest, [(A, False), (B, False), (A, True)]), (third, []), (rest, [])]
    assert [sum(decoder.follow(*scan)) for scan in scans] == [0, 0, 1]


def test_the_scan_hurries_only_while_the_crank_is_free():
    bench = Workbench("key-release")
    bench.play(*FREE_THE_CRANK)
    assert not bench.panel.hurried
    bench.play("set key turned")
    assert bench.panel.hurried


def test_a_locked_crank_that_is_spun_moves_nothing_and_is_logged_once():
    bench = Workbench("key-release")
    for quarter in range(400):
        a, b = CLOCKWISE[-quarter % 4]
        bench.pin(A, a)
        bench.hold(21, b, 1)
    bench.play("expect indicator normal")
    assert len(bench.virtual.snapshot().log) == 1


def test_a_quick_finger_on_a_crank_button_is_not_taken_for_a_bad_wire():
    bench = Workbench("[key-release]\nturns = 40\n[pins]\ncrank = { cw = 20, ccw = 21 }")
    bench.play(*FREE_THE_CRANK, "set key turned")
    for _ in range(40):
        bench.hold(21, False, 70)
        bench.hold(21, True, 70)
    bench.play("expect indicator reverse")
