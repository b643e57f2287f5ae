"""`banco service`: write the systemd unit that runs the panel from power-on."""

from __future__ import annotations

import getpass
import os
import shlex
import sys
from argparse import Namespace
from pathlib import Path

from banco.cli import seats
from banco.cli.commands import Options, web
from banco.cli.console import Console
from banco.cli.output import save
from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.step_record import INSTRUCTOR
from panel.script.files import built_in_rigs, load_rig
from panel.service.lock_and_socket import group_id
from panel.service.systemd_unit import unit

SUMMARY = Text(
    "Write the systemd unit that starts the panel at power-on",
    "Scrive la unit di systemd che avvia il banco all'accensione",
)
NEXT = Text(
    "Wrote {file}. To start the panel now, and at every power-on:",
    "Scritto {file}. Per avviare il banco ora e a ogni accensione:",
)
ON_MOCK = Text(
    "this unit runs on mock pins; for a wired rig, add --pins gpio",
    "questa unit usa pin simulati; per un banco cablato aggiungi --pins gpio",
)
UNDER_SUDO = Text(
    "under sudo the panel would run as root, with root's data; run this as the rig's own user",
    "con sudo il banco girerebbe come root, con i dati di root; esegui come utente del banco",
)
WITHOUT_WEB = Text("--{option} goes with --web", "--{option} va indicato con --web")
THE_LINK = Text(
    "The instructor's link, which the service keeps out of its log: {url}",
    "Il link dell'istruttore, che il servizio non scrive nel suo log: {url}",
)
SYSTEM_UNITS = Path("/etc/systemd/system")


def configure(options: Options) -> None:
    seats.panel_options(options)
    options.flag(
        "--web",
        Text("serve browsers too, as `banco web` does", "serve anche i browser, come `banco web`"),
    )
    web.web_options(options)
    about = Text(
        "the file to write, such as banco.service (default: print it)",
        "il file da scrivere, come banco.service (se omesso: lo stampa)",
    )
    options.add("--out", about, type=Path, metavar="FILE")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    rig = load_rig(arguments.rig)  # a mistake is better found now than at power-on
    command, user = _serve_command(arguments, console), getpass.getuser()
    command += _web_words(arguments)
    text = unit(command, user, str(arguments.data), prints_secret=arguments.web)
    out, link = arguments.out, _instructors_link(arguments, console)
    if out:
        save(out, text)
        console.say(NEXT.fill(file=out))
        if out.absolute().parent != SYSTEM_UNITS:
            console.say(f"  sudo cp {shlex.quote(str(out))} {SYSTEM_UNITS}/banco.service")
        name = out.name if out.absolute().parent == SYSTEM_UNITS else "banco"
        console.say(f"  sudo systemctl daemon-reload\n  sudo systemctl enable --now {name}")
    else:
        console.say(text.rstrip())
    console.report({"ok": True, "file": out and str(out), "command": command, "unit": text, **link})
    if link and not console.as_json:
        console.aside(f"{console.words(THE_LINK.fill(**link))}\n")
    if (arguments.pins or rig.backend) == "mock":
        console.error(ON_MOCK)
    if user == "root" and os.environ.get("SUDO_USER"):
        console.error(UNDER_SUDO)
    return 0


def _serve_command(arguments: Namespace, console: Console) -> list[str]:
    """The command spells everything out, since a service has no working folder, PATH or locale."""
    built_in = arguments.rig.lower() in built_in_rigs()
    rig = arguments.rig.lower() if built_in else str(Path(arguments.rig).absolute())
    script = Path(sys.executable).with_name("banco")
    command = [str(script)] if script.is_file() else [sys.executable, "-P", "-m", "banco"]
    command += [
        "web" if arguments.web else "serve",
        rig,
        "--data",
        str(arguments.data),
        "--lang",
        console.language,
    ]
    if arguments.pins:
        command += ["--pins", arguments.pins]
    if arguments.group:
        group_id(arguments.group)
        command += ["--group", arguments.group]
    return command


def _web_words(arguments: Namespace) -> list[str]:
    words = []
    for option in ("listen", "url", "cert", "key"):
        if (given := getattr(arguments, option)) is not None:
            if not arguments.web:
                raise InputError(WITHOUT_WEB.fill(option=option))
            words += [f"--{option}", str(given.absolute()) if isinstance(given, Path) else given]
    return words


def _instructors_link(arguments: Namespace, console: Console) -> dict[str, str | None]:
    """The link is made now, since nobody will be watching when the service starts."""
    if not arguments.web:
        return {}
    settings = web.web_settings(arguments, console)
    settings.check()
    passes = settings.passes(arguments.data)
    passes.issue(INSTRUCTOR)
    if passes.trouble:
        raise InputError(passes.trouble)
    return {"url": passes.link(INSTRUCTOR)}
