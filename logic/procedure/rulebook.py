"""Rules watch, and never block: what the apparatus allows happens, and is judged.

A rule is one declaration: its article, its wording, and a clause for each way of breaking it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from types import ModuleType
from typing import Any, NamedTuple

from logic.core.declarations import Conduct
from logic.language.text import Text, as_text, joined
from logic.procedure.assurances import Duty, Post, all_of, charged_to, post_named, sentences
from logic.procedure.ledger import Holding
from logic.procedure.moment import Moment
from logic.procedure.terms import CLOSES_BOOKS, Term, Trigger, alternatives, any_of
from logic.registers.breaches import Rule, Severity

MINOR, SERIOUS, DANGEROUS = Severity.MINOR, Severity.SERIOUS, Severity.DANGEROUS
_AT = Text("At {time} {trigger}.", "Alle {time} {trigger}.")
_STILL_OWED = Text("Still owed, since {since}: {t}.", "Restava da fare, dalle {since}: {t}.")


class Charge(NamedTuple):
    post: str
    why: Text
    duty: tuple[Duty, Holding] | None = None  # which is then owed no longer


@dataclass(frozen=True)
class When:
    """Broken if the trigger happens and a term fails. With no terms, the trigger is enough."""

    trigger: Trigger
    _: KW_ONLY
    requires: Sequence[Term] = ()
    forbids: Sequence[Term] = ()
    unless: Sequence[Term] = ()
    post: Post = ""  # who is to blame, if not whoever acts
    assumed: bool = False  # it rests on our assumption, and not on the text

    @property
    def sentence(self) -> Text:
        opening = Text("It applies when {t}.", "Si applica quando {t}.")
        if not (self.requires or self.forbids):
            opening = Text("It is broken when {t}.", "È violata quando {t}.")
        return sentences(
            (opening, self.trigger.text),
            (Text("It needs: {t}.", "Occorre: {t}."), all_of(self.requires)),
            (Text("It forbids: {t}.", "Non è ammesso: {t}."), all_of(self.forbids)),
            (Text("It is waived by: {t}.", "Fa eccezione: {t}."), all_of(self.unless)),
        )

    def charges(self, moment: Moment[Any]) -> Iterator[Charge]:
        for about in map(moment.about, self.trigger.subjects(moment)):
            failures = [term.why_not(about) for term in self.requires if not term.holds(about)]
            failures += [term.why(about) for term in self.forbids if term.holds(about)]
            if (self.requires or self.forbids) and not failures:
                continue
            post = post_named(self.post, about)
            if charged_to(moment, post) and not any(term.holds(about) for term in self.unless):
                yield Charge(post, joined([_at(about, self.trigger), *failures], " "))


@dataclass(frozen=True)
class Owed:
    """It is broken if the duty is still owed at one of its deadlines, or when the books close."""

    duty: Duty
    _: KW_ONLY
    before: Sequence[Trigger] = ()
    grace_ms: int = 0  # it is not charged until it has been owed for this long
    unless: Sequence[Term] = ()
    assumed: bool = False

    @property
    def trigger(self) -> Trigger:
        return any_of(*self.before, CLOSES_BOOKS)

    @property
    def sentence(self) -> Text:
        due = Text(
            "What is owed: {duty}. It is late when {t}.", "È dovuto: {duty}. È tardi quando {t}."
        )
        deadlines = alternatives(trigger.text for trigger in (*self.before, CLOSES_BOOKS))
        grace = Text("{s} s are allowed for it.", "Sono concessi {s} s.")
        parts = [due.fill(duty=self.duty.text, t=deadlines)]
        parts += [grace.fill(s=self.grace_ms // 1000)] if self.grace_ms else []
        waived = Text("It is waived by: {t}.", "Fa eccezione: {t}.").fill(t=all_of(self.unless))
        return joined([*parts, waived] if self.unless else parts, " ")

    def charges(self, moment: Moment[Any]) -> Iterator[Charge]:
        for holding in self.duty.all(moment.knew):
            early = self.grace_ms and moment.time - holding.since <= self.grace_ms
            if early or not charged_to(moment, holding.post):
                continue
            for trigger in (*self.before, CLOSES_BOOKS):
                due = any(not s or holding.about in ("", s) for s in trigger.subjects(moment))
                if due and not any(term.holds(moment.about(holding.about)) for term in self.unless):
                    owed = _STILL_OWED.fill(
                        since=moment.books.clock(holding.since), t=self.duty.text
                    )
                    why = joined([_at(moment.about(holding.about), trigger), owed], " ")
                    yield Charge(holding.post, why, (self.duty, holding))
                    break


def _at(moment: Moment[Any], trigger: Trigger) -> Text:
    """It names the subject too, if that is an item or a train."""
    item, subject = moment.installation.items.get(moment.subject), moment.subject
    named = item.title if item else as_text(subject if subject[:1].isdecimal() else "")
    said = trigger.as_it_happened(moment)
    said = Text("{t} ({n})", "{t} ({n})").fill(t=said, n=named) if named.en else said
    return _AT.fill(time=moment.books.clock(moment.time), trigger=said)


@dataclass(frozen=True)
class InTheBooks:
    """The books judge it as they are kept, so the clause only says what they look for."""

    sentence: Text
    assumed: bool = False


Clause = When | Owed | InTheBooks


@dataclass(frozen=True, eq=False)
class DeclaredRule(Conduct):
    rule: Rule  # as a breach records it
    clauses: tuple[Clause, ...]

    @property
    def assumed(self) -> bool:
        return any(clause.assumed for clause in self.clauses)

    @property
    def sentence(self) -> Text:
        ours = Text("(Our assumption.)", "(Nostra ipotesi.)")
        said = (
            joined([c.sentence, ours] if c.assumed else [c.sentence], " ") for c in self.clauses
        )
        return joined(said, " ")


@dataclass(frozen=True)
class Rulebook:
    """Makes the rules of one installation, each citing its part of the regulation."""

    owner: str
    citation: str  # with {} for the article

    def rule(
        self,
        name: str,
        article: object,
        severity: Severity,
        title: Text,
        advice: Text,
        *clauses: Clause,
    ) -> DeclaredRule:
        name, source = f"{self.owner}.{name}", self.citation.format(article)
        rule = Rule(name=name, source=source, severity=severity, title=title, advice=advice)
        return DeclaredRule(rule, clauses)


def declared_in(*modules: ModuleType) -> list[Conduct]:
    """The rules, assurances, duties and statements of these modules, in the order of the code."""
    things = (thing for module in modules for thing in vars(module).values())
    return list({id(thing): thing for thing in things if isinstance(thing, Conduct)}.values())
