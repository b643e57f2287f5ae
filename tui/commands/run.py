"""`banco run`: the panel and its mirror together."""

from __future__ import annotations

import secrets
from argparse import Namespace

from logic.text import Text
from panel.files import load_rig
from panel.live import LivePanel, LocalLink
from panel.loop import ScanLoop, automatic_posts
from panel.pins.backends import open_pins
from tui.commands import Options
from tui.console import Console
from tui.terminal import require_terminal, show

SUMMARY = Text(
    "Open the panel and its mirror (the default)",
    "Apre il banco e il suo quadro a video (predefinito)",
)


def configure(options: Options) -> None:
    options.rig()
    options.pins()


def run(arguments: Namespace, console: Console) -> int:
    rig = load_rig(arguments.rig)
    pins = open_pins(rig, arguments.pins)
    world = rig.engine.at_rest(seed=secrets.randbelow(10**9))
    with LivePanel(ScanLoop(rig, pins, world, automatic_posts(rig))) as live:
        require_terminal()
        return show(LocalLink(live), console.language)
