"""The checksum of each row of a shift's file, since SQLite does not notice a changed text."""

from __future__ import annotations

import sqlite3
import zlib

# The columns that each table's checksum covers. They and their order are part of the format.
COLUMNS = {
    "shift": ("started", "rig", "installations", "seed", "trainee", "drill", "token", "unchecked"),
    "facts": ("serial", "time", "kind", "name", "seat", "data"),
    "checkpoints": ("serial", "time", "readings", "world"),
}


def enable(db: sqlite3.Connection) -> None:
    db.create_function("crc32", 1, zlib.crc32, deterministic=True)


def of(table: str) -> str:
    """The SQL for a row's checksum. `quote` tells a text from a blob of the same bytes."""
    literals = " || ',' || ".join(f"quote({column})" for column in COLUMNS[table])
    return f"crc32(CAST({literals} AS BLOB))"


def intact(table: str) -> str:
    """The SQL for whether a row is as it was written. Format 1 wrote no checksum."""
    old = (
        "0" if table == "shift" else "checksum IS NULL AND serial <= (SELECT unchecked FROM shift)"
    )
    return f"(({old}) OR checksum IS {of(table)})"


def storing(table: str) -> str:
    """The SQL that stores a row, given its `COLUMNS`, with its checksum."""
    names, given = ", ".join(COLUMNS[table]), ", ".join(f"? AS {name}" for name in COLUMNS[table])
    return f"REPLACE INTO {table} ({names}, checksum) SELECT *, {of(table)} FROM (SELECT {given})"
