"""The two messages of art. 4. It asks for both to be recorded, but gives no wording."""

from __future__ import annotations

from logic.core.formulas import Book, Formula
from logic.language.text import Text

AUTHORISATION = Formula(
    Book.MESSAGES,
    Text(
        "Crew of train {train}: I authorise the artificial release of the key "
        "of points no. {points}",
        "Agente treno {train}: autorizzo liberazione artificiale chiave deviatoio n. {points}",
    ),
)
CONFIRMATION = Formula(
    Book.MESSAGES,
    Text(
        "Crew of train {train}: hand operation of points no. {points} is over, "
        "key back in its unit",
        "Agente treno {train}: ultimata manovra a mano deviatoio n. {points}, "
        "chiave reinserita nell'unità bloccabile",
    ),
)
