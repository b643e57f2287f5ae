"""A disk that can be made to fail, to stall, or to lose what was not synced.

It goes under the real SQLite as a VFS (https://www.sqlite.org/vfs.html), which passes each call on
to the usual one.
"""

import _sqlite3
import ctypes
import errno
import os
import sqlite3
import threading
from contextlib import contextmanager
from ctypes import CFUNCTYPE, POINTER, Structure, c_char_p, c_int, c_int64, c_void_p
from pathlib import Path
from unittest.mock import patch

import pytest

from panel.record import shift_folder

Write = CFUNCTYPE(c_int, c_void_p, c_void_p, c_int, c_int64)
Sync = CFUNCTYPE(c_int, c_void_p, c_int)
Open = CFUNCTYPE(c_int, c_void_p, c_void_p, c_void_p, c_int, c_void_p)


class Methods(Structure):
    _fields_ = (
        ("version", c_int),
        ("close_and_read", c_void_p * 2),
        ("write", Write),
        ("truncate", c_void_p),
        ("sync", Sync),
        ("others", c_void_p * 13),
    )


class Vfs(Structure):
    _fields_ = (
        ("version_and_sizes", c_int * 3),
        ("next", c_void_p),
        ("name", c_char_p),
        ("data", c_void_p),
        ("open", Open),
        ("others", c_void_p * 15),
    )


class Disk:
    def __init__(self):
        self.calls = 0  # writes and syncs so far
        self.fails = lambda call: False
        self.answering = threading.Event()
        self.answering.set()
        self.synced = {}  # each file's bytes as of its last sync, by name
        self._paths, self._wrapped = {}, {}

    def _refuses(self):
        self.answering.wait()
        self.calls += 1
        return self.fails(self.calls)

    def open(self, real, name, file, flags, flags_out):
        status = real.open(ctypes.addressof(real), name, file, flags, flags_out)
        slot = ctypes.cast(file, POINTER(c_void_p))
        if status == sqlite3.SQLITE_OK and name:
            self._paths[file] = Path(os.fsdecode(ctypes.string_at(name)))
            if slot[0] not in self._wrapped:
                self._wrapped[slot[0]] = self._wrap(Methods.from_address(slot[0]))
            slot[0] = ctypes.addressof(self._wrapped[slot[0]])
        return status

    def _wrap(self, real):
        def write(file, data, size, offset):
            if self._refuses():
                real.write(file, data, size // 2, offset)  # torn
                return sqlite3.SQLITE_FULL
            return real.write(file, data, size, offset)

        def sync(file, flags):
            if self._refuses():
                return sqlite3.SQLITE_IOERR_FSYNC
            if (path := self._paths[file]).exists():
                self.synced[path.name] = path.read_bytes()
            return sqlite3.SQLITE_OK  # the real one would only make the tests slow

        methods = Methods.from_buffer_copy(real)
        methods.write, methods.sync = Write(write), Sync(sync)
        return methods

    def sync_folder(self, path):
        if self._refuses():
            raise OSError(errno.EIO, os.strerror(errno.EIO))


_KEPT = []  # a connection that outlives its test still calls into these


@contextmanager
def faulty_disk():
    library = ctypes.CDLL(getattr(_sqlite3, "__file__", None))
    if not hasattr(library, "sqlite3_vfs_find") and not os.environ.get("CI"):
        pytest.skip("this Python hides its SQLite library")
    library.sqlite3_vfs_find.restype = c_void_p
    real = Vfs.from_address(library.sqlite3_vfs_find(None))
    disk, vfs = Disk(), Vfs.from_buffer_copy(real)
    vfs.name, vfs.open = b"faulty", Open(lambda _, *arguments: disk.open(real, *arguments))
    _KEPT.append((disk, vfs))
    library.sqlite3_vfs_register(ctypes.byref(vfs), 1)
    try:
        with patch.object(shift_folder, "sync", disk.sync_folder):
            yield disk
    finally:
        disk.answering.set()
        library.sqlite3_vfs_unregister(ctypes.byref(vfs))
        library.sqlite3_vfs_register(ctypes.byref(real), 1)
