"""`banco attach`: a mirror onto a panel that is running already."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from banco.cli import seats
from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.text import Text
from panel.service.client import Client
from panel.service.remote_link import RemoteLink
from tui.terminal import require_terminal

SUMMARY = Text("Open a mirror onto the running panel", "Apre un quadro sul banco in funzione")


def configure(options: Options) -> None:
    seats.seat_options(options)


def run(arguments: Namespace, console: Console) -> int:
    connect = partial(Client.at, arguments.data, arguments.seat)
    Client.at(arguments.data).close()  # a missing panel is reported before a missing terminal
    require_terminal()
    return seats.mirror_on(RemoteLink(connect(), connect), console.language)
