"""A running panel's replies and news, as people and programs are given them.

Unlike the socket's protocol, these JSON fields are a promise.
"""

from __future__ import annotations

from collections.abc import Iterator

from logic.language.text import Language
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.record.register_formats import entry_data
from panel.script.reply import Reply
from panel.service.protocol import News
from panel.session.subscription import Danger, Fact, NewValues

Report = dict[str, object]


def reply_report(step: str, reply: Reply, language: Language) -> Report:
    return {
        "step": step,
        "status": reply.status,
        "message": reply.text.say(language) or None,
        "expected": reply.expected or None,
        "found": reply.found or None,
    }


def news_reports(news: News, language: Language) -> Iterator[Report]:
    if news.missed:
        yield {"kind": "missed", "time_ms": news.facts[0].time, "count": news.missed}
    for fact in news.facts:
        for kind, fields in _described(fact, language):
            yield {"kind": kind, "time_ms": fact.time, **fields}
    if news.standing:
        yield {"kind": "values", "time_ms": news.standing.time, "values": news.standing.values}


def _described(fact: Fact, language: Language) -> list[tuple[str, Report]]:
    match fact:
        case NewValues(_, values):
            return [("change", {"name": name, "value": value}) for name, value in values.items()]
        case Entry():
            return [("entry", entry_data(fact))]
        case Breach():
            return [("breach", _breach(fact, language))]
        case Danger(_, text):
            return [("danger", {"text": text.say(language)})]


def _breach(breach: Breach, language: Language) -> Report:
    rule = breach.rule
    return {
        "rule": rule.name,
        "source": rule.source,
        "severity": rule.severity,
        "title": rule.title.say(language),
        "advice": rule.advice.say(language),
        "why": breach.why.say(language) or None,
        "assumed": breach.assumed,
        "post": breach.post,
    }
