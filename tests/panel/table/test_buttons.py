import pytest

from tests.panel.table.tables import Table
from wiring.pins import Pin

FAULT_BOX = """[deac]
[buttons.treadle-fault]
pin = 2
seat = "instructor"
closed = ["fault b.treadle"]
opened = ["repair b.treadle"]
"""


def button(steps, seat="instructor"):
    return f'[deac]\n[buttons.x]\npin = 4\nseat = "{seat}"\nclosed = {steps!r}\n'


def test_a_switch_runs_its_steps_each_way_once_it_has_settled(tmp_path):
    table = Table(FAULT_BOX, tmp_path)
    table.play("pin 2 low", "wait 3ms", "pin 2 high", "wait 1s", "expect b.blue on")
    table.play("pin 2 low", "wait 20ms", "expect treadle-fault closed", "expect b.blue off")
    assert table.snapshot().faults == ("deac.b.treadle",)
    table.play("set treadle-fault open", "expect no mismatch")
    assert table.snapshot().faults == ()


def test_what_a_contact_shows_at_start_up_runs_no_step(tmp_path):
    table = Table(FAULT_BOX, tmp_path)
    table.pins.drive(Pin(2), False)
    table.loop.panel.start()
    table.play("wait 1s", "expect treadle-fault closed", "expect b.blue on", "expect no mismatch")


def test_a_button_has_only_its_seats_rights(tmp_path):
    table = Table(button(["fault b.treadle"], seat="b"), tmp_path)
    table.play("press x", "expect b.blue on")
    assert "not done from this post" in table.said[-1]


def test_the_steps_stop_at_a_refusal_which_is_logged_once(tmp_path):
    table = Table(button(["set b.mc blocked", "fault b.treadle"]), tmp_path)
    table.play("press x", "expect b.blue on")
    assert sum("cannot go to" in line for line in table.said) == 1


def test_an_expect_guards_the_steps_after_it(tmp_path):
    table = Table(button(["expect a.mr request", "set b.mc consent"]), tmp_path)
    table.play("press x", "expect b.mc normal", "set a.mr request", "press x")
    table.play("expect b.mc consent")


def test_presses_do_not_pile_up_behind_a_wait(tmp_path):
    table = Table(button(["wait 1m", "do b.check-line"]), tmp_path)
    table.play(*["press x"] * 12, "wait 1h", "expect did b.check-line 5 times")
    table.play("expect no did b.check-line 6 times")


def test_next_is_the_waiting_train_or_a_new_one_and_running_is_under_way():
    table = Table("deac")
    assert "No train is running" in table.refusal("train running arrive")
    table.play("train next offer", "train next offer")
    assert table.trains == ["2471", "2473"]
    table.play("set a.mr request", "set b.mc consent", "set a.starter clear", "train next depart")
    table.play("set b.mc blocked", "set b.home clear", "train running arrive")
    assert table.trains == ["2473"]
    table.play("train next offer")
    assert table.trains == ["2473", "2475"]


@pytest.mark.parametrize("rig", ["deac", "key-release", "pbi", "ace", "acei"])
def test_every_installation_has_a_move_that_brings_a_train(rig):
    table = Table(rig)
    table.play(f"train next {table.rig.engine.installations[rig].new_train}")
    assert table.trains == ["2471"]


def test_one_button_keeps_the_register_and_another_numbers_the_seals():
    table = Table("table")
    assert "No entry is due" in table.refusal("do record next")
    assert "No key is waiting" in table.refusal("reseal next")
    table.play("fault b.treadle", "press line-checked", "unseal b.t1", "press b.t1")
    table.play("press write-entry", "press new-seal", "press write-entry", "do handover b")
    table.play("expect b.t1.seal intact", "expect entry resealing", "expect no breach")


def test_the_seal_goes_on_the_key_whose_loop_was_closed():
    table = Table("table")
    table.play("unseal b.t1", "unseal b.tla", "pin contacts:A2 low", "wait 1s", "press new-seal")
    table.play("expect b.tla.seal intact", "expect b.t1.seal broken", "expect no mismatch")


@pytest.mark.parametrize("seat", ["deac.b", "maintainer"])
@pytest.mark.parametrize("step", ["expect {} open", "until b.blue on and {} open"])
def test_a_seat_that_sees_no_faults_cannot_ask_about_the_fault_box(seat, step):
    table = Table("table")
    table.play(step.format("motor-fault"))
    table.seat = seat
    table.play(step.format("send-train"))
    assert "instructor's box" in table.refusal(step.format("motor-fault"))
