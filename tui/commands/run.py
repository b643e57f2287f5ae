"""`banco run`: the panel and its mirror together."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from logic.language.text import Text
from panel.link import Link
from tui import seats
from tui.commands import Options
from tui.console import Console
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
    from panel.service.hosting import host_panel

    with host_panel(seats.plan_from(arguments), check=require_terminal) as hosted:
        yield hosted.link
