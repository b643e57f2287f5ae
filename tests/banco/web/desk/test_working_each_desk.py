"""Each of the five desks, worked with the mouse, with fingers and with the keyboard."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible
from tests.support.desk_hands import Fingers, Keyboard, Mouse, control, is_held, reads, stands


@pytest.fixture(params=[Mouse, Fingers, Keyboard], ids=lambda kind: kind.__name__.lower())
def sit(request, serve, visit):
    def at(rig, *steps):
        served = serve(rig)
        served.do(*steps)
        kind = request.param
        page = visit(served, size="upright" if kind.touch else "laptop", touch=kind.touch)
        return served, page, kind(page)

    return at


def refusal(page):
    return page.locator("banco-desk .bubble[data-kind=refusal]")


def unseal(hand, key):
    hand.tap(f"{key}.seal")
    hand.confirm("Break the seal")
    expect(control(hand.page, f"{key}.seal")).to_have_accessible_name(re.compile("broken"))


def audit(hand):
    """The picture is the same however it is worked, so axe need see it only once."""
    if isinstance(hand, Keyboard):
        assert_accessible(hand.page)


def test_the_deac_passes_a_train(sit):
    served, page, hand = sit("deac", "auto a off")
    hand.pull("deac.a.starter", "clear")
    expect(refusal(page)).to_contain_text("cannot go to “clear”")
    hand.turn("deac.a.mr", "request")
    reads(page, "deac.a.a1", "red")
    hand.turn("deac.b.mc", "consent")
    reads(page, "deac.b.a2", "green")
    hand.pull("deac.a.starter", "clear")
    reads(page, "deac.a.starter-signal", "clear")
    served.do("auto driver off", "train 2471 depart")
    reads(page, "deac.b.blue", "off")
    expect(page.locator("banco-desk .train")).to_have_text("2471")
    hand.turn("deac.b.mc", "blocked")
    hand.pull("deac.b.home", "clear")
    reads(page, "deac.b.home-signal", "clear")
    served.do("train 2471 arrive")
    reads(page, "deac.b.white", "on")
    hand.pull("deac.b.home", "stop")
    reads(page, "deac.b.released", "on")
    hand.turn("deac.b.mc", "normal")
    stands(page, "deac.b.mc", "normal")
    unseal(hand, "deac.b.tex")
    hand.tap("deac.b.tex")
    expect(control(page, "deac.b.tex")).to_have_accessible_name("B's Tex: excluded")
    hand.tap("deac.b.tex-key")
    is_held(page, "deac.b.tex-key")
    audit(hand)


def test_the_key_release_unit_frees_the_crank(sit):
    served, page, hand = sit("key-release", "auto regulator off", "fault motor")
    key = "key-release.key"
    expect(control(page, "key-release.release.seal")).to_be_hidden()
    hand.crank("key-release.crank", -1)
    expect(refusal(page)).to_contain_text("the key turned in the machine")
    hand.pull("key-release.consent", "on")
    reads(page, "key-release.white", "on")
    hand.tap("key-release.cover")
    reads(page, "key-release.lock", "on")
    hand.tap(key, "unit")
    expect(control(page, key, "hand")).to_have_attribute("aria-pressed", "true")
    hand.tap(key, "machine")
    expect(control(page, key, "machine")).to_have_attribute("aria-pressed", "true")
    hand.tap(key, "machine")
    expect(control(page, key, "machine")).to_have_accessible_name("Key no. 1: turned")
    hand.crank("key-release.crank", -2)
    reads(page, "key-release.indicator", "between")
    expect(page.locator("banco-desk")).to_contain_text("2 of 12 turns")
    served.do("turn crank ccw 9")
    hand.crank("key-release.crank", -1)
    reads(page, "key-release.indicator", "reverse")
    audit(hand)


def test_the_pbi_desks_clear_a_signal_and_work_a_sealed_key(sit):
    served, page, hand = sit("pbi", "auto a off", "auto driver off")
    hand.pull("pbi.a.starter", "clear")
    reads(page, "pbi.a.starter-signal", "clear")
    served.do("fault b.counter")
    reads(page, "pbi.signal", "stop")
    hand.tap("pbi.b.tl-bca")
    expect(refusal(page)).to_contain_text("its seal broken first")
    unseal(hand, "pbi.b.tl-bca")
    hand.hold("pbi.b.tl-bca")
    is_held(page, "pbi.b.tl-bca")
    hand.let_go("pbi.b.tl-bca")
    is_held(page, "pbi.b.tl-bca", held=False)
    audit(hand)


def test_an_ace_lever_stops_at_its_lock_and_passes_it_while_tb_is_held(sit):
    _, page, hand = sit("ace", "fault cdb-11", "speed 10")
    hand.pull("ace.p1.lever", "wait-r")
    expect(refusal(page)).to_contain_text("Tb")
    stands(page, "ace.p1.lever", "circuit check N")
    unseal(hand, "ace.p1.tb")
    hand.hold("ace.p1.tb")
    is_held(page, "ace.p1.tb")
    hand.pull("ace.p1.lever", "wait-r")
    stands(page, "ace.p1.lever", "awaiting detection R")
    hand.let_go("ace.p1.tb")
    is_held(page, "ace.p1.tb", held=False)
    reads(page, "ace.p1.detection", "reverse")
    hand.pull("ace.p1.lever", "reverse")
    stands(page, "ace.p1.lever", "reverse")
    hand.turn("ace.p2.hand", "open")
    stands(page, "ace.p2.hand", "cover open")
    audit(hand)


def test_an_acei_route_is_set_and_cancelled(sit):
    _, page, hand = sit("acei")
    hand.tap("acei.command-key", "desk")
    reads(page, "acei.regime", "Abilitato")
    hand.tap("acei.west-i.push")
    reads(page, "acei.cdb-i", "route locked")
    reads(page, "acei.west.home", "clear")
    hand.tap("acei.east-i.push")
    expect(refusal(page)).to_contain_text("2-I")
    hand.tap("acei.west-i.cancel")
    reads(page, "acei.west.home", "stop")
    audit(hand)
