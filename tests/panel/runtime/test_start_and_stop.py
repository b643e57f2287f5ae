import os
import signal
import threading

import pytest

from panel.io.lamps import Lamps
from panel.pins.mock import MockPins
from panel.pins.ports import Pins
from panel.runtime.scan_loop import ScanLoop
from panel.script.reply import PanelError, Status
from panel.service.live_panel import LivePanel, LocalLink
from panel.service.shutdown import stop_on_signals
from panel.session.session import Session
from tests.support.workbench import Workbench, rig_of, wait_until
from wiring.pins import Pin


def loads_on(rig, pins):
    return [pin for pin, load in rig.outputs.items() if pins.level(pin) == load.level(on=True)]


def live_panel(name):
    rig = rig_of(name)
    pins = MockPins(rig)
    return rig, pins, LivePanel(Session(ScanLoop(rig, pins, rig.engine.at_rest())))


def explode(_):
    raise ZeroDivisionError("a bug")


@pytest.mark.parametrize("name", ["desk", "block.toml", "expander.toml"])
def test_pins_open_with_every_load_off(name):
    rig = rig_of(name)
    assert loads_on(rig, MockPins(rig)) == []


def test_a_key_found_turned_breaks_no_seal_and_works_nothing():
    bench = Workbench("desk", lambda pins: pins.drive(Pin(17), False))
    bench.play("wait 1m", "expect b.t1 rest", "expect b.t1.seal intact", "expect mismatch b.t1")
    bench.hold(17, True, 10)
    bench.play("expect no mismatch", "expect b.t1.seal intact")
    assert bench.records == []
    bench.hold(17, False, 10)
    bench.play("expect b.t1 turned")


def test_a_free_lever_found_reversed_clears_no_signal():
    bench = Workbench("block.toml", lambda pins: pins.drive(Pin(4), True))
    bench.play("wait 1s", "expect mismatch b.home", "expect b.home-signal stop")
    assert "put it back" in bench.virtual.snapshot().mismatches["deac.b.home"].en


def test_a_key_found_out_of_its_unit_is_a_mismatch():
    Workbench("desk", lambda pins: pins.drive(Pin(7), True)).play("expect mismatch key")


def test_a_seal_loop_found_open_is_a_mismatch_and_no_unsealing():
    bench = Workbench("block.toml", lambda pins: pins.drive(Pin(5), True))
    bench.play("wait 1s", "expect b.tla.seal intact")
    assert "close its seal's loop" in bench.virtual.snapshot().mismatches["deac.b.tla.seal"].en


def test_a_crank_button_found_pressed_turns_nothing():
    bench = Workbench("unit.toml", lambda pins: pins.drive(Pin(21), False))
    bench.wait("1s")
    bench.hold(21, True, 1000)
    assert bench.records == []


@pytest.mark.parametrize("name", ["block.toml", "expander.toml"])
def test_closing_writes_every_output_off(name):
    rig, pins, live = live_panel(name)
    with live:
        wait_until(lambda: loads_on(rig, pins), "a lamp")
    assert loads_on(rig, pins) == []


@pytest.mark.parametrize("name", ["block.toml", "expander.toml"])
def test_an_exception_in_the_loop_writes_the_outputs_off_and_is_reported(name):
    rig, pins, live = live_panel(name)
    live.loop.panel.listeners.append(explode)
    with live:
        link = LocalLink(live)
        reply = link.send("set b.home clear").result(timeout=30)
        assert reply.status is Status.FAILED
        assert loads_on(rig, pins) == []
        with pytest.raises(PanelError, match="ZeroDivisionError: a bug"):
            link.snapshot()


def test_so_it_does_on_the_virtual_clock():
    bench = Workbench("block.toml")
    bench.panel.listeners.append(explode)
    with pytest.raises(PanelError):
        bench.play("set b.home clear")
    assert loads_on(bench.virtual.rig, bench.virtual.pins) == []


def test_a_port_that_fails_to_close_leaves_no_other_on():
    class Broken:
        def close(self):
            raise OSError

    bench = Workbench("block.toml")
    with pytest.raises(OSError):  # noqa: PT011
        Pins("mock", {"first": Broken(), "": bench.virtual.pins, "last": Broken()}).close()
    assert loads_on(bench.virtual.rig, bench.virtual.pins) == []


def test_lamps_are_written_before_anyone_is_told():
    bench, seen = Workbench("block.toml"), []
    bench.panel.listeners.append(lambda _: seen.append(bench.pins[21]))
    bench.play("set b.home clear")
    assert seen == [True]


def test_only_changes_are_written_and_a_signal_never_shows_two_aspects():
    class Spy(list):
        def write(self, pin, level):
            self.append((pin.line, level))

    lamps = Lamps(rig_of("block.toml"), writes := Spy())
    for aspect in ("stop", "stop", "clear"):
        lamps.show({"deac.b.home-signal": aspect}, {}, now=0)
        lamps.refresh(now=0)
    assert writes == [(20, True), (20, False), (21, True)]


def test_flashing_is_computed_from_the_time_and_stores_nothing():
    bench = Workbench("block.toml", lambda pins: pins.drive(Pin(17), False))
    assert bench.panel.due() is None
    bench.play("wait 24h", "expect pin 18 high", "wait 499ms", "expect pin 18 high")
    bench.play("wait 1ms", "expect pin 18 low")
    assert bench.records == []


def test_the_scan_hurries_while_a_contact_is_moving():
    bench = Workbench("desk")
    bench.hold(5, False, 9)
    assert bench.panel.hurried
    bench.wait("1ms")
    assert not bench.panel.hurried


def test_on_real_pins_the_screen_moves_only_what_has_no_pin():
    rig = rig_of("desk")
    wires = MockPins(rig)
    wires.trouble = None
    ScanLoop(rig, wires, rig.engine.at_rest())  # which puts the contacts at rest
    with LivePanel(
        Session(ScanLoop(rig, Pins("lgpio", {"": wires}), rig.engine.at_rest()))
    ) as live:
        link = LocalLink(live)
        for step in ("set b.home clear", "force b.home clear", "pin 4 low", "turn crank cw 1"):
            assert "real pins" in link.send(step).result(timeout=30).text.en
        for step in ("set b.home stop", "set a.mr request"):
            assert link.send(step).result(timeout=30).status is Status.DONE


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGHUP"])
def test_a_signal_asks_for_a_stop_and_its_handler_is_put_back(name):
    number, stop = getattr(signal, name), threading.Event()
    before = signal.getsignal(number)
    with stop_on_signals(stop.set):
        signal.raise_signal(number)
        assert stop.is_set()
    assert signal.getsignal(number) == before


def test_off_the_main_thread_signals_are_left_alone():
    seen = []

    def enter():
        with stop_on_signals(print):
            seen.append(signal.getsignal(signal.SIGTERM))

    thread = threading.Thread(target=enter)
    thread.start()
    thread.join()
    assert seen == [signal.getsignal(signal.SIGTERM)]
