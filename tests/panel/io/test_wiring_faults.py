"""The panel does not show what it does not know, and takes no broken wire for a hand."""

import pytest

from panel.pins.mock import MockPins
from panel.runtime.scan_loop import ScanLoop
from panel.service.live_panel import LivePanel
from panel.session.session import Session
from panel.session.subscription import NewValues
from tests.support.workbench import Workbench, rig_of, wait_until
from wiring.pins import Pin

MISMATCH, STARTER_CLEAR = 18, 26
NORMAL, CONSENT, BLOCKED = 22, 23, 24
CLEARED = ("set a.mr request", "set b.mc consent", "set a.starter clear")
NORMALLY_CLOSED = """[key-release]
[pins]
cover = { pin = 5, normally = "closed" }
release = { pin = 6, normally = "closed" }
lock = 12
"""
SEALED = "[deac]\n[pins]\nb.t1 = { pin = 17, seal = 4 }\nb.tex = { pin = 27, seal = 5 }\n"


@pytest.mark.parametrize(
    ("pin", "level", "ms", "words"),
    [(BLOCKED, False, 500, "two contacts"), (CONSENT, True, 2000, "no contact")],
)
def test_a_handle_in_no_one_position_holds_its_signal_at_stop_everywhere(pin, level, ms, words):
    bench = Workbench("deac")
    bench.play(*CLEARED)
    with bench.virtual.session.subscribe("deac.a") as subscription:
        bench.hold(pin, level, ms - 1)
        assert (bench.pins[STARTER_CLEAR], bench.pins[MISMATCH]) == (True, False)
        bench.wait("1ms")
        told = [c.values for c in subscription.take()[1] if isinstance(c, NewValues)]
    assert (bench.pins[STARTER_CLEAR], bench.pins[MISMATCH]) == (False, True)
    seen = bench.virtual.snapshot()
    assert (seen.unknown, seen.values["deac.a.starter-signal"]) == (("deac.b.mc",), "stop")
    assert told[-1]["deac.a.starter-signal"] == "stop"
    assert words in bench.troubles[0]
    assert not bench.train(1, "depart").accepted

    bench.hold(pin, not level, 10)
    assert (bench.pins[STARTER_CLEAR], bench.virtual.snapshot().unknown) == (True, ())
    bench.play("train 1 depart", "expect no breach")


@pytest.mark.parametrize(("pin", "level"), [(CONSENT, False), (NORMAL, True)])
def test_it_is_in_doubt_from_the_start_and_is_then_found_and_not_moved(pin, level):
    bench = Workbench("deac", lambda pins: pins.drive(Pin(pin), level))
    assert (bench.virtual.snapshot().unknown, bench.pins[MISMATCH]) == (("deac.b.mc",), True)
    bench.play("set a.mr request")
    bench.pin(NORMAL, True)
    bench.hold(CONSENT, False, 10)
    bench.play("expect b.mc normal", "expect mismatch b.mc")


def test_a_signal_does_not_rely_on_a_lever_that_its_own_route_has_locked():
    bench = Workbench("ace")
    bench.play("set home.lever wait-i", "set home.lever i", "expect home.signal clear")
    bench.hold("left:A0", True, 2100)  # points lever 1, at normal
    bench.play("expect home.signal stop")


@pytest.mark.parametrize(("rig", "pins"), [(NORMALLY_CLOSED, (5, 6)), (SEALED, (4, 5))])
@pytest.mark.parametrize("apart_ms", [0, 6])
def test_a_lost_common_wire_works_nothing(rig, pins, apart_ms):
    bench = Workbench(rig)
    bench.hold(pins[0], True, apart_ms)
    bench.hold(pins[1], True, 60_000)
    assert len(bench.virtual.snapshot().unknown) == 2
    assert "common wire" in bench.troubles[0]
    for pin in pins:
        bench.hold(pin, False, 0)
    bench.wait("10ms")
    assert (bench.records, bench.troubles, bench.virtual.snapshot().mismatches) == ([], [], {})


def test_two_hands_are_not_so_quick_and_a_key_may_break_its_own_seal():
    bench = Workbench(NORMALLY_CLOSED)
    bench.hold(5, True, 30)
    bench.hold(6, True, 30)
    bench.play("expect cover open", "expect release turned")
    bench = Workbench('[deac]\n[pins]\nb.t1 = { pin = 17, normally = "closed", seal = 4 }\n')
    bench.pin(4, True)
    bench.hold(17, True, 10)
    bench.play("expect b.t1.seal broken", "expect b.t1 turned")


def test_a_seal_with_a_loop_can_be_broken_straight_after_it_is_fitted():
    steps = ("unseal b.t1", "reseal b.t1 1", "unseal b.t1", "expect b.t1.seal broken")
    Workbench(SEALED).play(*steps)


def test_one_misreading_at_start_is_not_believed():
    rig = rig_of(SEALED)
    pins = MockPins(rig)
    live = LivePanel(Session(ScanLoop(rig, pins, rig.engine.at_rest())))
    pins.drive(Pin(4), True)  # the seal's loop is open, but the first scan reads it closed
    read, spike = pins.read, [{Pin(4): False}]
    pins.read = lambda now: read(now) | (spike.pop() if spike else {})
    with live:
        wait_until(lambda: live.loop.panel.now > 50, "some scans")
        seen = live.snapshot("instructor")
    assert (seen.values["deac.b.t1.seal"], list(seen.mismatches)) == ("intact", ["deac.b.t1.seal"])
