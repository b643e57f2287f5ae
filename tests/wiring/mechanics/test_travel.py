"""The mechanisms move as far as they should, and their bolts bar only what the interlocks guard."""

from itertools import pairwise

import numpy as np
import pytest

from panel.script.files import load_rig
from tests.wiring.mechanics.assemblies import LIFT, PLATE, assembled, clashes, meet, piece
from tools.models.solids import turned
from wiring.mechanics import designs

CONTROLS = load_rig("ace").engine.controls | load_rig("deac").engine.controls
X, Y, Z = np.eye(3)
PIVOT, PINION = -14 * Z, -40.25 * Z
RAMP = 0.8  # the steepest slope that lifts a bolt, which is 39°


def rides(wheel_at, bolt, outwards, start, end, radius):
    """Whether a bolt with no power is lifted gently all the way, or else meets a square face."""
    for rim in (1, 2, 3.5, 5):
        angle = start + np.sign(end - start) * np.degrees(rim / radius)
        if meet(wheel_at(angle), bolt + outwards * min(LIFT, RAMP * rim)):
            return False
    return True


def free_moves(stops, *ride):
    wheel_at, bolt, outwards, radius = ride
    assert not any(meet(wheel_at(angle), bolt) for _, angle in stops)
    moves = [move for a, b in pairwise(stops) for move in ((a, b), (b, a))]
    return {
        (a, b)
        for (a, start), (b, end) in moves
        if rides(wheel_at, bolt, outwards, start, end, radius)
    }, {(a, b) for (a, _), (b, _) in moves}


@pytest.mark.parametrize(
    ("name", "first"), [("ace.p1.lever", -37.5), ("ace.consent.lever", 0), ("deac.a.starter", -7.5)]
)
class TestALever:
    @pytest.fixture
    def lever(self, name, first):
        stops = {position: first + 15 * n for n, position in enumerate(CONTROLS[name].values)}
        return stops, assembled(designs.lever(CONTROLS[name], stops, PLATE, locked=True))

    def test_it_swings_between_its_end_stops_and_turns_the_switch_twice_as_far(self, lever):
        stops, pieces = lever
        low, high = min(stops.values()), max(stops.values())
        pieces = pieces | {"bolt": pieces["bolt"] - LIFT * Z}
        pinion = pieces.pop("pinion")
        for angle in np.linspace(low, high, 8):
            moved = {name: turned(pieces[name], "x", angle, PIVOT) for name in ("lever", "knob")}
            assert clashes(pieces, moved) == []
            assert not meet(moved["lever"], turned(pinion, "x", -2 * angle, PINION))
            assert meet(moved["lever"], turned(pinion, "x", 6 - 2 * angle, PINION))
        for beyond in (low - 4, high + 4):
            assert meet(turned(pieces["lever"], "x", beyond, PIVOT), pieces["frame"])

    def test_its_bolt_bars_the_interlocked_moves_and_no_others(self, lever, name):
        stops, pieces = lever

        def at(angle):
            return turned(pieces["lever"], "x", angle, PIVOT)

        free, moves = free_moves(list(stops.items()), at, pieces["bolt"], -Z, 35)
        assert moves - free == set(CONTROLS[name].locks)


class TestAHandle:
    MC = (("normal", 180), ("consent", 60), ("blocked", -60), ("normal", -180))
    MR = (("normal", 180), ("request", 300))
    TO_BOLT = np.array([np.cos(np.radians(-40)), np.sin(np.radians(-40)), 0])

    def pieces(self, name, stops):
        return assembled(designs.handle(CONTROLS[name], dict(stops[:3]), locked=True))

    def free(self, name, stops, wheel, bolt, outwards):
        pieces = self.pieces(name, stops)

        def at(angle):
            return turned(pieces[wheel], "z", 180 - angle)

        return free_moves(stops, at, pieces[bolt], outwards, 17.5)

    def test_it_goes_right_round_with_its_bolts_drawn(self):
        pieces = self.pieces("deac.b.mc", self.MC)
        pieces["bolt"] = pieces["bolt"] + LIFT * self.TO_BOLT
        pieces["pawl"] = pieces["pawl"] - LIFT * self.TO_BOLT
        del pieces["switch"]  # whose shaft turns too
        assert clashes(pieces) == []
        for angle in range(45, 360, 45):
            moved = {
                name: turned(pieces[name], "z", angle) for name in ("wheel", "ratchet", "grip")
            }
            assert clashes(pieces, moved) == []

    def test_mc_is_held_at_normal_and_at_blocked_but_not_at_consent(self):
        free, _ = self.free("deac.b.mc", self.MC, "wheel", "bolt", self.TO_BOLT)
        assert ("consent", "blocked") in free
        assert not free & {("normal", "consent"), ("blocked", "normal")}

    def test_the_ratchet_lets_mc_go_one_way_only(self):
        free, _ = self.free("deac.b.mc", self.MC, "ratchet", "pawl", -self.TO_BOLT)
        assert free == {("normal", "consent"), ("consent", "blocked"), ("blocked", "normal")}

    def test_it_cannot_be_pulled_out_of_its_bolt(self):
        for name, stops, collar in (
            ("deac.b.mc", self.MC, "ratchet"),
            ("deac.a.mr", self.MR, "wheel"),
        ):
            pieces = self.pieces(name, stops)
            assert meet(pieces[collar] + Z, pieces["plate"])

    def test_mr_is_held_only_on_its_way_back(self):
        free, _ = self.free("deac.a.mr", self.MR, "wheel", "bolt", self.TO_BOLT)
        assert free == {("normal", "request")}


class TestTheKey:
    SOCKET, BARREL = designs.socket("1", locked=True), designs.barrel()

    def test_it_is_trapped_until_the_bolt_is_drawn(self):
        pieces = assembled(self.SOCKET)
        assert clashes(pieces, {"key": pieces["key"] + Z}) == [("key", "bolt")]
        pieces["bolt"] = pieces["bolt"] - LIFT * Y
        assert clashes(pieces) == []
        for out in range(1, 40, 4):
            assert clashes(pieces, {"key": pieces["key"] + out * Z}) == []

    def test_its_ramp_lifts_the_bolt_on_the_way_in(self):
        key, bolt = piece(self.SOCKET, "key"), piece(self.SOCKET, "bolt")
        assert meet(key + 8 * Z, bolt)
        for pushed in range(9):
            assert not meet(key + (12 - pushed) * Z, bolt - min(LIFT, RAMP * pushed) * Y)

    def test_it_does_not_go_home_the_wrong_way_round(self):
        key, socket = piece(self.SOCKET, "key"), piece(self.SOCKET, "socket")
        assert all(meet(turned(key, "z", 180) - shift * Y, socket) for shift in range(4))

    @pytest.mark.parametrize("design", [SOCKET, BARREL], ids=["socket", "barrel"])
    def test_it_presses_the_switch_only_when_it_is_home(self, design):
        key, click = piece(design, "key"), piece(design, "click")
        assert meet(key, click)
        assert not meet(key + 1.5 * Z, click)

    def test_it_turns_half_a_turn_clockwise_and_is_trapped_meanwhile(self):
        """Art. 4: "ruotata di 180 gradi in senso orario"."""
        pieces = assembled(self.BARREL)
        home, at_the_end = piece(self.BARREL, "click"), piece(self.BARREL, "turned-click")
        for angle in range(0, 181, 30):
            moved = {name: turned(pieces[name], "z", -angle) for name in ("key", "plug")}
            assert clashes(pieces, moved) == []
            assert meet(moved["key"] + Z, pieces["housing"]) == (angle > 0)
            assert meet(moved["key"], home)
            assert meet(moved["plug"], at_the_end) == (angle == 180)
        for beyond in (5, -185):
            assert meet(turned(pieces["plug"], "z", beyond), pieces["housing"])
        for out in range(1, 40, 6):
            assert clashes(pieces, {"key": pieces["key"] + out * Z}) == []


def test_the_cover_opens_upright_and_presses_its_switch_only_when_shut():
    design = designs.cover(122, 96, (-53, 40))
    pieces, click = assembled(design), piece(design, "click")
    for angle in (0, 1, 3, 6, 10, 30, 60, 90):
        cover = turned(pieces["cover"], "y", -angle, (-119, 0, PLATE + 5))
        assert clashes(pieces, {"cover": cover}) == []
        assert meet(cover, click) == (angle == 0)


def test_the_cover_shuts_over_the_key_and_the_release_key_s_guard():
    cover = piece(designs.cover(122, 96, (-53, 40)), "cover")
    under = (piece(designs.socket("1", locked=True), "key"), piece(designs.guard(19), "cap"))
    for body in under:
        assert not meet(cover, body + np.array([-53, -40, 0]))
        assert meet(cover, body + np.array([-53, -40, 16]))


def test_the_crank_goes_round():
    pieces = assembled(designs.crank(38, 7))
    del pieces["encoder"]  # whose shaft turns too
    for angle in range(60, 360, 60):
        assert clashes(pieces, {n: turned(pieces[n], "z", angle) for n in ("crank", "grip")}) == []


def test_a_guard_s_cap_lifts_straight_off_and_cannot_be_slid_aside():
    base, cap = (piece(designs.guard(22), name) for name in ("base", "cap"))
    assert not any(meet(base, cap + up * Z) for up in range(0, 12, 2))
    assert all(meet(base, cap + aside) for aside in (X, -X, Y, -Y))
