"""`banco web`: the desk in a browser."""

from __future__ import annotations

import json
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from banco.cli import seats
from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.text import Text
from panel.runtime.step_record import INSTRUCTOR
from panel.script.files import load_rig
from panel.service.shutdown import stop_on_signals

if TYPE_CHECKING:
    from banco.web.server import WebSettings

SUMMARY = Text("Serve the desk to browsers", "Rende disponibile il banco nel browser")
USUAL_ADDRESS = "127.0.0.1:8080"
ROUND_S = 0.2


def configure(options: Options) -> None:
    seats.panel_options(options)
    seats.new_shift_option(options)
    web_options(options)
    options.json()


def web_options(options: Options) -> None:
    about = Text(
        "where to listen; 0.0.0.0:8080 serves the room's network (default: {usual})",
        "dove ascoltare; 0.0.0.0:8080 serve la rete dell'aula (se omesso: {usual})",
    )
    options.add("--listen", about.fill(usual=USUAL_ADDRESS), metavar="HOST:PORT")
    about = Text(
        "the name to put in the links, such as banco.local",
        "il nome da mettere nei link, come banco.local",
    )
    options.add("--url", about)
    about = Text("a certificate in PEM, for HTTPS", "un certificato in PEM, per HTTPS")
    options.add("--cert", about, type=Path, metavar="FILE")
    about = Text("the certificate's private key", "la chiave privata del certificato")
    options.add("--key", about, type=Path, metavar="FILE")


def web_settings(arguments: Namespace, console: Console) -> WebSettings:
    from banco.web.server import WebSettings

    listen = USUAL_ADDRESS if arguments.listen is None else arguments.listen
    return WebSettings(listen, arguments.url, arguments.cert, arguments.key, console.language)


def run(arguments: Namespace, console: Console) -> int:
    import asyncio

    from banco.web.server import serving

    signals: list[None] = []
    rig, web = load_rig(arguments.rig), web_settings(arguments, console)

    async def serve() -> None:
        async with serving(rig, seats.settings_from(arguments), web) as served:
            url = served.passes.link(INSTRUCTOR)
            with suppress(OSError):
                console.write(f"{json.dumps({'url': url}) if console.as_json else url}\n")
            while not signals and not served.room.failure:
                await asyncio.sleep(ROUND_S)
            if served.room.failure:
                raise served.room.failure

    with stop_on_signals(lambda: signals.append(None)):
        asyncio.run(serve())
    return 0
