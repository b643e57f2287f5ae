"""Bench as a tester uses it: only through what docs/tester/python.md promises."""

import dataclasses
import os
import re
import subprocess
import sys
from datetime import timedelta
from fractions import Fraction

import pytest
from gpiozero import LED
from gpiozero.pins.mock import MockFactory

import banco as package
from banco import Bench, BenchPins, InputError
from panel.script.parser import USAGE
from tests.docs.pages import ROOT, text_of

T1, BLUE, MISMATCH = 17, 9, 18  # on the desk
PAGE = text_of(ROOT / "docs/tester/python.md")


def send_a_train(rig):
    rig.play("set a.mr request\nset b.mc consent\nset a.starter clear")
    rig.train(2473, "depart")
    rig.play("set b.mc blocked\nset b.home clear")
    return rig.train(2473, "arrive")


@pytest.mark.parametrize("verb", USAGE)
def test_every_script_step_has_a_method(verb):
    assert getattr(Bench, verb).__annotations__["return"] == "Outcome"


def test_all_that_is_public_is_in_the_manual():
    types = [getattr(package, name) for name in package.__all__]
    fields = [f.name for t in types if dataclasses.is_dataclass(t) for f in dataclasses.fields(t)]
    members = [name for kind in (Bench, BenchPins) for name in vars(kind) if name[0] != "_"]
    quoted = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", PAGE))))
    assert {*package.__all__, *fields, *members} <= quoted


def test_a_users_mypy_sees_the_types(tmp_path):
    (tmp_path / "user.py").write_text(
        "from banco import Bench, Breach, Outcome, Nothing\n"
        "with Bench('deac', track='single', seed=3) as rig:\n"
        "    outcome: Outcome = rig.fork().press('b.t1')\n"
        "    first: Breach = rig.breaches[0]\n"
        "    wrong: int = outcome.missing[0]\n"
        "    rig.turn('crank', 'left', 1)\n"
    )
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir", os.devnull, "user.py"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}  # where mypy insists on a py.typed
    said = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
    ).stdout
    assert re.findall(r"(?m)^(\S+): error", said) == ["user.py:1", "user.py:5", "user.py:6"], said


def test_a_rig_file_that_is_edited_is_read_again(banco, tmp_path):
    for pin in (9, 10):
        (file := tmp_path / "rig.toml").write_text(f"[deac]\n[pins]\nb.blue = {pin}\n")
        assert banco(file).pins[pin]


# Steps and outcomes


def test_a_refusal_names_what_is_missing_and_changes_nothing(banco):
    outcome = banco("deac").set("b.mc", "consent")
    assert (bool(outcome), outcome.changes) == (False, {})
    assert outcome.missing == ("an unused request from A",)
    assert outcome.missing[0] in outcome.message


def test_an_outcome_is_frozen(banco):
    outcome = banco("deac").fault("counter")
    assert outcome.changes == {"deac.a.blue": "off", "deac.b.blue": "off"}
    assert ("b.blue" in outcome.changes, "blue" in outcome.changes) == (True, False)
    assert outcome in {outcome}
    with pytest.raises(dataclasses.FrozenInstanceError):
        outcome.accepted = False
    with pytest.raises(TypeError):
        outcome.changes["deac.a.blue"] = "on"


def test_a_whole_train_lights_the_white_lamp_and_breaks_no_rule(banco):
    rig = banco("deac")
    assert send_a_train(rig).changes["b.white"] == "on"
    assert (rig.breaches, rig.dangers) == ([], [])


def test_a_second_train_on_the_line_is_a_danger(banco):
    rig = banco("deac", track="single")
    rig.train(1, "depart", "by-order")
    rig.wait(2)
    outcome = rig.train(2, "depart", by_order=True, from_="b")
    assert rig.dangers == list(outcome.dangers)
    assert [danger.time for danger in rig.dangers] == [timedelta(seconds=2)]


def test_an_entry_keeps_the_writers_own_words(banco):
    rig, cause = banco("deac"), 'prova "a=b" #1'
    rig.unseal("b.t1")
    assert "time=08:00" in rig.draft("record", "b.t1").message
    (entry,) = rig.do("record", "b.t1", cause=cause).entries
    assert (entry.book, entry.post, entry.formula) == ("M.125a", "deac.b", "register.unsealing")
    assert entry.words.endswith(f"per {cause}")
    rig.reseal("b.t1", 4127)
    rig.do("record", key="b.t1")
    assert rig.entries[-1].words.endswith("con piombo N. 4127")


def test_the_seed_sets_the_numbers_of_the_messages(banco):
    def number(seed):
        return banco("pbi", seed=seed).do("telephone-block", train=2471).entries[0].message_number

    assert number(1) == number(1) != number(2)


def test_a_breach_that_time_brings_belongs_to_the_wait(banco):
    rig = banco("deac")
    rig.play("do b.check-line\nunseal b.t1\nset b.t1 turned")
    assert [breach.rule for breach in rig.wait("1m").breaches] == ["seal.key-left-on"]


@pytest.mark.parametrize("time", [90, 90.0, timedelta(minutes=1.5), "90s", "1.5 min"])
def test_a_wait_takes_any_kind_of_time(banco, time):
    assert banco().wait(time).time == timedelta(seconds=90)


def test_until_stops_the_clock_at_the_end_of_the_motors_stroke(banco):
    rig = banco("key-release")
    began = rig.set("route", "reverse").time
    with pytest.raises(AssertionError, match="expected: reverse"):
        rig.until("indicator reverse", within=0.5)
    assert rig.until("indicator reverse").time - began == timedelta(seconds=3)


def test_the_speed_is_the_shifts(banco):
    rig = banco()
    rig.speed(10)
    assert rig.wait(1).time == rig.time == timedelta(seconds=10)


def test_twelve_turns_of_the_crank_throw_the_points(banco):
    rig = banco("key-release")
    rig.play("set consent on\nset cover open\nset key hand\nset key machine\nset key turned")
    for turns in (10.0, 1.5, Fraction(1, 4), 0.25):
        assert rig["indicator"] != "reverse"
        rig.turn("crank", "ccw", turns)
    rig.expect("indicator", "reverse")


def test_a_forced_handle_is_a_mismatch(banco):
    rig = banco("deac")
    rig.force("b.mc", "consent")
    rig.expect("mismatch b.mc")
    with pytest.raises(AssertionError, match=r"found: +normal"):
        rig.expect("b.mc consent")


def test_expect_refused_looks_at_the_step_before(banco):
    rig = banco("deac")
    rig.diagnose("counter")
    rig.expect("refused")
    rig.repair("counter")
    with pytest.raises(AssertionError, match=r"found: +accepted"):
        rig.expect("refused")


@pytest.mark.parametrize(
    "misuse",
    [
        lambda rig: rig.press("b.t9"),
        lambda rig: rig.set("a.mr request", ""),
        lambda rig: rig.wait(-1),
        lambda rig: rig.wait(float("nan")),
        lambda rig: rig.wait(None),
        lambda rig: rig.until("b.white"),
        lambda rig: rig.why("b.mc"),
        lambda rig: rig.pins[2],
        lambda rig: rig.pins.spike(BLUE),
        lambda rig: rig.pins.spike(T1, "soon"),
        lambda rig: (rig.close(), rig.wait(1)),
        lambda _: Bench(seed=-1),
        lambda _: Bench(pin_factory="mock"),
    ],
)
def test_nonsense_is_an_input_error_and_no_step(banco, misuse):
    rig = banco()
    with pytest.raises(InputError):
        misuse(rig)
    assert rig.history == []


def test_why_names_a_burnt_out_bulb_once_all_else_holds(banco):
    rig = banco("deac")
    rig.fault("b.white-lamp")
    assert {c.name for c in rig.why("b.white") if not c.holds} == {"mc-off-normal", "arrived"}
    send_a_train(rig)
    assert [c.name for c in rig.why("b.white") if not c.holds] == ["deac.b.white-lamp"]


# Forks


def test_a_fork_has_all_that_was_under_way_and_then_goes_its_own_way(banco):
    rig = banco("desk", seed=5)
    for post in ("a", "deac.b", "driver"):
        rig.auto(post)
    rig.arm("miscount")
    rig.play("train 1 offer\nset route reverse\nwait 1s")
    rig.pins.break_wire(BLUE)
    rig.pin(5, False)  # the cover, which has yet to settle
    with rig.fork() as twin:
        assert (twin.history, twin.pins[5], twin.pins[BLUE]) == (rig.history, False, False)
        later = twin.wait("1m")
        assert later.changes["cover"] == "open"
        twin.expect("did b.check-tail")  # the train has run, and has lost its axle
    rig.expect("cover closed")
    assert rig.wait("1m") == later


# Pins


def test_a_spike_counts_only_if_it_outlasts_the_debounce(banco):
    rig = banco()
    assert not rig.pins.spike(T1, "9ms").changes
    assert rig.pins.spike(T1, "10ms").changes == {"deac.b.t1.seal": "broken"}


def test_a_bouncing_key_is_turned_once(banco):
    rig = banco()
    rig.fault("b.treadle")
    assert [b.rule for b in rig.pins.bounce(T1, False).breaches] == ["deac.line-check-before-t1"]
    rig.pins["BOARD11"] = True
    assert (rig["b.t1"], rig.pins["GPIO17"]) == ("rest", True)


@pytest.mark.parametrize(("name", "pin"), [("deac", 23), ("ace", "left:A0")])
def test_a_handle_with_a_broken_wire_is_unknown_until_it_is_mended(banco, name, pin):
    rig = banco(name)
    rig.play("set a.mr request\nset b.mc consent" if name == "deac" else "")
    rig.pins.break_wire(pin)
    rig.wait(3)
    assert "no contact made" in rig.troubles[0]
    rig.pins.mend_wire(pin)
    assert (rig.troubles, rig.pins[pin]) == ([], False)


def test_the_panel_does_not_see_a_key_whose_wire_is_broken(banco):
    rig = banco()
    rig.play("fault b.treadle\nunseal b.t1")
    rig.pins.break_wire(T1)
    assert rig.press("b.t1").changes == {}


def test_a_lamp_with_a_broken_wire_is_dark(banco):
    rig = banco()
    rig.pins.break_wire(BLUE)
    assert (rig["b.blue"], rig["a.blue"]) == ("off", "on")


def test_a_factorys_pins_alone_work_the_rig_and_outlive_it():
    factory = MockFactory()
    with Bench(pin_factory=factory) as rig:
        rig.fault("b.treadle")
        factory.pin(T1).drive_low()
        assert factory.pin(BLUE).state
        with rig.fork() as twin:
            factory.pin(T1).drive_high()
            assert (twin["b.t1"], rig["b.t1"]) == ("turned", "rest")
    assert [each.state for each in factory.pin(BLUE).states] == [False, True, False, True, False]
    assert len(rig.breaches) == 1
    with Bench(pin_factory=factory) as again:
        assert again.history == []


def test_a_factorys_pin_keeps_every_flash(banco):
    factory = MockFactory()
    rig = banco("deac", pin_factory=factory)
    rig.force("b.mc", "consent")
    factory.pin(MISMATCH).clear_states()
    rig.wait(2)
    assert [each.state for each in factory.pin(MISMATCH).states] == [True, False] * 2 + [True]


def test_a_pin_that_the_tester_holds_is_named_and_left_alone():
    factory = MockFactory()
    with LED(T1, pin_factory=factory) as own:
        with pytest.raises(InputError, match="GPIO17"):
            Bench(pin_factory=factory)
        own.on()
    Bench(pin_factory=factory).close()


def test_a_rigs_own_lamps_and_locks_have_changes_and_reasons(tmp_path):
    text = "[deac]\n[pins]\na.starter-lock = 12\ndrill-running = 4"
    (tmp_path / "rig.toml").write_text(text, encoding="utf-8")
    with Bench(tmp_path / "rig.toml") as rig:
        rig.set("a.mr", "request")
        assert [each.name for each in rig.why("a.starter-lock") if not each.holds] == ["consent"]
        assert rig.set("b.mc", "consent").changes["a.starter-lock"] == "on"
        assert rig.drill("start").changes["drill-running"] == "on"
        assert rig.why("drill-running") == []


def test_lines_of_script_know_that_the_method_before_them_was_refused():
    with Bench("deac") as rig:
        rig.press("b.t1")
        rig.play("expect refused\nunseal b.t1")
        with pytest.raises(AssertionError, match=r"found: +accepted"):
            rig.play("expect refused")
