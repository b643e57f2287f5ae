"""`banco web`: the desk in a browser."""

from __future__ import annotations

import asyncio
import io
import json
import os
import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from banco.cli import seats
from banco.cli.commands import Options, rig_options
from banco.cli.commands.serve import ROUND_S, tell_new
from banco.cli.console import Console
from logic.language.text import Text
from panel.record.shift import title_of
from panel.runtime.step_record import INSTRUCTOR
from panel.script.files import load_rig
from panel.service.shutdown import stop_on_signals
from panel.service.systemd_notify import Watchdog, notify

if TYPE_CHECKING:
    from banco.web.server import Serving, WebSettings

SUMMARY = Text("Serve the desk to browsers", "Rende disponibile il banco nel browser")
USUAL_ADDRESS = "127.0.0.1:8080"
OPEN_IT = Text(
    "Open this link for the instructor's seat, and keep it to yourself. Ctrl+C stops the server.\n"
    "  {url}",
    "Apri questo link per il posto dell'istruttore, e tienilo per te. Ctrl+C ferma il server.\n"
    "  {url}",
)
THIS_MACHINE_ONLY = Text(
    "Only this machine can open it. For tablets, add --listen 0.0.0.0:8080.",
    "Si apre solo da questa macchina. Per i tablet aggiungi --listen 0.0.0.0:8080.",
)
UNENCRYPTED = Text(
    "this is plain HTTP: whoever can listen on this network can read the links and take their"
    " seats; --cert and --key turn on HTTPS",
    "questo è HTTP in chiaro: chi può ascoltare su questa rete può leggere i link e prenderne i"
    " posti; --cert e --key attivano HTTPS",
)
JOINED = Text(
    "joined the panel that is running in {data}, which keeps its own rig ({rig}), pins and shift",
    "collegato al banco già in funzione in {data}, che mantiene i suoi impianti ({rig}), i pin e il"
    " turno",
)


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
    signals: list[None] = []
    with stop_on_signals(lambda: signals.append(None)):
        asyncio.run(_serve(arguments, console, signals))
    return 0


async def _serve(arguments: Namespace, console: Console, signals: list[None]) -> None:
    from banco.web.server import serving

    rig, web = load_rig(arguments.rig, rig_options(arguments)), web_settings(arguments, console)
    async with serving(rig, seats.settings_from(arguments), web) as served:
        watchdog, told = Watchdog(), tuple[Text, ...]()
        notify("READY=1")
        with suppress(OSError):  # the panel must run even if its standard output is closed
            _announce(served, web, console)
        if served.room.desk and served.room.desk.joined:
            console.error(JOINED.fill(data=arguments.data, rig=title_of(served.room.rig)))
        while not signals:
            watchdog.feed(served.room.progress())
            told = tell_new(await served.tend(), told, console)
            await asyncio.sleep(ROUND_S)
        notify("STOPPING=1")


def _announce(served: Serving, web: WebSettings, console: Console) -> None:
    url = served.passes.link(INSTRUCTOR)
    if console.as_json:
        console.write(f"{json.dumps({'ok': True, 'url': url})}\n")
    console.say(OPEN_IT.fill(url=url))
    if web.on_loopback:
        console.say(THIS_MACHINE_ONLY)
        return
    if os.isatty(1) and "utf" in sys.stdout.encoding.lower():  # a tablet can then scan the link
        console.say(_qr_code(url or ""))
    if not web.cert:
        console.error(UNENCRYPTED)


def _qr_code(url: str) -> str:
    import segno

    segno.make(url, micro=False).terminal(drawn := io.StringIO(), compact=True, border=2)
    return drawn.getvalue()
