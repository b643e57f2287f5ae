"""A data folder's lock, which admits one panel, and its socket, which admits the seats."""

from __future__ import annotations

import os
import socket
import stat
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.files import why_not

HAS_SOCKETS = hasattr(socket, "AF_UNIX")
SOCKET = "banco.sock"
LONGEST_ADDRESS = 100  # bytes: Linux allows 107 and macOS 103
SPARE = Path("/tmp")  # not $TMPDIR, which differs between a service and a login
BACKLOG = 64

TAKEN = Text(
    "a panel is already running on {data}; join it with `banco attach`, stop it,"
    " or give another folder with --data",
    "un banco è già in funzione su {data}; collegati con `banco attach`, fermalo,"
    " oppure indica un'altra cartella con --data",
)
ABSENT = Text(
    "no panel is running on {data}; start one with `banco serve`, or give its folder with --data",
    "nessun banco è in funzione su {data}; avvialo con `banco serve`,"
    " oppure indica la sua cartella con --data",
)
FORBIDDEN = Text(
    "you may not open the panel on {data}; log in as its owner, or join the group given to --group",
    "non puoi aprire il banco su {data}; entra come suo proprietario,"
    " oppure fatti aggiungere al gruppo indicato con --group",
)
NO_SOCKETS = Text(
    "this system has no Unix sockets; log in to the rig with SSH and run the command there",
    "questo sistema non ha socket Unix; entra nel banco con SSH ed esegui lì il comando",
)


@contextmanager
def sole_panel(data: Path) -> Iterator[None]:
    """Hold the folder's lock. The system lets go of it however the process ends."""
    with ExitStack() as stack:
        try:
            # If there is nowhere to put a lock, the panel runs without: it can write no shift.
            _lock(data, stack)
        except BlockingIOError:
            raise InputError(TAKEN.fill(data=data)) from None
        yield


if sys.platform == "win32":
    import msvcrt

    def _lock(data: Path, stack: ExitStack) -> None:
        try:
            data.mkdir(parents=True, exist_ok=True)
            file = stack.enter_context((data / "banco.lock").open("ab"))
        except OSError:
            return
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise BlockingIOError from None

else:
    import fcntl

    def _lock(data: Path, stack: ExitStack) -> None:
        for folder in _homes(data):
            try:  # the folder itself, which can be locked on a read-only disk too
                descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
                stack.callback(os.close, descriptor)
                return fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise
            except OSError:
                continue
        return None


def group_id(name: str) -> int:
    if HAS_SOCKETS:
        import grp

        with suppress(KeyError, ValueError):
            return grp.getgrnam(name).gr_gid
    missing = Text(
        'there is no group "{name}"; create it with `sudo groupadd {name}`',
        'il gruppo "{name}" non esiste; crealo con `sudo groupadd {name}`',
    )
    raise InputError(missing.fill(name=name))


@contextmanager
def listening(data: Path, group: str | None = None) -> Iterator[socket.socket]:
    """The folder's socket, for whoever holds its lock. Raises OSError if there can be none."""
    failures: list[OSError] = []
    for folder in _homes(data):
        with socket.socket(socket.AF_UNIX) as listener, ExitStack() as stack:
            path = folder / SOCKET
            try:
                if path.is_socket():  # left by a panel that was killed
                    path.unlink()
                with _address(path) as address:
                    listener.bind(address)
                stack.callback(_remove, path, and_folder=folder != data)
                path.chmod(0o660 if group else 0o600)  # nobody can connect before `listen`
            except OSError as error:
                failures.append(error)
                continue
            if group:
                _share(path, group)
            listener.listen(BACKLOG)
            listener.setblocking(False)
            yield listener
            return
    raise failures[0] if failures else FileNotFoundError()


def barrier(data: Path, group: str) -> Path | None:
    """The first folder on the way to the socket that the group cannot pass."""
    number, data = group_id(group), data.resolve()
    for folder in (*reversed(data.parents), data):
        with suppress(OSError):
            status = folder.stat()
            if not status.st_mode & (stat.S_IXGRP if status.st_gid == number else stat.S_IXOTH):
                return folder
    return None


def dial(data: Path, timeout: float) -> socket.socket:
    """Connect to the folder's panel."""
    if not HAS_SOCKETS:
        raise InputError(NO_SOCKETS)
    why = ABSENT
    for folder in (data, *filter(lambda spare: _trusted(spare, data), [_spare(data)])):
        line = socket.socket(socket.AF_UNIX)
        line.settimeout(timeout)
        try:
            with _address(folder / SOCKET) as address:
                line.connect(address)
        except OSError as error:
            line.close()
            why = FORBIDDEN if isinstance(error, PermissionError) else why
        else:
            return line
    raise InputError(why.fill(data=data))


def _homes(data: Path) -> Iterator[Path]:
    """The data folder and then, should it be read-only or unfit for a socket, a spare one."""
    with suppress(OSError):
        data.mkdir(parents=True, exist_ok=True)
    yield data
    spare = _spare(data)
    with suppress(OSError):
        spare.mkdir(mode=0o711)
    if _trusted(spare, data):
        yield spare


def _spare(data: Path) -> Path:
    return SPARE / f"banco-{zlib.crc32(os.fsencode(os.path.realpath(data))):08x}"


def _trusted(spare: Path, data: Path) -> bool:
    """Whether the spare folder is safe to use, since anybody could have made it in /tmp."""
    owners = {0, os.getuid()}
    with suppress(OSError):
        owners.add(data.stat().st_uid)
    try:
        status = spare.lstat()
    except OSError:
        return False
    return stat.S_ISDIR(status.st_mode) and status.st_uid in owners and not status.st_mode & 0o022


@contextmanager
def _address(path: Path) -> Iterator[str]:
    """A name for the socket that is short enough, however deep its folder lies."""
    if len(os.fsencode(path)) <= LONGEST_ADDRESS:
        yield str(path)
        return
    with tempfile.TemporaryDirectory(prefix="banco-", dir=SPARE) as near:
        shortcut = Path(near, "data")
        shortcut.symlink_to(path.parent.absolute())
        yield str(shortcut / path.name)


def _share(path: Path, group: str) -> None:
    try:
        os.chown(path, -1, group_id(group))
    except OSError as error:
        outsider = Text(
            "the socket cannot be given to the group {group} ({why}); are you a member of it?",
            "impossibile assegnare il socket al gruppo {group} ({why}); ne fai parte?",
        )
        raise InputError(outsider.fill(group=group, why=error.strerror)) from None


def _remove(path: Path, *, and_folder: bool) -> None:
    with suppress(OSError):
        path.unlink()
        if and_folder:
            path.parent.rmdir()


def no_socket(data: Path, error: OSError) -> Text:
    return Text(
        "No other seat can attach, for want of a socket in {data}: {why}.",
        "Nessun altro posto può collegarsi, perché manca il socket in {data}: {why}.",
    ).fill(data=data, why=why_not(error))
