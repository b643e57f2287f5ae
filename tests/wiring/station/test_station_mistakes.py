"""Each mistake in a station file is reported at its own line."""

import pytest

from logic.language.errors import InputError
from tests.support.stations import TREVIE, as_toml, plan_from


def mistakes(text):
    with pytest.raises(InputError) as raised:
        plan_from(text)
    return [(mistake.line, mistake.text.en) for mistake in raised.value.mistakes]


@pytest.mark.parametrize(
    ("right", "wrong", "line", "words"),
    [
        ('"II.a"], ["3', '"IV.a"], ["3', 7, 'unknown track or points "IV"'),
        ('"4.normal"', '"4.heel"', 9, "write one of: 4.toe, 4.normal, 4.reverse"),
        ('"III.b"],', '"II.b"],', 9, "II.b is already joined on line 9"),
        ('["1.reverse", "3.toe"]', '["3.toe", "3.toe"]', 6, "joined to itself"),
        ('["4.normal", "II.b"]', '["4.normal"]', 9, "write it like this: joins = [["),
        ('"III.a"],\n', '"III.a"]\n', 7, "check the quotes, the commas"),
        ('["east.a"', "[“east.a”", 8, "curly quotes"),
        ("],\n]", "],\n", 5, "never closed"),
        ('"3", "4"]', '"3", "4", "ii"]', 3, "ii is already given on line 2"),
        ('"3", "4"]', '"3", "4", "5 a"]', 3, "cannot be a name"),
        ('lines = ["west"', 'lines = ["1"', 4, "1 is listed under points"),
        ("lines =", "lins =", 4, "did you mean lines"),
        ('"Trevie"', "3", 1, 'name = "Trevie"'),
        ('B = "east.a"', 'B = "2.toe"', 14, "here name one from tracks"),
        ('B = "east.a"', 'B = "west.b"', 14, "signal A already stands at west.b"),
        ('B = "east.a"', 'a = "east.a"', 14, "already given on line 13"),
        ('B = "east.a"', "B = east.a", 14, "text goes in quotes"),
        ('B = "east.a"', 'slips = ["5"]', 14, "move it above the first [heading]"),
        ("\n[signals]", 'leave_out = ["A-4d"]\n[signals]', 11, 'unknown route "A-4d"'),
        ("\n[signals]", 'crossovers = [["1", "1"]]\n[signals]', 11, "already in another"),
        ("\n[signals]", 'stop_boards = ["I.a"]\n[signals]', 11, "a signal already stands"),
    ],
)
def test_a_slip_of_the_pen(right, wrong, line, words):
    assert right in TREVIE
    [(at, message)] = mistakes(TREVIE.replace(right, wrong))
    assert (at, words in message) == (line, True), message


@pytest.mark.parametrize(
    ("table", "entry", "words"),
    [
        ("circuits", '11 = ["1", "I"]', "needs a track circuit to itself"),
        ("circuits", '11 = ["west"]', "is a line"),
        ("circuits", '2 = ["1"]', "also the name of a piece"),
        ("overlaps", '2d = ["2"]', "2 is not next beyond signal 2d"),
        ("flank", 'A-1d = ["3.left"]', "normal, reverse"),
        ("level_crossings", '1 = { km = "3+100" }', "has no place"),
        ("level_crossings", '1 = { at = "1" }', 'unknown setting "at"'),
        ("places", "I = 3", "II = [3, 1]"),
        ("at_once", 'arrivals = "no"', "arrivals = false"),
        ("names", 'A-1d = { name = "a-2d" }', "give it to nothing else"),
    ],
)
def test_a_faulty_setting(table, entry, words):
    [(line, message)] = mistakes(f"{TREVIE}[{table}]\n{entry}\n")
    assert (line, words in message) == (22, True), message


def test_protection_that_contradicts_its_route():
    [(_, message)] = mistakes(f'{TREVIE}[flank]\nA-1d = ["1.reverse"]')
    assert "A-1d would need points 1 both normal and reverse" in message


def test_one_run_reports_them_all():
    text = (
        TREVIE.replace('"I.a"]', '"X.a"]')
        .replace('"4.toe"', '"4.top"')
        .replace('III.b"\n', 'Y.b"\n')
    )
    assert [line for line, _ in mistakes(text)] == [6, 8, 20]


def test_letter_case_does_not_matter_and_the_declared_spelling_is_kept():
    plan = plan_from(TREVIE.replace('"III.a"', '"iii.A"').replace("[signals]", "[Signals]"))
    assert plan.route("3s-west").start == "cdb-iii"
    assert plan.track("cdb-iii").label == "III"


@pytest.mark.parametrize(("kind", "limit"), [("points", 200), ("tracks", 1000)])
def test_a_station_past_the_limit_is_refused(kind, limit):
    station = {"tracks": ["a"], kind: [f"n{n}" for n in range(limit + 1)], "signals": {}}
    [(_, message)] = mistakes(as_toml(station))
    assert f"past the limit of {limit}" in message


@pytest.mark.parametrize("text", ["", "tracks = " + "[" * 5000, "tracks = [" + "9" * 9000 + "]"])
def test_a_file_that_is_no_station_gets_one_plain_mistake(text):
    assert len(mistakes(text)) == 1
