"""What a person types is understood, or explained: names, options, and the text of mistakes."""

import unicodedata

import pytest

from logic.core.formulas import Book, Formula
from logic.language.errors import InputError, Mistake, located
from logic.language.names import Names, choose, tails
from logic.language.options import Option, flag, read_options, with_defaults
from logic.language.text import Text, as_text, joined, printable
from logic.registers.breaches import Severity

ITEM = Text("item", "elemento")
ITEMS = Names(
    ITEM,
    dict.fromkeys(["deac.a.blue", "deac.b.blue", "deac.b.t1", "unit.blue", "unit.cover"]),
    [("deac.b.tl", "deac.b.t1")],
)
AXLES = Option("axles", Text("axles", "assi"), "all", within=range(2, 201))
CAUSE = Option("cause", Text("the cause", "il motivo"), longest=5)
TRACK = Option("track", Text("track", "binario"), "double", ("double", "single"))
BY_ORDER = flag("by-order", Text("by order", "con prescrizione"))


def mistake(call, *arguments, language="en"):
    with pytest.raises(InputError) as raised:
        call(*arguments)
    return raised.value.say(language)


def test_a_name_is_any_tail_of_whole_segments_in_any_case():
    assert tails("deac.b.t1") == ["t1", "b.t1", "deac.b.t1"]
    for spelling in ("deac.b.t1", "B.T1", "t1", "Tl"):
        assert ITEMS.knows(spelling)
        assert ITEMS.resolve(spelling) == "deac.b.t1"
    assert not ITEMS.knows("1")
    assert not ITEMS.knows("deac.t1")


def test_an_ambiguous_name_gets_the_spellings_that_are_not():
    said = mistake(ITEMS.resolve, "blue")
    assert said == 'ambiguous item "blue"; write one of: a.blue, b.blue, unit.blue'


def test_an_unknown_name_gets_the_nearest():
    assert mistake(ITEMS.resolve, "Cuver") == 'unknown item "Cuver"; did you mean cover?'
    assert mistake(ITEMS.resolve, "Cuver", language="it").endswith("non esiste; forse cover?")
    assert mistake(ITEMS.resolve, "tll").endswith("did you mean b.t1?")


def test_no_more_than_three_are_suggested():
    lamps = Names(ITEM, dict.fromkeys(f"ace.p{n}.lamp" for n in range(5)))
    assert mistake(lamps.resolve, "lamps").count(".lamp") == 3


@pytest.mark.parametrize(
    ("count", "advice"),
    [
        (0, "there is none here"),
        (2, "choose from: p0, p1"),
        (12, "p10, p11"),
        (13, "`banco describe` lists them"),
    ],
)
def test_with_nothing_near_a_short_list_is_given_whole(count, advice):
    names = Names(ITEM, dict.fromkeys(f"ace.p{n}" for n in range(count)))
    assert mistake(names.resolve, "whistle").endswith(advice)


def test_a_word_is_chosen_in_any_case_or_the_choices_are_told():
    positions = ["wait-n", "wait-r", "normal"]
    assert choose(ITEM, "Normal", positions) == "normal"
    assert mistake(choose, ITEM, "wait-nn", positions).endswith("did you mean wait-n?")
    assert mistake(choose, ITEM, "up", positions).endswith("choose from: wait-n, wait-r, normal")
    assert mistake(choose, ITEM, "up", []).endswith("there is none here")


@pytest.mark.parametrize(
    ("option", "given", "read"),
    [
        (TRACK, " Single ", "single"),
        (BY_ORDER, True, "yes"),
        (BY_ORDER, False, "no"),
        (AXLES, 2, "2"),
        (AXLES, "0200", "200"),
        (AXLES, "ALL", "all"),
        (CAUSE, "x", "x"),
        (CAUSE, "Nebbi", "Nebbi"),
        (CAUSE, 12, "12"),
        (CAUSE, "a\x1bb", "a?b"),
    ],
)
def test_an_option_is_read_into_its_one_spelling(option, given, read):
    assert option.read(given) == read


@pytest.mark.parametrize("given", ["1", "201", "-4", "2.5", "", "some", "\u0664"])
def test_a_number_out_of_range_is_told_the_range(given):
    said = mistake(AXLES.read, given)
    assert said == f'axles takes a whole number from 2 to 200, not "{given}"'


def test_nothing_is_not_a_number_even_with_no_default():
    assert "whole number" in mistake(Option("entry", ITEM, within=range(1, 9)).read, "")


@pytest.mark.parametrize("given", ["", "  ", "nebbia", [1], 1.5])
def test_a_text_has_its_limits(given):
    assert mistake(CAUSE.read, given) == "cause takes a text of 1 to 5 characters"


def test_a_blank_holds_two_hundred_characters_unless_it_says_otherwise():
    assert "1 to 200 characters" in mistake(Option("remarks", ITEM).read, "x" * 201)


def test_only_a_required_option_is_missed():
    key = Option("key", Text("the key", "il tasto"), required=True)
    declared = [key, TRACK, CAUSE, BY_ORDER]
    given = read_options(declared, {"KEY": "Tb"})
    assert given == {"key": "Tb"}
    full = with_defaults(declared, given)
    assert full == {"key": "Tb", "track": "double", "cause": "", "by-order": "no"}
    assert mistake(read_options, declared, {"track": "single"}) == "the key is missing; add key=…"
    assert "did you mean track?" in mistake(read_options, declared, {"trak": "single"})


def test_a_text_is_filled_in_each_language_and_users_braces_stay():
    text = Text("no {what} {n}", "nessun {what} {n}").fill(what=ITEM, n="{1}").capitalised()
    assert (text.say("en"), text.say("it")) == ("No item {1}", "Nessun elemento {1}")
    assert as_text("l'M.125a").capitalised() == ("L'M.125a", "L'M.125a")
    assert joined([ITEM, 2]) == ("item, 2", "elemento, 2")
    assert [severity.text.it for severity in Severity] == ["lieve", "grave", "pericolosa"]


def test_a_blank_left_empty_shows_as_dots():
    formula = Formula(Book.FAULTS, as_text("Ore {time} piombo N. {seal}"))
    assert formula.completed({"time": "09:47", "seal": ""}).it == "Ore 09:47 piombo N. …"
    assert not formula.prescribed


def test_whatever_could_steer_a_terminal_or_reorder_a_line_becomes_a_question_mark():
    embedding = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
    marks = ("LEFT-TO-RIGHT MARK", "RIGHT-TO-LEFT MARK", "ARABIC LETTER MARK")
    everything = "".join(map(chr, range(0x10000)))
    unsafe = set(map(unicodedata.lookup, marks)) | {
        character
        for character in everything
        if unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(character) in embedding
    }
    changed = zip(everything, printable(everything), strict=True)
    assert {old: new for old, new in changed if old != new} == (
        dict.fromkeys(unsafe, "?") | {"\t": " "}
    )


def test_a_mistake_says_its_place_if_it_has_one():
    error = InputError(ITEM, Mistake(ITEM, "a\n.toml"), Mistake(ITEM, "b.toml", 7))
    assert str(error) == "item\na?.toml: item\nb.toml:7: item"
    assert error.say("it").startswith("elemento\n")
    assert InputError(ITEM).placed("rig.toml") == [Mistake(ITEM, "rig.toml", 0)]


@pytest.mark.parametrize(
    ("place", "said"), [(["a.banco", 3], "a.banco:3"), (["a.banco"], "a.banco")]
)
def test_the_innermost_place_is_the_one_that_counts(place, said):
    def read():
        with located(*place):
            raise InputError(ITEM, Mistake(ITEM, "rig.toml", 9))

    assert mistake(read) == f"{said}: item\nrig.toml:9: item"
