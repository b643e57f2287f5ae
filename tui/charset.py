"""What a terminal can show and what it sends. Importing this does not load Textual."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import unicodedata
from functools import cache
from typing import TextIO

from panel.script.decoding import as_meant

# The kernel's font is code page 437, with a few more signs in the place of the control codes.
# Debian's Latin fonts, which often replace it, have no omega.
_CONSOLE_FONT = frozenset(bytes(range(128, 256)).decode("cp437") + "§•←↑→↓") - {"Ω"}
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")
_STRAY = re.compile(r"[\udc80-\udcff]")

# Each of the first characters gives way to the second, which may give way in its turn.
_LOOKALIKES = {
    character: other
    for characters, other in (
        ("●", "•"), ("•", "*"), ("·…", "."), ("■█", "#"), ("░▒▓", ":"),
        ("▁▂▃▔▏▎▍▕", " "), ("▄▀▅▆▇▌▐▋▊▉", "█"), ("─\u2013—\u2212", "-"), ("═", "="), ("│║", "|"),
        ("╭", "┌"), ("╮", "┐"), ("╰", "└"), ("╯", "┘"), ("┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬╪", "+"),
        ("“”„«»", '"'), ("\u2018\u2019", "'"), ("×", "x"), ("÷", "/"), ("°", "o"), ("§", "S"),
        ("Ω", "R"), ("→", ">"), ("←", "<"),
    )
    for character in characters
}  # fmt: skip
# Where there is no grid to keep to. Without its accent, the Italian for "is" would read "and".
_SPELT = {"…": "...", "Ω": "ohm", "§": "par.", "→": "->", "¼": "1/4", "½": "1/2", "¾": "3/4"} | {
    accented: f"{bare}'" for accented, bare in zip("àèéìòùÀÈÉÌÒÙ", "aeeiouAEEIOU", strict=True)
}


def adapt(stream: TextIO | None) -> None:
    """Have the stream spell out whatever its encoding lacks, whoever writes to it."""
    if isinstance(stream, io.TextIOWrapper):
        codecs.register_error("lookalike", _spell_out)
        legacy = stream.isatty() and _utf_8_is_only_assumed()
        stream.reconfigure(encoding="ascii" if legacy else stream.encoding, errors="lookalike")


def _utf_8_is_only_assumed() -> bool:
    """Python writes UTF-8 in the C locale, and in one that is not installed."""
    setting = os.environ.get
    if not sys.flags.utf8_mode or setting("PYTHONUTF8") or setting("PYTHONIOENCODING"):
        return False
    ctype = setting("LC_CTYPE", "").removeprefix("C.UTF-8")  # Python's own doing
    name = setting("LC_ALL") or ctype or setting("LANG")
    return bool(name) and "utf" not in str(name).lower()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_stand_in(one, "ascii", False, False) for one in lacking), error.end


def on_console() -> bool:
    return os.environ.get("TERM", "").startswith(("linux", "vt"))


def fitted(text: str, stream: TextIO | None, *, grid: bool = False) -> str:
    """The text in characters that the stream can show. On a `grid`, each keeps its width."""
    if stream is None or text.isascii():
        return text
    encoding, console = stream.encoding or "utf-8", on_console() and stream.isatty()
    return _BEYOND_ASCII.sub(lambda found: _stand_in(found[0], encoding, console, grid), text)


@cache
def _stand_in(character: str, encoding: str, console: bool, grid: bool) -> str:
    in_font = character.isascii() or not console or character in _CONSOLE_FONT
    if in_font and character.encode(encoding, "ignore"):
        return character
    if not grid and character in _SPELT:
        return _SPELT[character]
    if other := _LOOKALIKES.get(character) or (_STRAY.match(character) and as_meant(character)):
        return _stand_in(other, encoding, console, grid)
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):  # it takes no cell
        return ""
    if unicodedata.east_asian_width(character) in ("W", "F"):
        return "??"
    bare = unicodedata.normalize("NFKD", character)[0]
    return bare if bare.isascii() else "?"


class Keyboard:
    """Decodes what is typed. No byte is an error: one that is not UTF-8 is read as Latin-1."""

    def __init__(self, encoding: str) -> None:
        encoding = "utf-8" if codecs.lookup(encoding).name == "ascii" else encoding
        self._decoder = codecs.getincrementaldecoder(encoding)("surrogateescape")

    def read(self, data: bytes) -> str:
        """No data means a pause, which tells a Latin-1 letter from the start of a UTF-8 one."""
        text = self._decoder.decode(data, final=not data)
        return _STRAY.sub(lambda stray: as_meant(stray[0]), text)
