"""Run by `tests/kernel/run`, in its guest. The file's name keeps a plain pytest away from it."""

import os
import signal
import threading
import time
from contextlib import closing
from pathlib import Path

import pytest
from machine import (
    DEADLINE_S,
    PI_4,
    PI_5,
    Chip,
    Served,
    banco,
    be_board,
    gpio_registers,
    wait_until,
)
from smbus2 import SMBus

from panel.pins.backends import open_pins
from panel.script.files import built_in_rigs, load_rig
from wiring.pins import Pin

# The built-in desk's pins.
NORMAL, CONSENT, BLOCKED, HOME, T1 = 22, 23, 24, 4, 17
A_BLUE, B_BLUE, WHITE, RELEASED = 10, 9, 11, 13
COVER, UNIT, MACHINE, TURNED, CRANK_A, CRANK_B = 5, 7, 8, 16, 20, 21
UNIT_WHITE, UNIT_BLUE, LOCK = 19, 26, 12
PULSES = 2  # in place of its 24, since each edge is slow to emulate
FOR_EVER_S = 3600  # longer than the guest is given

SMALL_RIG = """
[deac]
[pins]
b.home = 4
b.home-signal = { clear = 27 }
"""
LOADED_RIG = """
[key-release]
[pins]
lock = 12
blue = { pin = 26, active = "low" }
white = 19
indicator = { reverse = { pin = 13, active = "low" } }
"""
EXPANDER_RIG = """
[deac]
[pins]
b.home = "left:A0"
b.home-signal = { clear = "left:B3" }
[expanders.left]
bus = 0
"""
TABLE_RIG = """
[deac]
[pins]
a.starter-lock = 12
breach-lamp = 19
buzzer = 26
drill-running = 13
[buttons.start]
pin = 4
closed = ["drill start deac/1"]
[servos]
b.home-signal = { channel = 2, bus = 0, stop = 1220, clear = 1952 }
"""


@pytest.fixture(scope="session")
def chip():
    """The header's chip comes after eleven others, as on some kernels of the Pi 5."""
    for number in range(11):
        Chip(f"other-{number}", 32)
    return Chip("pinctrl-rp1", 54)


@pytest.fixture(autouse=True)
def _at_rest(chip):
    be_board(PI_5)
    chip.open(*range(28))
    chip.close(NORMAL, UNIT)


@pytest.fixture
def serve(tmp_path):
    def start(rig, backend="lgpio"):
        if "\n" in rig:
            (tmp_path / "rig.toml").write_text(rig)
            rig = os.path.relpath(tmp_path / "rig.toml")
        return Served(rig, backend, tmp_path / "data")

    return start


@pytest.fixture(params=["gpio", "lgpio"], ids=["gpiod", "lgpio"])
def backend(request):
    return request.param


def lit(chip, *lines):
    return [line for line in lines if chip.is_high(line)]


def test_a_whole_train(chip, serve, backend):
    lamps = A_BLUE, B_BLUE, WHITE, RELEASED
    with serve("desk", backend) as panel:
        panel.do("auto a off", "auto driver off", "set a.mr request")
        assert lit(chip, *lamps) == [A_BLUE, B_BLUE]
        chip.open(NORMAL)
        chip.close(CONSENT)
        panel.comes_to("b.mc consent")
        sent = banco("do", "set a.starter clear", "train 2471 depart", "--data", panel.data)
        assert sent.returncode == 0, sent
        assert lit(chip, *lamps) == []

        chip.open(CONSENT)
        chip.close(BLOCKED, HOME)
        panel.comes_to("b.mc blocked")
        panel.comes_to("b.home clear")
        panel.do("set a.starter stop", "set a.mr normal", "train 2471 arrive")
        assert lit(chip, *lamps) == [A_BLUE, B_BLUE, WHITE]
        chip.open(HOME)
        panel.comes_to("b.released on")
        assert lit(chip, *lamps) == [A_BLUE, B_BLUE, WHITE, RELEASED]
        chip.open(BLOCKED)
        chip.close(NORMAL)
        panel.comes_to("b.mc normal")
        assert lit(chip, *lamps) == [A_BLUE, B_BLUE]
        panel.do("expect no mismatch", "expect no breach")


def test_reads_contacts_of_either_pull(chip, serve, backend):
    rig = SMALL_RIG.replace("b.home = 4", 'b.home = { pin = 4, pull = "down" }\na.mr = 17')
    chip.close(HOME)  # low, which for a contact to 3.3 V is open
    with serve(rig, backend) as panel:
        panel.do("auto a off", "expect b.home stop", "expect a.mr normal", "expect no mismatch")
        chip.open(HOME)
        panel.comes_to("b.home clear")
        chip.close(17)
        panel.comes_to("a.mr request")


def test_a_hand_operation(chip, serve, backend):
    lamps = UNIT_WHITE, UNIT_BLUE, LOCK

    def move_key(position, opening=(), closing=()):
        chip.open(*opening)
        chip.close(*closing)
        panel.comes_to(f"key {position}")

    coarse_desk = built_in_rigs()["desk"].replace("pulses = 24", f"pulses = {PULSES}")
    with serve(coarse_desk, backend) as panel:
        panel.do("auto regulator off", "fault motor", "set route reverse", "set consent on")
        assert lit(chip, *lamps) == [UNIT_WHITE]
        chip.close(COVER)
        panel.comes_to("cover open")
        assert lit(chip, *lamps) == [UNIT_WHITE, LOCK]
        move_key("hand", opening=[UNIT])
        assert lit(chip, *lamps) == [UNIT_WHITE]
        move_key("machine", closing=[MACHINE])
        chip.close(TURNED)
        move_key("turned", opening=[MACHINE])

        for pulse in range(12 * PULSES):
            if pulse == 12 * PULSES - 1:
                panel.do("expect indicator between")
            for edge in (chip.close, chip.open):
                for line in (CRANK_B, CRANK_A):  # anticlockwise
                    edge(line)
                    panel.do("wait 1ms")  # which ends only after another scan
        panel.comes_to("indicator reverse")

        chip.close(MACHINE)
        move_key("machine", opening=[TURNED])
        move_key("hand", opening=[MACHINE])
        assert not chip.is_high(UNIT_BLUE)
        move_key("unit", closing=[UNIT])
        assert chip.is_high(UNIT_BLUE)
        panel.do("expect no mismatch")


def test_gpiod_an_edge_ends_a_wait_and_so_does_a_ring(chip):
    with closing(open_pins(load_rig("desk"), "gpio")) as pins:
        threading.Timer(0.1, chip.close, [HOME]).start()
        pins.alarm.wait(FOR_EVER_S)
        assert (pins.read(0)[Pin(HOME)], pins.edges) == (False, [(Pin(HOME), False)])
        pins.alarm.wait(0)
        threading.Timer(0.1, pins.alarm.ring).start()
        pins.alarm.wait(FOR_EVER_S)
    pins.alarm.ring()


def test_gpiod_counts_a_crank_that_turned_while_the_scan_stood_still(chip, serve):
    coarse_desk = built_in_rigs()["desk"].replace("pulses = 24", f"pulses = {PULSES}")
    with serve(coarse_desk, "gpio") as panel:
        panel.do("auto regulator off", "set consent on")
        chip.close(COVER)
        panel.comes_to("cover open")
        for left, reached, position in ((UNIT, MACHINE, "machine"), (MACHINE, TURNED, "turned")):
            chip.close(reached)
            chip.open(left)
            panel.comes_to(f"key {position}")
        panel.process.send_signal(signal.SIGSTOP)
        for edge in (chip.close, chip.open) * 12 * PULSES:
            for line in (CRANK_B, CRANK_A):
                edge(line)
                time.sleep(0.01)  # the kernel reads the level in a thread, after the interrupt
        panel.process.send_signal(signal.SIGCONT)
        panel.comes_to("indicator reverse")


def test_gpiod_opens_a_rig_with_no_contact_on_the_header(serve):
    with serve(EXPANDER_RIG, "gpio") as panel:
        panel.do("wait 100ms")


def test_a_switch_already_closed_at_start(chip, serve, backend):
    chip.close(T1)
    with serve("desk", backend) as panel:
        panel.do("wait 100ms", "expect mismatch b.t1", "expect b.t1 rest")
        chip.open(T1)
        panel.comes_to("no mismatch")
        panel.do("expect b.t1.seal intact")
        chip.close(T1)
        panel.comes_to("b.t1.seal broken")


def test_starts_in_a_read_only_folder_and_turns_a_second_process_away(
    chip, serve, backend, tmp_path
):
    assert not os.access(".", os.W_OK)
    with serve(SMALL_RIG, backend) as panel:
        assert f"on {'gpiod' if backend == 'gpio' else 'lgpio'} pins" in panel.greeting
        assert Path(f"/proc/{panel.process.pid}/cwd").resolve() == Path.cwd()
        for other in ("gpio", "lgpio"):
            second = banco("serve", "desk", "--pins", other, "--data", tmp_path / "other")
            assert second.returncode == 2
            assert "GPIO4 is in use" in second.stderr
            assert "already running" in second.stderr
        chip.close(HOME)
        panel.comes_to("b.home clear")
        assert chip.is_high(27)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGHUP"])
def test_no_load_blips_at_start_and_all_are_off_after_a_signal(chip, serve, backend, name):
    chip.watch_writes()
    with serve(LOADED_RIG, backend) as panel:
        panel.do("auto regulator off", "set consent on", "set cover open")
        panel.process.send_signal(getattr(signal, name))
        assert panel.process.wait(DEADLINE_S) == 0
    assert chip.writes(LOCK) == chip.writes(UNIT_WHITE) == [0, 1, 0]
    assert chip.writes(UNIT_BLUE) == [1, 0, 1]
    assert chip.writes(13) == [1]


def test_names_a_line_that_the_kernel_holds(chip, backend, tmp_path):
    Path("/sys/class/gpio/export").write_text(str(chip.base + T1))
    refused = banco("serve", "desk", "--pins", backend, "--data", tmp_path)
    Path("/sys/class/gpio/unexport").write_text(str(chip.base + T1))
    assert refused.returncode == 2
    assert 'GPIO17 is held by "sysfs"' in refused.stderr


def test_without_permission(chip, backend, tmp_path):
    like_a_user = ["setpriv", "--bounding-set=-dac_override"]
    chip.device.chmod(0)
    refused = banco("serve", "desk", "--pins", backend, "--data", tmp_path, through=like_a_user)
    chip.device.chmod(0o600)
    assert refused.returncode == 2
    assert f"no permission to use {chip.device}" in refused.stderr


def test_rpigpio_reads_a_key_and_lights_a_lamp(serve):
    be_board(PI_4)
    registers, set_high, set_low, levels = gpio_registers(), 0x1C // 4, 0x28 // 4, 0x34 // 4
    registers[levels] = 1 << HOME
    with serve(SMALL_RIG, "rpigpio") as panel:
        assert (registers[set_high], registers[set_low]) == (0, 1 << 27)
        registers[set_low] = registers[levels] = 0
        panel.comes_to("b.home clear")
        assert (registers[set_high], registers[set_low]) == (1 << 27, 0)
    assert registers[set_low] == 1 << 27


def test_smbus2_reads_a_key_and_lights_a_lamp(serve, tmp_path):
    address, direction_b, port_a, latch_b = 0x20, 0x01, 0x12, 0x15
    with SMBus(0) as bus:
        bus.write_byte_data(address, port_a, 0b1)
        with serve(EXPANDER_RIG) as panel:
            assert bus.read_byte_data(address, latch_b) == 0
            bus.write_byte_data(address, port_a, 0)
            panel.comes_to("b.home clear")
            wait_until(lambda: bus.read_byte_data(address, latch_b) == 0b1000, "the lamp")

            second = banco("serve", tmp_path / "rig.toml", "--pins", "lgpio", "--data", tmp_path)
            assert "expander left is in use" in second.stderr

            bus.write_byte_data(address, direction_b, 0xFF)  # as a reset would
            wait_until(lambda: bus.read_byte_data(address, direction_b) == 0x77, "its set-up")
        assert bus.read_byte_data(address, latch_b) == 0


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_the_tables_outputs_work_and_go_off_with_the_signal_at_stop(chip, serve, name):
    lock, breach, buzzer, running = 12, 19, 26, 13
    stop, clear, no_pulse = 250, 400, 0x1000  # in counts of 4.88 µs
    chip.watch_writes()
    with SMBus(0) as bus, serve(TABLE_RIG, "gpio") as panel:

        def pulse():
            return int.from_bytes(bus.read_i2c_block_data(0x40, 0x10, 2), "little")

        wait_until(lambda: pulse() == stop, "the signal at stop")
        chip.close(4)
        wait_until(lambda: chip.is_high(running), "the drill's lamp")
        panel.do("speed 0", "auto a off", "set a.mr request", "set b.mc consent")
        panel.do("set b.home clear", "unseal b.t1", "press b.t1")
        wait_until(lambda: pulse() == clear, "the signal at clear")
        wait_until(lambda: lit(chip, lock, breach) == [lock, breach], "the lock and the breach")
        panel.process.send_signal(getattr(signal, name))
        wait_until(lambda: pulse() == stop, "the signal at stop again")
        assert panel.process.wait(DEADLINE_S) == 0
        assert pulse() == no_pulse
    for line in (lock, breach, buzzer, running):
        assert chip.writes(line)[:2] == [0, 1]
        assert chip.writes(line)[-1] == 0
