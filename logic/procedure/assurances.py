"""What the ledger keeps: assurances, duties and sequences, each with what begins and ends it.

Triggers see the ledger as it stood before the event. `provided` and `lasts_while` see the state
after it, and the ledger as those declared earlier have just left it.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

from logic.core.declarations import Conduct
from logic.language.text import Text, joined
from logic.procedure.ledger import Holding, Lapse, Ledger
from logic.procedure.moment import Moment
from logic.procedure.terms import Fact, Term, Trigger, alternatives

Post = str | Callable[[Moment[Any]], str]

_UNTRUE = Text("what it said was not true", "quanto dichiarato non era vero")
_LACKED = Text("it needed: {t}", "occorreva: {t}")
_NO_LONGER = Text("it lasts only with: {t}", "vale solo con: {t}")
_ENDED = Text(
    "It needed: {t}. That held from {since}, and ended at {time} ({why}).",
    "Occorreva: {t}. Valeva dalle {since}, e non più dalle {time} ({why}).",
)
_VOID = Text(
    "It needed: {t}. What was done at {time} does not count ({why}).",
    "Occorreva: {t}. Quanto fatto alle {time} non vale ({why}).",
)
_FOR_ANOTHER = Text(
    "It needed: {t}. That of {since} is for {other}, not for {subject}.",
    "Occorreva: {t}. Quanto risulta dalle {since} riguarda {other}, non {subject}.",
)
_STOOD = Text(
    "It was not allowed with: {t} (since {since}).", "Non era ammesso con: {t} (dalle {since})."
)


def post_named(post: Post, moment: Moment[Any]) -> str:
    """An empty post stands for whoever acts."""
    return (post if isinstance(post, str) else post(moment)) or moment.post


def charged_to(moment: Moment[Any], post: str) -> bool:
    """A handover concerns only the post that it names, if it names one."""
    return not moment.closes_books or moment.post in ("", post)


@dataclass(frozen=True, eq=False)
class Kept(Conduct, Term):
    """As a term, it holds if the ledger has it for the rule's subject, or for no one subject."""

    name: str  # stored shifts hold it, so it never changes once it is released
    text: Text
    _: KW_ONLY
    post: Post = ""  # who holds or owes it

    def all(self, ledger: Ledger) -> tuple[Holding, ...]:
        return ledger.held.get(self.name, ())

    def held(self, ledger: Ledger, about: str = "") -> Holding | None:
        return next((each for each in self.all(ledger) if each.about in ("", about)), None)

    def detail_in(self, ledger: Ledger, about: str = "") -> str:
        return holding.detail if (holding := self.held(ledger, about)) else ""

    def holds(self, moment: Moment[Any]) -> bool:
        return self.held(moment.knew, moment.subject) is not None

    def why_not(self, moment: Moment[Any]) -> Text:
        clock, lapse = moment.books.clock, moment.knew.lapsed.get(self.name)
        if lapse and lapse.about in ("", moment.subject):
            words = _VOID if lapse.since is None else _ENDED
            since = clock(lapse.since or 0)
            return words.fill(t=self.text, since=since, time=clock(lapse.time), why=lapse.why)
        if (others := self.all(moment.knew)) and moment.subject:
            other, subject = others[-1].about.upper(), moment.subject.upper()
            since = clock(others[-1].since)
            return _FOR_ANOTHER.fill(t=self.text, since=since, other=other, subject=subject)
        return super().why_not(moment)

    def why(self, moment: Moment[Any]) -> Text:
        holding = self.held(moment.knew, moment.subject)
        return _STOOD.fill(t=self.text, since=moment.books.clock(holding.since if holding else 0))

    @property
    def starters(self) -> Sequence[Trigger]:
        """The triggers that can change it while nothing of it is held."""
        raise NotImplementedError

    @property
    def life(self) -> Text:
        """What begins it and what ends it, for the reference."""
        raise NotImplementedError

    def advance(self, ledger: Ledger, moment: Moment[Any]) -> Ledger:
        raise NotImplementedError

    def end(self, ledger: Ledger, holding: Holding, time: int, why: Text) -> Ledger:
        return ledger.end(self.name, Lapse(holding.about, holding.since, time, why))

    def _holding(self, moment: Moment[Any], detail: str) -> Holding:
        return Holding(moment.subject, post_named(self.post, moment), moment.time, detail)

    def _end_on(self, triggers: Sequence[Trigger], ledger: Ledger, moment: Moment[Any]) -> Ledger:
        for trigger in triggers if self.all(ledger) else ():
            for subject in trigger.subjects(moment):
                for holding in self.all(ledger):
                    meant = not subject or holding.about in ("", subject)
                    if meant and charged_to(moment, holding.post):
                        ledger = self.end(
                            ledger, holding, moment.time, trigger.as_it_happened(moment)
                        )
        return ledger

    def _end_without(self, terms: Sequence[Term], ledger: Ledger, moment: Moment[Any]) -> Ledger:
        for holding in self.all(ledger) if terms else ():
            if lost := _first_unmet(terms, moment.settled(ledger).about(holding.about)):
                ledger = self.end(ledger, holding, moment.time, _NO_LONGER.fill(t=lost.text))
        return ledger


@dataclass(frozen=True, eq=False, kw_only=True)
class Assurance(Kept):
    """A check, an authority or an order that someone holds. The latest is the one that counts."""

    given_by: Sequence[Trigger]
    provided: Sequence[Term] = ()  # what the check must find; if it does not, the last one ends
    ends_on: Sequence[Trigger] = ()
    lasts_while: Sequence[Term] = ()
    detail: Callable[[Moment[Any]], str] = lambda _: ""
    renewed: bool = True  # if not, it dates from the first time that it was given

    def __post_init__(self) -> None:
        if not (self.ends_on or self.lasts_while):
            raise ValueError(f"the assurance {self.name} must say what ends it")

    @property
    def starters(self) -> Sequence[Trigger]:
        return self.given_by

    @property
    def life(self) -> Text:
        return sentences(
            (Text("Given when {t}.", "Si ottiene quando {t}."), _any(self.given_by)),
            (Text("That needs: {t}.", "Per questo occorre: {t}."), all_of(self.provided)),
            (Text("It ends when {t}.", "Decade quando {t}."), _any(self.ends_on)),
            (Text("It lasts only with: {t}.", "Vale solo con: {t}."), all_of(self.lasts_while)),
        )

    def advance(self, ledger: Ledger, moment: Moment[Any]) -> Ledger:
        ledger = self._end_on(self.ends_on, ledger, moment)
        for given in _happenings(self.given_by, moment):
            if lacking := _first_unmet(self.provided, given.settled(ledger)):
                lapse = Lapse(given.subject, None, moment.time, _LACKED.fill(t=lacking.text))
                ledger = ledger.end(self.name, lapse)
            elif self.renewed or not self.held(ledger, given.subject):
                ledger = ledger.give(self.name, self._holding(given, self.detail(given)))
        if moment.untrue and any(_happenings(self.given_by, replace(moment, untrue=()))):
            lapsed = ledger.lapsed.set(self.name, Lapse("", None, moment.time, _UNTRUE))
            ledger = replace(ledger, lapsed=lapsed)
        return self._end_without(self.lasts_while, ledger, moment)


@dataclass(frozen=True, eq=False, kw_only=True)
class Duty(Kept):
    """What an event makes owed. It stays owed, whatever else happens, until one of these ends it.

    A rule's `owed` clause charges it, and it is then owed no longer: one omission is one breach.
    """

    owed_on: Sequence[Trigger]
    discharged_by: Sequence[Trigger]
    lasts_while: Sequence[Term] = ()  # only where the regulation itself lets the duty lapse
    detail: Callable[[Moment[Any]], str] = lambda _: ""

    @property
    def starters(self) -> Sequence[Trigger]:
        return self.owed_on

    @property
    def life(self) -> Text:
        return sentences(
            (Text("Owed when {t}.", "L'obbligo nasce quando {t}."), _any(self.owed_on)),
            (Text("Discharged when {t}.", "È assolto quando {t}."), _any(self.discharged_by)),
            (Text("It lasts only with: {t}.", "Vale solo con: {t}."), all_of(self.lasts_while)),
        )

    def advance(self, ledger: Ledger, moment: Moment[Any]) -> Ledger:
        ledger = self._end_on(self.discharged_by, ledger, moment)
        for owed in _happenings(self.owed_on, moment):
            if not self.held(ledger, owed.subject):
                ledger = ledger.give(self.name, self._holding(owed, self.detail(owed)))
        return self._end_without(self.lasts_while, ledger, moment)


class Transition(NamedTuple):
    stages: Collection[str]  # those that it starts from; "" is the sequence not begun
    on: Trigger
    to: str  # "" ends the sequence


@dataclass(frozen=True, eq=False, kw_only=True)
class Stages(Kept):
    """A sequence, such as works under an M.45: a small state machine for each subject."""

    stages: Mapping[str, Text]
    transitions: Sequence[Transition]  # the first that fits is taken

    def stage(self, ledger: Ledger, about: str = "") -> str:
        return self.detail_in(ledger, about)

    def at(self, *stages: str) -> Term:
        text = alternatives(self.stages[stage] for stage in stages)
        return Fact(text, lambda m: self.stage(m.knew, m.subject) in stages)

    @property
    def starters(self) -> Sequence[Trigger]:
        return [each.on for each in self.transitions if "" in each.stages]

    @property
    def life(self) -> Text:
        words = Text("When {on}: {to}.", "Quando {on}: {to}.")
        over = Text("it is over", "si conclude")
        steps = (words.fill(on=t.on.text, to=self.stages.get(t.to, over)) for t in self.transitions)
        return joined(steps, " ")

    def advance(self, ledger: Ledger, moment: Moment[Any]) -> Ledger:
        before, moved = ledger, set()
        for stages, trigger, to in self.transitions:
            for subject in trigger.subjects(moment):
                # A happening that is about no one thing moves every sequence that has begun.
                begun = [] if subject else [holding.about for holding in self.all(before)]
                for about in begun or [subject]:
                    if about not in moved and self.stage(before, about) in stages:
                        moved.add(about)
                        ledger = self._move(ledger, moment.about(about), trigger, to)
        return ledger

    def _move(self, ledger: Ledger, moment: Moment[Any], trigger: Trigger, to: str) -> Ledger:
        if to:
            return ledger.give(self.name, self._holding(moment, to))
        holding = self.held(ledger, moment.subject)
        return self.end(ledger, holding, moment.time, trigger.text) if holding else ledger


def _happenings(triggers: Sequence[Trigger], moment: Moment[Any]) -> Iterator[Moment[Any]]:
    for trigger in triggers:
        yield from map(moment.about, trigger.subjects(moment))


def _first_unmet(terms: Sequence[Term], moment: Moment[Any]) -> Term | None:
    return next((term for term in terms if not term.holds(moment)), None)


def _any(triggers: Sequence[Trigger]) -> Text:
    return alternatives(trigger.text for trigger in triggers)


def all_of(terms: Sequence[Term]) -> Text:
    return joined((term.text for term in terms), "; ")


def sentences(*parts: tuple[Text, Text]) -> Text:
    return joined((words.fill(t=terms) for words, terms in parts if terms.en), " ")
