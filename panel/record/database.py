"""A shift's SQLite file: its tables, its version, and how it is made and opened."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.record import checksums, shift_folder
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
    # Format 2's facts and checkpoints also hold what format 1's readers do not know: why a rule
    # was broken, what an untrue entry should have said, and the ledgers.
    f"""
    ALTER TABLE shift ADD COLUMN token TEXT NOT NULL DEFAULT '';
    ALTER TABLE shift ADD COLUMN unchecked INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE shift ADD COLUMN checksum INTEGER;
    ALTER TABLE facts ADD COLUMN checksum INTEGER;
    ALTER TABLE checkpoints ADD COLUMN checksum INTEGER;
    UPDATE shift SET unchecked = (SELECT coalesce(max(serial), 0) FROM facts);
    UPDATE shift SET checksum = {checksums.of("shift")}
    """,
]


@dataclass(frozen=True)
class ShiftHeader:
    started: datetime
    rig: str  # the rig's name, for people
    installations: dict[str, dict[str, str]]  # each installation's options
    seed: int
    trainee: str
    drill: str
    token: str = ""  # random, so that only a copy has the same header; format 1 had none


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
        checksums.enable(db)
        db.executescript(f"PRAGMA page_size = {PAGE}; PRAGMA application_id = {APPLICATION_ID}")
        _migrate(db)
        started, installations = header.started.isoformat(), as_json(header.installations)
        about = (header.seed, header.trainee, header.drill, header.token)
        db.execute(checksums.storing("shift"), (started, header.rig, installations, *about, 0))
        db.execute("PRAGMA journal_mode = WAL").fetchall()
    draft.rename(path)


def open_to_write(path: Path) -> sqlite3.Connection:
    shift_folder.sync(path.parent)
    shift_folder.sync(path.parent.parent)
    with ExitStack() as on_failure:
        db = on_failure.enter_context(closing(connect(path, "mode=rw")))
        db.executescript("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON")
        db.execute("PRAGMA journal_mode = WAL").fetchall()  # an exported shift has no log
        _migrate(db)
        on_failure.pop_all()
    return db


def migrated_copy(db: sqlite3.Connection) -> sqlite3.Connection:
    """A temporary copy of a file of an older version, in today's."""
    with ExitStack() as on_failure:
        copy = sqlite3.connect("", isolation_level=None, check_same_thread=False)
        on_failure.callback(copy.close)
        checksums.enable(copy)
        db.backup(copy)
        _migrate(copy)
        on_failure.pop_all()
    return copy


def connect(path: Path, mode: str) -> sqlite3.Connection:
    uri = f"{path.absolute().as_uri()}?{mode}"
    db = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)
    checksums.enable(db)
    return db


def _migrate(db: sqlite3.Connection) -> None:
    for version in range(pragma(db, "user_version"), len(MIGRATIONS)):
        db.executescript(
            f"BEGIN; {MIGRATIONS[version]}; PRAGMA user_version = {version + 1}; COMMIT"
        )


def pragma(db: sqlite3.Connection, name: str) -> int:
    return int(db.execute(f"PRAGMA {name}").fetchone()[0])
