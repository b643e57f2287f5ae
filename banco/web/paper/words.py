"""The wording of the forms and books."""

from __future__ import annotations

from logic.language.text import Text

FILL_IN = Text("Fill in this blank.", "Compila questo campo.")
NEEDS = Text("It needs {what}.", "Occorre {what}.")
WITHDRAWN = Text(
    "That is no longer to be done from this seat.", "Non è più da fare da questo posto."
)
NO_RECORD = Text(
    "Only the free desk's registers are printed here. A drill's are in its debrief.",
    "Qui si stampano solo i registri del banco libero. Quelli di un'esercitazione sono nel suo "
    "resoconto.",
)
PLACES = {
    "west": Text("west", "ovest"),
    "east": Text("east", "est"),
    "normal": Text("normal", "normale"),
    "reverse": Text("reverse", "rovescio"),
    "other": Text("the other one", "l'altro"),
    "cdb": Text("track circuit", "cdb"),
    "all": Text("all", "tutti"),
    "next": Text("next", "nuovo"),
}

WORDS = {
    "title": Text("Registers", "Registri"),
    "write": Text("Write or do", "Scrivi o esegui"),
    "books": Text("Read the books", "Leggi i registri"),
    "search": Text("Find a form or a check", "Cerca un modulo o un accertamento"),
    "noMatch": Text("Nothing matches.", "Nessun risultato."),
    "heading.due": Text("To be written now", "Da scrivere ora"),
    "heading.hinted": Text("Suggested", "Suggerito"),
    "heading.begun": Text("Half written", "Lasciati a metà"),
    "heading.checks": Text("Checks, calls and work", "Accertamenti, chiamate e operazioni"),
    "heading.seals": Text("Seals", "Piombi"),
    "heading.trains": Text("Train moves", "Movimenti dei treni"),
    "heading.post": Text("Handover and corrections", "Consegne e rettifiche"),
    "withdrawn": WITHDRAWN,
    "doNow": Text("Do", "Esegui"),
    "done": Text("Done: {what}.", "Eseguito: {what}."),
    "sign": Text("Sign", "Firma"),
    "transmit": Text("Transmit", "Trasmetti"),
    "readBack": Text("Read back", "Ripeti"),
    "confirm": Text("Confirm", "Conferma"),
    "putAside": Text("Put aside", "Accantona"),
    "discard": Text("Discard", "Scarta"),
    "phrases": Text("Choose from the list", "Scegli dall'elenco"),
    "filledIn": Text(
        "banco has filled in the blanks that it could. You may change them.",
        "banco ha compilato i campi che poteva. Puoi modificarli.",
    ),
    "sending": Text("Sending…", "Invio in corso…"),
    "doubt": Text(
        "This was sent, but no answer came. See whether it was done before you send it again.",
        "È stato inviato, ma non è giunta risposta. Controlla se è stato eseguito prima di "
        "inviarlo di nuovo.",
    ),
    "since": Text("Entered since then:", "Registrato da allora:"),
    "noneSince": Text("Nothing has been entered since.", "Da allora non è stato registrato nulla."),
    "again": Text("It was not: write it again", "Non risulta: riscrivi"),
    "form": Text("Form {book}", "Mod. {book}"),
    "register": Text("Register", "Registro"),
    "allBooks": Text("Books", "Registri"),
    "empty": Text(
        "Nothing has been entered in this shift.", "In questo turno non è stato registrato nulla."
    ),
    "earlier": Text(
        "Only the shift's last {n} entries are shown. The printed registers have them all.",
        "Sono mostrate le ultime {n} registrazioni del turno. I registri stampati le hanno tutte.",
    ),
    "print": Text("Print the registers", "Stampa i registri"),
    "number": Text("No.", "N."),
    "time": Text("Time", "Ore"),
    "entry": Text("Entry", "Registrazione"),
    "from": Text("From", "Da"),
    "to": Text("To", "A"),
    "message": Text("Dispaccio no.", "Dispaccio n."),
    "control": Text("Control no.", "N. di controllo"),
    "correct": Text("Amend", "Rettifica"),
    "correctThis": Text("Amend entry {n}", "Rettifica la registrazione n. {n}"),
    "corrected": Text("Corrected: see no. {n}", "Rettificata: vedi n. {n}"),
    "call": Text("Incoming dispaccio", "Dispaccio in arrivo"),
    "ringing": Text("Dispaccio {n} from {post}: «{words}»", "Dispaccio {n} da {post}: «{words}»"),
    "noted": Text("Noted", "Visto"),
    "waiting": Text("Waiting for you: {n}", "In attesa: {n}"),
}
