"""A debrief as text, and as JSON."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterable, Iterator

from logic.language.text import Language, Text, as_text, joined, printable
from panel.record import exports as registers
from panel.record.register import INCOMPLETE
from panel.training.debrief.account import NO_BREACH, NOT_COUNTED, BrokenRule, Debrief
from panel.training.debrief.timeline import TimelineStep
from panel.training.grading.result import DANGER, NOTE, cited

TITLE = Text("Debrief of shift {name}", "Resoconto del turno {name}")
FAULT = Text("{clock} Fault: {what}", "{clock} Anormalità: {what}")
BLANK = as_text("")


def as_plain_text(debrief: Debrief, language: Language) -> str:
    lines = (
        *filled(_paragraphs(debrief), language),
        *registers.volumes_as_lines(debrief.register, language),
    )
    return "".join(f"{printable(line)}\n" for line in lines)


def filled(paragraphs: Iterable[Text], language: Language) -> Iterator[str]:
    """Lines that fit a terminal. A paragraph keeps its indent."""
    for words in (paragraph.say(language) for paragraph in paragraphs):
        indent = " " * (len(words) - len(words.lstrip()))
        yield from textwrap.wrap(words, registers.WIDTH, subsequent_indent=indent) or [""]


def _paragraphs(debrief: Debrief) -> Iterator[Text]:
    grade, wording = debrief.grade, debrief.wording
    yield from (TITLE.fill(name=debrief.name), debrief.register.particulars)
    sections: list[list[Text]] = [
        [] if debrief.register.complete else [INCOMPLETE],
        [grade.headline, *grade.remarks] if grade else [debrief.no_result],
        [goal.line for goal in grade.goals] if grade else [],
        *([list(_finding(debrief, finding)) for finding in debrief.findings] or [[NO_BREACH]]),
        [DANGER.fill(clock=moment.clock, what=danger) for moment, danger in debrief.dangers],
        [NOTE.fill(clock=moment.clock, what=note) for moment, note in debrief.notes],
        [FAULT.fill(clock=_clocks(m), what=wording.fault(n)) for n, m in debrief.faults.items()],
        [grade.lesson] if grade and grade.lesson else [],
    ]
    for section in filter(None, sections):
        yield from (BLANK, *section)


def _finding(debrief: Debrief, finding: BrokenRule) -> Iterator[Text]:
    yield cited(_clocks(finding.moments), finding.rule)
    whose = [debrief.wording.post(finding.post), *([NOT_COUNTED] if finding.excused else [])]
    yield joined(["  [", joined(whose, "; "), "] ", finding.rule.advice], "")


def _clocks(moments: list[TimelineStep]) -> Text:
    return joined(moment.clock for moment in moments)


def as_json(debrief: Debrief, language: Language) -> str:
    grade, wording = debrief.grade, debrief.wording
    breaches = [(moment, finding) for finding in debrief.findings for moment in finding.moments]
    breaches.sort(key=lambda breach: breach[0].number)
    data = registers.as_data(debrief.register) | {
        "duration_ms": debrief.duration,
        "result": grade and grade.model_dump(mode="json"),
        "breaches": [_when(moment) | _breach(finding, language) for moment, finding in breaches],
        "dangers": [_when(m) | {"text": danger.say(language)} for m, danger in debrief.dangers],
        "notes": [_when(moment) | {"text": note} for moment, note in debrief.notes],
        "faults": [_when(m) | {"fault": name} for name, at in debrief.faults.items() for m in at],
        "steps": [
            _when(moment)
            | {
                "seat": moment.step and moment.step.seat,
                "text": wording.tell(moment).say(language),
                "changes": moment.changes,
            }
            for moment in debrief.moments
        ],
    }
    return json.dumps(data, indent=2) + "\n"


def _when(moment: TimelineStep) -> dict[str, object]:
    return {"step": moment.number, "time_ms": moment.time, "clock": moment.clock}


def _breach(finding: BrokenRule, language: Language) -> dict[str, object]:
    rule = finding.rule
    return {
        "rule": rule.name,
        "source": rule.source,
        "severity": rule.severity.value,
        "title": rule.title.say(language),
        "advice": rule.advice.say(language),
        "post": finding.post,
        "excused": finding.excused,
    }
