"""Putting the mirror on a terminal. Importing this does not load Textual."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from logic.language.errors import InputError
from logic.language.text import Language, Text
from panel.service.shutdown import stop_on_signals
from panel.session.link import Link


def require_terminal() -> None:
    # Without one, Textual's input thread spins on a whole core.
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise InputError(
            Text(
                "the mirror needs a terminal; without one, use `banco test` or `banco serve`",
                "il quadro a video richiede un terminale; senza, usa `banco test` o `banco serve`",
            )
        )


@contextmanager
def screen_beside_report() -> Iterator[None]:
    """Lend the mirror standard error's terminal, so that standard output can go to a program."""
    if not os.isatty(2):
        yield
        return
    report = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        os.dup2(report, 1)
        os.close(report)


def show(link: Link, language: Language) -> int:
    """Run the mirror until it is closed, by its user, a signal or the loss of its terminal.

    Returns the exit status. Raises PanelError if the panel failed meanwhile.
    """
    from tui.mirror.app import Mirror

    mirror = Mirror(link, language)
    if os.name == "posix":
        from tui.driver import Driver

        mirror.driver_class = Driver
    with stop_on_signals(mirror.close_soon):
        mirror.run()
    if mirror.failure:
        raise mirror.failure
    return 3 if mirror.return_code else 0  # Textual returns normally even after a crash
