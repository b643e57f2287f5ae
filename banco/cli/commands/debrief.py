"""`banco debrief`: what a shift has to teach, or which rules a class gets wrong."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.commands.register import deliver, format_of, name_a_format
from banco.cli.commands.shifts import name_a_shift
from banco.cli.console import Console
from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.record.copies import each_once
from panel.record.database import ShiftHeader, explained
from panel.record.shift_folder import exported_files
from panel.record.stored import StoredShift, read_shift, shift_files
from panel.training.course import answers_to
from panel.training.debrief import debrief_formats, page
from panel.training.debrief.class_formats import FORMATS
from panel.training.debrief.class_results import ClassResults
from panel.training.debrief.shift_debrief import Debrief
from panel.training.grading.progress import same_name

SUMMARY = Text(
    "Report on a shift, or on the rules that a class gets wrong",
    "Dà il resoconto di un turno, o delle norme che una classe sbaglia",
)
FOR_THE_PAGE = Text(
    "For the page with the timing chart, add: --out debrief.html",
    "Per la pagina con il diagramma dei tempi, aggiungi: --out resoconto.html",
)
ONE_OR_THE_OTHER = Text(
    "name a shift, or choose with --class, --trainee, --drill and --since, but not both",
    "indica un turno, oppure scegli con --class, --trainee, --drill e --since, ma non entrambi",
)
CSV_OF_WHAT = Text(
    "CSV is for the table of a class (--class), or for `banco register`",
    "il CSV è per la tabella di una classe (--class), o per `banco register`",
)
NO_DRILLS = Text(
    "no stored drill fits; `banco shifts` lists what there is",
    "nessuna esercitazione salvata corrisponde; `banco shifts` elenca quelle presenti",
)
NO_SHIFTS = Text(
    "there is no shift here; name a folder that was a panel's --data, "
    "or one that holds exported shifts",
    "qui non c'è alcun turno; indica una cartella che è stata la --data di un banco, "
    "o che contiene turni esportati",
)
WHICH_DAY = Text(
    '--since takes a day, as 2025-03-31 or 31/03/2025, not "{day}"',
    '--since vuole un giorno, come 31/03/2025 o 2025-03-31, non "{day}"',
)


def configure(options: Options) -> None:
    name_a_shift(options)
    name_a_format(options, otherwise="html")
    about = Text(
        "chart every step, even of a long shift", "traccia ogni passo, anche di un turno lungo"
    )
    options.flag("--whole", about)
    about = Text(
        "the table across trainees, from these data folders or exported shifts "
        "(default: that of --data)",
        "la tabella degli allievi, da queste cartelle di dati o turni esportati "
        "(se omessi: quella di --data)",
    )
    options.add(
        "--class", about, nargs="*", action="extend", type=Path, dest="folders", metavar="DIR"
    )
    about = Text("only this trainee's drills", "solo le esercitazioni di questo allievo")
    options.add("--trainee", about, metavar="NAME")
    about = Text(
        "only this drill, such as deac/4, or this installation's",
        "solo questa esercitazione, come deac/4, o quelle di questo impianto",
    )
    options.add("--drill", about, metavar="NAME")
    about = Text("only drills from this day on", "solo le esercitazioni da questo giorno in poi")
    options.add("--since", about, metavar="DAY")
    options.data()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    if arguments.shift and (_choosing(arguments) or arguments.folders is not None):
        raise InputError(ONE_OR_THE_OTHER)
    form = format_of(arguments, otherwise="html")
    if arguments.folders is None:
        _debrief(form, arguments, console)
    else:
        _table(form, arguments, console)
    return 0


def _debrief(form: str, arguments: Namespace, console: Console) -> None:
    if form == "csv":
        raise InputError(CSV_OF_WHAT)
    with _shift(arguments) as shift:
        if form == "html":
            document = page.as_page(shift, console.language, whole=arguments.whole)
        else:
            write = debrief_formats.as_json if form == "json" else debrief_formats.as_plain_text
            document = write(Debrief(shift), console.language)
    deliver(document, form, arguments.out, console, shift=shift.name)
    if form == "text" and not arguments.out:
        console.say()
        console.say(FOR_THE_PAGE)


def _table(form: str, arguments: Namespace, console: Console) -> None:
    wanted, files = _wanted(arguments), dict[Path, None]()
    for folder in arguments.folders or [arguments.data]:
        if not (found := _shifts_in(folder)):
            raise InputError(Mistake(NO_SHIFTS, str(folder)))
        files |= dict.fromkeys(path.resolve() for path in found)
    distinct, warnings = each_once(files, wanted)
    results = ClassResults(distinct, wanted)
    for mistake in (*results.unread, *warnings):
        console.complain(mistake)
    if not results.trainees:
        raise InputError(NO_DRILLS)
    deliver(FORMATS[form](results, console.language), form, arguments.out, console)


def _shifts_in(place: Path) -> list[Path]:
    """A shift's file, a data folder's shifts, or else the exported shifts that a folder holds."""
    if os.path.isfile(place):  # noqa: PTH113 - this one never raises
        return [place]
    with explained(place):
        return shift_files(place) or exported_files(place)


def _choosing(arguments: Namespace) -> bool:
    return any(given is not None for given in (arguments.trainee, arguments.drill, arguments.since))


def _shift(arguments: Namespace) -> StoredShift:
    """The shift that is named, or else the latest that fits --trainee, --drill and --since."""
    if not _choosing(arguments):
        return read_shift(arguments.data, arguments.shift)
    wanted = _wanted(arguments)
    for path in reversed(shift_files(arguments.data)):
        with suppress(InputError):
            if wanted((shift := StoredShift(path)).header):
                return shift
            shift.close()
    raise InputError(NO_DRILLS)


def _wanted(arguments: Namespace) -> Callable[[ShiftHeader], bool]:
    trainee, drill = arguments.trainee, arguments.drill
    since = date.min if arguments.since is None else _day(arguments.since)
    return lambda header: (
        bool(header.drill)
        and (trainee is None or same_name(header.trainee) == same_name(trainee))
        and (drill is None or answers_to(header.drill, drill))
        and header.started.date() >= since
    )


def _day(spelling: str) -> date:
    for form in ("%Y-%m-%d", "%d/%m/%Y"):
        with suppress(ValueError):
            return datetime.strptime(spelling, form).date()
    raise InputError(WHICH_DAY.fill(day=spelling))
