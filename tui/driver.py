"""Textual's terminal driver, made to suit any terminal, to outlive it and to leave no output on."""

from __future__ import annotations

import os
import select
import signal
from contextlib import suppress
from threading import current_thread
from typing import Any, TextIO, cast

from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver

from panel.service.shutdown import blackout
from tui.charset import Keyboard, fitted

PAUSE_S = 0.1


class _Forgiving:
    """An error would end Textual's writing thread, and the app would then wait for it for ever."""

    def __init__(self, file: TextIO) -> None:
        self._file, self.fileno, self.encoding = file, file.fileno, file.encoding

    def write(self, text: str) -> None:
        with suppress(OSError):
            self._file.write(fitted(text, self._file, grid=True))

    def flush(self) -> None:
        with suppress(OSError):
            self._file.flush()


class Driver(LinuxDriver):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self._file = cast(Any, _Forgiving(cast(TextIO, self._file)))

    def start_application_mode(self) -> None:
        ours = {number: signal.getsignal(number) for number in (signal.SIGTTIN, signal.SIGTTOU)}
        super().start_application_mode()  # type: ignore[no-untyped-call]
        for number, handler in ours.items():  # Textual has put both back to their defaults
            signal.signal(number, handler)

    def run_input_thread(self) -> None:
        """Textual's own ends the app at the first byte that is not UTF-8."""
        keyboard, parser = Keyboard(cast(TextIO, self._file).encoding), XTermParser()
        with suppress(OSError):  # the terminal has gone, as the mirror's next look will find
            # Each SIGCONT starts another reader, even if this one was never told to stop.
            while not self.exit_event.is_set() and self._key_thread is current_thread():
                ready = select.select([self.fileno], [], [], PAUSE_S)[0]
                data = os.read(self.fileno, 4096) if ready else b""
                if ready and not data:
                    return
                typed = keyboard.read(data)
                for event in (*(parser.feed(typed) if typed else ()), *parser.tick()):
                    self.process_message(event)

    def _sigtstp_application(self, *_: object) -> None:
        with blackout():
            super()._sigtstp_application()
