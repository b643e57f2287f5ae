"""A shift's SQLite file: its tables, its version, and the ways to open it."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.record import shift_folder
from panel.record.rows import as_json
from panel.script.files import why_not

APPLICATION_ID = int.from_bytes(b"bnco")
PAGE = 4096
# Each migration takes a file from one version to the next. Never edit one that has been released.
MIGRATIONS = [
    """
    CREATE TABLE shift (
        started TEXT NOT NULL, rig TEXT NOT NULL, installations TEXT NOT NULL,
        seed INTEGER NOT NULL, trainee TEXT NOT NULL, drill TEXT NOT NULL
    );
    CREATE TABLE facts (
        serial INTEGER PRIMARY KEY, time INTEGER NOT NULL,
        kind TEXT NOT NULL, name TEXT NOT NULL, seat TEXT NOT NULL, data TEXT NOT NULL
    );
    CREATE TABLE checkpoints (
        serial INTEGER PRIMARY KEY, time INTEGER NOT NULL,
        readings TEXT NOT NULL, world TEXT NOT NULL
    );
    CREATE TRIGGER never_edited BEFORE UPDATE ON facts
        BEGIN SELECT RAISE(ABORT, 'facts are never edited'); END;
    CREATE TRIGGER never_removed BEFORE DELETE ON facts
        BEGIN SELECT RAISE(ABORT, 'facts are never removed'); END;
    """,
    # Format 2 has the same tables. Its facts and checkpoints hold what format 1's readers do not
    # know: why a rule was broken, what an untrue entry should have said, and the ledgers.
    "SELECT 1",
]


@dataclass(frozen=True)
class ShiftHeader:
    started: datetime
    rig: str  # the rig's name, for people
    installations: dict[str, dict[str, str]]  # each installation's options
    seed: int
    trainee: str
    drill: str


class DamagedError(InputError):
    def __init__(self, path: Path, why: object) -> None:
        text = Text(
            "this shift's file is damaged ({why}); restore it from a copy",
            "il file di questo turno è danneggiato ({why}); ripristinalo da una copia",
        )
        super().__init__(Mistake(text.fill(why=why), str(path)))


class NewerError(InputError):
    def __init__(self, path: Path, version: int) -> None:
        text = Text(
            "a newer banco wrote this shift (format {found}; this one reads up to {known}); "
            "upgrade banco, or start the panel with --new-shift",
            "questo turno è stato scritto da un banco più recente (formato {found}; questo legge "
            "fino al {known}); aggiorna banco, o avvialo con --new-shift",
        )
        super().__init__(Mistake(text.fill(found=version, known=len(MIGRATIONS)), str(path)))


def is_damage(error: Exception) -> bool:
    """Whether the error means a damaged file, rather than a failing disk."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn whatever goes wrong in reading a file into a mistake that names it."""
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        # With no code, it is text that is not UTF-8; with SQLITE_ERROR, a table is missing.
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR)
        if is_damage(error) or (isinstance(error, sqlite3.Error) and code == sqlite3.SQLITE_ERROR):
            raise DamagedError(path, error) from None
        raise InputError(Mistake(why_not(error), str(path))) from None
    except (ValueError, TypeError, LookupError, AttributeError) as error:
        raise DamagedError(path, type(error).__name__) from None


def create(path: Path, header: ShiftHeader) -> None:
    """Make a new shift's file. It is built as a draft, and gets its name only once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name("new.draft")
    shift_folder.discard(draft)
    with closing(sqlite3.connect(draft, isolation_level=None)) as db:
        db.executescript(f"PRAGMA page_size = {PAGE}; PRAGMA application_id = {APPLICATION_ID}")
        _migrate(db)
        started, installations = header.started.isoformat(), as_json(header.installations)
        db.execute(
            "INSERT INTO shift (started, rig, installations, seed, trainee, drill)"
            " VALUES (?, ?, ?, ?, ?, ?)",
            (started, header.rig, installations, header.seed, header.trainee, header.drill),
        )
        db.execute("PRAGMA journal_mode = WAL").fetchall()
    draft.rename(path)


def header_of(db: sqlite3.Connection) -> ShiftHeader:
    query = "SELECT started, rig, installations, seed, trainee, drill FROM shift"
    started, rig, installations, *rest = db.execute(query).fetchone()
    return ShiftHeader(datetime.fromisoformat(started), rig, json.loads(installations), *rest)


def open_to_write(path: Path) -> sqlite3.Connection:
    shift_folder.sync(path.parent)
    shift_folder.sync(path.parent.parent)
    with ExitStack() as on_failure:
        db = on_failure.enter_context(closing(_connect(path, "mode=rw")))
        db.executescript("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON")
        _migrate(db)
        on_failure.pop_all()
    return db


def open_to_read(path: Path) -> sqlite3.Connection:
    """Never changes the file. A file of an older version is migrated in a temporary copy."""
    size, logged = path.stat().st_size, _has_log(path)
    # SQLite would take an empty file for a new one, and throw its log away.
    if size < PAGE or (size % PAGE and not logged):
        raise DamagedError(path, Text("cut short", "troncato"))
    try:
        return _checked(path, "mode=ro")
    except sqlite3.OperationalError:
        if logged:
            raise
        return _checked(path, "immutable=1")  # a read-only disk has no room for the log's index


def _has_log(path: Path) -> bool:
    try:
        return shift_folder.beside(path, "-wal").stat().st_size > 0
    except FileNotFoundError:
        return False


def _checked(path: Path, mode: str) -> sqlite3.Connection:
    with ExitStack() as stack:
        db = stack.enter_context(closing(_connect(path, mode)))
        version = _pragma(db, "user_version")
        if _pragma(db, "application_id") != APPLICATION_ID or version < 1:
            raise DamagedError(path, Text("not a shift", "non è un turno"))
        if version > len(MIGRATIONS):
            raise NewerError(path, version)
        if version == len(MIGRATIONS):
            stack.pop_all()
            return db
        copy = sqlite3.connect("", isolation_level=None, check_same_thread=False)
        db.backup(copy)
        _migrate(copy)
        return copy


def _connect(path: Path, mode: str) -> sqlite3.Connection:
    uri = f"{path.absolute().as_uri()}?{mode}"
    return sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)


def _migrate(db: sqlite3.Connection) -> None:
    for version in range(_pragma(db, "user_version"), len(MIGRATIONS)):
        db.executescript(
            f"BEGIN; {MIGRATIONS[version]}; PRAGMA user_version = {version + 1}; COMMIT"
        )


def _pragma(db: sqlite3.Connection, name: str) -> int:
    return int(db.execute(f"PRAGMA {name}").fetchone()[0])
