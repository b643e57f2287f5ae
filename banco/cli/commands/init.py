"""`banco init`: a commented copy of a built-in rig, to start from."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.console import Console
from banco.cli.output import require_new, write_whole
from logic.language.names import choose
from logic.language.text import Text
from panel.script.files import built_in_rigs, load_rig
from wiring.starter import starter

SUMMARY = Text(
    "Write a commented copy of a built-in rig, to start from",
    "Scrive una copia commentata di un banco predefinito, da cui partire",
)
WRITTEN = Text(
    "Wrote {file}. Edit it to match what you build, then run: banco check {file}",
    "Ho scritto {file}. Adattalo a ciò che costruisci, poi esegui: banco check {file}",
)


def configure(options: Options) -> None:
    about = Text("a built-in rig (default: desk)", "un banco predefinito (se omesso: desk)")
    options.add("rig", about, nargs="?", default="desk", metavar="RIG")
    about = Text(
        "the file to write (default: RIG.toml)", "il file da scrivere (se omesso: RIG.toml)"
    )
    options.add("--out", about, type=Path, metavar="FILE")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    name = choose(Text("built-in rig", "banco predefinito"), arguments.rig, built_in_rigs())
    path = arguments.out or Path(f"{name}.toml")
    require_new(path)
    write_whole({path: starter(load_rig(name), console.language).encode()})
    console.say(WRITTEN.fill(file=path))
    console.report({"ok": True, "file": str(path)})
    return 0
