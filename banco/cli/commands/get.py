"""`banco get`: the values that the running panel shows now."""

from __future__ import annotations

from argparse import Namespace

from banco.cli import seats
from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.decoding import as_meant
from panel.script.parser import Parser
from panel.service.client import Client
from wiring.reader import read_rig

SUMMARY = Text("Print values from the running panel", "Stampa i valori del banco in funzione")
NOT_AN_ITEM = Text(
    "{name} is the rig's own, and no installation's; ask with: banco do \"expect {name} VALUE\"",
    '{name} è del banco, non di un impianto; chiedilo con: banco do "expect {name} VALORE"',
)


def configure(options: Options) -> None:
    about = Text(
        "a lamp, a signal, a control or NAME.seal (default: all, with their names)",
        "una lampada, un segnale, un comando o NOME.seal (se omesso: tutti, con i loro nomi)",
    )
    options.add("names", about, nargs="*", metavar="NAME")
    seats.onlooker_options(options)
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    with Client.at(arguments.data, arguments.seat, sits=False) as client:
        parser = Parser(read_rig(client.source))
        names = [parser.readable(as_meant(spelling))[0] for spelling in arguments.names]
        time, values = client.follow()
    for name in (name for name in names if name not in values):
        raise InputError(NOT_AN_ITEM.fill(name=name))
    for name in names or values:
        console.say(values[name] if names else f"{name} {values[name]}")
    chosen = {name: values[name] for name in names or values}
    console.report({"ok": True, "seat": client.seat, "time_ms": time, "values": chosen})
    return 0
