"""Rig files, scripts, drills and demos give the same result however an editor saved them."""

import codecs

import pytest

from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.files import LARGEST_RIG, LARGEST_SCRIPT, load_rig, read_text
from panel.script.steps import Wait
from panel.script.words import LONGEST_LINE, Word, duration_ms, split
from panel.service import connection, protocol
from panel.training.drills import picks, sections
from panel.training.drills.reader import LARGEST, Playbook
from tests.support.script_files import read_script
from wiring import toml_lines

RIG = """\
name = "Città di Forlì"
[deac]
rear-transfers = true
[pins]
b.t1 = "GPIO17"
b.mc = { normal = 22, consent = "left:B3" }  # così
[expanders.left]
address = 0x21
"""
SCRIPT = 'rig deac b-name="Forlì Sud"\nset a.mr request  # così\nwait 0,5 s\nexpect a.mr request\n'
DRILL = """\
rig deac
post b
limit 1,5 min
pick place Forlì  # così
title
  en The train from $place
  it Il treno da $place
briefing
  en It costs $$5.
  it È già partito.
after 0,5 s
  if $place is forlì
    train 2101 offer
  end
goal
  en Receive it
  it Riceverlo
  expect did arrive
answer
  wait 1 min
"""
DEMO = "rig deac\ntitle\nen So\nit È così\nscene\nen Then\nit Perciò\nwait 0,5 s\n"
SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, big end": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16, no mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "two editors": lambda text: text.encode().replace("così".encode(), "così".encode("cp1252")),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").replace("\n", "\t\n\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "thin spaces": lambda text: text.replace(" ", "\u2009").encode(),
    "pasted": lambda text: text.replace("e", "e\u200b").replace("-", "-\xad").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "file.txt").write_bytes(data)
        return tmp_path / "file.txt"

    return save


def assert_is_the_rig(rig):
    assert [(str(w.part.pin), w.part.line) for w in rig.wires] == [
        ("GPIO17", 5),
        ("GPIO22", 6),
        ("left:B3", 6),
    ]
    assert (rig.expanders["left"].address, rig.installations["deac"]["rear-transfers"]) == (
        33,
        "yes",
    )


@pytest.mark.parametrize("way", SAVED)
def test_a_rig_file(saved, way):
    rig = load_rig(str(saved(SAVED[way](RIG))))
    assert_is_the_rig(rig)
    assert rig.name == "Città di Forlì"


@pytest.mark.parametrize("way", SAVED)
def test_a_script(saved, way):
    script = read_script(saved(SAVED[way](SCRIPT)))
    assert script.rig.installations["deac"]["b-name"] == "Forlì Sud"
    plain = read_script(saved(SCRIPT.encode()))
    assert [(n, step) for n, _, step in script.lines] == [(n, step) for n, _, step in plain.lines]


def assert_is_the_drill(drill):
    assert (drill.post, drill.limit_ms) == ("deac.b", 90_000)
    [(after, offer)] = drill.events
    assert (after.step, offer.step.train, offer.number) == (Wait(500), "2101", 13)
    assert [beat.step for beat in drill.answer] == [Wait(60_000)]


@pytest.mark.parametrize("way", SAVED)
def test_a_drill(saved, way):
    drill = Playbook(saved(SAVED[way](DRILL))).drill(0)
    assert_is_the_drill(drill)
    assert drill.title == Text("The train from Forlì", "Il treno da Forlì")
    assert drill.briefing == Text("It costs $5.", "È già partito.")


@pytest.mark.parametrize("way", SAVED)
def test_a_demo(saved, way):
    demo = Playbook(saved(SAVED[way](DEMO))).demo()
    assert demo.title == Text("So", "È così")
    assert [beat.step for beat in demo.scenes[0].beats] == [Wait(500)]


def test_capitals_change_nothing_but_text(saved):
    assert_is_the_rig(load_rig(str(saved(RIG.upper().encode()))))
    assert load_rig(str(saved(b'name = "TRUE 0X"\n[deac]'))).name == "TRUE 0X"
    assert_is_the_drill(Playbook(saved(DRILL.upper().encode())).drill(0))
    upper, lower = (read_script(saved(text.encode())) for text in (SCRIPT.upper(), SCRIPT))
    assert [line.step for line in upper.lines] == [line.step for line in lower.lines]


def test_windows_1252_that_looks_like_utf_8_in_one_place(saved):
    assert read_text(saved("«PIÙ» è già".encode("cp1252"))) == "«PIÙ» è già"


@pytest.mark.parametrize(
    "words",
    ["“Perché” – più… 20 °C, ½ €, «È», °°°°", "Škofja Loka, Pražský", "Größe, Straße, cœur, créée"],
)
def test_windows_1252_is_not_taken_for_garble(saved, words):
    assert read_text(saved(words.encode("cp1252"))) == words


@pytest.mark.parametrize(
    ("words", "code_page"),
    [
        ("Forlì", "cp850"),
        ("perché", "cp850"),
        ("Città", "mac-roman"),
        ("Москва", "cp1251"),
        ("부산", "cp949"),
    ],
)
def test_another_code_page_is_named_unless_it_spoils_only_a_comment(saved, words, code_page):
    with pytest.raises(InputError, match=r"file\.txt:2: .* save it as UTF-8"):
        load_rig(str(saved(f'[deac]\na-name = "{words}"'.encode(code_page))))
    assert "deac" in load_rig(str(saved(f"[deac]  # {words}".encode(code_page)))).installations


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"{\\rtf1\\ansi [deac]}", "plain text"),
        (b"PK\x03\x04\x14\x00\x00\x00", "plain text"),
        (b"#" * (LARGEST_RIG + 1), "256 KiB"),
        (b"x = 1\n" * 2001, "at most 2000"),
    ],
    ids=["rtf", "docx", "large", "long"],
)
def test_what_is_not_a_rig_file_gets_one_message(saved, data, words):
    with pytest.raises(InputError, match=words) as caught:
        load_rig(str(saved(data)))
    assert len(caught.value.mistakes) == 1


@pytest.mark.parametrize(
    ("added", "words"),
    [
        ("#" * LARGEST, "256 KiB"),
        ("if $place is forlì\n" * 9, ":29: over 8 ifs"),
        ("".join(f"pick n{n} 1..9\n" for n in range(40)), ":60: .* at most 40 picks"),
        ("lesson\nen " + "a" * 4000, ":22: the line is over 4000"),
        (
            "lesson\nen " + "$place " * 500 + "\npick w " + "a" * 3000 + "\nit $w $w",
            ":24: the line",
        ),
        ("lesson\nit a\n" + "en ten more…\n" * 402, ":22: these words are over 4000"),
    ],
    ids=["size", "nesting", "picks", "line", "filled line", "words"],
)
def test_a_drill_past_a_limit(saved, added, words):
    with pytest.raises(InputError, match=words):
        Playbook(saved((DRILL + added).encode())).drill(0)


def test_a_script_past_its_size(saved):
    with (path := saved(SCRIPT.encode())).open("r+b") as file:
        file.truncate(LARGEST_SCRIPT + 1)
    with pytest.raises(InputError, match="32 MiB"):
        read_script(path)


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("do record t1 cause=lavori al DEAC", '"al" is a word too many'),
        ("do note ciao a tutti", '"a" is a word too many'),
    ],
)
def test_an_unquoted_text_does_not_spill_into_other_blanks(saved, step, words):
    with pytest.raises(InputError, match=words):
        read_script(saved(f"rig deac\n{step}".encode()))


def test_a_pick_may_be_an_option(saved):
    text = DRILL.replace("offer", "offer $length") + "pick length axles=8"
    assert Playbook(saved(text.encode())).drill(0).events[0][1].step.options["axles"] == "8"


def test_a_second_else_is_a_mistake(saved):
    with pytest.raises(InputError, match=":15: else stands alone on its line, once"):
        Playbook(saved(DRILL.replace("  end", "else\nelse\nend").encode())).drill(0)


def test_a_rig_file_named_without_its_ending_is_suggested(tmp_path):
    (tmp_path / "club.toml").write_text(RIG, "utf-8")
    with pytest.raises(InputError, match=r"did you mean club\.toml"):
        load_rig("club", folder=tmp_path)


@pytest.mark.parametrize("text", ['"a b"', "“a b”", "”a b”", "„a b“"])
def test_double_quotes_of_any_shape_work_in_a_script(text):
    assert split(f"do note={text} # why") == [Word("do"), Word("a b", "note")]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('do “a b"', "curly quotes"),
        ("do ‘a b’", "not quoted with ‘"),
        ("do note='a b'", "not quoted with '"),
        ("do «a b»", "not quoted with «"),
        ("do note = a", "no space"),
        ("do note= a", "no space"),
        ("do " + "a" * 4000, "4000 characters"),
    ],
    ids=range(7),
)
def test_what_would_be_misread_is_named(line, words):
    with pytest.raises(InputError, match=words):
        split(line)


@pytest.mark.parametrize(
    ("text", "ms"), [("0,5 s", 500), ("1 min", 60_000), ("1.500 S", 1500), (".5h", 1_800_000)]
)
def test_durations(text, ms):
    assert duration_ms(text) == ms


@pytest.mark.parametrize("text", ["1.500 ms", "1,500ms"])
def test_a_thousands_separator_is_not_taken_for_a_decimal_point(text):
    with pytest.raises(InputError, match="two ways"):
        duration_ms(text)


def test_the_manual_states_the_limits_as_they_are(pytestconfig):
    manual = (pytestconfig.rootpath / "docs/tester/files.md").read_text("utf-8")
    for stated in (
        f"| {LARGEST_RIG >> 10} KiB; {toml_lines.MOST_STATEMENTS} values "
        f"| {LARGEST_SCRIPT >> 20} MiB | {LARGEST >> 10} KiB |",
        f"| {toml_lines.Dialect().longest_statement} characters | {LONGEST_LINE} characters |",
        f"{toml_lines.DEEPEST} parts to a key; {toml_lines.Dialect().most_brackets} opening",
        f"| {picks.DEEPEST} open",
        f"| {picks.MOST_PICKS}, with {picks.MOST_CASES} comb",
        f"| {sections.LONGEST_WORDS} in each",
        f"| {connection.REQUESTS_A_SECOND} a second, after a burst of {connection.BURST} |",
        f"| {protocol.LONGEST_REQUEST >> 10} KiB | The client",
    ):
        assert stated in manual
