"""The MCP23017's driver, and the thread that works it on a real bus."""

import threading
from contextlib import closing
from itertools import count

import pytest

from panel.pins.background import Background
from panel.pins.emulated import EmulatedChip
from panel.pins.mcp23017 import Mcp23017
from tests.support.workbench import rig_of, wait_until
from wiring.pins import parse_pin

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


class WatchedChip(EmulatedChip):
    """Calls `before` ahead of each transfer."""

    def __init__(self):
        super().__init__()
        self.before = lambda register: None

    def read_byte_data(self, address, register):
        self.before(register)
        return super().read_byte_data(address, register)

    def write_byte_data(self, address, register, value):
        self.before(register)
        super().write_byte_data(address, register, value)


@pytest.fixture
def chip():
    return WatchedChip()


def test_the_registers_are_set_as_the_data_sheet_has_them(chip):
    Mcp23017(RIG, "x", chip)
    assert chip.registers[0x00:0x02] == bytes([0b0110_1111, 0b0111_0111])  # GPA7, GPB7: outputs
    assert chip.registers[0x0C:0x0E] == bytes([0b0000_0001, 0b0000_0010])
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
    readings = [driver.read(now) for now in range(0, 2000, 250)]
    assert all(levels in (OPEN, UNKNOWN) for levels in readings)
    assert readings[-1] == OPEN
    assert chip.is_output(BLUE.line)
    assert chip.level(BLUE.line)


def test_a_register_that_changes_by_itself_is_noticed(chip):
    driver = Mcp23017(RIG, "x", chip)
    driver.read(0)
    chip.registers[0x0D] = 0xFF
    assert driver.read(250) == UNKNOWN
    assert chip.registers[0x0D] == 0b10


def test_closing_a_chip_that_is_gone_raises_nothing(chip):
    driver = Mcp23017(RIG, "x", chip)
    chip.connected = False
    driver.close()
    assert driver.read(0) == UNKNOWN


def test_in_the_background_it_reads_writes_recovers_and_turns_off(chip):
    with closing(Background(Mcp23017(RIG, "x", chip))) as port:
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
    with closing(Background(Mcp23017(RIG, "x", chip), clock=lambda: clock[0])) as port:
        chip.before = lambda _: (hung.set(), freed.wait(60))
        assert hung.wait(30)
        port.write(BLUE, True)
        assert port.read(0) == OPEN
        clock[0] = 0.6
        assert port.read(0) == UNKNOWN
        assert "does not answer" in port.trouble.en
        freed.set()
        wait_until(lambda: port.read(0) == OPEN and chip.level(BLUE.line), "the recovery")


@pytest.mark.parametrize(("quick", "counts"), [((), False), ((T1,), True)])
def test_a_level_seen_in_one_sample_counts_only_for_an_encoder(chip, quick, counts):
    seen, samples = [], count()
    with closing(Background(Mcp23017(RIG, "x", chip), quick, clock=lambda: 0)) as port:

        def spike(register):
            if register == 0x12:
                seen.append(port.read(0)[T1])
                chip.drive(T1.line, next(samples) != 1)

        chip.before = spike
        wait_until(lambda: len(seen) > 4, "five samples")
    assert (False in seen) == counts


def test_a_bug_on_the_expanders_thread_fails_the_scan(chip):
    with closing(Background(Mcp23017(RIG, "x", chip))) as port:
        chip.before = lambda register: register == 0x12 and 1 / 0
        with pytest.raises(ZeroDivisionError):
            wait_until(lambda: not port.read(0), "the failure")
