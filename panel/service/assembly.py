"""Putting a panel together: the lock, the pins, the socket, the shift and the scan loop."""

from __future__ import annotations

import socket
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from logic.language.text import Text
from panel.live import LivePanel
from panel.loop import ScanLoop, automatic_posts
from panel.pins.backends import open_pins
from panel.record.shift import Shift, open_shift
from panel.service import folder
from panel.service.server import Server
from wiring.model import Rig, Source
from wiring.reader import read_rig

# Called before the first scan, to give the loop a Director or listeners. What it returns, if
# anything, is called after the last scan with the shift still open, and gives the `result`.
Prepare = Callable[[ScanLoop, Shift], Callable[[], object] | None]


@dataclass(frozen=True)
class Plan:
    """How to open a panel. On real pins `prepare` and its result are pickled."""

    rig: Rig
    data: Path
    backend: str | None = None  # None for the rig's own
    group: str | None = None  # whose members may attach, besides the owner
    automatic: tuple[str, ...] | None = None  # None for the posts that usually are
    new_shift: bool = False
    seed: int | None = None
    trainee: str = ""
    drill: str = ""
    prepare: Prepare | None = None

    def __reduce__(self) -> tuple[object, ...]:
        """A rig holds its engine's functions, so it travels as its source."""
        settings = {name: value for name, value in vars(self).items() if name != "rig"}
        return _plan_again, (self.rig.source, settings)


def _plan_again(source: Source, settings: dict[str, Any]) -> Plan:
    return Plan(read_rig(source), **settings)


@dataclass
class Running:
    live: LivePanel
    shift: Shift
    result: object = None  # once it has closed


@contextmanager
def open_panel(
    plan: Plan, check: Callable[[], object] = lambda: None, host: socket.socket | None = None
) -> Iterator[Running]:
    """A panel in this process. On leaving, raises PanelError if it failed meanwhile.

    `check` may raise to call it off, once the back end has started and before a shift is touched.
    """
    rig, troubles = plan.rig, dict[str, Text]()
    # Closed from right to left: the lamps go off first, and the seats hear the last replies.
    with ExitStack() as place, ExitStack() as seats, ExitStack() as record, ExitStack() as idle:
        place.enter_context(folder.sole_panel(plan.data))  # before the other panel's pins
        pins = open_pins(rig, plan.backend)
        idle.callback(pins.close)
        check()
        listener = _listen(plan, place, troubles)
        shift = record.enter_context(
            open_shift(
                plan.data,
                rig,
                new=plan.new_shift,
                seed=plan.seed,
                trainee=plan.trainee,
                drill=plan.drill,
            )
        )
        automatic = automatic_posts(rig) if plan.automatic is None else plan.automatic
        loop = ScanLoop(rig, pins, shift.world, automatic)
        loop.troubles |= troubles
        shift.attach(loop)
        finish = plan.prepare(loop, shift) if plan.prepare else None
        running = Running(LivePanel(loop, shift.acknowledge), shift)
        idle.pop_all()  # from here the scan thread closes the pins
        with running.live:
            if listener or host:
                seats.enter_context(Server(running.live, listener, host))
            yield running
        if running.live.failure:
            raise running.live.failure
        running.result = finish() if finish else None


def _listen(plan: Plan, stack: ExitStack, troubles: dict[str, Text]) -> socket.socket | None:
    if plan.group and (closed := folder.barrier(plan.data, plan.group)):
        troubles["socket"] = Text(
            "The group {group} cannot enter {folder}: open it to them, or choose another --data.",
            "Il gruppo {group} non può entrare in {folder}: dagli accesso, o cambia --data.",
        ).fill(group=plan.group, folder=closed)
    if folder.HAS_SOCKETS:
        try:
            return stack.enter_context(folder.listening(plan.data, plan.group))
        except OSError as error:
            troubles["socket"] = folder.no_socket(plan.data, error)
    return None
