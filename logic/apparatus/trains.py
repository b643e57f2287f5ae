"""What every installation's train moves share: the written order, and the words of a refusal."""

from __future__ import annotations

from collections.abc import Mapping

from frozendict import frozendict

from logic.core.interlock import Refusal
from logic.language.options import flag
from logic.language.text import Text

Options = Mapping[str, str]

BY_ORDER = flag("by-order", Text("past a signal at danger", "con segnale a via impedita"))
NEW_NUMBER = Text("that number not already in use", "un numero non già in uso")
PLATFORM_ROOM = Text("room at the platforms", "posto in stazione")
CLEAR_OR_ORDER = Text(
    "{signal} clear, or an order (by-order)", "{signal} a via libera, o una prescrizione (by-order)"
)
CANNOT_OFFER = Text("Train {n} cannot be offered", "Il treno {n} non può essere annunciato")
CANNOT_LEAVE = Text("Train {n} cannot leave", "Il treno {n} non può partire")
CANNOT_ARRIVE = Text("Train {n} cannot arrive", "Il treno {n} non può arrivare")


def has_order(options: Options) -> bool:
    return options.get(BY_ORDER.name) == "yes"


def order_options(by_order: bool) -> frozendict[str, str]:
    return frozendict({BY_ORDER.name: "yes"} if by_order else {})


def refused(what: Text, number: str, *missing: Text) -> Refusal:
    """`what` has a blank, {n}, for the train's number."""
    return Refusal(what.fill(n=number), missing)
