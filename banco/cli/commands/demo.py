"""`banco demo`: the equipment shows itself, with captions, on the mirror and on real lamps."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.commands.register import FORMATS, deliver
from banco.cli.console import Console
from banco.cli.seats import mirror_on
from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.script.files import load_rig
from panel.service.playback_on_rig import on_the_rig
from panel.training.demos.show import Show, demos_for
from panel.training.drills.model import Demo
from panel.training.drills.reader import Playbook
from tui import terminal
from wiring.model import Rig

SUMMARY = Text(
    "Show the equipment and its faults, with captions",
    "Mostra l'apparato e i suoi guasti, con didascalie",
)
A_PAGE = Text(
    "the handout is a web page; give it a name that ends in .html, and print it from a browser",
    "la dispensa è una pagina web; dalle un nome che finisca in .html, e stampala da un browser",
)


def configure(options: Options) -> None:
    options.rig()
    about = Text("show this demo file instead", "mostra invece questo file di dimostrazione")
    options.add("--script", about, type=Path, metavar="FILE")
    about = Text(
        "stop at the end, instead of starting again", "si ferma alla fine, senza ricominciare"
    )
    options.flag("--once", about)
    options.add(
        "--scene", Text("begin at this scene", "parte da questa scena"), default="1", metavar="N"
    )
    about = Text(
        "write the scenes, with their pictures and articles, as a page to print, and show nothing",
        "scrive le scene, con figure e articoli, in una pagina da stampare, e non mostra nulla",
    )
    options.add("--handout", about, type=Path, metavar="FILE")
    options.pins()
    options.data()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    rig, demos = _demos(arguments)
    if arguments.handout:
        return _write_handout(demos, arguments, console)
    show = Show(rig, demos, looped=not arguments.once)
    show.go_to(arguments.scene)
    return mirror_on(_shown(show, arguments), console.language)


def _demos(arguments: Namespace) -> tuple[Rig, list[Demo]]:
    if arguments.rig.lower().endswith(".banco"):
        demo = Playbook(Path(arguments.rig)).demo()
        return demo.rig, [demo]
    return demos_for(load_rig(arguments.rig), arguments.script)


def _write_handout(demos: list[Demo], arguments: Namespace, console: Console) -> int:
    from banco.web.desk.picture import still_picture
    from panel.training.demos.handout import handout

    if arguments.handout.suffix.lower() not in FORMATS["html"]:
        raise InputError(Mistake(A_PAGE, str(arguments.handout)))
    deliver(handout(demos, still_picture, console.language), "html", arguments.handout, console)
    return 0


@contextmanager
def _shown(show: Show, arguments: Namespace) -> Iterator[Show]:
    with closing(show), on_the_rig(show, show.rig, arguments.pins, arguments.data):
        terminal.require_terminal()
        yield show
