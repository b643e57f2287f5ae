"""A shift's registers as text, CSV, JSON and a printable page."""

from __future__ import annotations

import csv
import io
import json
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from logic.language.text import Language, Text, printable
from logic.registers.books import Entry
from panel.record.register import EMPTY, Register, RegisterLine
from wiring.sheet.page import render

TITLE = Text("Registers of shift {name}", "Registri del turno {name}")
WIDTH = 80
COLUMNS = (
    Text("No.", "N."),
    Text("Date", "Data"),
    Text("Time", "Ora"),
    Text("Book", "Registro"),
    Text("Post", "Posto"),
    Text("Text", "Testo"),
    Text("From", "Mittente"),
    Text("To", "Destinatario"),
    Text("Message", "Dispaccio"),
    Text("Control", "Controllo"),
    Text("Corrects", "Rettifica"),
    Text("Remarks", "Note"),
    Text("Trainee", "Allievo"),
)


def as_text(register: Register, language: Language) -> str:
    return "".join(f"{printable(line)}\n" for line in _text_lines(register, language))


def _text_lines(register: Register, language: Language) -> Iterator[str]:
    yield TITLE.fill(name=register.name).say(language)
    yield from textwrap.wrap(register.particulars.say(language), WIDTH)
    if register.incomplete:
        yield from textwrap.wrap(register.incomplete.say(language), WIDTH)
    yield from volumes_as_lines(register, language)


def volumes_as_lines(register: Register, language: Language) -> Iterator[str]:
    if not register.lines:
        yield from ("", EMPTY.say(language))
    for volume in register.volumes:
        yield from ("", volume.title.say(language))
        day = register.header.started.date()
        for line in volume.lines:
            if line.day != day:
                day = line.day
                yield f"  {day:%d/%m/%Y}" if language == "it" else f"  {day}"
            margin = f"{line.entry.number:>5}  {line.entry.clock}  "
            for words in _paragraphs(register, line, language):
                for row in textwrap.wrap(words, WIDTH - len(margin)):
                    yield margin + row
                    margin = " " * len(margin)


def _paragraphs(register: Register, line: RegisterLine, language: Language) -> Iterator[str]:
    entry = line.entry
    if entry.receiver:
        yield register.heading(entry).say(language)
    yield f"«{entry.words.it}»"
    if language == "en":
        yield f"({entry.words.en})"
    if line.remark:
        yield line.remark.say(language)


def as_json(register: Register, language: Language) -> str:
    return json.dumps(as_data(register), indent=2) + "\n"


def as_data(register: Register) -> dict[str, object]:
    header = register.header
    return {
        "ok": True,
        "shift": register.name,
        "started": header.started.isoformat(),
        "rig": header.rig,
        "trainee": header.trainee or None,
        "drill": header.drill or None,
        "complete": not register.incomplete,
        "closed": register.closed,
        "entries": [_line_data(line) for line in register.lines],
    }


def _line_data(line: RegisterLine) -> dict[str, object]:
    dated = {"number": line.entry.number, "date": line.day.isoformat()}
    return dated | entry_data(line.entry) | {"corrected_by": line.corrected_by}


def entry_data(entry: Entry) -> dict[str, object]:
    message = {
        "number": entry.message_number,
        "control": entry.control_number,
        "from": entry.sender,
        "to": entry.receiver,
    }
    return {
        "number": entry.number,
        "clock": entry.clock,
        "time_ms": entry.time,
        "book": entry.book,
        "post": entry.post,
        "formula": entry.formula,
        "text": entry.words.it,
        "gloss": entry.words.en,
        "message": message if entry.receiver else None,
        "corrects": entry.corrects or None,
        "free_text": entry.free_text,
    }


def as_csv(register: Register, language: Language) -> str:
    return spreadsheet(_rows(register, language))


def _rows(register: Register, language: Language) -> Iterator[Iterable[object]]:
    yield (column.say(language) for column in COLUMNS)
    for line in register.lines:
        entry = line.entry
        yield (
            entry.number,
            f"{line.day:%d/%m/%Y}",
            entry.clock,
            entry.book,
            register.title(entry.post).say(language),
            entry.words.it,
            *(register.title(post).say(language) for post in (entry.sender, entry.receiver)),
            # Without the "n.", a spreadsheet would read 3/12 as the third of December.
            *(n and f"n. {n}" for n in (entry.message_number, entry.control_number)),
            entry.corrects or "",
            line.remark.say(language) if line.remark else "",
            register.header.trainee,
        )


def spreadsheet(rows: Iterable[Iterable[object]]) -> str:
    """CSV for an Italian Excel, which wants semicolons, and a byte order mark to detect UTF-8."""
    sheet = io.StringIO()
    writer = csv.writer(sheet, delimiter=";")
    writer.writerows([_inert(printable(str(cell))) for cell in row] for row in rows)
    return "\ufeff" + sheet.getvalue()


def _inert(cell: str) -> str:
    """Escape a cell that begins like a formula, which a spreadsheet would otherwise run."""
    start = unicodedata.normalize("NFKC", cell).lstrip()
    return f"'{cell}" if start.startswith(("=", "+", "-", "@")) else cell


def as_page(register: Register, language: Language) -> str:
    notices = [register.incomplete] if register.incomplete else []
    return render(
        "register.html", language, "panel.record", register=register, notices=notices, empty=EMPTY
    )


FORMATS: dict[str, Callable[[Register, Language], str]] = {
    "text": as_text,
    "csv": as_csv,
    "json": as_json,
    "html": as_page,
}
