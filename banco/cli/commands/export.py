"""`banco export`: a shift as one whole file, even while the panel is writing it."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.commands.shifts import name_a_shift
from banco.cli.console import Console
from banco.cli.output import WRITTEN, require_new, write_whole
from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.record.shift_folder import SUFFIX, beside
from panel.record.stored import UNCLOSED, read_shift

SUMMARY = Text(
    "Write a shift as one whole file, to keep or to send",
    "Scrive un turno in un unico file completo, da conservare o da inviare",
)
WRONG_ENDING = Text(
    "give --out a name that ends in .sqlite; for a report, use `banco debrief` or `banco register`",
    "dai a --out un nome che finisce in .sqlite; per un documento usa `banco debrief` o "
    "`banco register`",
)


def configure(options: Options) -> None:
    name_a_shift(options)
    about = Text(
        "the file to write (default: NNNN.sqlite, in this folder)",
        "il file da scrivere (se omesso: NNNN.sqlite, in questa cartella)",
    )
    options.add("--out", about, type=Path, metavar="FILE")
    options.data()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    with read_shift(arguments.data, arguments.shift) as shift:
        out: Path = arguments.out or Path(shift.name + SUFFIX)
        if out.suffix.lower() != SUFFIX:
            raise InputError(Mistake(WRONG_ENDING, str(out)))
        require_new(out, beside(out, "-wal"))  # a stray log would be taken for this file's
        write_whole({out: shift.as_one_file()})
    if shift.may_be_cut:
        console.error(UNCLOSED)
    console.say(WRITTEN.fill(file=out))
    console.report({"ok": True, "shift": shift.name, "file": str(out), "closed": shift.closed})
    return 0
