"""Works under M.45 (§4.2). The forms go to the DM who sends trains towards the PBI."""

from __future__ import annotations

from collections.abc import Iterator

from logic.core.declarations import Action
from logic.core.formulas import Book
from logic.language.text import Text
from logic.pbi.equipment.line import BlockLine
from logic.pbi.forms.actions import Needs, Office, message, next_to_leave, spoken

PARAGRAPHS = {"block": "§4.2.1", "crossings": "§4.2.2", "points": "§4.2.3"}
_WHAT = {
    "block": Text("the block", "al blocco"),
    "crossings": Text("the crossings", "ai PL"),
    "points": Text("the points", "ai deviatoi"),
}
_FORMS = {
    "block": Text(
        "Works on the signal of PBI no. {pbi} and its block sections, which are out of service.",
        "Lavori al segnale del PBI n° {pbi} e alle sue sezioni di B.ca, messe fuori servizio.",
    ),
    "crossings": Text(
        "Works on the level crossings protected by PBI no. {pbi}.",
        "Lavori ai PL protetti dal segnale del PBI n° {pbi}.",
    ),
    "points": Text(
        "Works on the points protected by PBI no. {pbi}.",
        "Lavori ai deviatoi protetti dal segnale del PBI n° {pbi}.",
    ),
}


def declare(office: Office) -> Iterator[Action[BlockLine]]:
    for works in PARAGRAPHS:
        yield from _maintainer(office, works)
    yield from _forms(office)
    if office.layout.points:
        yield from _use_of_points(office)


def _maintainer(office: Office, works: str) -> Iterator[Action[BlockLine]]:
    def about(en: str, it: str) -> Text:
        return Text(en, it).fill(what=_WHAT[works])

    source = PARAGRAPHS[works]
    if office.layout.has(works):
        yield spoken(
            f"plan-{works}-works",
            about("Works on {what} are due", "Sono previsti lavori {what}"),
            source,
            "",
            about(
                "The maintainer has works to do on {what}.",
                "Il manutentore deve eseguire lavori {what}.",
            ),
        )
        yield office.written(
            f"issue-m45-{works}",
            about("Hand in an M.45 for {what}", "Consegnare l'M.45 per lavori {what}"),
            source,
            "maintainer",
            office.layout.sender,
            message(*_FORMS[works], Book.WORKS_BEGIN),
        )
    if works != "block":
        needs: Needs = (office.protects(works),)
        title = about("Annotate the M.45 for {what}", "Annotare l'M.45 per lavori {what}")
        yield office.written(f"annotate-{works}", title, source, "maintainer", needs=needs)


def _forms(office: Office) -> Iterator[Action[BlockLine]]:
    dm = office.layout.sender
    yield spoken(
        "return-m45",
        Text("Hand the M.45 back unsigned", "Restituire l'M.45 senza firmarlo"),
        "§4.2.2, §4.2.3 a",
        dm,
        Text(
            "DM to the maintainer: “Apply the device and write it in the remarks; then I sign.”",
            "DM al manutentore: «Azionate il dispositivo e annotatelo sul modulo; poi firmo».",
        ),
    )
    yield office.written(
        "countersign-m45",
        Text("Countersign the M.45: works begin", "Controfirmare l'M.45: inizio dei lavori"),
        "§4.2",
        dm,
        formula=message(
            "M.45 countersigned at {time}.", "M.45 controfirmato ore {time}.", Book.WORKS_BEGIN
        ),
    )
    yield spoken(
        "works-done",
        Text("The works are done", "I lavori sono terminati"),
        "§4.2",
        "",
        Text("The maintainer has finished the job.", "Il manutentore ha terminato il lavoro."),
    )
    yield office.written(
        "issue-m45a",
        Text("Hand in the M.45a", "Consegnare l'M.45a"),
        "§4.2",
        "maintainer",
        dm,
        message(
            "Works at PBI no. {pbi} are over.", "Ultimati i lavori al PBI n° {pbi}.", Book.WORKS_END
        ),
    )
    yield office.written(
        "countersign-m45a",
        Text("Countersign the M.45a: works over", "Controfirmare l'M.45a: fine dei lavori"),
        "§4.2",
        dm,
        formula=message(
            "M.45a countersigned at {time}.", "M.45a controfirmato ore {time}.", Book.WORKS_END
        ),
    )


def _use_of_points(office: Office) -> Iterator[Action[BlockLine]]:
    dm = office.layout.sender
    yield office.written(
        "ask-points",
        Text("Ask for the use of the points", "Chiedere l'utilizzazione dei deviatoi"),
        "§4.2.3 c",
        dm,
        "maintainer",
        message(
            "I ask for the temporary use of the points at PBI no. {pbi} for train {train}.",
            "Chiedo temporanea utilizzazione deviatoi del PBI n° {pbi} per treno {train}.",
        ),
        train=next_to_leave,
    )
    yield office.written(
        "grant-points",
        Text("Give the go-ahead for the points", "Dare il benestare per i deviatoi"),
        "§4.2.3 c",
        "maintainer",
        dm,
        message(
            "Points at PBI no. {pbi} secured for the straight route. Go-ahead for train {train}.",
            "Deviatoi del PBI n° {pbi} assicurati per il corretto tracciato. Benestare per treno "
            "{train}.",
        ),
        train=next_to_leave,
    )
