"""Writing a command's files: whole or not at all, and never over a shift, a rig or a script."""

from __future__ import annotations

import errno
import os
import secrets
import stat
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.script.files import why_not

RIG, SCRIPT = ".toml", ".banco"
WRITTEN = Text("Written: {file}", "Scritto: {file}")
_KEPT = {
    ".sqlite": Text("a shift's own file", "del file di un turno"),
    RIG: Text("a rig file", "di un file di banco"),
    SCRIPT: Text("a script or a drill", "di uno script o di un'esercitazione"),
}
_TAKEN = Text(
    "this is the name of {what}; choose another", "questo è il nome {what}; scegline un altro"
)
_IN_USE = Text(
    "this command already reads or writes this file; choose another",
    "il comando legge o scrive già questo file; scegline un altro",
)
_EXISTS = Text(
    "this exists already, and is left as it is; name another file with --out",
    "esiste già e resta com'è; indica un altro file con --out",
)
_NO_FOLDER = Text(
    "its folder does not exist; create it, or name another place",
    "la sua cartella non esiste; creala, o indica un altro percorso",
)
_NOT_WRITTEN = Text("cannot be written: {why}", "impossibile scrivere: {why}")
_NO_ROOM = Text("the disk is full; make room", "il disco è pieno; libera dello spazio")
_CAUSES = {
    errno.ENOSPC: _NO_ROOM,
    errno.EDQUOT: _NO_ROOM,
    errno.EFBIG: Text(
        "it is over the system's limit on a file's size",
        "supera la dimensione che il sistema consente a un file",
    ),
    errno.EROFS: Text(
        "the disk is read-only; name another place",
        "il disco è di sola lettura; indica un altro percorso",
    ),
}
_OPEN_STREAMS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def save(path: Path, document: str) -> None:
    check_name(path)
    write_whole({path: document.encode()})


def check_name(path: Path, kind: str = "") -> None:
    """`kind` is RIG or SCRIPT when the file is meant to be one, and so may have that ending."""
    # A shift's write-ahead log, and a damaged shift that was set aside, have more after `.sqlite`.
    ending = ".sqlite" if ".sqlite" in path.name.lower() else path.suffix.lower()
    if ending in _KEPT and ending != kind:
        raise InputError(Mistake(_TAKEN.fill(what=_KEPT[ending]), str(path)))


def require_apart(output: Path, *others: Path) -> None:
    """Refuse an output that is one of these files too, under whatever name or link."""
    for other in others:
        same = _behind_links(output) == _behind_links(other)
        with suppress(OSError):
            same = same or output.samefile(other)
        if same:
            raise InputError(Mistake(_IN_USE, str(output)))


def require_new(*paths: Path) -> None:
    for path in filter(os.path.lexists, paths):
        raise InputError(Mistake(_EXISTS, str(path)))


def write_whole(files: Mapping[Path, bytes]) -> None:
    """Every file is written as a draft before any is renamed, so a failure spoils no old one."""
    drafts: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            if str(path).startswith(_OPEN_STREAMS) or (path.exists() and not path.is_file()):
                path.write_bytes(data)  # a device or a pipe must not be replaced
            else:
                drafts[path] = _behind_links(path).with_name(f".banco-{secrets.token_hex(4)}")
                _draft(drafts[path], data, path)
        for path, draft in drafts.items():
            draft.replace(_behind_links(path))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(Mistake(why_not_written(error), str(path))) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def why_not_written(error: OSError) -> Text:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return _NO_FOLDER
    if isinstance(error, IsADirectoryError | PermissionError):
        return why_not(error)
    return _NOT_WRITTEN.fill(why=_CAUSES.get(error.errno or 0, error.strerror or error))


def _behind_links(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _draft(draft: Path, data: bytes, old: Path) -> None:
    with draft.open("xb") as file:
        if old.exists():
            if not os.access(old, os.W_OK):  # a rename would get round the file's protection
                raise PermissionError
            status = old.stat()
            with suppress(OSError, AttributeError):  # a stick, or Windows, may keep neither
                draft.chmod(stat.S_IMODE(status.st_mode))
                os.chown(draft, status.st_uid, status.st_gid)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())  # or a power cut could leave an empty file under the old name
