"""Terminals that do not speak UTF-8, or whose font is small."""

import io
import json
from pathlib import Path

import pytest
from rich.cells import cell_len
from textual.scrollbar import ScrollBarRender

from tests.panel.service.support import needs_sockets, started, until
from tui.charset import Keyboard, adapt, fitted

ROOT = Path(__file__).parents[2]
CONSOLE_FONT = set(bytes(range(256)).decode("cp437") + "§•→")
LOCALES = {
    "C": {"LC_ALL": "", "LC_CTYPE": "", "LANG": "C"},
    "not installed": {"LC_ALL": "xx_XX.ISO-8859-1"},
    "latin-1": {"PYTHONIOENCODING": "latin-1"},
    "console": {"LC_ALL": "C.UTF-8", "TERM": "linux"},
    "utf-8": {"LC_ALL": "C.UTF-8"},
}


class Terminal(io.TextIOWrapper):
    def __init__(self, encoding):
        super().__init__(io.BytesIO(), encoding)

    def isatty(self):
        return True


def our_glyphs():
    """Those of the sources that are shown; the others list characters that they clean away."""
    folders = ("tui/faces", "tui/mirror", "logic", "banco", "panel/training/course")
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.*")]
    texts = (path.read_text("utf-8") for path in files if path.suffix in (".py", ".banco"))
    bars = ScrollBarRender.VERTICAL_BARS + ScrollBarRender.HORIZONTAL_BARS
    return "".join(sorted(c for c in set(bars).union(*texts) if not c.isascii()))


@pytest.mark.parametrize(
    ("encoding", "term", "repertoire"),
    [
        ("ascii", "xterm", set(map(chr, range(128)))),
        ("latin-1", "xterm", set(map(chr, range(256)))),
        ("utf-8", "linux", CONSOLE_FONT),
    ],
)
def test_every_glyph_has_a_stand_in_of_its_width(encoding, term, repertoire, monkeypatch):
    monkeypatch.setenv("TERM", term)
    glyphs = our_glyphs()
    assert set("▁▃▅▆“”●È") <= set(glyphs)
    shown = fitted(glyphs, Terminal(encoding), grid=True)
    assert len(shown) == len(glyphs)
    assert set(shown) <= repertoire - {"?"}


def test_a_name_in_another_script_keeps_its_cells():
    name = "Łe\u0301駅ř"
    shown = fitted(name, Terminal("ascii"), grid=True)
    assert (shown, len(shown)) == ("?e??r", cell_len(name))


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [("ascii", b'"e\'" 330 ohm...'), ("latin-1", b"\xab\xe8\xbb 330 ohm...")],
)
def test_plain_output_is_spelt_out(encoding, shown, monkeypatch):
    monkeypatch.setenv("PYTHONUTF8", "1")
    fits = fitted("«è» 330 Ω…", stream := Terminal(encoding))
    adapt(stream)
    print("“Ω”", fits, end="", file=stream, flush=True)
    assert stream.buffer.getvalue() == b'"ohm" ' + shown


def test_a_file_written_from_the_console_keeps_every_character(monkeypatch):
    monkeypatch.setenv("TERM", "linux")
    assert fitted("“È”", io.TextIOWrapper(io.BytesIO(), "utf-8")) == "“È”"
    assert fitted("“È”", Terminal("utf-8")) == '"E\'"'


@pytest.mark.parametrize(
    ("encoding", "reads", "typed"),
    [
        ("utf-8", [b"\xe8", b""], ["", "è"]),
        ("utf-8", [b"pi\xf9 \xe8\r"], ["più è\r"]),
        ("utf-8", [b"\xc3", b"\xa8"], ["", "è"]),
        ("ascii", [b"\xc3\xa8\xe8\x1a"], ["èè\x1a"]),
        ("iso8859-15", [b"\xe8\xa4"], ["è€"]),
    ],
)
def test_the_keyboard_reads_any_byte(encoding, reads, typed):
    assert list(map(Keyboard(encoding).read, reads)) == typed


@needs_sockets
@pytest.mark.parametrize(
    ("locale", "encoding", "rail", "echo"),
    [
        ("C", "ascii", "====", "perche"),
        ("not installed", "ascii", "====", "perche"),
        ("latin-1", "latin-1", "====", "perchè"),
        ("console", "utf-8", "════", "perchè"),
        ("utf-8", "utf-8", "════", "perchè"),
    ],
)
def test_an_exam_on_each_kind_of_terminal(tmp_path, locale, encoding, rail, echo):
    words = ("drill", "deac/18", "--exam", "--json", "--trainee", b"Niccol\xf2", "--lang", "it")
    with (
        (tmp_path / "result.json").open("w") as report,
        started(tmp_path, *words, terminal=True, report=report, **LOCALES[locale]) as exam,
    ):
        exam.shows(rail)
        exam.type(b":")
        exam.shows("Esc chiude")
        exam.type(b"perch\xe8")
        until(lambda: echo.encode(encoding) in exam.screen, "the letter is echoed")
        exam.type(b"\x03")
        exam.shows("Uscire da banco?")
        exam.type(b"s")
        assert exam.status() == 1
        exam.shows("\x1b[?1049l")
    screen = exam.screen.decode(encoding)
    assert "???" not in screen
    assert ("●" in screen) == (locale == "utf-8")
    assert locale != "console" or set(screen) <= CONSOLE_FONT
    result = json.loads((tmp_path / "result.json").read_text())
    assert (result["ending"], result["trainee"]) == ("left", "Niccolò")


def test_a_latin_1_option_names_the_station(cli):
    status, shown, _ = cli("describe", "deac", "b-name=Forl\udcec")
    assert (status, "Forlì" in shown) == (0, True)
