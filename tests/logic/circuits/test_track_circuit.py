"""The track circuit, with the readings that Ohm's law gives."""

from math import inf

import pytest

from logic.apparatus.circuits import track_circuit
from logic.circuits import functional_test, meter
from logic.circuits.parts import always
from logic.circuits.solution import OPENED, Solution
from logic.language.text import NOTHING

TRACK = track_circuit("cdb", NOTHING, always, always)
UP = frozenset({"cdb.relay"})
RELAY = TRACK.branches["cdb.relay"]


def track(*changes, occupied=False):
    return Solution(TRACK, frozenset({"cdb.axle-1"} if occupied else ()), frozenset(changes))


def test_a_clear_track_picks_its_relay():
    # The ballast's 8 ohms and the relay's 20.35 make 5.74, behind 3 ohms of feed.
    assert meter.volts(track(), RELAY.start, RELAY.end) == pytest.approx(3.9, abs=0.05)
    assert track().working(frozenset()) == UP


def test_an_rms_reading_has_no_sign():
    assert meter.volts(track(), 0, 1) == meter.volts(track(), 1, 0) > 5


def test_an_axle_drops_the_relay_without_blowing_the_fuse():
    shunted = track(occupied=True)
    assert not shunted.working(UP)
    assert meter.amps(shunted, "cdb.fuse") == pytest.approx(6 / 3.1, abs=0.01)
    assert not shunted.overloaded


def test_a_broken_rail_drops_the_relay():
    assert not track(("cdb.rail", "open")).working(UP)


def test_a_low_feed_holds_the_relay_but_does_not_pick_it():
    low = track(("cdb.supply", "low"))
    assert (low.working(UP), low.working(frozenset())) == (UP, frozenset())
    assert not functional_test.passes(TRACK, low.changes)


def test_ohms_are_read_only_once_the_link_has_cut_the_relay_off():
    assert meter.ohms(track(), RELAY.start, RELAY.end) is None
    assert meter.ohms(track(("cdb.link", OPENED)), RELAY.start, RELAY.end) == 20
    assert meter.ohms(track(("cdb.link", OPENED), ("cdb.relay", "open")), RELAY.start, 0) == inf
