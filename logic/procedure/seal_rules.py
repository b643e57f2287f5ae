"""The rules of Disposizione 28/2001, art. 1, which we apply to every sealed key in a signal box."""

from __future__ import annotations

from logic.language.text import Text
from logic.procedure.rulebook import MINOR, SERIOUS, InTheBooks, Rulebook

GRACE_MS = 10_000
_rule = Rulebook("seal", "Disposizione RFI 28/2001, art. {}").rule

KEY_LEFT_ON = _rule(
    "key-left-on",
    1,
    SERIOUS,
    Text("Key held on for too long", "Tasto lasciato attivo troppo a lungo"),
    Text(
        "Let a key go as soon as it has done its work. While it is held, the safeguard that it "
        "overrides is not there.",
        "Rilascia il tasto appena ottenuto l'effetto. Finché resta attivo manca la sicurezza "
        "che esso esclude.",
    ),
    InTheBooks(
        Text(
            "It is broken when a sprung key is held for more than 10 s beyond the time that it "
            "needs.",
            "È violata quando un tasto a molla resta azionato per più di 10 s oltre il tempo "
            "necessario.",
        )
    ),
)
RECORD_UNSEALING = _rule(
    "record-unsealing",
    1,
    MINOR,
    Text("Unsealing not recorded", "Spiombatura non registrata"),
    Text(
        "Enter a key's first unsealing in the M.125a, so that the maintainer and the next "
        "operator know of it. Further uses need no entry.",
        "Registra sull'M.125a la prima spiombatura del tasto, perché il manutentore e chi ti "
        "subentra ne siano informati. Gli usi successivi non vanno registrati.",
    ),
    InTheBooks(
        Text(
            "What is owed: a true M.125a entry for the first use of a key for each abnormality. "
            "It is late when the shift or the drill ends.",
            "È dovuta: una registrazione veritiera sull'M.125a del primo uso del tasto per ogni "
            "anormalità. È tardi quando termina il turno o l'esercitazione.",
        )
    ),
)
RECORD_RESEALING = _rule(
    "record-resealing",
    1,
    MINOR,
    Text("Resealing not recorded", "Ripiombatura non registrata"),
    Text(
        "Enter the last resealing with its time and the seal's number. The number is what shows "
        "later that the key has not been used again.",
        "Registra l'ultima ripiombatura con l'ora e il numero del piombo. È il numero a "
        "dimostrare in seguito che il tasto non è stato più usato.",
    ),
    InTheBooks(
        Text(
            "What is owed: an M.125a entry for the last resealing after each abnormality, with "
            "its true time and seal number. It is late when the shift or the drill ends.",
            "È dovuta: una registrazione sull'M.125a dell'ultima ripiombatura dopo ogni "
            "anormalità, con l'ora e il numero del piombo veri. È tardi quando termina il turno o"
            " l'esercitazione.",
        )
    ),
)
RESEAL_AT_HANDOVER = _rule(
    "reseal-at-handover",
    1,
    SERIOUS,
    Text("Handover with a key unsealed", "Consegne date con un tasto spiombato"),
    Text(
        "Reseal every key before you hand over, even if the fault is still there, so that each "
        "operator answers for their own use of it.",
        "Prima delle consegne ripiomba ogni tasto, anche se l'anormalità permane, perché ciascuno "
        "risponda dell'uso che ne ha fatto.",
    ),
    InTheBooks(
        Text(
            "It applies when the post is handed over. It needs: every key sealed, except one that"
            " stands in service.",
            "Si applica quando si danno le consegne. Occorre: ogni tasto piombato, salvo quelli "
            "che restano azionati.",
        )
    ),
)
RULES = (KEY_LEFT_ON, RECORD_UNSEALING, RECORD_RESEALING, RESEAL_AT_HANDOVER)
