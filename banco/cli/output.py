"""Writing a command's output file, without ever overwriting a shift, a rig or a script."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.script.files import why_not

RIG, SCRIPT = ".toml", ".banco"
_KEPT = {
    ".sqlite": Text("a shift's own file", "del file di un turno"),
    RIG: Text("a rig file", "di un file di banco"),
    SCRIPT: Text("a script or a drill", "di uno script o di un'esercitazione"),
}
_TAKEN = Text(
    "this is the name of {what}; choose another", "questo è il nome {what}; scegline un altro"
)


def save(path: Path, parts: Iterable[str], kind: str = "") -> None:
    """`kind` is RIG or SCRIPT when the file is meant to be one, and so may have that ending."""
    # A shift's write-ahead log, and a damaged shift that was set aside, have more after `.sqlite`.
    ending = ".sqlite" if ".sqlite" in path.name.lower() else path.suffix.lower()
    if ending in _KEPT and ending != kind:
        raise InputError(Mistake(_TAKEN.fill(what=_KEPT[ending]), str(path)))
    document = "".join(parts).encode()  # made whole first, so that a failure spoils no old file
    try:
        path.write_bytes(document)
    except OSError as error:
        raise InputError(Mistake(why_not(error), str(path))) from None
