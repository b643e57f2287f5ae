"""The terms that rules are made of. Each carries its own wording.

A trigger is something that happens. Its text is a clause in the present tense, which reads after
"When" and "Quando". A term is something that holds or does not. Its text is a noun phrase, which
reads after "it needs:" and "occorre:".
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from logic.core.events import Act
from logic.language.text import Text, joined
from logic.procedure.moment import Moment
from logic.registers.actions import CLOSE_BOOKS, HANDOVER

# What something is about. False and None are nothing; True and "" are no one thing in particular.
Subjects = bool | str | Iterable[str] | None
Finder = Callable[[Moment[Any]], Subjects]
Test = Callable[[Moment[Any]], object]


def subjects_in(found: Subjects) -> list[str]:
    if found is None or isinstance(found, bool):
        return [""] if found else []
    return [found] if isinstance(found, str) else list(found)


def alternatives(texts: Iterable[Text]) -> Text:
    texts = list(texts)
    return Text(", or ".join(t.en for t in texts), ", oppure ".join(t.it for t in texts))


class Term(ABC):
    text: Text

    @abstractmethod
    def holds(self, moment: Moment[Any]) -> bool: ...

    def why_not(self, moment: Moment[Any]) -> Text:
        """A sentence for a breach, when the rule requires this and it does not hold."""
        return Text("It needed: {t}.", "Occorreva: {t}.").fill(t=self.text)

    def why(self, moment: Moment[Any]) -> Text:
        """A sentence for a breach, when the rule forbids this and it holds."""
        return Text("It was not allowed with: {t}.", "Non era ammesso con: {t}.").fill(t=self.text)

    def about(self, subjects: Finder, text: Text | None = None) -> Term:
        """The same term, asked of other subjects than the rule's own. It must hold of them all."""
        return _About(self, subjects, text or self.text)


@dataclass(frozen=True)
class Fact(Term):
    """A worded predicate, usually on `moment.state` and `moment.subject`."""

    text: Text
    test: Test

    def holds(self, moment: Moment[Any]) -> bool:
        return bool(self.test(moment))


@dataclass(frozen=True)
class _About(Term):
    term: Term
    subjects: Finder
    text: Text

    def _moments(self, moment: Moment[Any]) -> list[Moment[Any]]:
        return [moment.about(subject) for subject in subjects_in(self.subjects(moment))]

    def holds(self, moment: Moment[Any]) -> bool:
        moments = self._moments(moment)
        return bool(moments) and all(map(self.term.holds, moments))

    def why_not(self, moment: Moment[Any]) -> Text:
        failed = next((m for m in self._moments(moment) if not self.term.holds(m)), None)
        if failed and (said := self.term.why_not(failed)) != Term.why_not(self.term, failed):
            return said  # it knows more than its own wording
        return super().why_not(moment)

    def why(self, moment: Moment[Any]) -> Text:
        return self.term.why(self._moments(moment)[0])


class Either(Term):
    """One of these will do. A breach explains the first, which should be the usual one."""

    def __init__(self, *terms: Term) -> None:
        self.terms, self.text = terms, alternatives(term.text for term in terms)

    def holds(self, moment: Moment[Any]) -> bool:
        return any(term.holds(moment) for term in self.terms)

    def why_not(self, moment: Moment[Any]) -> Text:
        return self.terms[0].why_not(moment)

    def why(self, moment: Moment[Any]) -> Text:
        return next(term for term in self.terms if term.holds(moment)).why(moment)


class _Truthful(Term):
    text = Text("every blank and every statement true", "ogni dato e ogni affermazione veritieri")

    def holds(self, moment: Moment[Any]) -> bool:
        return not moment.untrue

    def why_not(self, moment: Moment[Any]) -> Text:
        return joined(moment.untrue, " ")


TRUTHFUL: Term = _Truthful()


@dataclass(frozen=True)
class Trigger:
    text: Text
    finds: Finder  # what it has happened to, if it has happened
    events: Collection[str] | None = None  # the only names of events that can be it, for speed
    either: tuple[Trigger, ...] = ()  # the alternatives that its text lists

    def as_it_happened(self, moment: Moment[Any]) -> Text:
        """Its text, without the alternatives that did not happen."""
        happened = next((trigger for trigger in self.either if trigger.subjects(moment)), None)
        return happened.as_it_happened(moment) if happened else self.text

    def subjects(self, moment: Moment[Any]) -> list[str]:
        if self.events is not None and moment.event.name not in self.events:
            return []
        return subjects_in(self.finds(moment))

    def about(self, subjects: Finder) -> Trigger:
        """The same happening, as it concerns these subjects."""

        def finds(moment: Moment[Any]) -> list[str]:
            return [
                n for s in self.subjects(moment) for n in subjects_in(subjects(moment.about(s)))
            ]

        return replace(self, finds=finds)

    def where(self, text: Text, test: Test) -> Trigger:
        """A narrower happening, with its whole wording."""
        return replace(self.about(lambda m: m.subject if test(m) else None), text=text, either=())


def _names(names: str | Iterable[str]) -> frozenset[str]:
    return frozenset([names] if isinstance(names, str) else names)


def moves(text: Text, controls: str | Iterable[str], *positions: str) -> Trigger:
    return Trigger(text, lambda m: m.moves(m.event.name, *positions), _names(controls))


def does(text: Text, actions: str | Iterable[str]) -> Trigger:
    """It counts only if all that it says is true."""
    return Trigger(text, lambda m: m.does(m.event.name), _names(actions))


def writes(text: Text, actions: str | Iterable[str]) -> Trigger:
    """It counts whether or not it is true."""
    return Trigger(text, lambda m: isinstance(m.event, Act), _names(actions))


def drives(text: Text, train_moves: str | Iterable[str]) -> Trigger:
    return Trigger(text, lambda m: m.drives(m.event.name), _names(train_moves))


def any_of(*triggers: Trigger, text: Text | None = None) -> Trigger:
    names = [trigger.events for trigger in triggers]
    return Trigger(
        text or alternatives(trigger.text for trigger in triggers),
        lambda m: dict.fromkeys(s for trigger in triggers for s in trigger.subjects(m)),
        None if None in names else frozenset(name for some in names for name in some or ()),
        () if text else triggers,
    )


# A handover names one post or all. These two happen only to the rules and duties of that post.
HANDS_OVER = writes(Text("the post is handed over", "si danno le consegne"), HANDOVER)
CLOSES_BOOKS = writes(
    Text("the shift or the drill ends", "termina il turno o l'esercitazione"),
    [HANDOVER, CLOSE_BOOKS],
)
