"""`banco sheet`: write a rig's build sheet, its faceplate, its parts list and its models."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path

from banco.cli.commands import Options, rig_options
from banco.cli.console import WARNING, Console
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
    "Wrote {sheet}: open it in a browser, and print it on A4 at 100%.\n"
    "Wrote {faceplate} and {faceplate_dxf}: the faceplate, {width_mm} × {height_mm} mm, "
    "for a laser cutter.\n"
    "Wrote {parts}: the parts list, for a spreadsheet.",
    "Scritto {sheet}: aprilo in un browser e stampalo su A4 al 100%.\n"
    "Scritti {faceplate} e {faceplate_dxf}: il frontale, {width_mm} × {height_mm} mm, "
    "per il taglio laser.\n"
    "Scritto {parts}: l'elenco dei componenti, per un foglio di calcolo.",
)
MODELS_WRITTEN = Text(
    "Wrote {folder}: the OpenSCAD models of the parts to print. None has ever been printed.",
    "Scritto {folder}: i modelli OpenSCAD dei pezzi da stampare. Nessuno è mai stato stampato.",
)


def configure(options: Options) -> None:
    options.rig(with_options=True)
    about = Text(
        "the page to write; beside it go FILE-faceplate.svg, FILE-faceplate.dxf, FILE-parts.csv "
        "and the folder FILE-models",
        "la pagina da scrivere; accanto vanno FILE-faceplate.svg, FILE-faceplate.dxf, "
        "FILE-parts.csv e la cartella FILE-models",
    )
    options.add("--out", about, type=Path, required=True, metavar="FILE.html")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    # Imported here, since schemdraw and ezdxf would slow down `banco --help`.
    from panel.record.register_formats import spreadsheet
    from wiring.plate.dxf import dxf_of
    from wiring.sheet.build import FileNames, build_sheet

    rig = load_rig(arguments.rig, rig_options(arguments))
    page: Path = arguments.out
    if page.suffix.lower() not in (".html", ".htm"):
        raise InputError(Mistake(NOT_A_PAGE, str(page)))
    svg, dxf, parts, folder = map(page.with_name, FileNames.beside(page.stem))
    sheet = build_sheet(rig, console.language, page.stem)
    models = {folder / name: text for name, text in sheet.models.items()}
    documents = {page: sheet.html, svg: sheet.svg, dxf: dxf_of(sheet.plate)}
    documents |= {parts: spreadsheet(sheet.parts), **models}
    for path in documents:
        with suppress(OSError):
            if path.samefile(rig.source.file):
                raise InputError(Mistake(IS_THE_RIG, str(path)))
    with _made(folder) if models else nullcontext():
        write_whole({path: text.encode() for path, text in documents.items()})
    for line, text in sorted(sheet.misfits):
        console.say(Mistake(WARNING.fill(text=text), rig.source.file, line).say(console.language))
    written = {
        "sheet": str(page),
        "faceplate": str(svg),
        "faceplate_dxf": str(dxf),
        "parts": str(parts),
        "width_mm": sheet.plate.width,
        "height_mm": sheet.plate.height,
    }
    console.say(WRITTEN.fill(**written))
    if models:
        console.say(MODELS_WRITTEN.fill(folder=folder))
    console.report({"ok": True, **written, "models": list(map(str, models))})
    return 0


@contextmanager
def _made(folder: Path) -> Iterator[None]:
    """A new folder is taken away again if nothing could be written in it."""
    with ExitStack() as undo:
        with suppress(OSError):  # writing will then fail too, and say why
            folder.mkdir()
            undo.callback(folder.rmdir)
        yield
        undo.pop_all()
