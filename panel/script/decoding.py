"""From the bytes that an editor saved, or a terminal sent, to the text that was meant."""

from __future__ import annotations

import codecs
import re

from logic.language.errors import InputError, Mistake
from logic.language.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = (0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000)
_UNSEEN = (0x1A, 0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF)  # left by pasting, or by DOS
# What Windows-1252 means by each byte that UTF-8 could not read.
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_MEANT = dict.fromkeys(_SPACES, " ") | dict.fromkeys(_UNSEEN, "") | _STRAYS
_MEANT |= {0xDCA0: " ", 0xDCAD: ""}  # a no-break space and a soft hyphen, as strays
_ODD = re.compile("[{}]".format("".join(map(chr, _MEANT))))
# Another code page's letters, misread as Windows-1252. Italian and English never look like this.
_GARBLE = re.compile(r"[\ufffd\u02c6\u02dc¨¬¯\xb8¤¦ƒ†‡‰]|[a-z][ŠŽŒ\u201a•]|([¡-ÿ])(?!\1)[¡-ÿ]{3}")

_NOT_TEXT = Text(
    "this is not a text file; save it as plain text",
    "questo non è un file di testo; salvalo come testo semplice",
)
_OTHER_CODE_PAGE = Text(
    '"{word}" is garbled: the file is neither UTF-8 nor Windows-1252; save it as UTF-8',
    '"{word}" è illeggibile: il file non è né UTF-8 né Windows-1252; salvalo come UTF-8',
)


def as_meant(typed: str) -> str:
    """The text without the odd characters that a word processor or a legacy terminal leaves."""
    return _ODD.sub(lambda odd: _MEANT[ord(odd[0])], typed)


def decode(data: bytes, file: str) -> str:
    text, guessed = _decoded(data)
    if "\0" in text or text.startswith(("{\\rtf", "%PDF")):
        raise InputError(Mistake(_NOT_TEXT, file))
    text = as_meant(text.replace("\r\n", "\n").replace("\r", "\n"))
    if guessed:
        _check_the_guess(text, file)
    return text


def _decoded(data: bytes) -> tuple[str, bool]:
    """The text, and whether Windows-1252 was guessed for any of it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace"), False
    if b"\0" in data[:2]:  # UTF-16 with no byte order mark, since our files begin in ASCII
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace"), False
    try:
        return data.decode("utf-8"), False
    except UnicodeDecodeError:
        text = data.decode("utf-8", errors="surrogateescape")
    strays = len(data) - len(text.encode("utf-8", errors="ignore"))
    accented = len(text) - len(text.encode("ascii", errors="ignore")) - strays
    # A UTF-8 file that a Windows editor has added to keeps its own accents.
    return text if accented >= strays else data.decode("cp1252", "replace"), True


def _check_the_guess(text: str, file: str) -> None:
    for number, line in enumerate(text.split("\n"), start=1):
        said = line.partition("#")[0]  # a garbled comment harms nobody
        if _GARBLE.search(said):
            word = next(filter(_GARBLE.search, said.replace('"', " ").split()))
            raise InputError(Mistake(_OTHER_CODE_PAGE.fill(word=word[:40]), file, number))
