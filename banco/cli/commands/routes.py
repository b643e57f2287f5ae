"""`banco routes`: the routes that a station file gives, with their points and conflicts."""

from __future__ import annotations

import json
import shutil
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.commands.register import deliver, format_of, name_a_format
from banco.cli.console import Console
from banco.cli.output import require_apart
from logic.language.text import Language, Text
from logic.station.plan import StationPlan
from panel.record.register_formats import spreadsheet
from panel.script.files import find_station
from wiring.station import table
from wiring.station.reader import read_station

SUMMARY = Text(
    "List a station's routes, with their points and conflicts",
    "Elenca gli itinerari di una stazione, con deviatoi e incompatibilità",
)
HEADING = Text("{title}. Routes: {n}. {key}", "{title}. Itinerari: {n}. {key}")
GAP, NARROWEST = "  ", 18


def configure(options: Options) -> None:
    about = Text(
        "a station file, or a built-in station", "un file di stazione o una stazione predefinita"
    )
    options.add("station", about, metavar="STATION")
    name_a_format(options, otherwise="text")
    about = Text(
        "print the station's file instead, to start your own from",
        "stampa invece il file della stazione, da cui partire per la tua",
    )
    options.flag("--source", about)
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    form = format_of(arguments, otherwise="text")
    file, text = find_station(arguments.station)
    plan = read_station(text, file)
    if arguments.source:
        console.say(text.removesuffix("\n"))
        console.report({"ok": True, "source": text})
        return 0
    if arguments.out:
        require_apart(arguments.out, Path(file))
    title, language = plan.layout.name or console.words(Path(file).stem), console.language
    if form == "json":
        data = {"ok": True, "name": plan.layout.name, "routes": table.routes_data(plan)}
        document = f"{json.dumps(data, indent=2)}\n"
    elif form == "csv":
        document = spreadsheet([[c.say(language) for c in table.COLUMNS], *table.rows(plan)])
    elif form == "html":
        document = table.as_page(plan, title, language)
    else:
        document = "".join(f"{line}\n" for line in _as_lines(plan, title, language))
    deliver(document, form, arguments.out, console)
    return 0


def _as_lines(plan: StationPlan, title: str, language: Language) -> Iterator[str]:
    """The widest columns are wrapped until the table fits. A column with nothing in it goes."""
    yield HEADING.fill(title=title, n=len(plan.routes), key=table.KEY).say(language)
    yield ""
    cells = zip([c.say(language) for c in table.COLUMNS], *table.rows(plan), strict=True)
    columns = [column for column in cells if any(column[1:])]
    widths = [max(map(len, column)) for column in columns]
    room = shutil.get_terminal_size((120, 0)).columns - len(GAP) * len(columns)
    while sum(widths) > room and (widest := max(widths[3:], default=0)) > NARROWEST:
        widths[widths.index(widest, 3)] -= 1
    for row in zip(*columns, strict=True):
        for parts in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
            yield GAP.join(map(str.ljust, parts, widths)).rstrip()


def _wrapped(cell: str, width: int) -> list[str]:
    """A list is broken only after its commas."""
    tied = ", ".join(part.replace(" ", "\0") for part in cell.split(", "))
    lines = textwrap.wrap(tied, width, break_long_words=False, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]
