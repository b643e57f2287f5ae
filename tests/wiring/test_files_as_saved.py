"""Rig files and scripts give the same result however an editor saved them."""

import codecs

import pytest

from logic.mistakes import InputError
from panel.files import LARGEST_RIG, load_rig, read_text
from panel.script.script import read_script
from panel.script.words import Word, duration_ms, split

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


def test_capitals_change_nothing_but_text(saved):
    assert_is_the_rig(load_rig(str(saved(RIG.upper().encode()))))
    assert load_rig(str(saved(b'name = "TRUE 0X"\n[deac]'))).name == "TRUE 0X"
    upper, lower = (read_script(saved(text.encode())) for text in (SCRIPT.upper(), SCRIPT))
    assert [line.step for line in upper.lines] == [line.step for line in lower.lines]


def test_windows_1252_that_looks_like_utf_8_in_one_place(saved):
    assert read_text(saved("«PIÙ» è già".encode("cp1252"))) == "«PIÙ» è già"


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
