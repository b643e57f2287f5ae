"""What is written on the M.45 and the M.45a. Art. 3.6 gives no wording, so these are ours."""

from __future__ import annotations

from logic.core.formulas import Book, Formula
from logic.language.text import Text

WORKS_BEGIN = Formula(
    Book.WORKS_BEGIN,
    Text(
        "At {time}, works begin on the DEAC, {side} side. Remarks: {remarks}",
        "Ore {time} inizio lavori al DEAC lato {side}. Osservazioni: {remarks}",
    ),
)
WORKS_END = Formula(
    Book.WORKS_END,
    Text(
        "At {time}, works on the DEAC, {side} side, are over. Remarks: {remarks}",
        "Ore {time} ultimati lavori al DEAC lato {side}. Osservazioni: {remarks}",
    ),
)
