"""A panel that lives only as long as the mirror that opened it.

On real pins it has a process to itself, since a repainting screen makes a scan miss contacts.
"""

from __future__ import annotations

import pickle
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import NoReturn

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.happening import INSTRUCTOR
from panel.link import Link
from panel.live import LocalLink
from panel.reply import PanelError
from panel.service.assembly import Plan, open_panel
from panel.service.client import Client
from panel.service.folder import HAS_SOCKETS
from panel.service.remote import RemoteLink

CLOSING_S = 20  # allowed for turning the lamps off and closing the shift

KILLED = Text(
    "the panel's process died (status {status}), and may have left outputs on: check the rig",
    "il processo del banco è terminato (stato {status}) e può aver lasciato accese delle uscite:"
    " controlla il banco",
)


@dataclass
class Hosted:
    link: Link
    result: object = None  # of the plan's `prepare`, once the panel has closed


@dataclass(frozen=True)
class Ending:
    """How a panel's own process ended. Our exceptions do not survive pickling; their words do."""

    result: object = None
    mistakes: tuple[Mistake, ...] = ()
    failure: Text | None = None


@contextmanager
def host_panel(
    plan: Plan, seat: str = INSTRUCTOR, check: Callable[[], object] = lambda: None
) -> Iterator[Hosted]:
    """`open_panel` with a seat taken: in this process on mock pins, and apart on real ones."""
    if HAS_SOCKETS and (plan.backend or plan.rig.backend) != "mock":
        with host_apart(plan, seat, check) as hosted:
            yield hosted
        return
    with open_panel(plan, check) as running:
        hosted = Hosted(LocalLink(running.live, seat))
        yield hosted
    hosted.result = running.result


@contextmanager
def host_apart(plan: Plan, seat: str, check: Callable[[], object]) -> Iterator[Hosted]:
    """The other process stops when its input closes, so not even a kill leaves it behind."""
    ours, theirs = socket.socketpair()
    with ours, theirs:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "panel.service.apart", str(theirs.fileno())],
            bufsize=0,  # `communicate` would miss what a buffer had read ahead
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            pass_fds=[theirs.fileno()],
            start_new_session=True,  # the terminal's signals are ours to act on
        )
        theirs.close()
        apart = _Apart(process)
        try:
            apart.go_on(plan)
            check()
            apart.go_on(None)
            try:
                link = RemoteLink(Client(ours, seat), apart.mourn)
            except InputError:
                apart.result()  # its own account of what went wrong comes first
                raise
            with link:
                hosted = Hosted(link)
                yield hosted
        finally:
            apart.stop()
        hosted.result = apart.result()


class _Apart:
    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin
        assert process.stdout
        self._process, self._to, self._from = process, process.stdin, process.stdout
        self._ending: Ending | None = None
        self._lock = threading.Lock()  # the link's thread may be first to find it gone

    def go_on(self, word: Plan | None) -> None:
        """Let it take its next step, and wait until it has."""
        with suppress(OSError):
            self._to.write(pickle.dumps(word))
        try:
            self._ending = pickle.load(self._from)
        except (EOFError, pickle.UnpicklingError):
            self.mourn()
        if self._ending:
            self.mourn()

    def stop(self) -> Ending:
        with self._lock:
            if self._process.returncode is None:
                try:
                    last_words = self._process.communicate(timeout=CLOSING_S)[0]
                except subprocess.TimeoutExpired:
                    self._process.kill()
                    last_words = self._process.communicate()[0]
                with suppress(EOFError, pickle.UnpicklingError):
                    self._ending = self._ending or pickle.loads(last_words)
            if self._ending is None:
                self._ending = Ending(failure=KILLED.fill(status=self._process.returncode))
            return self._ending

    def result(self) -> object:
        ending = self.stop()
        if ending.mistakes:
            raise InputError(*ending.mistakes)
        if ending.failure:
            raise _failure(ending.failure)
        return ending.result

    def mourn(self) -> NoReturn:
        self.result()
        raise PanelError(InterruptedError("closed"))


def _failure(text: Text) -> PanelError:
    failure = PanelError(ChildProcessError(text.en))
    failure.text = text
    return failure
