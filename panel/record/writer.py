"""Appending to a shift's file. Every call here waits for the disk."""

from __future__ import annotations

import errno
import os
import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from logic.engine import Engine
from logic.procedure.world import World
from panel.record import checksums, codec, database, shift_folder
from panel.record.database import ShiftHeader
from panel.record.facts import Closing, Fact, Gap, Opening
from panel.record.rows import as_json, to_row

CHECKPOINT_EVERY = 250  # facts, which is the most that resuming has to play again


@dataclass(frozen=True)
class Batch:
    facts: list[Fact]
    world: World  # after the last of the facts


class ShiftWriter:
    def __init__(
        self, path: Path, engine: Engine, last: int, new: ShiftHeader | None = None
    ) -> None:
        """`new` is the header of a file that has yet to be made."""
        self.path, self._engine, self._new = path, engine, new
        self._last = last
        self._checkpointed = -CHECKPOINT_EVERY  # so that each opening has its checkpoint
        self._to_merge = False
        self._db: sqlite3.Connection | None = None
        self._damage: sqlite3.Error | None = None

    def open(self) -> sqlite3.Connection:
        if self._damage:
            raise self._damage.with_traceback(None)
        if self._new:
            self.path = shift_folder.next_file(
                self.path.parent
            )  # the folder may not have been readable
            database.create(self.path, self._new)
            self._new = None
        self._db = self._db or database.open_to_write(self.path)
        return self._db

    def append(self, batch: Batch) -> None:
        """Write the whole batch durably, or raise. After an error, give the same batch again."""
        last = self._last + len(batch.facts)
        checkpoint = last - self._checkpointed >= CHECKPOINT_EVERY or any(
            isinstance(fact, Gap | Closing) for fact in batch.facts
        )
        self._to_merge |= any(isinstance(fact, Opening | Closing) for fact in batch.facts)
        try:
            self._commit(db := self.open(), batch, checkpoint=checkpoint)
            if self._to_merge:  # so that the file, copied without its log, shows if it was open
                _, logged, merged = db.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()[0]
                self._to_merge = not 0 <= logged == merged  # a reader may have been in the way
        except (sqlite3.Error, OSError) as error:
            if isinstance(error, sqlite3.Error) and database.is_damage(error):
                self._damage = error  # nothing more is written to a damaged file
            self.close()
            raise
        self._last = last
        if checkpoint:
            self._checkpointed = last

    def close(self) -> None:
        if self._db:
            with suppress(sqlite3.Error):
                self._db.close()
            self._db = None

    def _commit(self, db: sqlite3.Connection, batch: Batch, *, checkpoint: bool) -> None:
        rows = ((n, *to_row(fact)) for n, fact in enumerate(batch.facts, start=self._last + 1))
        db.execute("BEGIN IMMEDIATE")
        # REPLACE, because a commit whose sync failed may be in the file, and must be synced again.
        db.executemany(checksums.storing("facts"), rows)
        if checkpoint:
            values, world = as_json(self._engine.values(batch.world)), codec.encode(batch.world)
            db.execute(
                checksums.storing("checkpoints"),
                (self._last + len(batch.facts), batch.facts[-1].time, values, world),
            )
        db.execute("COMMIT")
        if not self.path.exists():  # SQLite goes on writing to a file that has been deleted
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))
