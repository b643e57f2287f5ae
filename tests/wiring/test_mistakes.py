"""A builder makes every mistake, and is told where it is and what to do."""

import re

import pytest

from logic.language.errors import InputError
from wiring.checks import warnings
from wiring.model import Source
from wiring.pins import Pin
from wiring.reader import read_rig

DESK = "[deac]|[key-release]|[pins]|"  # so that the first pin is on line 4


def read(lines):
    return read_rig(Source(file="rig.toml", text=lines.replace("|", "\n")))


def mistakes_in(lines):
    with pytest.raises(InputError) as caught:
        read(lines)
    return caught.value.mistakes


UNDER_PINS = [
    # One pin, or one item, twice
    ('b.t1 = 17|b.tex = "BOARD11"', 5, "GPIO17 is used by both b.t1 (line 4) and b.tex"),
    ('b.t1 = "bcm17"|b.blue = "J8:11"', 5, "both b.t1 (line 4) and b.blue"),
    ('b.t1 = "x:B1"|b.tex = "X:GPB1"|[expanders.x]', 5, "x:B1 is used by both"),
    ("b.mc = { normal = 22, consent = 22 }", 4, "b.mc (normal) (line 4) and b.mc (consent)"),
    ("b.t1 = { pin = 17, seal = 17 }", 4, "b.t1 (seal)"),
    ("b.t1 = 17|B.T1 = 18", 5, "already given on line 4"),
    ('b.t1 = 17|"deac.b.t1" = 18', 5, "already given on line 4"),
    ("b.t1 = 17|tl = 18", 5, "b.t1 is already given"),
    ("b.t1 = { pin = 17, turned = 18 }", 4, "already given"),
    ("[pins]", 4, "[pins] is already given on line 3"),
    # Pins that are not for use
    ('b.t1 = "BOARD2"', 4, "power pin (5V)"),
    ('b.t1 = "J8:6"', 4, "ground pin"),
    ('b.t1 = "3.3V"', 4, "power pin (3V3)"),
    ("b.t1 = 0", 4, "HAT EEPROM"),
    ('b.t1 = "BOARD8"', 4, "GPIO14 is reserved for the serial port"),
    ('b.t1 = 2|b.tex = "x:A0"|[expanders.x]', 4, "carries I²C"),
    ("b.t1 = 40", 4, '"BOARD40"'),
    ("b.t1 = -1", 4, "is not a pin"),
    ("b.t1 = [17, 18]", 4, "is not a pin"),
    ('b.t1 = { pin = 3, pull = "down" }', 4, "only be pulled up"),
    # Expanders
    ('b.t1 = "x:A7"|[expanders.x]', 4, "GPA7 and GPB7 are outputs only"),
    ('b.t1 = "x:B7"|[expanders.x]', 4, "GPA7 and GPB7 are outputs only"),
    ('b.t1 = "lfet:A1"|[expanders.left]', 4, "did you mean left?"),
    ('b.t1 = "left:A1"', 4, "add the table [expanders.left]"),
    ("[expanders.x]|[expanders.y]|address = 32", 6, "x and y both have address 0x20"),
    ("[expanders.x]|address = 20|[expanders.y]", 5, "from 0x20 to 0x27"),
    ("[expanders.x]|[expanders.y]|adress = 0x21", 6, "did you mean address?"),
    ('[expanders]|chip = "mcp23017"', 5, "[expanders.left]"),
    ("b.t1 = 17|[expanders.x]|inta = 17", 6, "used by both b.t1 (line 4) and x.inta"),
    ("[expanders.x]|inta = 4|[expanders.y]|address = 33|inta = 4", 8, "x.inta (line 5) and y.inta"),
    ("[expanders.x]|inta = 3", 5, "carries I²C for the expanders and servos; move x.inta"),
    ("[expanders.x]|inta = 14", 5, "reserved for the serial port"),
    ('[expanders.x]|inta = "x:A0"', 5, "x.inta must go to the header"),
    ("[expanders.x]|inta = true", 5, "is not a pin"),
    ("[expanders.x]|inta = { pin = 4 }", 5, "did you mean inta?"),
    ('[expanders."a b"]', 4, "[expanders.left]"),
    # Misspelt and misplaced
    ("b.tx = 17", 4, "did you mean b.tex?"),
    ("b.mcc.normal = 22", 4, "did you mean b.mc?"),
    ("b = { t1 = 17, tx = 18 }", 4, "did you mean b.tex?"),
    ("mismach = 18", 4, "did you mean mismatch?"),
    ("blue = 17", 4, "a.blue, b.blue, key-release.blue"),
    ("b.mc = { normal = 22, consnt = 23 }", 4, "did you mean consent?"),
    ('b.blue = { pin = 9, activ = "low" }', 4, "did you mean active?"),
    ('b.blue = { pin = 9, active = "lo" }', 4, "did you mean low?"),
    ("b.home = { pin = 4, seal = 5 }", 4, '"seal"'),
    ('backend = "gpio"', 4, "above the first [heading]"),
    ('track = "single"', 4, "under [deac]"),
    ('[legends]|b.tx = "T"', 5, "did you mean b.tex?"),
    # Incomplete
    ("b.mc = 22", 4, "{ normal = …, consent = …, blocked = … }"),
    ("b.mc = { normal = 22 }", 4, "only one may be left out"),
    ("b.mc = { pin = 4, normal = 22, consent = 23 }", 4, "each by its name"),
    ('b.mc = { normal = 22, consent = 23, blocked.pull = "down" }', 4, "blocked lacks a pin"),
    ("b.t1 = { seal = 4 }", 4, "b.t1 lacks a pin"),
    ("crank = { a = 20 }", 4, "for an encoder"),
    ("crank = { cw = 20, ccw = 21, pulses = 2 }", 4, "for two buttons"),
    ("crank = { a = 20, b = 21, pulses = 2.5 }", 4, "whole number from 1 to 5000"),
    # Loads
    ('lock = "x:A1"|[expanders.x]', 4, "an expander would keep it on"),
    ("lock = 6", 4, "high while the Pi boots"),
    ('lock = { pin = 12, active = "low" }', 4, "drive it active high"),
    ('lock = { pin = 12, driver = "direct", ma = 4 }', 4, 'driver = "mosfet"'),
    ("lock = { pin = 12, max_on_s = 0 }", 4, "from 1 to 3600"),
    ("b.released = { pin = 13, ma = 9 }", 4, 'driver = "uln2803"'),
    ("b.bell = { pin = 13, ma = 400 }", 4, 'driver = "mosfet"'),
    # Broken TOML
    ("b.t1 = GPIO 17", 4, 'write "GPIO 17"'),
    ("b.t1 = left:A3", 4, 'write "left:A3"'),
    ("b.t1 = 07", 4, "leading zero"),
    ("b.t1: 17", 4, "colon"),
    ("b.t1 17", 4, "the = is missing"),
    ("b t1 = 17", 4, "no spaces"),
    ("b.t1 = 17,|b.tex = 18|b.mc = { normal = 22, consent = 23 }", 4, "comma"),
    ("b.t1 = 17 ; red wire", 4, "begins with #"),
    ('"b.t1" = # later', 4, "value after = is missing"),
    ("b.t1 = “GPIO17”", 4, "curly quotes"),
    ("b.tex–key = 17", 4, "long dash"),
    ('b.t1 = "GPIO17', 4, "never closed"),
    ("b.mc = { normal = 22 consent = 23 }", 4, "a comma is missing"),
    ("b.mc = {|normal = 22,|consent = 23|}", 4, "on the same line"),
    ("b.mc = { normal = 22, normal = 23 }", 4, "given twice"),
    ("b.blue = { pin = 9, ma = 4,5 }", 4, "4.5"),
    ("b.blue = { pin = 9, ma = 4 mA }", 4, "unit"),
    ("b.t1 = " + "[" * 500, 4, "brackets"),
    ("a." * 20 + "b = 1", 4, "parts"),
]
WHOLE_FILES = [
    ("", 1, "no installation"),
    ("[daec]|[pins]|b.t1 = 17", 1, "did you mean deac?"),
    ("[deac|[pins]|b.t1 = 17", 1, "square brackets"),
    ("[deac]|[[pins]]|b.t1 = 17", 2, "single square brackets"),
    ('[deac]|trak = "single"', 2, "did you mean track?"),
    ('[deac]|track = "singel"', 2, "did you mean single?"),
    ('[deac]|track = "single"|TRACK = "double"', 3, "already given on line 2"),
    ('[deac]|b-kind = "block-post"', 2, "art. 2"),
    ("[deac]|b.t1 = 17", 2, "under [pins]"),
    ("pins = 3|[deac]", 1, "write [pins]"),
    ("debounce = 10|[deac]", 1, "did you mean debounce_ms?"),
    ('debounce_ms = "10"|[deac]', 1, "with no quotes"),
    ('name = "C:\\x"|[deac]', 1, "backslash"),
]


@pytest.mark.parametrize(
    ("lines", "line", "words"), [(DESK + t, n, w) for t, n, w in UNDER_PINS] + WHOLE_FILES
)
def test_one_mistake_gets_one_message_on_its_line_in_both_languages(lines, line, words):
    [mistake] = mistakes_in(lines)
    assert (mistake.file, mistake.line) == ("rig.toml", line)
    assert words in mistake.text.en
    assert mistake.text.it != mistake.text.en
    assert not re.search(r"\{\w+\}", "".join(mistake.text))


def test_all_mistakes_come_in_one_run_in_the_order_of_their_lines():
    lines = (
        'nme = "x"|[daec]|track = 3|[pins|b.t1 = GPIO17|b.tx = 4|b.tla = 14|b.home = 5|b.tex = 5'
    )
    assert [mistake.line for mistake in mistakes_in(lines)] == [1, 2, 3, 4, 5, 6, 7, 9]


def test_a_bad_pin_does_not_hide_a_bad_attribute():
    assert len(mistakes_in(DESK + 'b.t1 = { pin = "x", pull = "dwn" }')) == 2


def test_the_header_supplies_50_ma_in_all():
    names = ["a.blue", "b.blue", "b.white", "b.released", "mismatch", "key-release.white"]
    six = "|".join(
        f'{n} = {{ pin = {p}, driver = "direct", ma = 8 }}' for p, n in enumerate(names, 16)
    )
    assert len(read(f"{DESK}{six}|b.home-signal = {{ pin = 9, ma = 2 }}").lamps) == 7
    [mistake] = mistakes_in(f"{DESK}{six}|b.home-signal = {{ pin = 9, ma = 3 }}")
    assert "51 mA" in mistake.text.en


@pytest.mark.parametrize(
    "lines",
    [
        "b.mc = { normal = 22, consent = 23 }",
        '"B.MC" = { Normal = "GPIO22", CONSENT = { pin = "board16", pull = "UP" } }',
        "mc.normal = 22|mc.consent.pin = 23",
        "[pins.b]|mc = { normal = 22, consent = 23 }",
        "[pins.deac.b.mc]|normal = 22|consent = 23",
    ],
)
def test_every_spelling_gives_the_same_wires(lines):
    wires = [(wire.item, wire.role, wire.part.pin) for wire in read(DESK + lines).wires]
    assert wires == [("deac.b.mc", "normal", Pin(22)), ("deac.b.mc", "consent", Pin(23))]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("b.white = 5", "while the Pi boots"),
        ("b.white = 2", "is fully on whenever banco is not running"),
        ("b.released = 3", "glows whenever banco is not running"),
        ('b.released = { pin = 13, active = "low" }', "while the Pi boots"),
        ('b.blue = { pin = 9, driver = "direct", ma = 4 }', "dim"),
        ("b.released = { pin = 13, ma = 6 }", "more than the 4 mA"),
        ('cover = { pin = 5, normally = "closed" }', "reads as a move by hand"),
        ("b.home = { stop = 4 }", "reads as a move by hand"),
        ("b.mc = { normal = 22, blocked = 24 }", "reads as a move by hand"),
        ("b.t1 = { pin = 17, seal = 4 }", "reads as a broken seal"),
        ("[expanders.x]", "nothing is wired"),
        ('crank = { a = 20, b = "x:A0" }|[expanders.x]', "lose pulses"),
    ],
)
def test_warnings(lines, words):
    [(line, text)] = warnings(read(DESK + lines))
    assert line == 4
    assert words in text.en


def test_inta_on_a_chip_with_no_contacts_is_a_warning_at_its_line():
    ((line, text),) = warnings(read(DESK + 'b.blue = "x:A0"|[expanders.x]|inta = "BOARD33"'))
    assert (line, "remove inta" in text.en) == (6, True)
