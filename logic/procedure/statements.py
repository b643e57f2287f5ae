"""What a form asserts, and how one blank is told to be true or untrue."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from logic.core.declarations import Action, Conduct
from logic.core.interlock import Refusal
from logic.language.options import AND, glossed
from logic.language.text import Text
from logic.procedure.moment import Moment
from logic.procedure.terms import Term
from logic.registers.blanks import ABNORMALITY, REMARKS, TIME_OF_DAY, Blank
from logic.registers.books import Books

NOT_WRITTEN = Text("“{title}” cannot be written so", "Così non si può scrivere «{title}»")
_WRONG = Text(
    "The blank “{blank}” reads “{written}”, but the truth was “{true}”.",
    "Alla voce «{blank}» risulta «{written}», ma il dato vero era «{true}».",
)
_NOTHING_FITS = Text(
    "The blank “{blank}” reads “{written}”, but there was none to name.",
    "Alla voce «{blank}» risulta «{written}», ma non c'era nulla da indicare.",
)
_NOT_NAMED = Text(
    "“{written}” is a free remark: it does not name the item and its symptom.",
    "«{written}» è un'osservazione libera: non indica l'ente e il sintomo.",
)


class Anything(NamedTuple):
    """Whatever is well formed is true."""

    usual: str = ""  # fills the blank if it is left out


# What belongs in a blank. A string is its one true value, unless it is empty: then it is unknown.
# A tuple has every true value, the usual one first, and with none nothing is true. A number is
# a time in the shift: any time of day from then until now is true.
Truth = str | tuple[str, ...] | int | Anything


@dataclass(frozen=True, eq=False)
class Statement(Conduct):
    """What these actions assert. If any of it is false, the action has no effect but its entry."""

    actions: Collection[str]
    _: KW_ONLY
    says: Sequence[Term] = ()  # their subject is the train that the action names, if any
    # It overrides the action's own `truth`. The moment has the blanks that the writer gave, and
    # in the others what the action would put there.
    blanks: Callable[[Moment[Any]], Mapping[str, Truth]] = lambda _: {}


def blanks_of(action: Action[Any]) -> list[Blank]:
    return [option for option in action.options if isinstance(option, Blank)]


def parsed(
    action: Action[Any], given: Mapping[str, str], required: Iterable[Blank] = ()
) -> dict[str, str] | Refusal:
    """The options as they are entered, unless a blank is malformed, or required and left out."""
    read, wanted = dict(given), [blank.expected for blank in required if blank.name not in given]
    for blank in blanks_of(action):
        if blank.name in given:
            read[blank.name] = blank.parse(given[blank.name]) or ""
            wanted += [] if read[blank.name] else [blank.expected]
    return Refusal(NOT_WRITTEN.fill(title=action.title), tuple(wanted)) if wanted else read


def usual(truth: Truth, books: Books) -> str:
    """What fills a blank that was left out."""
    if isinstance(truth, Anything):
        return truth.usual
    if isinstance(truth, int):
        return books.clock(truth)
    return truth if isinstance(truth, str) else next(iter(truth), "")


def falsehood(
    blank: Blank, written: str, truth: Truth, books: Books, time: int, unaided: bool = False
) -> Text | None:
    """Why these words do not belong in this blank, if they do not."""
    if blank.is_free_text(written):
        needed = unaided and blank.type is ABNORMALITY
        return _NOT_NAMED.fill(written=written) if needed else None
    if blank.type is REMARKS or truth == "" or isinstance(truth, Anything):
        return None
    true = usual(truth, books)
    if blank.type is TIME_OF_DAY and true:
        fits = books.timely(written, true, time)
    else:
        values = truth if isinstance(truth, tuple) else (true,)
        parts = [part for value in values for part in value.split(AND)]
        fits = all(any(blank.type.same(w, part) for part in parts) for w in written.split(AND))
    if fits:
        return None
    said, meant = (glossed([blank], {blank.name: words})[blank.name] for words in (written, true))
    words = _WRONG if true else _NOTHING_FITS
    return words.fill(blank=blank.title, written=said if written else "…", true=meant)
