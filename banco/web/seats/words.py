"""The wording of the seats screen."""

from logic.language.text import Text

ABOUT = {
    "observer": Text(
        "Works nothing, and sees no hidden fault. It suits a projector.",
        "Non manovra e non vede i guasti nascosti. È adatto a un proiettore.",
    ),
    "maintainer": Text(
        "Sees inside the apparatus, and has to find the faults.",
        "Vede l'interno dell'apparato, e deve trovare i guasti.",
    ),
    "viewer": Text(
        "Works no control, but sees hidden faults too.",
        "Non manovra, ma vede anche i guasti nascosti.",
    ),
    "instructor": Text(
        "Your own link, for another device. It can do everything.",
        "Il tuo link, per un altro dispositivo. Consente di fare tutto.",
    ),
}

WORDS = {
    "title": Text("Seats", "Posti"),
    "lead": Text(
        "Whoever opens a seat's link sits there. A post stops playing itself while a page is open"
        " at it.",
        "Chi apre il link di un posto lo occupa. Finché c'è una pagina aperta, quel posto non"
        " funziona più in automatico.",
    ),
    "others": Text("Other seats", "Altri posti"),
    "loopback": Text(
        "These links work on this machine only. For tablets, start banco web with"
        " --listen 0.0.0.0:8080.",
        "Questi link funzionano solo su questa macchina. Per i tablet avvia banco web con"
        " --listen 0.0.0.0:8080.",
    ),
    "unencrypted": Text(
        "This is plain HTTP: whoever can listen on this network can read these links.",
        "Questo è HTTP in chiaro: chi può ascoltare su questa rete può leggere questi link.",
    ),
    "noLink": Text("No link", "Nessun link"),
    "empty": Text("Has a link; nobody is here", "Ha un link; nessuno è collegato"),
    "present": Text("Pages open: {n}", "Pagine aperte: {n}"),
    "issue": Text("Hand out", "Assegna"),
    "show": Text("Show the link", "Mostra il link"),
    "revoke": Text("Revoke", "Revoca"),
    "revoked": Text("The link for {seat} no longer works.", "Il link per {seat} non è più valido."),
    "scan": Text("Scan the code, or open the link.", "Inquadra il codice, o apri il link."),
    "code": Text("QR code for {seat}", "Codice QR per {seat}"),
    "link": Text("Link", "Link"),
    "open": Text("Open in a new tab", "Apri in una nuova scheda"),
}
