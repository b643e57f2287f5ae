"""A panel that lives only as long as the mirror that opened it.

On real pins it has a process to itself, since a repainting screen makes a scan miss contacts.
"""

from __future__ import annotations

import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from typing import Any, NoReturn

from banco.panel_process import ControlLine, Launch, Stage
from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.step_record import INSTRUCTOR
from panel.script.reply import PanelError
from panel.service.assembly import PanelSettings, open_panel
from panel.service.client import Client
from panel.service.live_panel import LivePanel, LocalLink
from panel.service.lock_and_socket import HAS_SOCKETS
from panel.service.remote_link import RemoteLink
from panel.session.link import Link
from panel.training.drills.at_the_table import offer_drills
from panel.training.drills.sitting import Sitting
from wiring.model import Rig

CLOSING_S = 20  # allowed for turning the lamps off and closing the shift
EXITING_S = 2

KILLED = Text(
    "the panel's process died (status {status}), and may have left outputs on: check the rig",
    "il processo del banco è terminato (stato {status}) e può aver lasciato accese delle uscite:"
    " controlla il banco",
)


@dataclass
class Hosted:
    link: Link
    result: dict[str, Any] | None = None  # the drill's result, once the panel has closed
    live: LivePanel | None = None  # the panel, if it runs in this process


@contextmanager
def host_panel(
    rig: Rig,
    settings: PanelSettings,
    seat: str = INSTRUCTOR,
    sitting: Sitting | None = None,
    check: Callable[[], object] = lambda: None,
) -> Iterator[Hosted]:
    """Open a panel and take a seat. It runs here on mock pins, and in a child on real ones."""
    if HAS_SOCKETS and (settings.backend or rig.backend) != "mock":
        with host_apart(Launch(rig.source, settings, sitting), seat, check) as hosted:
            yield hosted
        return
    with open_panel(rig, settings, sitting or offer_drills, check) as running:
        hosted = Hosted(LocalLink(running.live, seat), live=running.live)
        yield hosted
    hosted.result = running.result


@contextmanager
def host_apart(launch: Launch, seat: str, check: Callable[[], object]) -> Iterator[Hosted]:
    """The other process stops when its control line closes, so no kill leaves it behind."""
    ours, theirs = socket.socketpair()
    with ours, closing(_PanelProcess(theirs)) as process:
        process.go_on(launch)
        check()
        process.go_on(Stage("pins"))
        try:
            link = RemoteLink(Client(ours, seat), process.raise_end)
        except InputError:
            process.result()  # raises the process's own error, which says more than ours
            raise
        with link:
            hosted = Hosted(link)
            yield hosted
    hosted.result = process.result()


class _PanelProcess:
    def __init__(self, seat: socket.socket) -> None:
        ours, theirs = socket.socketpair()
        with theirs, seat:
            lines = theirs.fileno(), seat.fileno()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "banco.panel_process", *map(str, lines)],
                stdin=subprocess.DEVNULL,
                stdout=2,  # a library's print must not spoil a report on standard output
                pass_fds=lines,
                start_new_session=True,  # the terminal's signals are ours to act on
            )
        self._control = ControlLine(ours)
        self._end: Stage | None = None
        self._lock = threading.Lock()  # the link's thread may also find the process gone

    def go_on(self, message: Launch | Stage) -> None:
        """Tell the process to go on to its next stage, and wait until it gets there."""
        self._control.say(message)
        with suppress(EOFError):
            if (stage := self._control.hear(Stage)).reached != "end":
                return
            self._end = stage
        self.raise_end()

    def close(self) -> Stage:
        with self._lock:
            if self._process.returncode is None:
                with closing(self._control), suppress(EOFError, OSError):
                    self._control.socket.settimeout(CLOSING_S)
                    self._control.socket.shutdown(socket.SHUT_WR)
                    while not self._end:
                        stage = self._control.hear(Stage)
                        self._end = stage if stage.reached == "end" else None
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(EXITING_S)
                self._process.kill()
                self._process.wait()
            return self._end or Stage("end", failure=KILLED.fill(status=self._process.returncode))

    def result(self) -> dict[str, Any] | None:
        end = self.close()
        if end.mistakes:
            raise InputError(*end.mistakes)
        if end.failure:
            failure = PanelError(ChildProcessError(end.failure.en))
            failure.text = end.failure
            raise failure
        return end.result

    def raise_end(self) -> NoReturn:
        self.result()
        raise PanelError(InterruptedError("closed"))
