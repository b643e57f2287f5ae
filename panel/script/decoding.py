"""From the bytes that an editor saved, or a terminal sent, to the text that was meant."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from logic.language.errors import InputError, Mistake
from logic.language.text import Text

BLOCK = 2**16  # bytes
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


def decode(source: IO[bytes], file: str) -> Iterator[str]:
    """The text in blocks of whole lines, so that a long file is never all in memory."""
    encoding, guessed = _encoding(source)
    garbled, line = None, 1
    for block in _blocks(source, encoding):
        if "\0" in block or (line == 1 and block.startswith(("{\\rtf", "%PDF"))):
            raise InputError(Mistake(_NOT_TEXT, file))
        text = as_meant(block)
        if guessed and not garbled:
            garbled = _garbled(text, file, line)
        line += text.count("\n")
        yield text
    if garbled:  # only now, since a file that is no text at all is garbled too
        raise InputError(garbled)


def _blocks(source: IO[bytes], encoding: str) -> Iterator[str]:
    source.seek(0)
    errors = "surrogateescape" if encoding == "utf-8" else "replace"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    begun: list[str] = []
    while data := source.read(BLOCK):
        lines, end, rest = decoder.decode(data).rpartition("\n")
        if end:
            yield "".join([*begun, lines, end])
            begun = []
        begun.append(rest)
    yield "".join([*begun, decoder.decode(b"", final=True)])


def _encoding(source: IO[bytes]) -> tuple[str, bool]:
    """The encoding, and whether Windows-1252 is guessed for any of the text."""
    source.seek(0)
    start = source.read(4)
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding, False
    if b"\0" in start[:2]:  # UTF-16 with no byte order mark, since our files begin in ASCII
        return "utf-16-be" if start[0] == 0 else "utf-16-le", False
    strays = beyond_ascii = 0
    for text in _blocks(source, "utf-8"):
        strays += len(text.encode(errors="surrogateescape")) - len(text.encode(errors="ignore"))
        beyond_ascii += len(text) - len(text.encode("ascii", errors="ignore"))
    # A UTF-8 file that a Windows editor has added to keeps its own accents.
    return "utf-8" if beyond_ascii - strays >= strays else "cp1252", strays > 0


def _garbled(text: str, file: str, first: int) -> Mistake | None:
    for number, line in enumerate(text.split("\n"), start=first):
        said = line.partition("#")[0]  # a garbled comment harms nobody
        if _GARBLE.search(said):
            word = next(filter(_GARBLE.search, said.replace('"', " ").split()))
            return Mistake(_OTHER_CODE_PAGE.fill(word=word[:40]), file, number)
    return None
