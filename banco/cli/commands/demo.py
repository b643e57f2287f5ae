"""`banco demo`: the equipment shows itself, with captions, on the mirror and on real lamps."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.console import Console
from banco.cli.seats import mirror_on
from logic.language.errors import InputError
from logic.language.text import Text
from panel.pins.backends import open_pins
from panel.script.files import load_rig
from panel.service.lock_and_socket import sole_panel
from panel.service.shutdown import dark_while_stopped
from panel.session.playback_lamps import on_lamps
from panel.training import course
from panel.training.demos.show import Show
from panel.training.drills.reader import Playbook
from panel.training.drills.sitting import fitted
from tui import terminal

SUMMARY = Text(
    "Show the equipment and its faults, with captions",
    "Mostra l'apparato e i suoi guasti, con didascalie",
)
NO_DEMO = Text(
    "no demo ships for this rig; write one, and name it with --script",
    "per questo banco non c'è una dimostrazione; scrivine una e indicala con --script",
)


def configure(options: Options) -> None:
    options.rig()
    about = Text("show this demo file instead", "mostra invece questo file di dimostrazione")
    options.add("--script", about, type=Path, metavar="FILE")
    about = Text(
        "stop at the end, instead of starting again", "si ferma alla fine, senza ricominciare"
    )
    options.flag("--once", about)
    options.pins()
    options.data()


def run(arguments: Namespace, console: Console) -> int:
    return mirror_on(_on_the_rig(_show(arguments), arguments), console.language)


def _show(arguments: Namespace) -> Show:
    if arguments.rig.lower().endswith(".banco"):
        demos = [Playbook(Path(arguments.rig)).demo()]
        return Show(demos[0].rig, demos, looped=not arguments.once)
    rig, shipped = load_rig(arguments.rig), course.demos()
    paths = [shipped[name] for name in rig.installations if name in shipped]
    demos = [Playbook(path).demo() for path in ([arguments.script] if arguments.script else paths)]
    if not demos:
        raise InputError(NO_DEMO)
    return Show(fitted(rig, (demo.rig for demo in demos)), demos, looped=not arguments.once)


@contextmanager
def _on_the_rig(show: Show, arguments: Namespace) -> Iterator[Show]:
    with closing(show), ExitStack() as stack:
        if (arguments.pins or show.rig.backend) != "mock":  # the pins may be a running panel's
            stack.enter_context(sole_panel(arguments.data))
        pins = stack.enter_context(dark_while_stopped(open_pins(show.rig, arguments.pins)))
        stack.enter_context(on_lamps(show, show.rig, pins))
        terminal.require_terminal()
        yield show
