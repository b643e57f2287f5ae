import pytest

from logic.language.names import tails
from panel.pins import pca9685, servo_boards
from panel.pins.emulated import EmulatedServoBoard
from tests.panel.table.tables import Table
from tests.support.layouts import LAYOUTS, rig_of
from tests.support.workbench import wait_until
from wiring.buttons import KEYWORDS

LOCKED_STARTER = """[deac]
[pins]
a.starter = 4
a.starter-lock = { pin = 12, max_on_s = 20 }
b.mc = { normal = 22, consent = 23, blocked = 24 }
"""
SERVOS = """[deac]
[key-release]
[pins]
b.home = { stop = 4, clear = 5 }
lock = 12
[servos]
b.home-signal = { channel = 0, stop = 1100, clear = 1900 }
blades = { channel = 15, normal = 1800, reverse = 1200 }
"""


def test_the_starter_is_freed_by_the_consent_and_for_no_longer_than_the_limit(tmp_path):
    table = Table(LOCKED_STARTER, tmp_path)
    table.play("expect pin 12 low", "set a.mr request", "expect a.starter-lock off")
    assert "does not free" in table.refusal("energise a.starter-lock")
    table.play("set b.mc consent", "expect pin 12 high", "wait 19s", "energise a.starter-lock")
    table.play("wait 1s", "expect pin 12 low", "energise a.starter-lock", "expect pin 12 high")
    table.play("wait 15s", "set a.starter clear", "wait 15s", "expect pin 12 high")


def test_a_lock_does_not_rely_on_a_contact_in_doubt(tmp_path):
    table = Table(LOCKED_STARTER, tmp_path)
    table.play("set a.mr request", "set b.mc consent", "pin 23 high", "wait 3s")
    table.play("expect pin 12 low", "pin 23 low", "wait 1s", "expect pin 12 high")


def test_a_lever_that_is_out_of_place_can_be_put_back(tmp_path):
    table = Table(LOCKED_STARTER, tmp_path)
    table.play("force a.starter clear", "expect pin 12 high", "force a.starter stop")
    table.play("expect pin 12 low")


def test_a_point_lever_is_held_at_its_check_stop_by_an_occupied_track(tmp_path):
    table = Table("[ace]\n[pins]\np1.lever-lock = 12\n", tmp_path)
    table.play("set p1.lever check-n", "expect pin 12 high", "fault cdb-11", "expect pin 12 low")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_accessory_makes_a_short_name_ambiguous_or_is_a_keyword(layout):
    rig = rig_of(LAYOUTS[layout])
    own = rig.items.keys() - rig.engine.items.keys()
    assert {tail for name in own for tail in tails(name)}.isdisjoint(KEYWORDS)
    assert not [tail for name in own for tail in tails(name) if rig.engine.items.knows(tail)]


def pulses(table):
    chip = table.pins.servo_chips[1, 0x40]
    return pytest.approx([chip.pulse_us(0), chip.pulse_us(15)], abs=3)  # a count is 4.88 µs


def test_servos_follow_the_signal_and_the_blades(tmp_path):
    table = Table(SERVOS, tmp_path)
    assert pulses(table) == [1100, 1800]
    table.play("set a.mr request", "set b.mc consent", "set b.home clear")
    table.play("fault detection", "set route reverse", "wait 1s")
    signal, blades = pulses(table).expected
    assert 1200 < blades < 1800
    table.play("wait 1m")
    assert (signal, pulses(table)) == (pytest.approx(1900, abs=3), [1900, 1200])
    table.play("pin 5 high", "wait 3s")  # the lever's position is now unknown
    assert pulses(table) == [1100, 1200]


def test_the_period_is_a_servos_twenty_milliseconds(tmp_path):
    chip = Table(SERVOS, tmp_path).pins.servo_chips[1, 0x40]
    assert 4096 * (chip.registers[0xFE] + 1) / 25 == pytest.approx(20_000, rel=0.01)


@pytest.mark.parametrize("way_out", ["close", "blackout"])
def test_the_signal_goes_to_stop_after_the_lock_is_off_and_before_the_pulses_end(tmp_path, way_out):
    table, travelling = Table(SERVOS, tmp_path), []
    table.play("set b.home clear", "set consent on", "set cover open", "expect pin 12 high")
    lock = table.pins._header[table.rig.lamps["key-release.lock"].loads["on"].pin]
    table.pins.servos._await_travel = lambda: travelling.append((pulses(table), bool(lock.state)))
    if way_out == "close":
        table.close()
        assert pulses(table) == [None, None]
    else:
        with table.pins.blackout():
            assert pulses(table) == [None, None]
        assert pulses(table) == [1900, 1800]
    assert travelling == [([1100, None], False)]


def test_a_real_board_is_set_up_again_after_a_reset_and_missed_while_it_is_away(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(servo_boards, "CHECK_S", 0.01)
    monkeypatch.setattr(servo_boards, "TRAVEL_S", 0)
    chip = EmulatedServoBoard()
    drivers = {(1, 0x40): pca9685.Pca9685(chip, 0x40)}
    boards = servo_boards.BackgroundServoBoards(Table(SERVOS, tmp_path).rig, drivers)
    boards.move("deac.b.home-signal", 1900)
    wait_until(lambda: chip.pulse_us(0), "the pulse")
    chip.connected = False
    wait_until(boards.troubles, "the trouble")
    chip.reset()
    chip.connected = True
    wait_until(lambda: not boards.troubles(), "the board")
    assert chip.pulse_us(0) == pytest.approx(1900, abs=3)
    boards.close()
    assert chip.pulse_us(0) is None
