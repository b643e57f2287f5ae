"""`banco run`: the panel and its mirror together."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from banco.cli import seats
from banco.cli.commands import Options, rig_options
from banco.cli.console import Console
from banco.hosting import host_panel
from logic.language.text import Text
from panel.script.files import load_rig
from panel.session.link import Link
from tui.terminal import require_terminal

SUMMARY = Text(
    "Open the panel and its mirror (the default)",
    "Apre il banco e il suo quadro a video (predefinito)",
)


def configure(options: Options) -> None:
    seats.panel_options(options)
    seats.new_shift_option(options)


def run(arguments: Namespace, console: Console) -> int:
    return seats.mirror_on(_own_panel(arguments), console.language)


@contextmanager
def _own_panel(arguments: Namespace) -> Iterator[Link]:
    rig, settings = load_rig(arguments.rig, rig_options(arguments)), seats.settings_from(arguments)
    with host_panel(rig, settings, check=require_terminal) as hosted:
        yield hosted.link
