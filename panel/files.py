"""Reading the files that people write, however their editor saved them."""

from __future__ import annotations

import codecs
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

from logic.mistakes import InputError, Mistake
from logic.names import unknown
from logic.text import Text
from wiring.model import Rig, Source
from wiring.reader import read_rig

LARGEST_SCRIPT = 32 * 2**20
LARGEST_RIG = 256 * 2**10
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = (0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000)
_UNSEEN = (0x1A, 0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF)  # left by pasting, or by DOS
_PLAIN = dict.fromkeys(_SPACES, " ") | dict.fromkeys(_UNSEEN, "") | {ord("\r"): "\n"}
# What Windows-1252 means by each byte that UTF-8 could not read.
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}


def read_text(path: Path, largest: int = LARGEST_SCRIPT) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(largest + 1)
    except (OSError, ValueError) as error:
        raise InputError(Mistake(why_not(error), str(path))) from None
    if len(data) > largest:
        too_large = Text(
            "the file is over the limit of {n} KiB; check that it is the right one",
            "il file supera il limite di {n} KiB; controlla che sia quello giusto",
        )
        raise InputError(Mistake(too_large.fill(n=largest // 1024), str(path)))
    text = _decode(data)
    if "\0" in text or text.startswith(("{\\rtf", "%PDF")):
        binary = Text(
            "this is not a text file; save it as plain text",
            "questo non è un file di testo; salvalo come testo semplice",
        )
        raise InputError(Mistake(binary, str(path)))
    return text.replace("\r\n", "\n").translate(_PLAIN)


def why_not(error: Exception) -> Text:
    """Why a file could not be opened."""
    match error:
        case FileNotFoundError() | NotADirectoryError():
            return Text(
                "no such file or folder; check the path",
                "file o cartella inesistente; controlla il percorso",
            )
        case IsADirectoryError():
            return Text("this is a folder; name a file", "questa è una cartella; indica un file")
        case PermissionError():
            return Text(
                "permission denied; check who owns it",
                "permesso negato; controlla a chi appartiene",
            )
    reason = getattr(error, "strerror", None) or error
    return Text("cannot be opened: {why}", "impossibile aprire: {why}").fill(why=reason)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if b"\0" in data[:2]:  # UTF-16 with no mark: our files begin with an ASCII character
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", errors="surrogateescape")
    strays = sum(map(text.count, map(chr, _STRAYS)))
    accented = len(text) - len(text.encode("ascii", errors="ignore")) - strays
    # A UTF-8 file that a Windows editor has added to keeps its own accents.
    return text.translate(_STRAYS) if accented >= strays else data.decode("cp1252", "replace")


def built_in_rigs() -> dict[str, str]:
    """The text of each, by name."""
    folder = files("wiring") / "rigs"
    found = sorted((file for file in folder.iterdir() if file.name.endswith(".toml")), key=str)
    return {file.name.removesuffix(".toml"): file.read_text(encoding="utf-8") for file in found}


def load_rig(name: str, options: Mapping[str, str] | None = None, folder: Path = Path()) -> Rig:
    """A built-in rig, or a file found from `folder`."""
    built_in = built_in_rigs()
    if name.lower() in built_in:
        file, text = name.lower(), built_in[name.lower()]
    elif name.replace("-", "").isalnum() and len(name) < 80 and not (folder / name).is_file():
        beside = [f"{name}.toml"] if (folder / f"{name}.toml").is_file() else []
        raise unknown(Text("rig", "banco"), name, beside or built_in)
    else:
        file, text = str(folder / name), read_text(folder / name, LARGEST_RIG)
    return read_rig(Source(file=file, text=text, options=dict(options or {})))
