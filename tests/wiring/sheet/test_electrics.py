"""The expected values come from Ohm's law and the chips' data sheets."""

import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from panel.script.files import load_rig
from tests.wiring.sheet.rigs import ALL_RIGS, EVERYTHING, rig_with
from wiring.checks import spare_gpios
from wiring.sheet import pinouts, runs
from wiring.sheet.build import build_sheet
from wiring.sheet.captions import caption
from wiring.sheet.circuits import circuits_of
from wiring.sheet.electrics import Rail, budget, e12_from, plan_drives
from wiring.sheet.runs import supply_runs
from wiring.sheet.shopping import resistors

LEFT = "[expanders.left]\naddress = 0x25"


def spelt(chains):
    return [" > ".join(hop.en for hop in run).replace("\u00a0", " ") for run in chains]


def every_run(rig):
    drives = plan_drives(rig)
    chains = [run for _, found in runs.supply_runs(rig, drives) for run in found]
    for wire in rig.wires:
        if wire.part.pin in rig.inputs:
            chains += runs.contact_runs(rig, wire, wire.part)
    return spelt(chains + [run for drive in drives for run in runs.drive_runs(drive)])


def bought(rig, phrases):
    """How many parts have each phrase in their description."""
    _, *rows = build_sheet(rig, "en", "sheet").parts
    return {words: sum(int(row[1]) for row in rows if words in row[2]) for words in phrases}


def load_runs(pins):
    (drive,) = plan_drives(rig_with(pins))
    return spelt(runs.drive_runs(drive))


@pytest.mark.parametrize(
    ("ohms", "value"), [(1, 10), (162.5, 180), (330, 330), (330.1, 390), (821, 1000), (8300, 10000)]
)
def test_e12_rounds_up(ohms, value):
    assert e12_from(ohms) == value


@pytest.mark.parametrize(
    ("pins", "run"),
    [
        ("b.released = 17", "header pin 11 > 330 Ω > (+) green LED (−) > GND"),
        (
            'b.released = { pin = 17, active = "low", ma = 2 }',
            "header pin 11 > 680 Ω > (−) green LED (+) > +3.3 V",
        ),
        # At 2.7 V, the 39 Ω that 8 mA suggests would draw 15 mA.
        (
            'b.white = { pin = 17, driver = "direct" }',
            "header pin 11 > 82 Ω > (+) white LED (−) > GND",
        ),
    ],
)
def test_an_led_on_a_pin(pins, run):
    assert load_runs(pins) == [run]


def test_a_blue_led_is_fed_from_5_volts_through_a_driver():
    assert load_runs("b.blue = 17") == [
        "header pin 11 > U1 leg 1 (IN1)",
        "U1 leg 1 (IN1) > 10 kΩ > GND",
        "+5 V > 180 Ω > (+) blue LED (−) > U1 leg 18 (OUT1)",
    ]


@pytest.mark.parametrize(("driver", "entry"), [("uln2803", "U1 leg 1"), ("mosfet", "1 kΩ")])
def test_active_low_with_a_driver_is_inverted_from_3_volts_3(driver, entry):
    found = load_runs(f'b.blue = {{ pin = 17, active = "low", driver = "{driver}" }}')
    assert found[:2] == [
        "header pin 11 > 10 kΩ > BC557 base",
        "BC557 base > 4.7 kΩ > emitter > +3.3 V",
    ]
    assert found[2].startswith(f"BC557 collector > {entry}")


def test_a_solenoid_has_a_pull_down_a_diode_and_a_fused_supply():
    assert set(every_run(rig_with("lock = 12"))) == {
        "header pin 6 > the GND strip",
        "12 V supply (+) > 1 A fuse > the +12 V ext. strip",
        "12 V supply (−) > GND",
        "header pin 32 > 1 kΩ > MOSFET gate",
        "header pin 32 > 10 kΩ > GND",
        "MOSFET source > GND",
        "+12 V ext. > solenoid > MOSFET drain",
        "+12 V ext. > band end of 1N4007; plain end > MOSFET drain",
    }


@pytest.mark.parametrize(
    ("attributes", "end"),
    [
        ("", "contact closed only at “clear” > GND"),
        (', pull = "down"', "contact closed only at “clear” > +3.3 V"),
        (', normally = "closed"', "contact open only at “clear” > GND"),
        (', normally = "closed", pull = "down"', "contact open only at “clear” > +3.3 V"),
    ],
)
def test_a_contact(attributes, end):
    found = every_run(rig_with(f"b.home = {{ pin = 4{attributes} }}"))
    assert found[-1] == f"header pin 7 > 330 Ω > {end}"
    assert ("header pin 1 > the +3.3 V strip" in found) == ("down" in attributes)


def test_contacts_on_different_rails_never_share_a_common():
    rig = rig_with('b.mc = { normal = 22, consent = { pin = 23, pull = "down" } }')
    assert not any("common" in run for run in every_run(rig))


def test_an_expander_s_legs_and_straps():
    found = every_run(rig_with('b.home = "left:A0"\nb.released = "left:B7"', LEFT))
    assert {
        "“left” leg 9 (VDD) > +3.3 V",
        "“left” leg 10 (VSS) > GND",
        "“left” leg 12 (SCL) > header pin 5",
        "“left” leg 13 (SDA) > header pin 3",
        "“left” leg 15 (A0) > +3.3 V",
        "“left” leg 16 (A1) > GND",
        "“left” leg 17 (A2) > +3.3 V",
        "“left” leg 18 (RESET) > +3.3 V",
        "“left” leg 21 (GPA0) > 330 Ω > contact closed only at “clear” > GND",
        "“left” leg 8 (GPB7) > 330 Ω > (+) green LED (−) > GND",
    } <= set(found)


NINE = """
a.a1 = { red = 9, red-barred = 10, white = 11, white-barred = 12, driver = "uln2803" }
b.a2 = { red = 13, red-barred = 16, green = 17, green-barred = 18, driver = "uln2803" }
b.blue = 19
"""


def test_a_ninth_load_takes_a_second_chip():
    channels = [drive.channel for drive in plan_drives(rig_with(NINE))]
    assert channels == [*((1, number) for number in range(1, 9)), (2, 1)]


def test_heavy_loads_do_not_share_a_chip():
    heavy = 'driver = "uln2803", ma = 300'
    rig = rig_with(f"lock = {{ pin = 12, {heavy} }}\nb.mc-lock = {{ pin = 13, {heavy} }}")
    assert [drive.channel for drive in plan_drives(rig)] == [(1, 1), (2, 1)]


def test_too_much_for_the_pi_s_5_volts_goes_to_a_supply_of_its_own():
    lamps = ("a.blue", "b.blue", "b.white", "b.released", "key-release.white", "key-release.blue")
    pins = [f'{n} = {{ pin = {p}, ma = 30, driver = "uln2803" }}' for p, n in enumerate(lamps, 16)]
    bells = ["a.bell = { pin = 9, ma = 50 }", "b.bell = { pin = 10, ma = 50 }"]
    assert {d.rail for d in plan_drives(rig_with("\n".join(pins + bells)))} == {Rail.PI_5V}
    more = rig_with(
        "\n".join([*pins, *bells, 'mismatch = { pin = 11, ma = 30, driver = "mosfet" }'])
    )
    assert {drive.rail for drive in plan_drives(more)} == {Rail.OWN_5V}
    assert not any(run.startswith("header pin 2 ") for run in every_run(more))


def test_the_budget_counts_one_led_of_a_signal():
    rig = rig_with("b.home-signal = { stop = 20, clear = 21 }\nb.blue = 9\nlock = 12")
    demands = [(demand.ma, demand.limit_ma) for demand in budget(rig, plan_drives(rig))]
    assert demands == [(pytest.approx(4 + 1 + 0.4), 50), (8, 300), (500, 1000)]


@given(st.sampled_from(["b.released", "b.white"]), st.floats(0.5, 8))
def test_no_led_on_a_pin_exceeds_its_current_or_the_pin_s(lamp, ma):
    (drive,) = plan_drives(rig_with(f'{lamp} = {{ pin = 17, driver = "direct", ma = {ma} }}'))
    typical, lowest = (3.0, 2.7) if lamp == "b.white" else (2.0, 1.7)
    assert (3.3 - typical) / drive.ohms * 1000 <= ma + 1e-6
    assert (3.3 - lowest) / drive.ohms * 1000 <= 8 + 1e-6


@pytest.mark.parametrize("name", ALL_RIGS)
def test_no_run_joins_a_pin_to_more_than_3_volts_3(name):
    for run in every_run(load_rig(name)):
        if re.search(r"\+(5|12) V", run) and run != "header pin 2 > the +5 V strip":
            assert not re.search(r"header pin|\(GP|\(IN|\(VDD|BC557|gate", run)


@pytest.mark.parametrize("name", ALL_RIGS)
def test_the_resistors_bought_are_those_soldered(name):
    rig = load_rig(name)
    values = re.findall(r"([\d.]+) (k?)Ω", "\n".join(every_run(rig)))
    soldered = Counter(round(float(n) * (1000 if kilo else 1)) for n, kilo in values)
    assert soldered == resistors(rig, plan_drives(rig))


def test_the_parts_of_a_small_rig():
    rig = rig_with('b.t1 = 17\nb.tla = 27\nb.blue = { pin = 9, active = "low" }\nb.bell = 10')
    wanted = {"turning left, spring return": 2, "seals": 1, "Blue LED": 1, "bell, 5 V": 1}
    wanted |= {"ULN2803": 1, "BC557": 1, "1N4007": 1, "MOSFET": 0, "MCP23017": 0, "DC supply": 0}
    assert bought(rig, wanted) == wanted


def test_the_table_s_buttons_and_printed_parts():
    wanted = {"Push button": 10, "for the instructor’s box": 4, "cable of 5 cores": 1}
    wanted |= {
        "key that comes out": 1,
        "Hook": 1,
        "Lever microswitch": 5,
        "Solenoid": 2,
        "guard.scad": 4,
        "handle.scad": 1,
    }
    wanted |= {"socket.scad": 1, "barrel.scad": 1, "cover.scad": 1, "crank.scad": 1}
    assert bought(load_rig("table"), wanted) == wanted


def test_a_lever_with_a_lock_is_printed_and_turns_a_rotary_switch():
    wanted = {"Toggle": 1, "Rotary": 0, "lever.scad": 0}
    assert bought(rig_with("b.home = 4"), wanted) == wanted
    wanted = {"Toggle": 0, "stop set to 2 ways": 1, "lever.scad": 1, "spacer 70 mm": 0}
    assert bought(rig_with("b.home = 4\nb.home-lock = 12"), wanted) == wanted


def test_servos_have_a_supply_of_their_own_and_an_address_in_solder():
    rig = rig_with("[servos]\nb.home-signal = 0\nblades = { channel = 3, address = 0x45 }")
    assert {
        "5 V supply (+) > 2 A fuse > the +5 V ext. strip",
        "5 V supply (−) > GND",
        "S1 VCC > +3.3 V",
        "S1 screw terminal V+ > +5 V ext.",
        "S2 SDA > header pin 3",
        "S2 SCL > header pin 5",
    } <= set(every_run(rig))
    bridges = [run for run in every_run(rig) if "bridge" in run]
    assert bridges == [f"S2: bridge the pads A{bit} with solder" for bit in (0, 2)]
    assert spelt(runs.servo_runs(rig, rig.servos["key-release.blades"]))[0].startswith(
        "S2 channel 3"
    )
    assert pinouts.header(rig, []).rows[1][0].job == "SDA"
    wanted = {"Micro servo": 2, "PCA9685": 2, "DC supply, 5 V, 2 A": 1}
    assert bought(rig, wanted) == wanted


def test_the_header_and_the_chips_are_drawn_as_they_are_numbered():
    rig = rig_with("b.t1 = 17\nb.blue = 21", LEFT)
    drives = plan_drives(rig)
    rows = pinouts.header(rig, drives).rows
    assert rows[5][0] == (11, "GPIO17", "input", "b.t1", "T1 DEAC")
    assert rows[19][1][:4] == (40, "GPIO21", "output", "b.blue")
    driver, expander = ([(a.name, b.name) for a, b in c.rows] for c in pinouts.chips(rig, drives))
    assert (driver[0], driver[-1]) == (("IN1", "OUT1"), ("GND", "COM"))
    assert (expander[0], expander[8], expander[-1]) == (
        ("GPB0", "GPA7"),
        ("VDD", "INTA"),
        ("NC", "A0"),
    )


def test_inta_has_its_wire_its_resistor_and_its_two_legs():
    rig = rig_with('b.t1 = "left:A0"', LEFT + "\ninta = 13")
    assert pinouts.header(rig, []).rows[16][0][:4] == (33, "GPIO13", "bus", "INTA · left")
    (chip,) = pinouts.chips(rig, [])
    assert chip.rows[8][1][:4] == (20, "INTA", "bus", "GPIO13")
    *_, (_, wires) = supply_runs(rig, [])
    assert [hop.en for hop in wires[-1]] == ["“left” leg 20 (INTA)", "330\u00a0Ω", "header pin 33"]
    assert resistors(rig, [])[330] == 2
    assert 13 not in spare_gpios(rig)


def titles(rig):
    circuits = circuits_of(rig, plan_drives(rig))
    return [caption(circuit)[0].en for circuit in circuits]


def test_only_the_circuits_used_are_drawn():
    assert titles(rig_with("b.t1 = 17\nb.tex = 27\nb.blue = 9")) == [
        "Normally open contact, to ground",
        "LED through a ULN2803",
    ]


def test_no_two_circuits_have_the_same_title():
    found = titles(load_rig(str(EVERYTHING)))
    assert len(found) == len(set(found)) > 20
