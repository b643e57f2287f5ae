"""`banco serve`: the panel with no screen."""

from __future__ import annotations

from argparse import Namespace
from contextlib import suppress

from banco.cli import seats
from banco.cli.commands import Options, rig_options
from banco.cli.console import Console
from logic.language.text import Text
from panel.record.shift import title_of
from panel.script.files import load_rig
from panel.service.assembly import open_panel
from panel.service.live_panel import favour_scanning
from panel.service.shutdown import stop_on_signals
from panel.service.systemd_notify import Watchdog, notify
from panel.training.drills.at_the_table import offer_drills

SUMMARY = Text("Run the panel with no screen", "Fa funzionare il banco senza schermo")
READY = Text(
    "Ready: {rig} on {backend} pins, shift {shift}, in {data}",
    "Pronto: {rig} su pin {backend}, turno {shift}, in {data}",
)
ROUND_S = 0.2


def configure(options: Options) -> None:
    seats.panel_options(options)
    seats.new_shift_option(options)


def run(arguments: Namespace, console: Console) -> int:
    signals: list[None] = []  # not an Event: a signal handler must never wait for a lock
    with (
        stop_on_signals(lambda: signals.append(None)),
        open_panel(
            load_rig(arguments.rig, rig_options(arguments)),
            seats.settings_from(arguments),
            offer_drills,
        ) as running,
    ):
        favour_scanning()
        live, watchdog, told = running.live, Watchdog(), tuple[Text, ...]()
        if live.failure:
            raise live.failure
        backend, shift = live.loop.panel.pins.backend, running.shift.name
        ready = READY.fill(
            rig=title_of(live.rig), backend=backend, shift=shift, data=arguments.data
        )
        notify("READY=1")
        with suppress(OSError):  # the panel must run even if its standard output is closed
            console.say(ready)
        while not signals and not live.ended.is_set():
            watchdog.feed(live.scans)
            told = tell_new(live.session.troubles(), told, console)
            live.ended.wait(ROUND_S)
        notify("STOPPING=1")
    if (unsaved := running.shift.trouble) and unsaved not in told:
        console.error(unsaved)
    return 0


def tell_new(
    troubles: tuple[Text, ...], told: tuple[Text, ...], console: Console
) -> tuple[Text, ...]:
    """Print each trouble once, as it begins. Returns those that have now been told."""
    for trouble in troubles:
        if trouble not in told:
            console.error(trouble)
    return troubles
