"""What is written down. Our copy of the circular has lost its rows of dots: the blanks are ours."""

from __future__ import annotations

from logic.core.formulas import Book, Formula
from logic.language.text import Text

CROSSING, OPEN_SIGNAL, LATE_CROSSING = "crossing", "open-signal", "late-crossing"
OVERTAKING, ORDER_TRACK, REPORT = "overtaking", "order-track", "report-fault"
CONFIRM, COUNTERSIGN = "confirm-arrival-route", "countersign"
M40_ROUTE, M40_AT_SIGHT = "m40-route", "m40-at-sight"
M45, M45A = "issue-m45", "issue-m45a"
ALLOW_WORKS, SIGN_LOCALLY, NOTE_END = "allow-works", "sign-m45-here", "note-end-of-works"


def _quoted(book: Book, en: str, it: str) -> Formula:
    return Formula(book, Text(en, it), prescribed=True)


def _ours(book: Book, en: str, it: str) -> Formula:
    return Formula(book, Text(en, it))


WORDINGS = {
    CROSSING: _quoted(
        Book.MESSAGES,
        "For a crossing, train {train} arrives on track {track} and train {other} on track "
        "{other-track}",
        "Per incrocio treno {train} arriva in binario {track} e treno {other} in binario "
        "{other-track}",
    ),
    OPEN_SIGNAL: _quoted(
        Book.MESSAGES, "Clear the signal for train {train}", "Aprite segnale al treno {train}"
    ),
    LATE_CROSSING: _quoted(
        Book.MESSAGES,
        "For a crossing, train {train} arrives on track {track} (the loop)",
        "Per incrocio treno {train} arriva in binario {track} (binario deviato)",
    ),
    CONFIRM: _quoted(
        Book.STATION,
        "Arrival of train {train} arranged on {track} (the loop), signed {signed}",
        "Disposto arrivo treno {train} in {track} (binario deviato) f.to {signed}",
    ),
    M40_AT_SIGHT: _quoted(
        Book.TRAIN_ORDERS,
        "run at sight, at no more than 30 km/h over the exit points",
        "marcia a vista non superando velocità 30 km/h sui deviatoi di uscita",
    ),
    OVERTAKING: _ours(
        Book.MESSAGES,
        "For an overtaking, train {train} arrives on track {track}",
        "Per precedenza treno {train} arriva in binario {track}",
    ),
    ORDER_TRACK: _ours(
        Book.MESSAGES,
        "Receive train {train} on track {track}",
        "Ricevete treno {train} in binario {track}",
    ),
    REPORT: _ours(Book.MESSAGES, "Fault in the ACEI: {what}", "Guasto all'A.C.E.I.: {what}"),
    COUNTERSIGN: _ours(
        Book.STATION,
        "Seen, the guard of train {train}",
        "Visto, il Capotreno del treno {train}",
    ),
    M40_ROUTE: _ours(
        Book.TRAIN_ORDERS,
        "Train {train}: your departure route is set. The starter stays at danger: {what}",
        "Treno {train}: itinerario di partenza disposto. Segnale di partenza a via impedita: "
        "{what}",
    ),
    M45: _ours(
        Book.WORKS_BEGIN,
        "Works on points {points}, which will have no power and no detection",
        "Lavori al deviatoio {points}, che resterà senza alimentazione e senza controllo",
    ),
    ALLOW_WORKS: _ours(
        Book.MESSAGES,
        "M.45 seen: the works may begin at {time}",
        "Visto l'M.45, nulla osta all'inizio dei lavori ore {time}",
    ),
    SIGN_LOCALLY: _ours(
        Book.WORKS_BEGIN,
        "Seen at {time}, the assistant",
        "Visto ore {time}, l'Aiutante di Movimento",
    ),
    M45A: _ours(
        Book.WORKS_END,
        "Works ended at {time}: the equipment is in order",
        "Lavori ultimati ore {time}: impianto efficiente",
    ),
    NOTE_END: _ours(
        Book.MESSAGES,
        "M.45a seen: normal working resumes at {time}",
        "Visto l'M.45a, si riprende il normale esercizio ore {time}",
    ),
}
