"""`banco register`: what was entered in a shift's books."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.commands.shifts import name_a_shift
from banco.cli.console import Console
from banco.cli.output import WRITTEN, save
from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.record import register_formats
from panel.record.register import Register
from panel.record.stored import read_shift

SUMMARY = Text("Show a shift's registers", "Mostra i registri di un turno")
FORMATS = {"text": (".txt",), "csv": (".csv",), "json": (".json",), "html": (".html", ".htm")}
# We write none of these formats, so no program could open our file under such a name.
OTHERS = (".xlsx", ".xls", ".ods", ".pdf", ".docx", ".doc", ".odt")
NOT_WRITTEN = Text(
    "this kind of file is not written; use .csv for a spreadsheet, or .html to print",
    "questo tipo di file non viene scritto; usa .csv per un foglio di calcolo, o .html da stampare",
)


def configure(options: Options) -> None:
    name_a_shift(options)
    name_a_format(options, otherwise="text")
    options.data()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    form = format_of(arguments, otherwise="text")
    with read_shift(arguments.data, arguments.shift) as shift:
        register = Register(shift)
    document = register_formats.FORMATS[form](register, console.language)
    if form == "csv" and register.incomplete:
        console.error(register.incomplete)
    deliver(document, form, arguments.out, console, shift=register.name)
    return 0


def name_a_format(options: Options, otherwise: str) -> None:
    about = Text(
        "csv is for Excel, html for printing (default: text; with --out, by its ending, or {x})",
        "csv è per Excel, html per la stampa (se omesso: text; con --out, secondo l'estensione, "
        "o {x})",
    )
    options.add("--format", about.fill(x=otherwise), choices=FORMATS, type=str.lower)
    about = Text("write to this file", "scrive in questo file")
    options.add("--out", about, type=Path, metavar="FILE")


def format_of(arguments: Namespace, otherwise: str) -> str:
    """The format to write. `otherwise` is used for a file whose ending implies no format."""
    if not arguments.out:
        return "json" if arguments.json else arguments.format or "text"
    if (ending := arguments.out.suffix.lower()) in OTHERS:
        raise InputError(Mistake(NOT_WRITTEN, str(arguments.out)))
    implied = (form for form, endings in FORMATS.items() if ending in endings)
    return str(arguments.format or next(implied, "json" if arguments.json else otherwise))


def deliver(document: str, form: str, out: Path | None, console: Console, **about: str) -> None:
    if out:
        save(out, document)
        console.say(WRITTEN.fill(file=out))
        console.report({"ok": True, **about, "file": str(out)})
    elif form == "text":
        console.write(document)
    else:  # the bytes that a file would hold, whatever the terminal's code page and line ending
        console.write(document.encode())
