"""`banco register`: what was entered in a shift's books."""

from __future__ import annotations

import sys
from argparse import Namespace
from pathlib import Path

from logic.text import Text
from tui.commands import Options
from tui.commands.shifts import name_a_shift, save
from tui.console import Console

SUMMARY = Text("Show a shift's registers", "Mostra i registri di un turno")
FORMATS = {"text": (), "csv": (".csv",), "json": (".json",), "html": (".html", ".htm")}


def configure(options: Options) -> None:
    name_a_shift(options)
    about = Text(
        "csv is for Excel, html for printing (default: by the ending of --out, or text)",
        "csv è per Excel, html per la stampa (se omesso: secondo l'estensione di --out, o text)",
    )
    options.add("--format", about, choices=FORMATS, type=str.lower)
    about = Text("write to this file", "scrive in questo file")
    options.add("--out", about, type=Path, metavar="FILE")
    options.data()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    from panel.record import exports
    from panel.record.register import INCOMPLETE, Register
    from panel.record.stored import read_shift

    form, out = _format(arguments), arguments.out
    with read_shift(arguments.data, arguments.shift) as shift:
        register = Register(shift)
    document = exports.FORMATS[form](register, console.language)
    if form == "csv" and not register.complete:
        console.error(INCOMPLETE)
    if out:
        save(out, [document])
        console.say(Text("Written: {file}", "Scritto: {file}").fill(file=out))
        console.report({"ok": True, "shift": register.name, "file": str(out)})
    elif form == "text":
        print(document, end="")
    else:  # a file's bytes, whatever the terminal's code page and line ending
        sys.stdout.buffer.write(document.encode())
    return 0


def _format(arguments: Namespace) -> str:
    if arguments.json and not arguments.out:
        return "json"
    ending = arguments.out.suffix.lower() if arguments.out else ""
    implied = (form for form, endings in FORMATS.items() if ending in endings)
    return str(arguments.format or next(implied, "json" if arguments.json else "text"))
