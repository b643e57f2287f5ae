"""A debrief as text, and as JSON."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterable, Iterator

from logic.language.text import Language, Text, as_text, joined, printable
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.record import register_formats
from panel.training.debrief.shift_debrief import NO_BREACH, NOT_COUNTED, BrokenRule, Debrief
from panel.training.debrief.timeline import TimelineStep
from panel.training.grading.result import DANGER, NOTE, cited, set_right

TITLE = Text("Debrief of shift {name}", "Resoconto del turno {name}")
FAULT = Text("{clock} Fault: {what}", "{clock} Anormalità: {what}")
BLANK = as_text("")


def as_plain_text(debrief: Debrief, language: Language) -> str:
    lines = (
        *filled(_paragraphs(debrief), language),
        *register_formats.volumes_as_lines(debrief.register, language),
    )
    return "".join(f"{printable(line)}\n" for line in lines)


def filled(paragraphs: Iterable[Text], language: Language) -> Iterator[str]:
    """Lines that fit a terminal. A paragraph keeps its indent."""
    for words in (paragraph.say(language) for paragraph in paragraphs):
        indent = " " * (len(words) - len(words.lstrip()))
        yield from textwrap.wrap(words, register_formats.WIDTH, subsequent_indent=indent) or [""]


def _paragraphs(debrief: Debrief) -> Iterator[Text]:
    grade, wording = debrief.grade, debrief.wording
    yield from (TITLE.fill(name=debrief.name), debrief.register.particulars)
    sections: list[list[Text]] = [
        [debrief.register.incomplete] if debrief.register.incomplete else [],
        [grade.headline, *grade.remarks] if grade else [debrief.no_result],
        [goal.line for goal in grade.goals] if grade else [],
        *(
            [list(_broken_rule(debrief, broken)) for broken in debrief.broken_rules]
            or [[NO_BREACH]]
        ),
        *(list(set_right(entry)) for _, entry in debrief.wrong_entries),
        [DANGER.fill(clock=step.clock, what=danger) for step, danger in debrief.dangers],
        [NOTE.fill(clock=step.clock, what=note) for step, note in debrief.notes],
        [FAULT.fill(clock=_clocks(at), what=wording.fault(n)) for n, at in debrief.faults.items()],
        *(grade.hunt.paragraphs if grade and grade.hunt else []),
        [grade.lesson] if grade and grade.lesson else [],
    ]
    for section in filter(None, sections):
        yield from (BLANK, *section)


def _broken_rule(debrief: Debrief, broken: BrokenRule) -> Iterator[Text]:
    yield cited(_clocks(broken.steps), broken.rule)
    yield from (joined(["  ", why], "") for why in broken.explanations)
    whose = [debrief.wording.post(broken.post), *([NOT_COUNTED] if broken.excused else [])]
    yield joined(["  [", joined(whose, "; "), "] ", broken.rule.advice], "")


def _clocks(steps: list[TimelineStep]) -> Text:
    return joined(step.clock for step in steps)


def as_json(debrief: Debrief, language: Language) -> str:
    grade, wording = debrief.grade, debrief.wording
    breaches = [(step, b, broken) for broken in debrief.broken_rules for step, b in broken.times]
    breaches.sort(key=lambda breach: breach[0].number)
    data = register_formats.as_data(debrief.register) | {
        "duration_ms": debrief.duration,
        "result": grade and grade.model_dump(mode="json"),
        "breaches": [_when(step) | _breach(b, broken, language) for step, b, broken in breaches],
        "wrong_entries": [_when(s) | _wrong(entry, language) for s, entry in debrief.wrong_entries],
        "dangers": [_when(s) | {"text": danger.say(language)} for s, danger in debrief.dangers],
        "notes": [_when(step) | {"text": note} for step, note in debrief.notes],
        "faults": [_when(s) | {"fault": name} for name, at in debrief.faults.items() for s in at],
        "steps": [
            _when(step)
            | {
                "seat": step.fact and step.fact.seat,
                "text": wording.tell(step).say(language),
                "changes": step.changes,
            }
            for step in debrief.steps
        ],
    }
    return json.dumps(data, indent=2) + "\n"


def _when(step: TimelineStep) -> dict[str, object]:
    return {"step": step.number, "time_ms": step.time, "clock": step.clock}


def _wrong(entry: Entry, language: Language) -> dict[str, object]:
    return {
        "entry": entry.number,
        "post": entry.post,
        "written": entry.words.it,
        "right": entry.right and entry.right.it,
        "why": entry.untrue and entry.untrue.say(language),
    }


def _breach(breach: Breach, broken: BrokenRule, language: Language) -> dict[str, object]:
    rule = broken.rule
    return {
        "rule": rule.name,
        "source": rule.source,
        "severity": rule.severity.value,
        "title": rule.title.say(language),
        "advice": rule.advice.say(language),
        "why": breach.why.say(language) or None,
        "assumed": breach.assumed,
        "post": broken.post,
        "excused": broken.excused,
    }
