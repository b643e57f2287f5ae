"""The formulas that Disposizione 28/2001 quotes, under their numbers in the Istruzione."""

from __future__ import annotations

from dataclasses import replace
from itertools import starmap

from logic.ace.equipment.layout import CABIN, Frame
from logic.core.declarations import Action
from logic.core.formulas import Book, Formula, blanks_in
from logic.language.text import Text, joined
from logic.registers.actions import RESEALING
from logic.registers.blanks import (
    ABNORMALITY,
    CHOICE,
    KILOMETRE,
    MESSAGE_NUMBER,
    NUMBER,
    TIME,
    TIME_OF_DAY,
    TRACKS,
    Blank,
    BlankType,
    matching,
    plain,
)
from logic.registers.books import DAY_MS, SLACK_MS, time_of_day

LIE_WORDS = {"normal": "normale", "reverse": "rovescia"}
OBSTRUCTION = Text("an obstruction between blade and stock rail", "ostacolo tra ago e contrago")
MOTOR_FAULT = Text("a motor fault", "guasto al motore")
NO_DETECTION = Text("a lack of detection", "mancato controllo")
BY_HAND = "resealing-by-hand"
RESEALING_BY_HAND = replace(
    RESEALING,
    wording=joined(
        [RESEALING.wording, Text("Points worked by hand", "Manovrato deviatoio a mano")], ". "
    ),
)

CIRCUIT = BlankType(
    "circuit",
    Text("a track circuit, such as 11 or II", "un circuito di binario, come 11 o II"),
    matching(r"(?:c\.?d\.?b\.?[\s-]*)?(?:n[.°]?\s*)?0*([0-9]{1,4}|[IVX]+)"),
    # A platform's circuit has its track's number, in Roman figures or Arabic ones.
    lambda written, true: str(TRACKS.get(written, written)) == str(TRACKS.get(true, true)),
)


def _about_then(written: str, true: str) -> bool:
    gap = ((time_of_day(written) or 0) - (time_of_day(true) or 0)) % DAY_MS
    return min(gap, DAY_MS - gap) <= SLACK_MS


# "Guasto dalle ore" and "tallonato ore" date the event, so the time of writing will not do.
MOMENT = replace(TIME_OF_DAY, same=_about_then)


class _Lie(Blank):
    """It may be cut short, as in `lie=rov`."""

    def in_stock(self, words: str) -> str | None:
        meant = {text.it for text in self.stock for word in text if word.startswith(plain(words))}
        return meant.pop() if len(meant) == 1 else None


_LIES, _CAUSES = tuple(starmap(Text, LIE_WORDS.items())), (OBSTRUCTION, MOTOR_FAULT, NO_DETECTION)
_BLANKS = {
    blank.name: blank
    for blank in (
        TIME,
        Blank("points", Text("points no.", "deviatoio N."), type=NUMBER),
        Blank("lever", Text("lever no.", "leva N."), type=NUMBER),
        Blank("circuit", Text("track circuit no.", "circuito di binario N."), type=CIRCUIT),
        _Lie("lie", Text("position", "posizione"), stock=_LIES, type=CHOICE),
        Blank("cause", Text("cause", "motivo"), stock=_CAUSES, type=ABNORMALITY),
        Blank("km", Text("the crossing's km", "km del P.L."), type=KILOMETRE),
        Blank("order", Text("M.100-b no.", "M.100-b N."), type=MESSAGE_NUMBER),
        Blank("since", Text("when it happened", "ora dell'evento"), type=MOMENT),
    )
}


def _formula(
    number: str, article: int, about: Text, en: str, it: str, to: str = ""
) -> Action[Frame]:
    blanks = blanks_in(it)
    title = Text("Formula {n}: {about}", "Formula {n}: {about}")
    return Action(
        name=f"formula-{number}",
        title=title.fill(n=number.removesuffix("-notice"), about=about),
        post=CABIN,
        options=tuple(_BLANKS[name] for name in blanks),
        formula=Formula(Book.MESSAGES if to else Book.FAULTS, Text(en, it), prescribed=True),
        to=to,
        source=f"art. {article}",
    )


_CONSENT_ON_ORDER = (
    "By order of the station master (form M.100-b no. {order}), consent lever no. {lever} "
    "released artificially. Time {time}",
    "Per ordine del Capo Stazione (Mod. M. 100b N. {order}) liberata artificialmente leva "
    "consenso N. {lever}. Ore {time}",
)

ACTIONS = (
    _formula(
        "8",
        2,
        Text("no detection, Tc used", "manca il controllo, azionato Tc"),
        "Points no. {points}: no visual indication of detection. Lever freed with the detection "
        "key at {time}",
        "Deviatoio N. {points} manca indicazione ottica del controllo. Liberata leva azionando "
        "tasto di controllo ore {time}",
    ),
    _formula(
        "9",
        2,
        Text("bell silenced", "soneria tacitata"),
        "Bell silenced with key Tt. Time {time}",
        "Tacitata soneria azionando tasto Tt. Ore {time}",
    ),
    _formula(
        "15",
        2,
        Text("throw not completed", "manovra non effettuata"),
        "Points no. {points} could not be thrown because of {cause}. Lever put back {lie} with "
        "the end-of-stroke key. Time {time}",
        "Deviatoio N. {points} non potuta effettuare manovra per {cause}. Riportata {lie} leva "
        "azionando tasto di fine corsa. Ore {time}",
    ),
    _formula(
        "16",
        3,
        Text("failed circuit, lever freed by Tb", "circuito guasto, leva liberata con Tb"),
        "Lever of points no. {points} held {lie} by the failure of track circuit no. {circuit}; "
        "lever freed with the track key. Time {time}",
        "Leva deviatoio N. {points} immobilizzata {lie} per guasto circuito di binario N. "
        "{circuit} liberata leva azionando tasto di binario. Ore {time}",
    ),
    _formula(
        "17",
        3,
        Text("failed circuit, lever held despite Tb", "circuito guasto, Tb senza effetto"),
        "Lever of points no. {points} held {lie} by the failure of track circuit no. {circuit} "
        "although the track key was worked. Time {time}",
        "Leva deviatoio N. {points} immobilizzata {lie} per guasto circuito di binario N. "
        "{circuit} nonostante azionamento tasto di binario. Ore {time}",
    ),
    _formula(
        "19",
        3,
        Text("occupied circuit, Tb used", "circuito occupato, azionato Tb"),
        "Lever of points no. {points} worked by means of the track key, circuit no. {circuit} "
        "being occupied. Time {time}",
        "Manovrata leva deviatoio N. {points} mediante azionamento del tasto di binario per "
        "occupazione circuito N. {circuit}. Ore {time}",
    ),
    _formula(
        "20",
        4,
        Text("run-through", "tallonamento"),
        "Points no. {points} run through at {since}; detection key unsealed at {time}",
        "Deviatoio N. {points} tallonato ore {since} spiombato tasto di controllo ore {time}",
    ),
    _formula(
        "21",
        4,
        Text("run-through, worked by hand", "tallonamento, con manovra a mano"),
        "Points no. {points} run through at {since}; worked by hand. Detection obtained by that "
        "means. Detection key unsealed at {time}",
        "Deviatoio N. {points} tallonato ore {since} effettuata manovra a mano. Ottenuto con tale "
        "mezzo il controllo. Spiombato tasto di controllo ore {time}",
    ),
    _formula(
        "28",
        6,
        Text("crossing lever stuck", "leva del P.L. incagliata"),
        "Lever no. {lever}, barriers of the crossing at km {km}, stuck between its detection "
        "stops. Artificial unlocking key worked. Time {time}",
        "Leva N. {lever} barriere P.L. km. {km} incagliata fra le posizioni d'attesa di "
        "controllo. Azionato tasto per sbloccamento artificiale. Ore {time}",
    ),
    _formula(
        "33",
        8,
        Text("signal lever not released", "mancata liberazione della leva da segnale"),
        "Lever no. {lever} released artificially, the release device having failed to work. "
        "Time {time}",
        "Liberata artificialmente leva N. {lever} per mancato funzionamento dispositivo di "
        "liberazione. Ore {time}",
    ),
    _formula(
        "34",
        8,
        Text("signal lever released on order", "leva da segnale liberata per ordine"),
        "By order of the station master (form M.100-b no. {order}), signal lever no. {lever} "
        "released artificially. Time {time}",
        "Per ordine del Capo Stazione (mod. M.100-b N. {order}) liberata artificialmente leva "
        "segnale N. {lever}. Ore {time}",
    ),
    _formula(
        "41",
        9,
        Text("consent lever freed by Tb", "leva di consenso liberata con Tb"),
        "Consent lever no. {lever} held by the failure of track circuit no. {circuit}; lever "
        "freed with the track key. Time {time}",
        "Leva di consenso N. {lever} immobilizzata per guasto circuito di binario N. {circuit} "
        "liberata leva azionando tasto di binario. Ore {time}",
    ),
    _formula(
        "43-44",
        10,
        Text("consent lever not released", "mancata liberazione della leva di consenso"),
        "On the station master's authority (form M.100-b no. {order}), consent lever no. {lever} "
        "released artificially, the release device having failed to work. Time {time}",
        "Dietro autorizzazione del Capo Stazione (mod. M.100-b N. {order}) liberata "
        "artificialmente leva consenso N. {lever} per mancato funzionamento dispositivo di "
        "liberazione. Ore {time}",
    ),
    _formula(
        "45",
        10,
        Text("consent lever released on order (§ 3)", "leva di consenso liberata per ordine (§ 3)"),
        *_CONSENT_ON_ORDER,
    ),
    _formula(
        "46",
        10,
        Text("consent lever released on order (§ 4)", "leva di consenso liberata per ordine (§ 4)"),
        *_CONSENT_ON_ORDER,
    ),
    _formula(
        "49",
        11,
        Text("track circuit failed", "circuito di binario guasto"),
        "Track circuit no. {circuit} failed since {since} from unknown causes",
        "Circuito di binario N. {circuit} guasto dalle ore {since} per cause ignote",
    ),
    # The text names the cabin only where a station has more than one.
    _formula(
        "49-notice",
        11,
        Text("notice to the maintainer", "avviso all'agente della manutenzione"),
        "Track circuit no. {circuit} failed from unknown causes",
        "Circuito di binario N. {circuit} guasto per cause ignote",
        to="maintainer",
    ),
)
