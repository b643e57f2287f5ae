"""The rules of the Ferrotramviaria disposition, art. 2 to 4, and how each is seen to be broken."""

from __future__ import annotations

from collections.abc import Callable

from logic.key_release.equipment.layout import Site, set_for_route
from logic.key_release.rules.knowledge import (
    Known,
    SiteMoment,
    goes_to_the_unit,
    seal_found_broken,
    takes_key_from,
)
from logic.language.text import Text
from logic.procedure.rules import Rulebook, Watch
from logic.registers.breaches import Severity

_BOOK = Rulebook("key", "Disposizione Ferrotramviaria 1/10/2024, art. {}")


def _watch(
    name: str,
    article: str,
    severity: Severity,
    title: Text,
    advice: Text,
    breached: Callable[[SiteMoment], bool],
) -> Watch[Site, Known]:
    return Watch(_BOOK.rule(name, article, severity, title, advice), "crew", breached)


WATCHES = (
    _watch(
        "stop-before-blades",
        "2, 3",
        Severity.DANGEROUS,
        Text("Train not stopped short of the blades", "Treno non arrestato prima degli aghi"),
        Text(
            "Stop with the first axle past the marker and short of the blades before you open "
            "the unit or go on. Points that are in doubt must not be run onto.",
            "Prima di aprire l'unità o di proseguire fermati con il primo asse oltre il picchetto, "
            "senza impegnare gli aghi. Un deviatoio non accertato non va impegnato.",
        ),
        lambda m: (goes_to_the_unit(m) or m.does("proceed")) and not m.before.memory.stopped,
    ),
    _watch(
        "check-before-proceeding",
        "3",
        Severity.DANGEROUS,
        Text("Points not checked before proceeding", "Deviatoio non accertato prima di proseguire"),
        Text(
            "After the blades last move, see the blue signal lit or the blades right for your "
            "route. Nothing else tells you that the points are set.",
            "Dopo l'ultimo movimento degli aghi controlla che il segnale blu sia acceso o che gli "
            "aghi siano disposti per l'itinerario. Nient'altro te ne dà la certezza.",
        ),
        lambda m: m.does("proceed") and not m.knew.seen_right,
    ),
    _watch(
        "points-set",
        "3",
        Severity.DANGEROUS,
        Text(
            "Proceeded over points not set for the route",
            "Deviatoio impegnato senza essere disposto per l'itinerario",
        ),
        Text(
            "Go on only with the blades at the end of their stroke, for your route. Otherwise "
            "the train derails, or takes the wrong track.",
            "Prosegui solo con gli aghi a fine corsa, disposti per il tuo itinerario. Altrimenti "
            "il treno svia o prende il binario sbagliato.",
        ),
        lambda m: m.does("proceed") and not set_for_route(m.before),
    ),
    _watch(
        "authorised-release",
        "4",
        Severity.DANGEROUS,
        Text(
            "Release key turned without authority",
            "Tasto di liberazione azionato senza autorizzazione",
        ),
        Text(
            "Wait for the regulator's recorded message. The release key bypasses the consent, "
            "and only the regulator knows what else is moving.",
            "Attendi la comunicazione registrata del Regolatore. Il tasto scavalca il consenso, "
            "e solo il Regolatore sa quali altri movimenti sono in corso.",
        ),
        lambda m: m.moves("release", "turned") and not m.knew.authorised,
    ),
    _watch(
        "broken-seal",
        "4",
        Severity.SERIOUS,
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
        lambda m: (
            takes_key_from(m, "unit")
            and seal_found_broken(m.before, m.knew)
            and not m.knew.authorised
        ),
    ),
    _watch(
        "check-blades",
        "4",
        Severity.SERIOUS,
        Text(
            "Key taken from the machine with the blades unchecked",
            "Chiave estratta dalla cassa senza controllare gli aghi",
        ),
        Text(
            "When the crank stops, see that the blades and the indicator are where you want "
            "them, and only then take the key. A crank also stops at the wrong end.",
            "All'arresto della manovella accerta che aghi e indicatore siano nella posizione "
            "voluta, e solo dopo estrai la chiave. La manovella si arresta anche "
            "dal lato sbagliato.",
        ),
        lambda m: takes_key_from(m, "machine") and m.knew.cranked_unchecked,
    ),
    _watch(
        "return-key",
        "4",
        Severity.SERIOUS,
        Text("Key not put back in the unit", "Chiave non reintrodotta nell'unità bloccabile"),
        Text(
            "Put the key back before you confirm or go on. While it is out, the points can be "
            "moved by hand and the regulator cannot work them.",
            "Reintroduci la chiave prima di confermare o di proseguire. Finché è fuori, il "
            "deviatoio si può muovere a mano e il Regolatore non può comandarlo.",
        ),
        lambda m: m.does("confirm", "proceed") and not m.before.at("key", "unit"),
    ),
    _watch(
        "confirm-completion",
        "4",
        Severity.SERIOUS,
        Text("Completion not confirmed", "Ultimazione della manovra non confermata"),
        Text(
            "A recorded authorisation is closed by a recorded confirmation, once the key is back. "
            "Until then the regulator must take the points to be in your hands.",
            "All'autorizzazione registrata deve seguire, reinserita la chiave, la conferma "
            "registrata. Fino ad allora il Regolatore deve ritenere la manovra in corso.",
        ),
        lambda m: m.does("proceed") and m.knew.confirmation_due,
    ),
)
