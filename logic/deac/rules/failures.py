"""Art. 3.5 a and b: resetting the DEAC with T1, and excluding it when that fails."""

from __future__ import annotations

from logic.deac.equipment.device import blue, white
from logic.deac.equipment.layout import ENDS, DeacState, Way
from logic.deac.rules import terms as t
from logic.deac.rules.terms import DeacMoment, block, receiver, rule, way, ways
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.key_use import KeyUse
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import DANGEROUS, MINOR, SERIOUS, When
from logic.procedure.terms import (
    Either,
    Fact,
    Trigger,
    any_of,
    drives,
    moves,
)

ARRIVAL_IN_HAND = Assurance(
    "arrival-in-hand",
    Text("an arrival that is still being dealt with", "le operazioni di arrivo ancora in corso"),
    post=receiver,
    given_by=[t.ARRIVES],
    ends_on=[
        t.RESTORES_MC,
        t.BLUE_GOES_DARK,
        drives(
            Text("something enters the line", "qualcosa impegna la linea"),
            ["depart", "shunt", "place"],
        ),
    ],
    lasts_while=[
        Fact(
            Text(
                "Mc off normal, or a blue lamp dark",
                "Mc non a riposo, o una lampada azzurra spenta",
            ),
            lambda m: not (m.state.at(way(m).mc, "normal") and _both_blue(m.state)),
        )
    ],
)
LINE_CHECK_BEFORE_T1 = rule(
    "line-check-before-t1",
    "3.5 a",
    DANGEROUS,
    Text("T1 turned with the line unchecked", "T1 azionato senza accertare la libertà della linea"),
    Text(
        "First make sure that the line is free of trains, trolleys and shunts. T1 zeroes the "
        "count whatever is out there.",
        "Accerta prima che la linea sia libera da treni, carrelli e manovre. Il T1 azzera il "
        "conteggio qualunque cosa si trovi in linea.",
    ),
    When(t.TURNS_T1, requires=[t.LINE_FOUND_FREE], unless=[ARRIVAL_IN_HAND]),
)
RECEIVER_RESETS = rule(
    "receiver-resets",
    "3.5 a",
    SERIOUS,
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
    When(
        t.TURNS_T1,
        forbids=[
            Fact(
                Text(
                    "this station with a train to send and none to receive",
                    "questa stazione con un treno da inviare e nessuno da ricevere",
                ),
                lambda m: only_sending(m.state, m.knew, m.subject, ways(m)),
            )
        ],
    ),
)


def _past_resetting(m: DeacMoment) -> bool:
    """T1 would leave a blue lamp dark, because of the counting unit or of any other part."""
    if m.state.circuits is None:
        return m.state.failed("counter")
    tried = (m.installation.supposing(m.state, each.t1, "turned") for each in ways(m))
    return not all(map(_both_blue, tried))


def _white_is_broken(state: DeacState, way: Way) -> bool:
    """The lamp is burnt out, or some part of its circuit has failed or is open."""
    parts = (*state.circuits.failed, *state.circuits.opened) if state.circuits else ()
    in_its_circuit = (part.startswith(f"{way.receiver}.lamps.") for part in parts)
    return state.failed(way.white_lamp) or any(in_its_circuit)


T1_TRIED = Assurance(
    "t1-tried",
    Text("T1 already tried for this dark lamp", "il T1 già provato per questa lampada spenta"),
    given_by=[
        t.TURNS_T1.where(
            Text("T1 is turned after an arrival", "si aziona il T1 dopo un arrivo"),
            lambda m: block(m).arrived,
        )
    ],
    ends_on=[t.ARRIVES, t.RESTORES_MC],
)
COUNTER_FAILED = Assurance(
    "counter-failed",
    Text("a T1 that relit no blue lamp", "un T1 che non ha riacceso le lampade azzurre"),
    given_by=[t.TURNS_T1.about(_past_resetting)],
    lasts_while=[
        Fact(
            Text("the fault unrepaired", "il guasto non riparato"),
            _past_resetting,
        )
    ],
    renewed=False,
)


def _white_fails(m: DeacMoment) -> bool:
    """T1 was turned, or Mc released by the train, and the white lamp should now be lit."""
    after, relays = m.after, way(m).block(m.after)
    released = relays.released and not block(m).released and not m.moves(way(m).tla)
    due = relays.proved and after.at(way(m).tex, "included")
    dead = _white_is_broken(after, way(m)) and not white(after, way(m))
    return due and dead and (released or m.moves(way(m).t1, "turned"))


WHITE_FAILED = Assurance(
    "white-failed",
    Text("Mc released with the white lamp dark", "Mc liberata con la lampada bianca spenta"),
    post=receiver,
    given_by=[
        Trigger(
            Text("the white lamp fails to light", "la lampada bianca non si accende"),
            lambda m: [end for end in t.each_way(m) if _white_fails(m.about(end))],
        )
    ],
    # Between trains a dead bulb does not show, so the maintainer's word has to be taken.
    ends_on=[t.SIGNS_M45A],
    lasts_while=[
        Fact(
            Text("the lamp unrepaired", "la lampada non riparata"),
            lambda m: _white_is_broken(m.state, way(m)),
        )
    ],
    renewed=False,
)
FAILED = Either(COUNTER_FAILED, WHITE_FAILED)

EXCLUDES_FOR_DARK_LAMP = t.EXCLUDES.where(
    Text(
        "the DEAC is excluded because its white lamp, or a blue one, is dark",
        "si esclude il DEAC perché la lampada bianca, o una azzurra, è spenta",
    ),
    lambda m: (
        t.white_stayed_dark(m.state, way(m))
        or (t.knows_blue_dark(m.state, m.knew, way(m)) and not m.state.memory.line)
    ),
)
RELEASES_WITH_DEAC_INCLUDED = t.TURNS_TLA.where(
    Text(
        "TlA is turned while the DEAC, still included, has not lit the white lamp",
        "si aziona il TlA mentre il DEAC, ancora incluso, non ha dato la luce bianca",
    ),
    lambda m: t.white_stayed_dark(m.state, way(m)) and not t.EXCLUDED.holds(m),
)
MC_RELEASED = Fact(Text("Mc already released", "Mc già libera"), lambda m: block(m).released)
OTHER_REASON = Fact(
    Text("another reason to exclude the DEAC", "un altro motivo per escludere il DEAC"),
    lambda m: (
        kept_excluded(m.state, m.knew, way(m))
        or t.called_to_exclude(m.knew, way(m))
        or t.SWITCHED_OUT.holds(m)
    ),
)
T1_BEFORE_TEX = rule(
    "t1-before-tex",
    "3.5 a, b",
    MINOR,
    Text("Tex or TlA used without trying T1", "Tex o TlA azionati senza provare il T1"),
    Text(
        "Once the tail or the line is checked, try T1 first, unless Mc is already released. It "
        "cures a wrong count, whereas an exclusion lasts until the repair.",
        "Accertata la coda o la libertà della linea, prova prima il T1, salvo che Mc sia già "
        "libera. Il T1 corregge un conteggio errato; l'esclusione dura fino alla riparazione.",
    ),
    When(EXCLUDES_FOR_DARK_LAMP, requires=[T1_TRIED], unless=[MC_RELEASED, OTHER_REASON]),
    When(
        RELEASES_WITH_DEAC_INCLUDED,
        requires=[T1_TRIED],
        unless=[MC_RELEASED, FAILED, t.BLOCK_FAILED],
    ),
)
EXCLUDE_WHEN_FAILED = rule(
    "exclude-when-failed",
    "3.5 a, b",
    SERIOUS,
    Text("A failed DEAC left included", "DEAC guasto lasciato incluso"),
    Text(
        "When T1 relights nothing, or Mc is released with the white lamp dark, exclude the DEAC "
        "with Tex. It cannot be trusted until it is repaired.",
        "Se il T1 non riaccende la lampada, o Mc si libera con la lampada bianca spenta, escludi "
        "il DEAC con il Tex. Fino alla riparazione non è affidabile.",
    ),
    When(t.CONSENTS, forbids=[FAILED], unless=[t.EXCLUDED]),
    When(RELEASES_WITH_DEAC_INCLUDED, forbids=[FAILED, T1_TRIED], unless=[t.BLOCK_FAILED]),
    When(
        any_of(t.SENDS_BY_ORDER, t.SHIFT_ENDS),
        forbids=[FAILED],
        unless=[t.EXCLUDED, t.HANDLES_IN_USE],
        post=receiver,
    ),
)


def _gives_up(m: DeacMoment) -> bool:
    tried = any(term.holds(m) for term in (T1_TRIED, MC_RELEASED, OTHER_REASON))
    dead_bulb_shows = _white_is_broken(m.after, way(m)) and block(m).arrived
    return not tried and (_past_resetting(m.settled(m.knew)) or dead_bulb_shows)


# Art. 3.5 b: "in ogni caso" the exclusion is permanent.
GIVEN_UP = Assurance(
    "given-up",
    Text("the DEAC excluded for a fault that lasts", "il DEAC escluso per un guasto che permane"),
    given_by=[EXCLUDES_FOR_DARK_LAMP.about(lambda m: m.subject if _gives_up(m) else None)],
    ends_on=[t.CLOSES, t.SIGNS_M45A],  # it may have been for one of these instead
    lasts_while=[
        Fact(
            Text("the fault unrepaired", "il guasto non riparato"),
            lambda m: _past_resetting(m) or _white_is_broken(m.state, way(m)),
        )
    ],
)
STAY_EXCLUDED = rule(
    "stay-excluded",
    "3.3, 3.4, 3.5 b, 3.6",
    SERIOUS,
    Text(
        "DEAC included again while it must stay excluded",
        "DEAC reincluso mentre deve restare escluso",
    ),
    Text(
        "Leave Tex at excluded until the DEAC is repaired, the works are over and both ends are "
        "staffed again. What it shows meanwhile is not valid.",
        "Lascia il Tex su escluso fino alla riparazione, alla fine dei lavori e finché i due posti "
        "non sono di nuovo presenziati. Nel frattempo le indicazioni del DEAC non sono valide.",
    ),
    When(
        t.by_receiver(
            moves, Text("the DEAC is included", "si reinclude il DEAC"), "tex", "included"
        ),
        forbids=[COUNTER_FAILED, WHITE_FAILED, GIVEN_UP, t.WORKS, t.SWITCHED_OUT, t.REAR_UNSTAFFED],
    ),
    When(
        t.by_receiver(
            moves, Text("the Tex key is put in", "si inserisce la chiave Tex"), "tex-key", "in"
        ),
        forbids=[t.SWITCHED_OUT],
    ),
)

T1_USE = KeyUse(
    t.at_either_end("t1"),
    lambda m: (
        _past_resetting(m)
        or (not _both_blue(m.state) and not any(x.kind == "train" for x in m.state.memory.line))
    ),
)
TLA_USE = KeyUse(
    t.at_either_end("tla"),
    lambda m: (
        any(m.state.failed(f) for f in ("block", f"{m.subject[0]}.release-circuit"))
        or m.state.at(f"{m.subject[0]}.mc", "blocked")
    ),
)
TEX_USE = KeyUse(
    t.at_either_end("tex"),
    lambda m: m.after.at(m.subject, "excluded") or OTHER_REASON.holds(m.about(m.subject[0])),
)


def failed(known: Ledger, way: Way) -> bool:
    return bool(COUNTER_FAILED.held(known) or WHITE_FAILED.held(known, way.receiver))


def awaits_repair(known: Ledger, way: Way) -> bool:
    return failed(known, way) or bool(GIVEN_UP.held(known, way.receiver))


def kept_excluded(state: DeacState, known: Ledger, way: Way) -> bool:
    """A failure, works or an unstaffed neighbour requires this DEAC to be excluded."""
    works = way.receiver in state.memory.works
    return awaits_repair(known, way) or works or t.rear_unstaffed(state, way)


def only_sending(state: DeacState, known: Ledger, end: str, ways: list[Way]) -> bool:
    """Art. 3.5 a: this end has a train to send and none to receive, so T1 is not its business."""

    def in_use(way: Way) -> bool:
        trains = (*state.memory.waiting, *state.memory.line)
        return (
            (state.at(way.mr, "request") and not way.block(state).request_used)
            or not state.at(way.mc, "normal")
            or any(each.held(known, way.receiver) for each in (t.BLUE_REPORTED, ARRIVAL_IN_HAND))
            or any(x.origin == way.sender and x.kind in ("train", "wagons") for x in trains)
        )

    return {way.sender for way in ways if in_use(way)} == {end}


def _both_blue(state: DeacState) -> bool:
    return all(blue(state, end) for end in ENDS)
