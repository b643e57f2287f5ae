"""The shell's wording."""

from __future__ import annotations

from logic.language.text import Text, as_text
from wiring.model import Rig

SEATS = {
    "instructor": Text("Instructor", "Istruttore"),
    "maintainer": Text("Maintainer", "Manutentore"),
    "viewer": Text("Viewer", "Spettatore"),
    "observer": Text("Observer", "Osservatore"),
}

WORDS = {
    "connecting": Text("Connecting to the panel…", "Collegamento al banco in corso…"),
    "down": Text(
        "The link is down, and this picture is old. Reconnecting…",
        "Il collegamento è interrotto e questo quadro non è aggiornato. Riconnessione in corso…",
    ),
    "full": Text(
        "Too many pages are open. Close one, and this one will connect.",
        "Ci sono troppe pagine aperte. Chiudine una, e questa si collegherà.",
    ),
    "revoked": Text(
        "This link has been revoked. Ask your instructor for a new one.",
        "Questo link è stato revocato. Chiedine uno nuovo all'istruttore.",
    ),
    "notSent": Text(
        "The link is down: nothing was sent.",
        "Il collegamento è interrotto: non è stato inviato nulla.",
    ),
    "lost": Text(
        "The link dropped before the answer came: look at the desk to see whether it was done.",
        "Il collegamento è caduto prima della risposta: controlla sul banco se è stato eseguito.",
    ),
    "tooLong": Text("That is too long; shorten it.", "Il testo è troppo lungo; accorcialo."),
    "needsScript": Text("This page needs JavaScript.", "Questa pagina richiede JavaScript."),
    "tools": Text("Panes and screens", "Riquadri e schermate"),
    "close": Text("Close", "Chiudi"),
    "back": Text("Back to the desk", "Torna al banco"),
    "otherLanguage": Text("Italiano", "English"),
    "clock": Text("The shift's clock", "Orologio del turno"),
    "paused": Text("Paused", "In pausa"),
    "mockPins": Text("mock pins", "pin simulati"),
    "pins": Text("pins: {backend}", "pin: {backend}"),
    "next": Text("Next", "Ora"),
    "follow": Text("Do it", "Esegui"),
    "unsealFirst": Text("Unseal it first.", "Prima spiombalo."),
    "readBack": Text(
        "Dispaccio {n} is waiting: you must read it back.",
        "Il dispaccio {n} è in attesa: devi ripeterlo.",
    ),
    "log": Text("Log", "Diario"),
    "emptyLog": Text("Nothing has happened yet.", "Non è ancora successo nulla."),
    "command": Text("Script step", "Passo di script"),
    "example": Text("A script step, such as: speed 5", "Un passo di script, come: speed 5"),
    "send": Text("Send", "Invia"),
    "done": Text("Done.", "Eseguito."),
    "kind.refusal": Text("Refused", "Impedito"),
    "kind.breach": Text("Breach", "Infrazione"),
    "kind.danger": Text("Danger", "Pericolo"),
    "kind.note": Text("Note", "Nota"),
}


def seat_title(rig: Rig, seat: str) -> Text:
    post = rig.engine.posts.get(seat)
    return post.title.capitalised() if post else SEATS.get(seat, as_text(seat))
