"""Turns a wording into an action: its blanks, what is true of them, and what it takes to say it."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from logic.core.declarations import Action, Done
from logic.core.formulas import Book, Formula, blanks_in
from logic.core.interlock import Condition, Refusal
from logic.language.text import Text
from logic.pbi.equipment.layout import Layout
from logic.pbi.equipment.line import PLATFORM, BlockLine, LineState
from logic.pbi.equipment.trains import STANDING
from logic.pbi.forms.blanks import blanks
from logic.pbi.forms.wordings import prescribed
from logic.registers.blanks import TRAIN

Which = Callable[[BlockLine], str]  # picks the train that belongs in a formula's blank
Needs = tuple[Condition[BlockLine], ...]

AT_THE_PBI: Condition[BlockLine] = Condition(
    "standing", STANDING, lambda s: bool(s.memory.standing)
)
ON_THE_TELEPHONE: Needs = (
    AT_THE_PBI,
    Condition(
        "telephone",
        Text("the PBI's telephone working", "il telefono del PBI funzionante"),
        lambda s: not s.failed("telephone"),
    ),
)
AT_THE_PLATFORM: Condition[BlockLine] = Condition(
    "waiting",
    Text("a train ready to leave A", "un treno pronto a partire da A"),
    lambda s: bool(s.memory.at(PLATFORM)),
)


def last_sent(line: BlockLine) -> str:
    return line.last_sent


def next_to_leave(line: BlockLine) -> str:
    return train.number if (train := line.first(PLATFORM)) else ""


def at_the_pbi(line: BlockLine) -> str:
    return line.standing.number if line.standing else ""


def last_from_open_station(layout: Layout, line: BlockLine) -> str:
    """Trains at a switched-out A have already left the open station behind it."""
    waiting = line.at(PLATFORM) if layout.switched_out("a") else []
    return waiting[-1].number if waiting else line.last_sent


def message(en: str, it: str, book: Book = Book.MESSAGES) -> Formula:
    """A wording of ours, for what the letter asks to be written but does not quote."""
    return Formula(book, Text(en, it))


class Office:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.quoted = prescribed(layout)
        self._blanks = blanks(layout)

    def protects(self, what: str) -> Condition[BlockLine]:
        thing = {"points": Text("points", "deviatoi"), "crossings": Text("level crossings", "PL")}
        text = Text("a signal that protects {x}", "un segnale che protegga {x}")
        return Condition(what, text.fill(x=thing[what]), lambda _: self.layout.has(what))

    def attended(self, end: str) -> Condition[BlockLine]:
        text = Text("{X} switched out", "la stazione {X} disabilitata").fill(X=end.upper())
        return Condition("switched-out", text, lambda _: self.layout.switched_out(end))

    def written(
        self,
        name: str,
        title: Text,
        source: str,
        post: str,
        to: str = "",
        formula: Formula | None = None,
        *,
        train: Which = last_sent,
        needs: Needs = (),
        then: Callable[[LineState], Done[BlockLine]] = Done,
    ) -> Action[BlockLine]:
        """A written message. Its formula is the letter's for this name, unless one is given."""
        formula = formula or self.quoted[name.rpartition(".")[2]]
        return Action(
            name=name,
            title=title,
            post=post,
            to=to,
            formula=formula,
            options=tuple(self._blanks[blank] for blank in blanks_in(formula.wording.it)),
            truth=lambda state: {TRAIN.name: train(state.memory)},
            does=_if_met(title, needs, then),
            source=source,
        )


def spoken(
    name: str,
    title: Text,
    source: str,
    post: str,
    words: Text | Callable[[LineState], Text],
    needs: Needs = (),
) -> Action[BlockLine]:
    """What is said and not written down."""

    def say(state: LineState) -> Done[BlockLine]:
        return Done(state, (words if isinstance(words, Text) else words(state),))

    return Action(name=name, title=title, post=post, does=_if_met(title, needs, say), source=source)


def _if_met(
    title: Text, needs: Needs, then: Callable[[LineState], Done[BlockLine]]
) -> Callable[[LineState, Mapping[str, str]], Done[BlockLine] | Refusal]:
    def does(state: LineState, _: Mapping[str, str]) -> Done[BlockLine] | Refusal:
        if missing := tuple(need.text for need in needs if not need.holds(state)):
            what = Text("“{title}” cannot be done", "Impossibile: «{title}»")
            return Refusal(what.fill(title=title), missing)
        return then(state)

    return does
