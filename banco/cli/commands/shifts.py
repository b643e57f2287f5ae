"""`banco shifts`: list the stored shifts. It also declares other commands' SHIFT argument."""

from __future__ import annotations

from argparse import Namespace

from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.text import Text
from panel.record.stored import Summary, list_shifts, span

SUMMARY = Text("List the stored shifts", "Elenca i turni salvati")
NONE = Text("There is no shift in {data} yet.", "In {data} non c'è ancora alcun turno.")
CUT = Text("never closed, may be incomplete", "mai chiuso, forse incompleto")
HEADINGS = (
    Text("Shift", "Turno"),
    Text("Started", "Inizio"),
    Text("Length", "Durata"),
    Text("Events", "Eventi"),
    Text("Entries", "Registrazioni"),
    Text("Breaches", "Infrazioni"),
    Text("Rig, drill, trainee", "Banco, esercitazione, allievo"),
)


def configure(options: Options) -> None:
    options.data()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    shifts = list_shifts(arguments.data)
    console.report({"ok": True, "shifts": [_as_data(shift, console) for shift in shifts]})
    if not shifts:
        console.say(NONE.fill(data=arguments.data))
        return 0
    rows = [[*map(console.words, HEADINGS)], *(_cells(shift, console) for shift in shifts)]
    whole = [row for row in rows if len(row) == len(HEADINGS)]
    widths = [max(map(len, column)) for column in zip(*whole, strict=True)]
    for *cells, last in rows:
        padded = map("{:{}{}}".format, cells, "<<>>>>", widths)
        console.say("  ".join([*padded, last]))
    return 0


def _cells(shift: Summary, console: Console) -> list[str]:
    if not (header := shift.header):
        return [shift.name, console.words(shift.trouble or "")]
    return [
        shift.name,
        header.started.strftime(console.words(Text("%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M"))),
        span(shift.duration),
        *map(str, (shift.events, shift.entries, shift.breaches)),
        ", ".join(filter(None, (header.rig, header.drill, header.trainee)))
        + (f" ({console.words(CUT)})" if shift.may_be_cut else ""),
    ]


def _as_data(shift: Summary, console: Console) -> dict[str, object]:
    trouble = console.words(shift.trouble) if shift.trouble else None
    data: dict[str, object] = {"shift": shift.name, "file": str(shift.path), "trouble": trouble}
    if header := shift.header:
        data |= {
            "started": header.started.isoformat(),
            "rig": header.rig,
            "trainee": header.trainee or None,
            "drill": header.drill or None,
            "duration_ms": shift.duration,
            "events": shift.events,
            "entries": shift.entries,
            "breaches": shift.breaches,
            "closed": shift.closed,
        }
    return data


def name_a_shift(options: Options) -> None:
    about = Text(
        "a shift's number, or its file (default: the latest)",
        "il numero di un turno, o il suo file (se omesso: l'ultimo)",
    )
    options.add("shift", about, nargs="?", metavar="SHIFT")
