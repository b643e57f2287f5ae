"""The wording of the drawer and the inside view."""

from __future__ import annotations

from logic.language.text import Text

OTHERS = Text("The others", "Gli altri")
WORDS = {
    "drawer": Text("Drawer", "Regia"),
    "pause": Text("Pause", "Pausa"),
    "speed": Text("Speed of time", "Velocità del tempo"),
    "trains": Text("Trains", "Treni"),
    "faults": Text("Faults", "Guasti"),
    "posts": Text("Posts", "Posti"),
    "notes": Text("Notes", "Note"),
    "sendTrain": Text("Send a train", "Invia un treno"),
    "drivesItself": Text(
        "The train then drives itself, while its driver's post is automatic.",
        "Il treno poi viaggia da solo, finché il posto del suo personale è automatico.",
    ),
    "trainSent": Text("The train has been sent.", "Il treno è stato inviato."),
    "running": Text("Trains now: {numbers}", "Treni presenti: {numbers}"),
    "moves": Text("Move a train yourself", "Muovi tu un treno"),
    "findFault": Text("Find a fault", "Cerca un guasto"),
    "set": Text("Set now", "Provoca ora"),
    "arm": Text("At the next train", "Al prossimo treno"),
    "repair": Text("Repair", "Ripara"),
    "disarm": Text("Disarm", "Annulla"),
    "isSet": Text("Failed", "In atto"),
    "isArmed": Text("Armed", "Predisposto"),
    "automatic": Text("Automatic", "Automatico"),
    "byHand": Text("By hand", "Manuale"),
    "aboutPosts": Text(
        "An automatic post plays itself, by the rules, until someone works it or sits there.",
        "Un posto automatico opera da solo, secondo le norme, finché qualcuno non lo manovra o "
        "vi si siede.",
    ),
    "keepNote": Text("Keep the note", "Salva la nota"),
    "aboutNotes": Text(
        "Notes go into the debrief. A trainee does not see them during the shift.",
        "Le note vanno nel resoconto. L'allievo non le vede durante il turno.",
    ),
    "inside": Text("Inside", "Interno"),
    "withheld": Text(
        "The interlocks' conditions are not shown at this level of the drill.",
        "A questo livello dell'esercitazione le condizioni dei vincoli non sono mostrate.",
    ),
    "changed": Text("Just changed", "Appena cambiati"),
    "unchanged": Text(
        "Work the desk: the interlocks that change are shown here.",
        "Manovra il banco: qui compaiono i collegamenti che cambiano.",
    ),
    "interlocks": Text("All the interlocks", "Tutti i collegamenti"),
    "findInterlock": Text("Find a condition", "Cerca una condizione"),
    "onlyMissing": Text("Only what is missing", "Solo ciò che manca"),
    "met": Text("met", "soddisfatto"),
    "lacks": Text("{n} missing", "ne manca {n}"),
    "lacksSeveral": Text("{n} missing", "ne mancano {n}"),
    "metOf": Text("{n} of {all} met", "soddisfatti {n} su {all}"),
    "holds": Text("holds", "presente"),
    "missing": Text("missing", "manca"),
    "new": Text("changed", "cambiata"),
}
