"""§4.2: works under M.45."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.rules.rulebook import DANGEROUS, rule

WORKS_TELEPHONE_BLOCK = rule(
    "works-telephone-block",
    "4.2.1",
    DANGEROUS,
    Text("Works on the block without telephone block", "Lavori al blocco senza blocco telefonico"),
    Text(
        "Set up telephone block, with trains exempt, before you countersign, and keep it until "
        "the M.45a. During works the signals prove nothing.",
        "Istituisci il blocco telefonico con esonero prima di controfirmare e mantienilo fino "
        "all'M.45a. Durante i lavori i segnali non garantiscono nulla.",
    ),
)
MAKE_SAFE = rule(
    "make-safe",
    "4.2.1, §4.2.3 b",
    DANGEROUS,
    Text(
        "M.45 countersigned with a train running towards the works",
        "M.45 controfirmato con un treno in corsa verso i lavori",
    ),
    Text(
        "Make the traffic safe before you sign. A train that has already left knows nothing of "
        "the works: let it pass first.",
        "Prima di firmare garantisci la sicurezza della circolazione. Un treno già partito non sa "
        "nulla dei lavori: lascialo prima passare.",
    ),
)
ANNOTATION = rule(
    "annotation",
    "4.2.2, §4.2.3 a",
    DANGEROUS,
    Text("M.45 countersigned without its annotation", "M.45 controfirmato senza l'annotazione"),
    Text(
        "Do not sign. Ask the maintainer to apply the device and write in the remarks that the "
        "signal is held at danger.",
        "Non firmare. Invita il manutentore ad azionare il dispositivo e ad annotare nelle "
        "osservazioni che il segnale è mantenuto a via impedita.",
    ),
)
DEVICE_APPLIED = rule(
    "device-applied",
    "4.2.2, §4.2.3 a",
    DANGEROUS,
    Text(
        "Signal not held at danger as the M.45 says",
        "Segnale non mantenuto a via impedita come da M.45",
    ),
    Text(
        "Apply the device before the DM gets the annotation, and keep it on throughout the works. "
        "For points, remove it only when the DM has countersigned the M.45a.",
        "Aziona il dispositivo prima che il DM riceva l'annotazione e lascialo azionato per tutti "
        "i lavori. Per i deviatoi, rimuovilo solo dopo che il DM ha controfirmato l'M.45a.",
    ),
)
POINTS_GO_AHEAD = rule(
    "points-go-ahead",
    "4.2.3 c",
    DANGEROUS,
    Text(
        "Train sent during works on the points without the go-ahead",
        "Treno inoltrato durante i lavori ai deviatoi senza benestare",
    ),
    Text(
        "Ask for the temporary use of the points for each train, and wait for the maintainer's "
        "go-ahead.",
        "Per ogni treno chiedi la temporanea utilizzazione dei deviatoi e attendi il benestare "
        "del manutentore.",
    ),
)
