"""What the panel makes of contacts on an expander that drops off the bus, or resets."""

import pytest

from tests.support.workbench import Workbench

A_TRAIN_ARRIVES = (
    *("set a.mr request", "set b.mc consent", "set a.starter clear", "train 1 depart"),
    *("set b.mc blocked", "set b.home clear", "train 1 arrive"),
)
UNIT = """
[key-release]
[pins]
cover = "x:A0"
crank = { cw = "x:A1", ccw = "x:A2" }
lock = 12
[expanders.x]
"""


@pytest.fixture
def bench():
    return Workbench("expander.toml")


def plug(bench, chip="keys", *, connected):
    bench.virtual.pins.chips[chip].connected = connected
    bench.wait("10ms")


def unplugged(chip):
    return lambda pins: setattr(pins.chips[chip], "connected", False)


def test_a_lost_expander_is_a_fault_and_its_contacts_are_unknown(bench):
    plug(bench, connected=False)
    assert "Expander keys (0x20) does not answer" in bench.troubles[0]
    unknown = {f"deac.b.{name}" for name in ("mc", "home", "tex", "t1", "tla.seal")}
    assert set(bench.virtual.snapshot().unknown) == unknown
    assert bench["b.home"] == "unknown"
    assert not bench.set("b.home", "clear").accepted


def test_nothing_moves_and_no_seal_breaks_when_it_goes_or_returns(bench):
    plug(bench, connected=False)
    bench.wait("1m")
    plug(bench, connected=True)
    bench.play("wait 1s", "expect no mismatch")
    assert (bench.records, bench.troubles, bench.virtual.snapshot().unknown) == ([], [], ())


def test_the_header_and_the_other_expander_work_on(bench):
    plug(bench, connected=False)
    bench.play("set a.mr request", "expect b.blue on", "fault counter", "expect b.blue off")


def test_a_signal_whose_lever_is_unknown_shows_stop(bench):
    bench.play("set b.home clear")
    plug(bench, connected=False)
    bench.play("expect b.home-signal stop")
    plug(bench, connected=True)
    bench.play("expect b.home-signal clear")


def test_the_white_lamp_does_not_vouch_for_an_unknown_tex(bench):
    bench.play(*A_TRAIN_ARRIVES, "expect b.white on")
    plug(bench, connected=False)
    bench.play("expect b.white off", "expect b.blue on")
    plug(bench, connected=True)
    bench.play("expect b.white on")


def test_a_lever_put_back_meanwhile_never_shows_clear_again(bench):
    bench.play("set b.home clear")
    plug(bench, connected=False)
    bench.hold("keys:A2", True, 1000)
    bench.virtual.pins.chips["keys"].connected = True
    for _ in range(20):
        bench.play("wait 1ms", "expect pin 21 low")
    bench.play("expect b.home stop", "expect no mismatch")


def test_a_forbidden_move_made_meanwhile_is_a_mismatch(bench):
    plug(bench, connected=False)
    bench.play("force b.mc consent")
    plug(bench, connected=True)
    bench.play("expect b.mc normal", "expect mismatch b.mc")


def test_a_sprung_key_is_not_held_unseen_nor_worked_twice(bench):
    bench.play("unseal b.t1", "set b.t1 turned")
    plug(bench, connected=False)
    bench.play("wait 1m", "expect no breach seal.key-left-on")
    plug(bench, connected=True)
    bench.play("expect b.t1 rest", "expect mismatch b.t1", "set b.t1 rest", "expect no mismatch")


def test_the_mismatch_lamp_is_steady_while_contacts_are_unknown(bench):
    plug(bench, connected=False)
    bench.play("expect pin 18 high", "wait 500ms", "expect pin 18 high")
    plug(bench, connected=True)
    bench.play("expect pin 18 low")


def test_contacts_first_read_after_the_start_are_nobodys_action():
    bench = Workbench("expander.toml", unplugged("keys"))
    assert "deac.b.t1" in bench.virtual.snapshot().unknown
    bench.hold("keys:B1", False, 1000)
    plug(bench, connected=True)
    bench.play("expect b.t1.seal intact", "expect mismatch b.t1")
    bench.play("set b.home clear", "expect b.home clear")


@pytest.mark.parametrize("pressed", [True, False])
def test_crank_buttons_first_read_after_the_start_count_from_the_next_press(pressed):
    bench = Workbench(UNIT, unplugged("x"))
    bench.pin("x:A1", not pressed)
    plug(bench, "x", connected=True)
    bench.hold("x:A1", True, 50)
    assert bench.records == []
    bench.hold("x:A1", False, 50)
    assert len(bench.records) == 1


def test_a_coil_drops_with_its_contact_and_a_bad_bus_does_not_arm_it_again():
    bench = Workbench(UNIT)
    bench.play("set consent on", "set cover open", "wait 20s", "expect pin 12 high")
    plug(bench, "x", connected=False)
    bench.play("expect pin 12 low")
    plug(bench, "x", connected=True)
    bench.play("expect pin 12 high", "wait 10s", "expect pin 12 low")


def test_a_reset_chips_floating_inputs_are_never_believed(bench):
    bench.virtual.pins.chips["keys"].reset()
    bench.virtual.loop.cycle(bench.panel.now)
    assert "deac.b.t1" in bench.virtual.snapshot().unknown
    bench.play("wait 1s", "expect b.t1.seal intact", "expect b.t1 rest", "expect no mismatch")
    assert "Expander keys (0x20) was reset" in bench.troubles[0]
    assert bench.records == []
    bench.play("wait 10s")
    assert not bench.troubles


def test_a_reset_chip_gets_its_lamps_back(bench):
    bench.virtual.pins.chips["lamps"].reset()
    bench.play("expect pin lamps:A7 low", "wait 1s", "expect a.blue on", "expect b.blue on")


def test_lamps_catch_up_with_what_happened_while_their_chip_was_away(bench):
    plug(bench, "lamps", connected=False)
    bench.play("fault counter", "expect pin lamps:A7 high")
    plug(bench, "lamps", connected=True)
    bench.play("expect a.blue off", "expect b.blue off")
