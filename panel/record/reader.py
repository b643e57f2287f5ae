"""Querying a shift's file without changing it or leaving anything beside it.

SQLite makes a log and an index (`-wal`, `-shm`) beside any such file that it opens in the usual
way, which a read-only folder forbids. So the usual way is kept for a file that has both already.
"""

from __future__ import annotations

import shutil
import sqlite3
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from logic.language.text import Text
from panel.record import database
from panel.record.database import PAGE, DamagedError, NewerError
from panel.record.shift_folder import beside

T = TypeVar("T")
# Where SQLite's header says whether the file works with a write-ahead log.
_JOURNAL_MODE = slice(18, 20)
_WITH_LOG, _ALONE = b"\2\2", b"\1\1"


class ShiftReader:
    def __init__(self, path: Path) -> None:
        self._named, self._path = path, path.resolve()
        self._stack = ExitStack()
        logged = self._open()
        # Whether the newest facts may be in a log that is not here.
        self.lacks_log = not logged and self._works_with_log()

    def ask(self, query: str, *values: int) -> list[Any]:
        return self._steadily(lambda: self._db.execute(query, values).fetchall())

    def as_one_file(self, *, whole: bool) -> bytes:
        """The file with its log merged in. Unless `whole`, it still reads as lacking a log."""
        image = bytearray(self._steadily(lambda: self._db.serialize()))
        image[_JOURNAL_MODE] = _ALONE if whole else _WITH_LOG
        return bytes(image)

    def close(self) -> None:
        self._stack.close()

    def _steadily(self, read: Callable[[], T]) -> T:
        """A file that is read without locks is opened again if a panel has resumed it."""
        while True:
            try:
                found = read()
                if not self._outdated():
                    return found
            except sqlite3.DatabaseError:
                if not self._outdated():
                    raise
            self.close()
            self._open()

    def _outdated(self) -> bool:
        with suppress(FileNotFoundError):  # a file that was moved away can still be read
            return self._unlocked is not None and self._unlocked != self._state()
        return False

    def _state(self) -> tuple[int, int, bool]:
        status, logged = self._path.stat(), False
        with suppress(FileNotFoundError):
            logged = beside(self._path, "-wal").stat().st_size > 0
        return status.st_size, status.st_mtime_ns, logged

    def _works_with_log(self) -> bool:
        with self._path.open("rb") as file:
            return file.read(_JOURNAL_MODE.stop)[_JOURNAL_MODE] != _ALONE

    def _open(self) -> bool:
        """Returns whether the file has a log."""
        size, _, logged = state = self._state()
        # SQLite would take an empty file for a new one, and throw its log away.
        if size < PAGE or (size % PAGE and not logged):
            raise DamagedError(self._named, Text("cut short", "troncato"))
        self._unlocked = None if logged else state
        with ExitStack() as stack:
            path = self._path
            if logged and not beside(path, "-shm").exists():
                with suppress(OSError):  # with no room for a copy, the index goes beside the file
                    path = _scratch_copy(path, stack)
            self._db = database.connect(path, "mode=ro" if logged else "immutable=1")
            stack.callback(self._db.close)
            if self._version() < len(database.MIGRATIONS):
                self._db, self._unlocked = database.migrated_copy(self._db), None
                self._stack.callback(self._db.close)
                return logged
            if logged and path == self._path and not _is_closed(self._db):
                stack.callback(_leave, self._db, path)
            self._stack = stack.pop_all()
        return logged

    def _version(self) -> int:
        version = database.pragma(self._db, "user_version")
        if database.pragma(self._db, "application_id") != database.APPLICATION_ID or version < 1:
            raise DamagedError(self._named, Text("not a shift", "non è un turno"))
        if version > len(database.MIGRATIONS):
            raise NewerError(self._named, version)
        return version


def _scratch_copy(path: Path, stack: ExitStack) -> Path:
    copy = Path(stack.enter_context(TemporaryDirectory(prefix="banco-")), path.name)
    for ending in ("", "-wal"):
        shutil.copyfile(beside(path, ending), beside(copy, ending))
    return copy


def _is_closed(db: sqlite3.Connection) -> bool:
    last = db.execute("SELECT kind FROM facts ORDER BY serial DESC LIMIT 1").fetchall()
    return last == [("closing",)]


def _leave(db: sqlite3.Connection, path: Path) -> None:
    """A panel that stopped while we were reading could not remove its log, so that falls to us."""
    with suppress(sqlite3.Error):
        if _is_closed(db):
            db.close()
            with closing(database.connect(path, "mode=rw")) as last_user:
                database.pragma(last_user, "user_version")
