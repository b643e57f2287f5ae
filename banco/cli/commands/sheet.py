"""`banco sheet`: write a rig's build sheet, and its faceplate for a laser cutter."""

from __future__ import annotations

from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.console import Console
from banco.cli.output import write_whole
from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.script.files import load_rig

SUMMARY = Text(
    "Write a rig's build sheet: parts, wiring and faceplate",
    "Scrive la scheda di montaggio di un banco: componenti, cablaggio e frontale",
)
NOT_A_PAGE = Text(
    "the sheet is a web page; give --out a name that ends in .html, and print it from a browser",
    "la scheda è una pagina web; dai a --out un nome che finisce in .html, e per un PDF stampala "
    "dal browser",
)
IS_THE_RIG = Text(
    "this is the rig file itself; give --out another name",
    "questo è il file di banco stesso; dai a --out un altro nome",
)
WRITTEN = Text(
    "Wrote {page}: open it in a browser, and print it on A4 at 100%.\n"
    "Wrote {plate}: the faceplate, {width} × {height} mm, for a laser cutter.",
    "Scritto {page}: aprilo in un browser e stampalo su A4 al 100%.\n"
    "Scritto {plate}: il frontale, {width} × {height} mm, per il taglio laser.",
)


def configure(options: Options) -> None:
    options.rig()
    about = Text(
        "the page to write; the faceplate goes beside it, as FILE-faceplate.svg",
        "la pagina da scrivere; il frontale va accanto, come FILE-faceplate.svg",
    )
    options.add("--out", about, type=Path, required=True, metavar="FILE.html")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    from wiring.sheet.build import build_sheet  # schemdraw would slow down `banco --help`

    rig = load_rig(arguments.rig)
    page: Path = arguments.out
    if page.suffix.lower() not in (".html", ".htm"):
        raise InputError(Mistake(NOT_A_PAGE, str(page)))
    plate = page.with_name(f"{page.stem}-faceplate.svg")
    for path in (page, plate):
        with suppress(OSError):
            if path.samefile(rig.source.file):
                raise InputError(Mistake(IS_THE_RIG, str(path)))
    sheet = build_sheet(rig, console.language, plate.name)
    write_whole({page: sheet.html.encode(), plate: sheet.svg.encode()})
    width, height = sheet.plate.width, sheet.plate.height
    console.say(WRITTEN.fill(page=page, plate=plate, width=width, height=height))
    console.report(
        {
            "ok": True,
            "sheet": str(page),
            "faceplate": str(plate),
            "width_mm": width,
            "height_mm": height,
        }
    )
    return 0
