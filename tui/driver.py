"""Textual's terminal driver, made to outlive its terminal and to leave no output on."""

from __future__ import annotations

import signal
from contextlib import suppress
from typing import Any, TextIO, cast

from textual.drivers.linux_driver import LinuxDriver

from panel.service.shutdown import blackout


class _Forgiving:
    """An error would end Textual's writing thread, and the app would then wait for it for ever."""

    def __init__(self, file: TextIO) -> None:
        self._file, self.fileno = file, file.fileno

    def write(self, text: str) -> None:
        with suppress(OSError):
            self._file.write(text)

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
        with suppress(OSError):  # the terminal has gone, as the mirror's next look will find
            super().run_input_thread()

    def _sigtstp_application(self, *_: object) -> None:
        with blackout():
            super()._sigtstp_application()
