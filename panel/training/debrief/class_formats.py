"""A class's results as text, CSV, JSON and a printable page."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from dataclasses import asdict

from logic.language.text import Language, Text, as_text, joined, printable
from panel.record.register_formats import spreadsheet
from panel.training.debrief.class_results import ClassResults
from panel.training.debrief.debrief_formats import BLANK, filled
from panel.training.debrief.shift_debrief import NO_BREACH
from wiring.sheet.page import render

TITLE = Text("The rules that the class gets wrong", "Le norme che la classe sbaglia")
COLUMNS = (
    Text("Rule", "Regola"),
    Text("Breach", "Infrazione"),
    Text("Article", "Articolo"),
    Text("Severity", "Gravità"),
    Text("Trainees", "Allievi"),
    Text("Times", "Volte"),
)


def as_plain_text(results: ClassResults, language: Language) -> str:
    return "".join(f"{printable(line)}\n" for line in filled(_paragraphs(results), language))


def _paragraphs(results: ClassResults) -> Iterator[Text]:
    trainees, weaknesses = results.trainees, results.weaknesses
    yield from (TITLE, results.particulars)
    if not weaknesses:
        yield from (BLANK, NO_BREACH)
    for weakness in weaknesses:
        rule = weakness.rule
        yield BLANK
        yield Text(
            "{n} of {all}: {title} ({severity}; {source})",
            "{n} su {all}: {title} ({severity}; {source})",
        ).fill(
            n=weakness.trainees,
            all=len(trainees),
            title=rule.title,
            severity=rule.severity.text,
            source=rule.source,
        )
        who = (joined([t.title, n], " ×") for t in trainees if (n := t.breaches[rule.name]))
        yield joined(["    ", joined(who, "; ")], "")
        for trainee, breach in weakness.latest:
            yield joined(["      ", trainee.title, ": ", breach.explanation], "")
    yield BLANK
    for trainee in trainees:
        yield Text(
            "{name}: passed {passes} of {attempts}; breaches: {n}",
            "{name}: superate {passes} su {attempts}; infrazioni: {n}",
        ).fill(name=trainee.title, n=trainee.breaches.total(), **asdict(trainee.progress))
        if trainee.progress.practice_passes or trainee.progress.exam_passes:
            yield Text(
                "    passed in practice: {practice_passes}; in an exam: {exam_passes}",
                "    superate in pratica: {practice_passes}; in esame: {exam_passes}",
            ).fill(**asdict(trainee.progress))


def as_csv(results: ClassResults, language: Language) -> str:
    trainees = results.trainees
    rows: list[list[object]] = [[*COLUMNS, *(trainee.title for trainee in trainees)]]
    for weakness in results.weaknesses:
        rule = weakness.rule
        about = (rule.name, rule.title, rule.source, rule.severity.text)
        each = (trainee.breaches[rule.name] for trainee in trainees)
        rows.append([*about, weakness.trainees, weakness.breaches, *each])
    return spreadsheet([as_text(cell).say(language) for cell in row] for row in rows)


def as_json(results: ClassResults, language: Language) -> str:
    data = {
        "ok": True,
        "rules": [
            {
                "rule": weakness.rule.name,
                "source": weakness.rule.source,
                "severity": weakness.rule.severity.value,
                "title": weakness.rule.title.say(language),
                "trainees": weakness.trainees,
                "breaches": weakness.breaches,
                "latest": [
                    {"trainee": each.name or None, "why": b.why.say(language), "assumed": b.assumed}
                    for each, b in weakness.latest
                ],
            }
            for weakness in results.weaknesses
        ],
        "trainees": [
            {"trainee": each.name or None, **asdict(each.progress), "breaches": each.breaches}
            for each in results.trainees
        ],
        "unread": [mistake.file for mistake in results.unread],
    }
    return json.dumps(data, indent=2) + "\n"


def as_page(results: ClassResults, language: Language) -> str:
    return render(
        "class.html",
        language,
        "panel.training.debrief",
        results=results,
        title=TITLE,
        no_breach=NO_BREACH,
    )


FORMATS: dict[str, Callable[[ClassResults, Language], str]] = {
    "text": as_plain_text,
    "csv": as_csv,
    "json": as_json,
    "html": as_page,
}
