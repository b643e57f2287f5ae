"""The MCP23017's driver, and the thread that works it on a real bus."""

import threading
import time
from contextlib import closing
from itertools import count

import pytest

from panel.pins import pace
from panel.pins.alarm import Alarm
from panel.pins.background import Background
from panel.pins.emulated import EmulatedChip
from panel.pins.mcp23017 import Mcp23017
from panel.pins.mock import MockPins
from panel.pins.pace import Pace
from tests.support.workbench import rig_of, wait_until
from wiring.pins import Pin, parse_pin

RIG = rig_of("""
[deac]
[pins]
b.t1 = "x:A0"
b.home = "x:B1"
b.blue = "x:A4"
a.blue = { pin = "x:B3", active = "low" }
[expanders.x]
""")
T1, HOME, BLUE, LOW_BLUE = map(parse_pin, ["x:A0", "x:B1", "x:A4", "x:B3"])
OPEN, UNKNOWN = {T1: True, HOME: True}, {T1: None, HOME: None}
CLOSED = {T1: False, HOME: True}
WITH_INTA = rig_of(RIG.source.text + "inta = 13")
WITH_CRANK = rig_of('[key-release]\n[pins]\ncrank = { a = "x:A0", b = "x:A1" }\n[expanders.x]')


def in_background(chip, rig=RIG, alarm=None, clock=time.monotonic):
    return Background(rig, "x", Mcp23017(rig, "x", chip), alarm or Alarm(), clock)


class WatchedChip(EmulatedChip):
    """Calls `before` ahead of each transfer."""

    def __init__(self):
        super().__init__()
        self.before = lambda register: None

    def read_i2c_block_data(self, address, register, length):
        self.before(register)
        return super().read_i2c_block_data(address, register, length)

    def write_byte_data(self, address, register, value):
        self.before(register)
        super().write_byte_data(address, register, value)


@pytest.fixture
def chip():
    return WatchedChip()


def test_the_registers_are_set_as_the_data_sheet_has_them(chip):
    Mcp23017(RIG, "x", chip)
    assert chip.registers[0x00:0x02] == bytes([0b0110_1111, 0b0111_0111])  # GPA7, GPB7: outputs
    assert chip.registers[0x0C:0x0E] == bytes([0b0110_1111, 0b0111_0111])  # the unused too
    assert chip.registers[0x14:0x16] == bytes([0b0000_0000, 0b0000_1000])


def test_an_active_low_load_never_blips_on(chip):
    blips = []
    chip.before = lambda _: blips.append(chip.is_output(11) and not chip.level(11))
    driver = Mcp23017(RIG, "x", chip)
    chip.reset()
    driver.read(0)
    driver.close()
    assert blips
    assert not any(blips)


def test_what_a_dead_program_left_on_is_turned_off(chip):
    Mcp23017(RIG, "x", chip).write(BLUE, True)
    assert chip.level(BLUE.line)
    Mcp23017(RIG, "x", chip)
    assert not chip.level(BLUE.line)


def test_a_passing_fault_is_retried_unnoticed(chip):
    driver = Mcp23017(RIG, "x", chip)
    chip.glitches = 2
    assert (driver.read(0), driver.trouble) == (OPEN, None)
    chip.glitches = 2
    driver.write(BLUE, True)
    assert chip.level(BLUE.line)


@pytest.mark.parametrize("mishap", ["fails", "resets"])
@pytest.mark.parametrize("nth", range(24))
def test_whichever_transfer_goes_wrong_no_level_is_false_and_all_is_mended(chip, nth, mishap):
    driver, transfers = Mcp23017(RIG, "x", chip), count()

    def spoil(_):
        if next(transfers) == nth:
            chip.reset() if mishap == "resets" else setattr(chip, "glitches", 3)

    chip.before = spoil
    driver.write(BLUE, True)
    readings = [driver.read(now) for now in range(0, 3000, 250)]
    assert all(levels in (OPEN, UNKNOWN) for levels in readings)
    assert readings[-1] == OPEN
    assert chip.is_output(BLUE.line)
    assert chip.level(BLUE.line)


@pytest.mark.parametrize("register", [0x00, 0x02, 0x0D, 0x14])
def test_a_register_that_changes_by_itself_is_noticed(chip, register):
    driver = Mcp23017(RIG, "x", chip)
    driver.read(0)
    right, chip.registers[register] = chip.registers[register], 0xFF
    assert UNKNOWN in [driver.read(now) for now in (250, 500, 750)]
    assert chip.registers[register] == right


def transfers_of(chip):
    registers = []
    chip.before = registers.append
    return registers


def test_the_emulated_chip_floats_an_input_that_has_no_pull_up(chip):
    assert {chip.level(5) for _ in range(50)} == {False, True}


def test_at_rest_a_reading_is_one_transfer_whatever_the_unused_inputs_do(chip):
    driver = Mcp23017(RIG, "x", chip)
    driver.read(0)
    transfers = transfers_of(chip)
    for now in range(20):
        chip.drive(5, now % 2)
        assert driver.read(now) == OPEN
    assert transfers == [0x12] * 20


def test_a_chip_with_only_lamps_is_left_alone_between_its_checks(chip):
    driver = Mcp23017(rig_of('[deac]\n[pins]\nb.blue = "x:A4"\n[expanders.x]'), "x", chip)
    driver.write(BLUE, True)
    driver.read(0)
    transfers = transfers_of(chip)
    for now in range(250):
        driver.read(now)
    assert transfers == []
    chip.reset()
    driver.read(250)
    assert chip.is_output(BLUE.line)
    assert chip.level(BLUE.line)


def test_inta_falls_for_a_wired_contact_of_either_port_until_it_is_read(chip):
    driver = Mcp23017(WITH_INTA, "x", chip)
    assert (chip.registers[0x0A], *chip.registers[0x04:0x06]) == (0b0100_0100, 0b01, 0b10)
    chip.drive(5, False)
    assert chip.inta
    for pin in (T1, HOME):
        chip.drive(pin.line, False)
        assert not chip.inta
        driver.read(0)
        assert chip.inta


def test_the_scan_passes_inta_on_and_keeps_it_out_of_the_levels():
    pins, heard = MockPins(WITH_INTA), []
    pins._ports["x"].interrupt = heard.append
    for level in (True, False):
        pins.drive(Pin(13), level)
        assert pins.read(0) == OPEN
    assert heard == [False, True]


def test_in_the_background_inta_brings_a_reading_and_a_change_rings_the_scan(chip, monkeypatch):
    monkeypatch.setattr(pace, "SLOW_S", 3600)
    alarm, rings = Alarm(), []
    alarm.hears_edges, alarm.ring = True, lambda: rings.append(True)
    with closing(in_background(chip, WITH_INTA, alarm, clock=lambda: 0)) as port:
        chip.drive(T1.line, False)
        port.interrupt(True)
        wait_until(lambda: rings and port.read(0)[T1] is False, "the key")
        port.write(BLUE, True)
        wait_until(lambda: chip.level(BLUE.line), "the lamp")


@pytest.mark.parametrize(
    ("contacts", "encoder", "inta", "pause"),
    [
        (True, False, False, 0.006),
        (True, False, True, 0.05),
        (False, False, False, 0.05),
        (True, True, False, 0.003),
    ],
)
def test_the_pause_between_readings_at_rest(contacts, encoder, inta, pause):
    assert Pace(0.01, contacts=contacts, encoder=encoder, inta=inta).pause(0) == pause


def test_readings_are_quick_from_a_change_until_its_debounce_is_over():
    polled = Pace(0.01, contacts=True, encoder=False, inta=False)
    polled.note(1, OPEN, CLOSED)
    assert [polled.pause(at) for at in (1, 1.012, 1.015)] == [0.003, 0.003, 0.006]


def test_an_inta_that_is_stuck_low_or_cut_has_the_chip_polled():
    stuck, cut = (Pace(0.01, contacts=True, encoder=False, inta=True) for _ in range(2))
    stuck.hear(True)
    stuck.note(0, OPEN, OPEN)
    assert stuck.pause(0) == 0.006
    for second in range(5):
        assert not cut.deaf
        cut.note(second, OPEN, CLOSED)
    assert (cut.deaf, cut.pause(9)) == (True, 0.006)
    cut.hear(True)
    cut.hear(False)
    cut.note(10, OPEN, OPEN)
    assert (cut.deaf, cut.pause(10)) == (False, 0.05)


def test_a_cut_inta_is_named_with_its_pin(chip):
    alarm = Alarm()
    alarm.hears_edges = True
    with closing(in_background(chip, WITH_INTA, alarm, clock=lambda: 0)) as port:

        def named_after_another_move():
            chip.drive(T1.line, not port.read(0)[T1])
            time.sleep(0.03)
            return port.trouble

        wait_until(named_after_another_move, "the fault")
        assert "no signal on GPIO13" in port.trouble.en


def test_closing_a_chip_that_is_gone_raises_nothing(chip):
    driver = Mcp23017(RIG, "x", chip)
    chip.connected = False
    driver.close()
    assert driver.read(0) == UNKNOWN


def test_in_the_background_it_reads_writes_recovers_and_turns_off(chip):
    with closing(in_background(chip)) as port:
        chip.drive(T1.line, False)
        port.write(BLUE, True)
        wait_until(lambda: port.read(0)[T1] is False and chip.level(BLUE.line), "key and lamp")
        chip.connected = False
        wait_until(lambda: port.read(0) == UNKNOWN and port.trouble, "the fault")
        chip.connected = True
        wait_until(lambda: port.read(0)[T1] is False and not port.trouble, "the recovery")
    wait_until(lambda: not chip.level(BLUE.line), "the lamp to go out")


def test_a_bus_that_hangs_holds_up_no_scan_and_its_levels_go_stale(chip):
    hung, freed, clock = threading.Event(), threading.Event(), [0.0]
    with closing(in_background(chip, clock=lambda: clock[0])) as port:
        chip.before = lambda _: (hung.set(), freed.wait(60))
        assert hung.wait(30)
        port.write(BLUE, True)
        assert port.read(0) == OPEN
        clock[0] = 0.6
        assert port.read(0) == UNKNOWN
        assert "does not answer" in port.trouble.en
        freed.set()
        wait_until(lambda: port.read(0) == OPEN and chip.level(BLUE.line), "the recovery")


@pytest.mark.parametrize(("rig", "counts"), [(RIG, False), (WITH_CRANK, True)])
def test_a_level_seen_in_one_sample_counts_only_for_an_encoder(chip, rig, counts):
    seen, samples = [], count()
    with closing(in_background(chip, rig, clock=lambda: 0)) as port:

        def spike(register):
            if register == 0x12:
                seen.append(port.read(0)[T1])
                chip.drive(T1.line, next(samples) != 1)

        chip.before = spike
        wait_until(lambda: len(seen) > 4, "five samples")
    assert (False in seen) == counts


def test_a_bug_on_the_expanders_thread_fails_the_scan(chip):
    with closing(in_background(chip)) as port:
        chip.before = lambda register: register == 0x12 and 1 / 0
        with pytest.raises(ZeroDivisionError):
            wait_until(lambda: not port.read(0), "the failure")
