"""The rules of Disposizione 28/2001, art. 1, which we apply to every sealed key in a signal box."""

from __future__ import annotations

from logic.language.text import Text
from logic.registers.actions import SOURCE
from logic.registers.breaches import Rule, Severity

GRACE_MS = 10_000

KEY_LEFT_ON = Rule(
    name="seal.key-left-on",
    source=SOURCE,
    severity=Severity.SERIOUS,
    title=Text("Key held on for too long", "Tasto lasciato attivo troppo a lungo"),
    advice=Text(
        "Let a key go as soon as it has done its work. While it is held, the safeguard that it "
        "overrides is not there.",
        "Rilascia il tasto appena ottenuto l'effetto. Finché resta attivo manca la sicurezza "
        "che esso esclude.",
    ),
)
RECORD_UNSEALING = Rule(
    name="seal.record-unsealing",
    source=SOURCE,
    severity=Severity.MINOR,
    title=Text("Unsealing not recorded", "Spiombatura non registrata"),
    advice=Text(
        "Enter a key's first unsealing in the M.125a, so that the maintainer and the next "
        "operator know of it. Further uses need no entry.",
        "Registra sull'M.125a la prima spiombatura del tasto, perché il manutentore e chi ti "
        "subentra ne siano informati. Gli usi successivi non vanno registrati.",
    ),
)
RECORD_RESEALING = Rule(
    name="seal.record-resealing",
    source=SOURCE,
    severity=Severity.MINOR,
    title=Text("Resealing not recorded", "Ripiombatura non registrata"),
    advice=Text(
        "Enter the last resealing with its time and the seal's number. The number is what shows "
        "later that the key has not been used again.",
        "Registra l'ultima ripiombatura con l'ora e il numero del piombo. È il numero a "
        "dimostrare in seguito che il tasto non è stato più usato.",
    ),
)
RESEAL_AT_HANDOVER = Rule(
    name="seal.reseal-at-handover",
    source=SOURCE,
    severity=Severity.SERIOUS,
    title=Text("Handover with a key unsealed", "Consegne date con un tasto spiombato"),
    advice=Text(
        "Reseal every key before you hand over, even if the fault is still there, so that each "
        "operator answers for their own use of it.",
        "Prima delle consegne ripiomba ogni tasto, anche se l'anormalità permane, perché ciascuno "
        "risponda dell'uso che ne ha fatto.",
    ),
)
RESEAL_AT_ONCE = Rule(
    name="seal.reseal-at-once",
    source="Lettera FS 1/7/1993, §3.2 b",  # the block post watches for it
    severity=Severity.DANGEROUS,
    title=Text("Went on without resealing", "Ripiombatura immediata omessa"),
    advice=Text(
        "This key must be resealed straight after use, before any train is sent or authorised. "
        "Unsealed, it could free a section with a train in it.",
        "Questo tasto va ripiombato subito dopo l'uso, prima di inviare o autorizzare un treno. "
        "Spiombato, potrebbe liberare una sezione occupata.",
    ),
)
RULES = (KEY_LEFT_ON, RECORD_UNSEALING, RECORD_RESEALING, RESEAL_AT_HANDOVER, RESEAL_AT_ONCE)
