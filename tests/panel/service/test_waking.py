"""What wakes a scan that sleeps until an edge, and what it still does on time."""

import pytest

from panel.pins.alarm import Alarm
from panel.pins.mock import MockPins
from panel.runtime.scan_loop import ScanLoop
from panel.script.reply import Status
from panel.service import live_panel
from panel.service.live_panel import LivePanel, LocalLink, pause_ms
from panel.session.session import Session
from tests.support.workbench import Workbench, rig_of, wait_until
from wiring.pins import Pin

COVER, LOCK, WHITE = Pin(5), Pin(12), Pin(19)


@pytest.fixture
def asleep(monkeypatch):
    """A desk with no fallback poll to speak of."""
    monkeypatch.setattr(live_panel, "FALLBACK_MS", 3_600_000)
    rig = rig_of("desk")
    pins = MockPins(rig)
    with LivePanel(Session(ScanLoop(rig, pins, rig.engine.at_rest()))) as live:
        assert LocalLink(live).send("set consent on").result(30).status is Status.DONE
        yield pins
    assert live.failure is None  # as it would be if the stop had not woken the scan


def test_a_step_an_edge_and_a_stop_each_wake_the_scan(asleep):
    asleep.drive(COVER, False)
    wait_until(lambda: asleep.level(LOCK), "the lock")


def test_the_lamps_come_back_after_a_blackout_with_no_edge(asleep):
    with asleep.blackout():
        assert not asleep.level(WHITE)
    wait_until(lambda: asleep.level(WHITE), "the lamp")


def test_a_level_whose_edge_was_lost_is_found_by_the_poll():
    rig, seconds = rig_of("desk"), []
    pins = MockPins(rig)
    pins.alarm = Alarm()
    pins.alarm.hears_edges = True
    session = Session(ScanLoop(rig, pins, rig.engine.at_rest()))
    with LivePanel(session, each_second=lambda: seconds.append(True)) as live:
        wait_until(lambda: len(seconds) > 1, "the checks of the clock")
        pins.drive(Pin(4), False)
        wait_until(lambda: live.loop.panel.values["deac.b.home"] == "clear", "the lever")


def test_pins_with_no_edges_are_polled_ten_times_as_often():
    bench = Workbench("desk")
    assert pause_ms(bench.panel, None) == 100
    bench.virtual.pins.alarm = Alarm()
    assert pause_ms(bench.panel, None) == 10


def writes_in(bench, pin, ms):
    """When this output changes, if scans come only when the live loop would make them."""
    began = now = bench.panel.now
    level, times = bench.pins[pin], []
    while now < began + ms:
        due = bench.virtual.loop.cycle(now)
        if level != (level := bench.pins[pin]):
            times.append(now)
        now += pause_ms(bench.panel, due)
    return times


def test_a_lamp_flashes_to_the_millisecond():
    bench = Workbench("block.toml", lambda pins: pins.drive(Pin(17), False))
    bench.wait("7ms")
    assert writes_in(bench, Pin(18), 1600) == [500, 1000, 1500]


def test_a_coil_is_cut_to_the_millisecond():
    bench = Workbench("[key-release]\n[pins]\nlock = { pin = 12, max_on_s = 1 }")
    bench.play("set consent on", "set cover open")
    bench.wait("7ms")
    assert writes_in(bench, LOCK, 1600) == [1000]
