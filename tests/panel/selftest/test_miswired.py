"""Rigs miswired in each way: the self-test names the fault, and its lines mend it."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panel.script.files import built_in_rigs
from tests.panel.selftest.simulated import SimulatedBuilder, read
from wiring.edits import Edit, edited
from wiring.pins import Pin

RIG = """\
[deac]
[key-release]
[pins]
b.mc = { normal = 22, consent = 23, blocked = 24 }
b.t1 = { pin = 17, seal = 4 }
b.tex = 27
b.tex-key = 18
b.tla = { pin = 25, pull = "down" }
key = { unit = 7, machine = 8, turned = 16 }
crank = { a = 20, b = 21, pulses = 24 }
b.blue = 9
b.white = 6
b.home-signal = { stop = 10, clear = 11 }
lock = 12
mismatch = 13
"""


def swapped(one, other, text=RIG):
    return re.sub(rf"= ({one}|{other})\b", lambda m: f"= {one + other - int(m[1])}", text)


def found(report):
    return {(p.kind, p.wire.part.pin.line) for p in report.problems}


def assert_mended(report, built, written=RIG, **faults):
    again = SimulatedBuilder(edited(written, report.edits), built, **faults).run()
    assert (again.problems, again.edits, again.ok) == ([], [], True)


@pytest.mark.parametrize("text", [RIG, *built_in_rigs().values()], ids=["ours", *built_in_rigs()])
def test_a_sound_rig_passes_with_every_wire_tried_and_every_output_left_off(text):
    builder = SimulatedBuilder(text)
    report = builder.run()
    assert (report.ok, report.untried, report.edits, builder.lit()) == (True, [], [], set())
    progress = re.findall(r"\[(\d+)/(\d+)\]", "".join(said.en for said in builder.said))
    assert progress == [(str(n), str(len(progress))) for n in range(1, len(progress) + 1)]


@pytest.mark.parametrize(
    ("pin", "level", "kind"),
    [
        (27, True, "dead"),
        (27, False, "stuck"),
        (25, False, "dead"),  # pulled down
        (25, True, "stuck"),
        (22, True, "dead"),  # made at rest
        (22, False, "stuck"),
        (4, True, "dead"),  # a seal's loop
        (21, True, "dead"),  # half an encoder
        (20, False, "stuck"),
        (9, False, "dead"),  # a lamp
        (9, True, "stuck"),
    ],
)
def test_a_wire_at_one_level_is_dead_or_stuck_and_no_line_mends_it(pin, level, kind):
    report = SimulatedBuilder(RIG, held={Pin(pin): level}).run()
    assert (found(report), report.edits, report.ok) == ({(kind, pin)}, [], False)


@pytest.mark.parametrize(
    ("built", "problems"),
    [
        (RIG.replace("= 27", '= { pin = 27, normally = "closed" }'), {("inverted", 27)}),
        (RIG.replace("= 23", '= { pin = 23, normally = "closed" }'), {("inverted", 23)}),
        (RIG.replace("= 4 ", '= { pin = 4, normally = "closed" } '), {("inverted", 4)}),
        (RIG.replace('"down"', '"down", normally = "closed"'), {("inverted", 25)}),
        (RIG.replace("= 9", '= { pin = 9, active = "low" }'), {("inverted", 9)}),
        (swapped(17, 27), {("swapped", 17), ("swapped", 27)}),
        (swapped(22, 24), {("swapped", 22), ("swapped", 24)}),
        (swapped(17, 4), {("swapped", 17), ("swapped", 4)}),
        (swapped(20, 27), {("swapped", 20), ("swapped", 27)}),
        (swapped(10, 11), {("swapped", 10), ("swapped", 11)}),
        (swapped(12, 13), {("swapped", 12), ("swapped", 13)}),
        (swapped(20, 21), {("reversed", 20)}),
        (RIG.replace("pulses = 24", "pulses = 12"), {("pulses", 20)}),
    ],
    ids=lambda value: "" if isinstance(value, str) else str(sorted(value)),
)
def test_the_fault_is_named_and_the_proposed_lines_mend_it(built, problems):
    report = SimulatedBuilder(RIG, built).run()
    assert found(report) == problems
    assert all(p.text.it != p.text.en and "{" not in p.text.it for p in report.problems)
    assert_mended(report, built)


def test_only_the_lines_at_fault_are_proposed():
    assert SimulatedBuilder(RIG, swapped(27, 18)).run().edits == [
        Edit(6, "b.tex = 27", "b.tex = 18"),
        Edit(7, "b.tex-key = 18", "b.tex-key = 27"),
    ]


@settings(max_examples=15)
@given(
    st.permutations([22, 23, 24, 17, 4, 27, 18, 7, 8, 16, 20, 21]),
    st.permutations([9, 10, 11, 12, 13]),
    st.booleans(),
)
def test_any_muddle_of_the_wires_is_mended_in_one_run(inputs, outputs, inverted):
    moved = dict(zip([*sorted(inputs), *sorted(outputs)], [*inputs, *outputs], strict=True))
    built = re.sub(r"(?<!pulses) = (\d+)", lambda m: f" = {moved.get(int(m[1]), m[1])}", RIG)
    if inverted:
        built = built.replace("unit =", 'normally = "closed", unit =')
    assert_mended(SimulatedBuilder(RIG, built).run(), built)


@pytest.mark.parametrize(
    "written",
    [
        '[deac]\n[pins]\n"B.T1" = "BOARD11"  # red\nmc.normal = 22\ntex = 27\nmc.consent = 23\n',
        "[deac]\n[pins.b]\nt1 = 17\ntex = 27\n[pins.b.mc]\nnormal = 22\nconsent = 23\n",
        "[deac]\n[pins.mc.normal]\npin = 22\n[pins.mc.consent]\npin = 23\n[pins]\nt1=17\ntex=27",
        "pins.b = { t1 = 17, tex = 27, mc = { normal = 22, consent = 23 } }\n[deac]\n",
    ],
)
def test_the_lines_fit_the_file_however_it_is_laid_out(written):
    built = "[deac]\n[pins]\nt1 = 23\ntex = 27\nmc = { normal = 22, consent = 17 }"
    assert_mended(SimulatedBuilder(written, built).run(), built, written)


def test_a_crank_of_two_buttons_on_each_others_pins():
    written = "[key-release]\n[pins]\ncrank = { cw = 20, ccw = 21 }"
    report = SimulatedBuilder(written, swapped(20, 21, written)).run()
    assert [edit.new for edit in report.edits] == ["crank = { cw = 21, ccw = 20 }"]


def test_a_key_that_comes_out_only_with_tex_turned_misleads_nothing():
    for built, problems in [(RIG, set()), (swapped(27, 18), {("swapped", 27), ("swapped", 18)})]:
        builder = SimulatedBuilder(RIG, built)
        builder.drags = {
            ("deac.b.tex-key", "out"): {"deac.b.tex": "excluded"},
            ("deac.b.tex-key", "in"): {"deac.b.tex": "included"},
        }
        assert found(builder.run()) == problems


def test_two_pins_joined_by_solder():
    assert found(SimulatedBuilder(RIG, bridge=(Pin(27), Pin(18))).run()) == {("bridged", 27)}


def test_a_swap_with_a_dead_wire_still_leaves_a_usable_file():
    report = SimulatedBuilder(RIG, swapped(27, 18), held={Pin(27): True}).run()
    assert ("swapped", 27) in found(report)
    assert {(p.kind, p.wire.item) for p in report.problems} >= {("dead", "deac.b.tex-key")}
    assert_mended(report, swapped(27, 18))


def test_bounce_is_measured_and_a_debounce_proposed_only_if_it_is_needed():
    bounce = {"deac.b.tex": 8, "deac.b.tex-key": 16}
    report = SimulatedBuilder(RIG, bounce=bounce).run()
    assert {wire.item: ms for wire, ms in report.bounce_ms.items() if ms} == bounce
    assert (found(report), report.edits) == ({("bounce", 18)}, [Edit(0, "", "debounce_ms = 20")])
    assert_mended(report, RIG, bounce=bounce)


def test_a_solenoid_is_never_written_onto_a_pin_that_is_high_at_boot():
    builder = SimulatedBuilder(RIG, swapped(27, 18))
    write, crossed = builder.pins.write, {Pin(12): Pin(6), Pin(6): Pin(12)}
    builder.pins.write = lambda pin, level: write(crossed.get(pin, pin), level)
    report = builder.run()
    assert report.must_rewire
    mended = read(edited(RIG, report.edits))
    assert mended.lamps == read(RIG).lamps
    assert mended.switches["deac.b.tex"].contacts["excluded"].pin == Pin(18)


def test_a_solenoid_that_is_on_at_rest_ends_the_test_at_once():
    report = SimulatedBuilder(RIG, held={Pin(12): True}).run()
    assert (report.finished, found(report)) == (False, {("stuck", 12)})
    assert "cut its supply" in report.problems[0].text.en


def test_a_solenoid_is_on_briefly_however_long_the_builder_takes():
    answers = {
        ("watch", "key-release.lock"): [(4000, "y")],
        ("move", "key-release.key"): ["u", (4000, "?")],
        ("move", "deac.b.tex"): ["u", (4000, "?")],  # the unit's lock does not hold this
    }
    builder = SimulatedBuilder(RIG, answers=answers)
    assert builder.run().ok
    assert builder.on_ms["key-release.lock"] == 500 + 3000


def test_skipping_and_quitting_keep_what_was_found():
    answers = {
        ("watch", "deac.b.blue"): ["x"],
        ("move", "deac.b.t1"): ["x", "x"],
        ("move", "deac.b.tla"): ["q"],
    }
    report = SimulatedBuilder(RIG, swapped(27, 18), answers=answers).run()
    assert (report.finished, found(report)) == (False, {("swapped", 27), ("swapped", 18)})
    assert {wire.part.pin.line for wire in report.untried} == {9, 17, 4, 25, 7, 8, 16, 20, 21}


def test_a_lamp_is_not_called_dead_while_its_wire_may_be_on_an_untried_pin():
    answers = {("watch", "mismatch"): ["x"]}
    report = SimulatedBuilder(RIG, swapped(9, 13), answers=answers).run()
    assert found(report) == {("swapped", 13)}
    assert_mended(report, swapped(9, 13))


def test_wires_on_an_expander():
    written = '[deac]\n[pins]\nt1 = "x:A0"\ntex = 27\nb.blue = "x:B7"\nwhite = 9\n[expanders.x]'
    built = '[deac]\n[pins]\nt1 = 27\ntex = "x:A0"\nb.blue = 9\nwhite = "x:B7"\n[expanders.x]'
    report = SimulatedBuilder(written, built).run()
    assert edited(written, report.edits) == built


def test_an_input_that_cannot_be_read_is_neither_dead_nor_stuck():
    builder = SimulatedBuilder(RIG)
    read_all = builder.pins.read
    builder.pins.read = lambda now: read_all(now) | {Pin(27): None}
    assert found(builder.run()) == {("unreadable", 27)}


def test_a_crash_leaves_the_lamp_off():
    builder = SimulatedBuilder(RIG)
    builder.answer = lambda answer=builder.answer: 1 / 0 if builder.lit() else answer()
    with pytest.raises(ZeroDivisionError):
        builder.run()
    assert builder.lit() == set()
