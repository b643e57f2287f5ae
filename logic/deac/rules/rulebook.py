"""The rules of Disposizione FS 26/2000, art. 3, and how each is seen to be broken."""

from __future__ import annotations

from collections.abc import Iterator

from logic.core.events import Drive
from logic.deac.equipment.device import blue
from logic.deac.equipment.layout import Section, Way
from logic.deac.rules.knowledge import (
    DeacMoment,
    Known,
    called_to_exclude,
    excludes_for_dark_lamp,
    knows_blue_dark,
    only_sending,
    rear_unstaffed,
    skips_t1,
    skips_tail_check,
)
from logic.language.text import Text
from logic.procedure.rules import Rulebook, Watch
from logic.registers.breaches import Severity

_rule = Rulebook("deac", "Disposizione FS 26/2000, art. {}").rule

BLUE_BEFORE_REQUEST = _rule(
    "blue-before-request",
    "3.1",
    Severity.SERIOUS,
    Text(
        "Consent requested with the blue lamp dark",
        "Consenso richiesto con la lampada azzurra spenta",
    ),
    Text(
        "Look at your blue lamp before you ask. If it is dark with the line free, tell the "
        "receiving station: the DEAC must be reset before the block is used.",
        "Prima di chiedere il consenso guarda la tua lampada azzurra. Se è spenta a linea libera, "
        "avvisa la stazione che riceve: il DEAC va liberato prima di usare il blocco.",
    ),
)
BLUE_BEFORE_CONSENT = _rule(
    "blue-before-consent",
    "3.1, 3.5 a",
    Severity.SERIOUS,
    Text("Consent given with a blue lamp dark", "Consenso concesso con una lampada azzurra spenta"),
    Text(
        "Look at your blue lamp before you give consent. If it is dark, or the sender reports "
        "its own dark, the DEAC is not at rest: something may be on the line.",
        "Prima di concedere il consenso guarda la tua lampada azzurra. Se è spenta, o se il posto "
        "limitrofo comunica che lo è la sua, il DEAC non è a riposo: la linea può essere occupata.",
    ),
)
TEX_HANDLES_AT_REST = _rule(
    "tex-handles-at-rest",
    "3.1",
    Severity.SERIOUS,
    Text(
        "Tex moved with a block handle off normal",
        "Tex azionato con una maniglia di blocco non a riposo",
    ),
    Text(
        "Exclude and include the DEAC with Mr and Mc at normal, so that the conditions for "
        "releasing Mc do not change while the block is in use.",
        "Escludi e reincludi il DEAC con Mr e Mc a riposo, perché le condizioni di liberazione "
        "di Mc non cambino mentre il blocco è in uso.",
    ),
)
SHUNT_LINE_FREE = _rule(
    "shunt-line-free",
    "3.2",
    Severity.DANGEROUS,
    Text(
        "Shunt or trolley sent out with the line unchecked",
        "Manovra o carrello inviati senza accertare la libertà della linea",
    ),
    Text(
        "Make sure that the line is free of trains first. Shunts and trolleys go out without "
        "the block, so nothing else protects them.",
        "Acquisisci prima la certezza che il tratto sia libero da treni. Manovre e carrelli "
        "escono senza il blocco, quindi nient'altro li protegge.",
    ),
)
EXCLUDE_BEFORE_CLOSING = _rule(
    "exclude-before-closing",
    "3.3",
    Severity.SERIOUS,
    Text(
        "Station switched out without excluding the DEAC and taking its key",
        "Stazione disabilitata senza escludere il DEAC ed estrarne la chiave",
    ),
    Text(
        "Before you leave, turn Tex to excluded, take its key and keep it with the switching-out "
        "key. Nobody will be there to watch the DEAC or to reset it.",
        "Prima di lasciare il servizio porta il Tex su escluso, estrai la chiave e custodiscila "
        "come quella di disabilitazione. Nessuno resterà a sorvegliare o liberare il DEAC.",
    ),
)
INCLUDE_AFTER_OPENING = _rule(
    "include-after-opening",
    "3.3",
    Severity.MINOR,
    Text(
        "Consent given after reopening with the DEAC still excluded",
        "Consenso concesso dopo la riabilitazione con il DEAC ancora escluso",
    ),
    Text(
        "After reopening, put the Tex key in and turn it back to the centre. Until then the "
        "DEAC proves no train.",
        "Dopo la riabilitazione inserisci la chiave Tex e riportala in posizione centrale. "
        "Fino ad allora il DEAC non accerta alcun treno.",
    ),
)
EXCLUDE_REAR_UNSTAFFED = _rule(
    "exclude-rear-unstaffed",
    "3.4",
    Severity.SERIOUS,
    Text(
        "Consent given with the DEAC included and the sending end unstaffed",
        "Consenso concesso con il DEAC incluso e il posto limitrofo impresenziato",
    ),
    Text(
        "Exclude the DEAC while the sending end is unstaffed, unless its duties pass to the "
        "station behind it. The count covers only the line between the two treadles.",
        "Escludi il DEAC finché il posto di provenienza è impresenziato, salvo che le sue funzioni "
        "passino alla stazione a monte. Il conteggio copre solo il tratto tra i due pedali.",
    ),
)
LINE_CHECK_BEFORE_T1 = _rule(
    "line-check-before-t1",
    "3.5 a",
    Severity.DANGEROUS,
    Text("T1 turned with the line unchecked", "T1 azionato senza accertare la libertà della linea"),
    Text(
        "First make sure that the line is free of trains, trolleys and shunts. T1 zeroes the "
        "count whatever is out there.",
        "Accerta prima che la linea sia libera da treni, carrelli e manovre. Il T1 azzera il "
        "conteggio qualunque cosa si trovi in linea.",
    ),
)
RECEIVER_RESETS = _rule(
    "receiver-resets",
    "3.5 a",
    Severity.SERIOUS,
    Text(
        "T1 turned by the station that is sending the train",
        "T1 azionato dalla stazione che invia il treno",
    ),
    Text(
        "Tell the receiving station, and let it turn its own T1. It is the one that will rely "
        "on the count.",
        "Avvisa la stazione che deve ricevere il treno e lascia che azioni il proprio T1. "
        "È quella che farà affidamento sul conteggio.",
    ),
)
LINE_OCCUPIED = _rule(
    "line-occupied",
    "3.5 a, b",
    Severity.DANGEROUS,
    Text(
        "DEAC or block freed with vehicles still on the line",
        "DEAC o blocco liberati con rotabili ancora in linea",
    ),
    Text(
        "Until the whole train is in, turn neither T1 nor TlA, and keep Mc at blocked. Otherwise "
        "the next train can be sent into an occupied line.",
        "Finché il treno non è giunto completo non azionare né il T1 né il TlA, e lascia Mc su "
        "bloccato. Altrimenti il treno successivo può essere inviato su una linea occupata.",
    ),
)
TAIL_CHECK = _rule(
    "tail-check",
    "3.5 b, c",
    Severity.DANGEROUS,
    Text("Tail not checked", "Coda non accertata"),
    Text(
        "Only the white lamp excuses the tail check, and not with the block failed or during "
        "works. Otherwise see the tail signal first: part of the train may still be on the line.",
        "Solo la lampada bianca esonera dall'accertamento, e non a blocco guasto o durante i "
        "lavori. Altrimenti accerta prima la coda: parte del treno può essere rimasta in linea.",
    ),
)
T1_BEFORE_TEX = _rule(
    "t1-before-tex",
    "3.5 a, b",
    Severity.MINOR,
    Text("DEAC excluded without trying T1", "DEAC escluso senza provare il T1"),
    Text(
        "Once the tail or the line is checked, try T1 first, unless Mc is already released. It "
        "cures a wrong count, whereas an exclusion lasts until the repair.",
        "Accertata la coda o la libertà della linea, prova prima il T1, salvo che Mc sia già "
        "libera. Il T1 corregge un conteggio errato; l'esclusione dura fino alla riparazione.",
    ),
)
EXCLUDE_WHEN_FAILED = _rule(
    "exclude-when-failed",
    "3.5 a, b",
    Severity.SERIOUS,
    Text(
        "Consent given with a failed DEAC still included",
        "Consenso concesso con il DEAC guasto ancora incluso",
    ),
    Text(
        "When T1 relights nothing, or Mc is released with the white lamp dark, exclude the DEAC "
        "with Tex. It cannot be trusted until it is repaired.",
        "Se il T1 non riaccende la lampada, o Mc si libera con la lampada bianca spenta, escludi "
        "il DEAC con il Tex. Fino alla riparazione non è affidabile.",
    ),
)
STAY_EXCLUDED = _rule(
    "stay-excluded",
    "3.5 b, 3.6",
    Severity.SERIOUS,
    Text(
        "DEAC included again before the repair, or during works",
        "DEAC reincluso prima della riparazione o durante i lavori",
    ),
    Text(
        "Leave Tex at excluded, and check every tail, until the DEAC is repaired and the works "
        "are over. What it shows meanwhile is not valid.",
        "Lascia il Tex su escluso e accerta la coda di ogni treno fino alla riparazione e alla "
        "fine dei lavori. Nel frattempo le indicazioni del DEAC non sono valide.",
    ),
)
EXCLUDE_BEFORE_M45 = _rule(
    "exclude-before-m45",
    "3.6",
    Severity.SERIOUS,
    Text("M.45 signed with the DEAC included", "M.45 firmato con il DEAC incluso"),
    Text(
        "Turn Tex to excluded before you sign. The maintainer's work could light the white "
        "lamp for a train that is not complete.",
        "Aziona il Tex prima di firmare. I lavori potrebbero far accendere la lampada bianca "
        "per un treno non completo.",
    ),
)


def declare(way: Way, ways: list[Way]) -> Iterator[Watch[Section, Known]]:
    sender, receiver = way.sender, way.receiver

    def included(m: DeacMoment) -> bool:
        return m.before.at(way.tex, "included")

    def consents(m: DeacMoment) -> bool:
        return m.moves(way.mc, "consent") and included(m)

    def t1(m: DeacMoment) -> bool:
        return m.moves(way.t1, "turned")

    for rule, post, breached in (
        (
            BLUE_BEFORE_REQUEST,
            sender,
            lambda m: m.moves(way.mr, "request") and included(m) and not blue(m.before, sender),
        ),
        (
            BLUE_BEFORE_CONSENT,
            receiver,
            lambda m: consents(m) and knows_blue_dark(m.before, m.knew, way),
        ),
        (TEX_HANDLES_AT_REST, receiver, lambda m: _tex_moved_in_use(m, way)),
        (SHUNT_LINE_FREE, sender, lambda m: _sends_out(m, sender) and not m.knew.line_found_free),
        (
            EXCLUDE_BEFORE_CLOSING,
            receiver,
            lambda m: m.does(f"{receiver}.close-station") and m.before.at(way.tex_key, "in"),
        ),
        (
            INCLUDE_AFTER_OPENING,
            receiver,
            lambda m: (
                m.moves(way.mc, "consent")
                and m.knew.of(way).reopened
                and not called_to_exclude(m.knew, way)
            ),
        ),
        (EXCLUDE_REAR_UNSTAFFED, receiver, lambda m: consents(m) and rear_unstaffed(m.before, way)),
        (
            LINE_CHECK_BEFORE_T1,
            receiver,
            lambda m: t1(m) and not (m.knew.of(way).just_arrived or m.knew.line_found_free),
        ),
        (
            RECEIVER_RESETS,
            receiver,
            lambda m: t1(m) and only_sending(m.before, m.knew, receiver, ways),
        ),
        (LINE_OCCUPIED, receiver, lambda m: _frees_occupied_line(m, way)),
        (TAIL_CHECK, receiver, lambda m: skips_tail_check(m, way)),
        (T1_BEFORE_TEX, receiver, lambda m: skips_t1(m, way)),
        (EXCLUDE_WHEN_FAILED, receiver, lambda m: consents(m) and m.knew.failed(way)),
        (
            STAY_EXCLUDED,
            receiver,
            lambda m: (
                m.moves(way.tex, "included")
                and (m.knew.awaits_repair(way) or receiver in m.before.memory.works)
            ),
        ),
        (EXCLUDE_BEFORE_M45, receiver, lambda m: m.does(f"{receiver}.sign-m45") and included(m)),
    ):
        yield Watch(rule, post, breached)


def _sends_out(moment: DeacMoment, end: str) -> bool:
    event = moment.event
    going_out = isinstance(event, Drive) and event.name in ("shunt", "place")
    return going_out and moment.after.memory.line[-1].origin == end


def _frees_occupied_line(moment: DeacMoment, way: Way) -> bool:
    frees = (
        moment.moves(way.t1, "turned")
        or moment.moves(way.tla, "turned")
        or moment.moves(way.mc, "normal")
    )
    last = moment.knew.last_train
    return frees and any(
        train.number == last and train.kind in ("train", "wagons")
        for train in moment.before.memory.line
    )


def _tex_moved_in_use(moment: DeacMoment, way: Way) -> bool:
    at_rest = moment.before.at(way.mr, "normal") and moment.before.at(way.mc, "normal")
    ordered = excludes_for_dark_lamp(moment, way) or (
        moment.moves(way.tex, "excluded") and moment.knew.failed(way)
    )
    return moment.moves(way.tex) and not at_rest and not ordered
