import pytest

from tests.support.workbench import Workbench


def flap(bench, pin, spell_ms, for_ms):
    for _ in range(for_ms // spell_ms // 2):
        bench.hold(pin, False, spell_ms)
        bench.hold(pin, True, spell_ms)


@pytest.mark.parametrize("spell_ms", [1, 5, 10, 20, 100])
def test_a_flapping_contact_is_named_and_then_adds_nothing_to_the_log(spell_ms):
    bench = Workbench("desk")
    flap(bench, 4, spell_ms, 4000)
    assert "b.home (GPIO4) is flapping" in bench.troubles[0]
    so_far = len(bench.records)
    assert so_far < 40
    flap(bench, 4, spell_ms, 4000)
    assert len(bench.records) == so_far
    assert not bench.panel.hurried


def test_the_other_contacts_count_as_promptly_as_ever():
    bench = Workbench("desk")
    flap(bench, 4, 2, 2000)
    bench.play("pin 5 low")
    flap(bench, 4, 1, 10)
    bench.play("expect cover open")


def test_it_counts_again_after_a_steady_second():
    bench = Workbench("desk")
    flap(bench, 4, 5, 2000)
    bench.hold(4, False, 999)
    bench.play("expect b.home stop", "wait 1ms", "expect b.home clear")
    assert not bench.troubles


def test_a_loose_wire_that_never_opens_long_enough_to_count_is_named_too():
    bench = Workbench("desk")
    flap(bench, 7, 50, 6000)
    assert "key (GPIO7, GPIO8, GPIO16) is flapping" in bench.troubles[0]


def test_a_signal_does_not_stay_clear_on_a_lever_that_flaps():
    bench = Workbench("block.toml")
    bench.play("set b.home clear")
    flap(bench, 4, 5, 2000)
    bench.play("expect pin 21 low", "expect pin 20 high", "expect pin 18 high")


def test_a_sprung_key_that_flaps_is_not_left_on():
    bench = Workbench("desk")
    bench.play("unseal b.t1", "set b.t1 turned")
    flap(bench, 17, 5, 15_000)
    bench.play("expect b.t1 rest", "expect no breach seal.key-left-on")


def test_a_busy_hand_is_not_a_flapping_contact():
    bench = Workbench("desk")
    flap(bench, 5, 250, 60_000)
    assert len(bench.records) == 240
