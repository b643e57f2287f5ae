"""Art. 4: getting the key, throwing the points with it, and giving it back."""

from __future__ import annotations

from logic.core.events import Repair, Unseal
from logic.key_release.equipment.layout import SiteState, set_for_train, wanted
from logic.key_release.equipment.unit import white
from logic.key_release.rules.terms import (
    APPROACHES,
    CREW,
    OBSTRUCTION_MET,
    PROCEEDS,
    TAKES_KEY,
    SiteMoment,
    rule,
)
from logic.language.text import Text
from logic.procedure.assurances import Assurance, Duty
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import DANGEROUS, SERIOUS, Owed, When
from logic.procedure.statements import Statement
from logic.procedure.terms import (
    CLOSES_BOOKS,
    TRUTHFUL,
    Either,
    Fact,
    Trigger,
    any_of,
    does,
    moves,
    writes,
)

AUTHORISES = does(
    Text("the regulator authorises the release", "il Regolatore autorizza la liberazione"),
    "authorise",
)
CONFIRMS = does(Text("the crew confirms the work", "si conferma l'ultimazione"), "confirm")
KEY_IN_UNIT = Fact(
    Text("the key in its unit", "la chiave nell'unità"), lambda m: m.state.at("key", "unit")
)

AUTHORISED = Assurance(
    "authorised",
    Text("the regulator's recorded authorisation", "l'autorizzazione registrata del Regolatore"),
    post=CREW,
    given_by=[AUTHORISES],
    detail=lambda m: m.train,
    ends_on=[
        CONFIRMS,
        PROCEEDS,
        APPROACHES.where(
            Text("another train approaches", "si avvicina un altro treno"), lambda m: not _names(m)
        ),
    ],
)


def _names(m: SiteMoment) -> bool:
    return any(holding.detail == m.train for holding in AUTHORISED.all(m.knew))


AUTHORISED_RELEASE = rule(
    "authorised-release",
    "4",
    DANGEROUS,
    Text(
        "Artificial release without a true authority",
        "Liberazione artificiale senza regolare autorizzazione",
    ),
    Text(
        "The release key needs the regulator's recorded message, for this train and these points. "
        "It bypasses the consent, and only the regulator knows what else is moving.",
        "Il tasto richiede la comunicazione registrata del Regolatore, per questo treno e questo "
        "deviatoio. Esclude il consenso, e solo il Regolatore sa quali movimenti sono in corso.",
    ),
    When(
        moves(
            Text("the release key is turned", "si aziona il tasto di liberazione"),
            "release",
            "turned",
        ),
        requires=[AUTHORISED],
    ),
    When(
        writes(Text("an authorisation is sent", "si trasmette un'autorizzazione"), "authorise"),
        requires=[TRUTHFUL],
    ),
)

UNSEALS = Trigger(
    Text("the crew breaks the seal", "il personale rompe il sigillo"),
    lambda m: isinstance(m.event, Unseal) and m.before != m.after,
    ["release"],
)
BROKE_THE_SEAL = Assurance(
    "broke-the-seal",
    Text("the seal broken by this crew", "il sigillo rotto da questo personale"),
    given_by=[UNSEALS],
    ends_on=[PROCEEDS],
    lasts_while=[
        Fact(Text("the seal broken", "il sigillo rotto"), lambda m: "release" in m.state.unsealed)
    ],
)


def _finds_seal_broken(m: SiteMoment) -> bool:
    in_sight = m.after.at("cover", "open") and "release" in m.after.unsealed
    return (
        in_sight and m.after.memory.stopped and not (BROKE_THE_SEAL.holds(m) or UNSEALS.subjects(m))
    )


SEAL_FOUND_BROKEN = Assurance(
    "seal-found-broken",
    Text("the release key found unsealed", "il tasto di liberazione trovato disigillato"),
    post=CREW,
    given_by=[
        Trigger(
            Text(
                "the crew sees a seal that others broke",
                "il personale vede un sigillo rotto da altri",
            ),
            _finds_seal_broken,
        )
    ],
    ends_on=[
        PROCEEDS,
        Trigger(
            Text("the maintainer deals with it", "interviene il manutentore"),
            lambda m: m.event == Repair("seal-broken"),
        ),
    ],
    renewed=False,
)
BROKEN_SEAL = rule(
    "broken-seal",
    "4",
    SERIOUS,
    Text(
        "Key taken with the seal found broken and no authority",
        "Chiave estratta senza autorizzazione con il tasto trovato disigillato",
    ),
    Text(
        "If you find the release key unsealed, report it and wait for a recorded "
        "authorisation, even if the white lamp is lit.",
        "Se trovi il tasto di liberazione disigillato, segnalalo e attendi l'autorizzazione "
        "con comunicazione registrata, anche se la lampada bianca è accesa.",
    ),
    When(
        TAKES_KEY.where(
            Text(
                "the key is taken though the release key was found unsealed",
                "si estrae la chiave con il tasto trovato disigillato",
            ),
            lambda m: seal_found_broken(m.state, m.knew),
        ),
        requires=[AUTHORISED],
    ),
)


def _thrown_as_wanted(m: SiteMoment) -> bool:
    machine = m.state.memory.machines[m.installation.layout.at_hand(m.state)]
    return machine.lie == wanted(m.state) or OBSTRUCTION_MET.holds(m)


BLADES_TO_CHECK = Duty(
    "blades-to-check",
    Text(
        "seeing the blades and the indicator in the position wanted",
        "l'accertamento che aghi e indicatore siano nella posizione voluta",
    ),
    owed_on=[
        Trigger(
            Text(
                "the crank moves the blades, or is turned against the wrong end",
                "la manovella muove gli aghi, oppure è ruotata a fondo nel senso sbagliato",
            ),
            lambda m: m.before != m.after or not _thrown_as_wanted(m),
            ["crank"],
        )
    ],
    discharged_by=[
        Trigger(
            Text(
                "the blades are seen right, or obstructed",
                "si vedono gli aghi disposti, oppure ostacolati",
            ),
            _thrown_as_wanted,
            ["check-blades"],
        )
    ],
)
CHECK_BLADES = rule(
    "check-blades",
    "4",
    SERIOUS,
    Text(
        "Key taken from the machine with the blades unchecked",
        "Chiave estratta dalla cassa senza controllare gli aghi",
    ),
    Text(
        "When the crank stops, see that the blades and the indicator are where you want "
        "them, and only then take the key. A crank also stops at the wrong end.",
        "All'arresto della manovella accerta che aghi e indicatore siano nella posizione "
        "voluta, e solo dopo estrai la chiave. La manovella si arresta anche "
        "nella posizione opposta.",
    ),
    Owed(
        BLADES_TO_CHECK,
        before=[
            Trigger(
                Text("the key is taken from the machine", "si estrae la chiave dalla cassa"),
                lambda m: m.moves("key", "hand") and m.before.at("key", "machine"),
                ["key"],
            )
        ],
    ),
)

SENDS_CONFIRMATION = writes(Text("a confirmation is sent", "si trasmette la conferma"), "confirm")
RETURN_KEY = rule(
    "return-key",
    "4",
    SERIOUS,
    Text("Key not put back in the unit", "Chiave non reintrodotta nell'unità bloccabile"),
    Text(
        "Put the key back before you confirm or go on. While it is out, the points can be "
        "moved by hand and the regulator cannot work them.",
        "Reintroduci la chiave prima di confermare o di proseguire. Finché è fuori, il "
        "deviatoio si può muovere a mano e il Regolatore non può comandarlo.",
    ),
    When(any_of(SENDS_CONFIRMATION, PROCEEDS, CLOSES_BOOKS), requires=[KEY_IN_UNIT], post=CREW),
)

KEY_WAS_TAKEN = Assurance(
    "key-was-taken",
    Text("a hand operation to confirm", "una manovra a mano da confermare"),
    given_by=[TAKES_KEY],
    ends_on=[
        CONFIRMS,
        APPROACHES.where(
            Text("the next train approaches", "si avvicina il treno successivo"), KEY_IN_UNIT.holds
        ),
    ],
)
_RETURNS_KEY = moves(Text("the key is put back", "si reintroduce la chiave"), "key", "unit")
_WORK_DONE = Fact(
    Text(
        "the blades thrown for this train, or found obstructed",
        "gli aghi disposti per questo treno, oppure trovati ostacolati",
    ),
    lambda m: set_for_train(m.state) or OBSTRUCTION_MET.holds(m),
)
# The work stays done if the regulator moves the points, or the train has gone, before the message.
WORK_FINISHED = Assurance(
    "work-finished",
    Text("the hand operation carried through", "la manovra a mano portata a termine"),
    given_by=[_RETURNS_KEY],
    provided=[_WORK_DONE],
    ends_on=[TAKES_KEY, CONFIRMS],
)
CONFIRMATION = Statement(
    ["confirm"], says=[KEY_WAS_TAKEN, KEY_IN_UNIT, Either(_WORK_DONE, WORK_FINISHED)]
)
TO_CONFIRM = Duty(
    "to-confirm",
    Text("the recorded confirmation", "la conferma registrata"),
    post=CREW,
    owed_on=[
        TAKES_KEY.where(
            Text(
                "the key is taken on a recorded authorisation",
                "si estrae la chiave con autorizzazione registrata",
            ),
            AUTHORISED.holds,
        ),
        AUTHORISES.where(
            Text("one is given with the key out", "la si riceve a chiave estratta"),
            lambda m: not KEY_IN_UNIT.holds(m),
        ),
    ],
    discharged_by=[
        CONFIRMS,
        _RETURNS_KEY.where(
            Text(
                "the key is put back with no finished work to confirm",
                "si reintroduce la chiave senza una manovra ultimata da confermare",
            ),
            lambda m: not _WORK_DONE.holds(m),
        ),
    ],
)
CONFIRM_COMPLETION = rule(
    "confirm-completion",
    "4",
    SERIOUS,
    Text(
        "Completion not truly confirmed",
        "Ultimazione della manovra non confermata, o confermata a torto",
    ),
    Text(
        "A recorded authorisation is closed by a recorded confirmation, once the key is back. "
        "Until then the regulator must take the points to be in your hands.",
        "All'autorizzazione registrata deve seguire, reinserita la chiave, la conferma "
        "registrata. Fino ad allora il Regolatore deve ritenere la manovra in corso.",
    ),
    Owed(TO_CONFIRM, before=[PROCEEDS]),
    When(
        SENDS_CONFIRMATION.where(
            Text(
                "a confirmation is sent with the key in its unit",
                "si trasmette la conferma a chiave reinserita",
            ),
            KEY_IN_UNIT.holds,
        ),
        requires=[TRUTHFUL],
    ),
)


def _what_to_ask(m: SiteMoment) -> str:
    if any(m.after.at("route", met.detail) for met in OBSTRUCTION_MET.all(m.knew)):
        return "repair"
    return "authority" if needs_authority(m.after, m.knew) else "consent"


# No rule needs it, but the regulator's hints answer it.
ASKED_FOR = Assurance(
    "asked-for",
    Text("the crew's request to the regulator", "la richiesta del treno al Regolatore"),
    given_by=[does(Text("the crew reports", "il personale avvisa"), "report")],
    detail=_what_to_ask,
    ends_on=[
        CONFIRMS,
        PROCEEDS,
        Trigger(
            Text("the obstruction is cleared", "l'ostacolo è rimosso"),
            lambda m: m.event == Repair("obstruction") and OBSTRUCTION_MET.holds(m),
        ),
    ],
)


def seal_found_broken(state: SiteState, known: Ledger) -> bool:
    by_others = "release" in state.unsealed and not BROKE_THE_SEAL.held(known)
    return by_others or bool(SEAL_FOUND_BROKEN.held(known))


def needs_authority(state: SiteState, known: Ledger) -> bool:
    """The consent does not free the key, or the release key was found unsealed."""
    ineffective = state.at("consent", "on") and not white(state)
    return state.at("cover", "open") and (ineffective or seal_found_broken(state, known))
