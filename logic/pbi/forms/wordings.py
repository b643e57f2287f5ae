"""Every message, order and annotation that the letter quotes, in its own words.

The clauses on points and crossings are there only where the signal protects some.
"""

from __future__ import annotations

from logic.core.formulas import Book, Formula
from logic.language.text import Text, joined
from logic.pbi.equipment.layout import Layout

_NOTHING = Text("", "")
_AS_FLASHING = Text(
    " with the letter A taken as flashing for the points",
    ' con lettera "A" da considerare accesa a luce lampeggiante rispetto impegno deviatoi',
)
AT_SIGHT = Text(
    "Run at sight at level crossings {crossings}.",
    "Marcia a vista in corrispondenza dei PL {crossings}.",
)
_TELEPHONE_BLOCK = Text(
    "Trains on the {track} track between {from} and {to} are worked by telephone block "
    "after train {train}. ",
    "Circolazione treni sul binario {track} fra {from} e {to} regolata con il blocco telefonico "
    "dopo passaggio treno {train}. ",
)
_HELD = Text(
    "Signal no. {pbi} held at danger with the letter A working normally",
    'Segnale n° {pbi} mantenuto a via impedita con lettera "A" regolarmente funzionante',
)


def _quoted(book: Book, *parts: Text) -> Formula:
    return Formula(book, joined(parts, ""), prescribed=True)


def prescribed(layout: Layout) -> dict[str, Formula]:
    """The letter's formulas, keyed by the name of the action that writes each."""
    points = _AS_FLASHING if layout.points else _NOTHING
    stop = joined([Text(".", "."), *([AT_SIGHT] if layout.crossings else [])], " ")
    go_on = Text(
        " Proceed with the signal at danger", " Proseguite con segnale disposto a via impedita"
    )
    from_post = Text(
        "Proceed from PBI no. {pbi} with the signal at danger",
        "Proseguite dal PBI n° {pbi} con segnale disposto a via impedita",
    )
    line_free = "The line from PBI no. {pbi} to {station} station is free of trains."
    return {
        "authorise": _quoted(
            Book.MESSAGES,
            Text(line_free, "Tratto da PBI n° {pbi} alla stazione di {station} libero da treni."),
            *(go_on, points, stop),
        ),
        "last-train": _quoted(
            Book.MESSAGES,
            Text(
                "For the artificial release of the block: last train {train}, left at {left}.",
                "Rispetto liberazione artificiale B.ca ultimo treno {train} partito ore {left}.",
            ),
        ),
        "authorise-unsealing": _quoted(
            Book.MESSAGES, Text("I authorise unsealing Tl B.ca.", "Autorizzo spiombamento Tl B.ca.")
        ),
        "release-train": _quoted(
            Book.MESSAGES,
            Text(
                "Proceed from PBI no. {pbi}, obeying the signal.",
                "Proseguite dal PBI n° {pbi} rispettando le indicazioni del segnale.",
            ),
        ),
        "authorise-after-release": _quoted(
            Book.MESSAGES,
            Text(line_free, "Tratto dal PBI n° {pbi} alla stazione di {station} libero da treni."),
            *(go_on, points, stop),
        ),
        "telephone-block": _quoted(
            Book.MESSAGES,
            _TELEPHONE_BLOCK,
            Text(
                "Trains are not exempt from the signal of PBI no. {pbi}.",
                "Treni non esonerati dal rispetto del segnale del PBI n° {pbi}.",
            ),
        ),
        "authorise-on-m5": _quoted(
            Book.MESSAGES,
            Text(
                "The line from PBI no. {pbi} to {station} is free of trains, as your M.5 says.",
                "Tratto dal PBI n° {pbi} a {station} libero da treni come da M 5 in vostro "
                "possesso.",
            ),
            *(go_on, points, stop),
        ),
        "telephone-block-exempt": _quoted(
            Book.MESSAGES,
            _TELEPHONE_BLOCK,
            Text(
                "Trains are exempt from the PBI's signal.",
                "Treni esonerati dal rispetto del segnale del PBI.",
            ),
        ),
        "order-past-signal": _quoted(Book.TRAIN_ORDERS, from_post, _AS_FLASHING, stop),
        "guard-orders": _quoted(
            Book.TRAIN_ORDERS,
            Text(
                "There is no line clear: run at sight to the next station, {station}, and obey "
                "its signals. ",
                "Manca via libera, viaggiate con marcia a vista fino alla successiva stazione di "
                "{station} di cui rispetterete i segnali. ",
            ),
            *(from_post, points, stop),
        ),
        "order-for-works": _quoted(
            Book.TRAIN_ORDERS,
            Text(
                "Proceed from PBI no. {pbi}, taking the signal as at danger whatever it shows, "
                "with the letter A flashing for the points",
                "Proseguite dal PBI n° {pbi} con segnale da considerare a via impedita comunque "
                'disposto con lettera "A" accesa a luce lampeggiante rispetto impegno deviatoi',
            ),
            stop,
        ),
        "annotate-crossings": _quoted(Book.WORKS_BEGIN, _HELD, Text(".", ".")),
        "annotate-points": _quoted(
            Book.WORKS_BEGIN,
            _HELD,
            Text(", except that it cannot be steady.", ' escluso aspetto "A" fissa.'),
        ),
    }
