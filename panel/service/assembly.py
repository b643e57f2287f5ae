"""Putting a panel together: the lock, the pins, the socket, the shift and the scan loop."""

from __future__ import annotations

import socket
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from logic.language.text import Text
from panel.pins.backends import open_pins
from panel.record.shift import Shift, open_shift
from panel.runtime.automatic_posts import usually_automatic
from panel.runtime.scan_loop import ScanLoop
from panel.service import lock_and_socket
from panel.service.live_panel import LivePanel
from panel.service.server import Server
from panel.service.shutdown import dark_while_stopped
from panel.session.session import Session
from wiring.model import Rig

# Called before the first scan, to start a drill. What it returns is called after the last scan,
# with the shift still open, and gives the drill's result.
Prepare = Callable[[Session, Shift], Callable[[], dict[str, Any] | None]]


@dataclass(frozen=True)
class PanelSettings:
    data: Path
    backend: str | None = None  # None for the back end that the rig file names
    group: str | None = None  # whose members may attach, besides the owner
    automatic: tuple[str, ...] | None = None  # None for the posts that are automatic by default
    new_shift: bool = False
    seed: int | None = None
    trainee: str = ""
    drill: str = ""
    interrupted: str = ""  # the shift of that drill, if it is to be taken up again


@dataclass
class Running:
    live: LivePanel
    shift: Shift
    result: dict[str, Any] | None = None  # of a drill, once the panel has closed


@contextmanager
def open_panel(
    rig: Rig,
    settings: PanelSettings,
    prepare: Prepare | None = None,
    check: Callable[[], object] = lambda: None,
    host: socket.socket | None = None,
) -> Iterator[Running]:
    """A panel in this process. On leaving, raises PanelError if it failed meanwhile.

    `check` runs after the back end starts and before any shift is touched, and may raise to stop.
    """
    troubles: dict[str, Text] = {}
    # Closed from right to left: the lamps go off first, and the seats hear the last replies.
    with ExitStack() as place, ExitStack() as seats, ExitStack() as recording, ExitStack() as idle:
        place.enter_context(lock_and_socket.sole_panel(settings.data))  # before any pin is touched
        pins = place.enter_context(dark_while_stopped(open_pins(rig, settings.backend)))
        idle.callback(pins.close)
        check()
        listener = _listen(settings, place, troubles)
        shift = recording.enter_context(
            open_shift(
                settings.data,
                rig,
                new=settings.new_shift or rig.exhibit is not None,
                seed=settings.seed,
                trainee=settings.trainee,
                drill=settings.drill,
                interrupted=settings.interrupted,
            )
        )
        automatic = usually_automatic(rig) if settings.automatic is None else settings.automatic
        loop = ScanLoop(rig, pins, shift.world, automatic)
        loop.troubles |= troubles
        shift.attach(loop)
        session = Session(loop, shift)
        finish = prepare(session, shift) if prepare else None
        running = Running(
            LivePanel(session, shift.acknowledge, each_second=shift.follow_clock), shift
        )
        idle.pop_all()  # from here the scan thread closes the pins
        with running.live:
            if listener or host:
                seats.enter_context(Server(running.live, listener, host))
            yield running
        if running.live.failure:
            raise running.live.failure
        running.result = finish() if finish else None


def _listen(
    settings: PanelSettings, stack: ExitStack, troubles: dict[str, Text]
) -> socket.socket | None:
    if settings.group and (closed := lock_and_socket.barrier(settings.data, settings.group)):
        troubles["socket"] = Text(
            "The group {group} cannot enter {folder}: open it to them, or choose another --data.",
            "Il gruppo {group} non può entrare in {folder}: dagli accesso, o cambia --data.",
        ).fill(group=settings.group, folder=closed)
    if lock_and_socket.HAS_SOCKETS:
        try:
            return stack.enter_context(lock_and_socket.listening(settings.data, settings.group))
        except OSError as error:
            troubles["socket"] = lock_and_socket.no_socket(settings.data, error)
    return None
