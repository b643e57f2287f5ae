"""The key-release unit (unità bloccabile), and the numbered key that it holds (art. 4)."""

from __future__ import annotations

from collections.abc import Iterator

from logic.apparatus.fittings import Lamp, SealedKey
from logic.apparatus.points import PointMachine
from logic.core.circuitry import WiredInterlock, worked_by
from logic.core.declarations import Fault, Gauge
from logic.core.interlock import Condition, Interlock
from logic.core.items import SOLENOID, Control, Form, Indication, on_when
from logic.key_release.equipment.layout import Layout, Site, SiteState, with_machines
from logic.language.text import Text

RELEASE_MS = 5000  # time to let the sprung key go and take the numbered key
COVER_OPEN: Condition[Site] = Condition(
    "cover-open", Text("the cover open", "il coperchio aperto"), lambda s: s.at("cover", "open")
)


def _consent_arrives(state: SiteState) -> bool:
    return state.at("consent", "on") and not state.failed("consent")


white = worked_by("unit.white", _consent_arrives)


def released(state: SiteState) -> bool:
    return state.at("release", "turned") or state.running("release")


def freed(state: SiteState) -> bool:
    return _consent_arrives(state) or released(state)


def declare(layout: Layout) -> Iterator[object]:
    yield from _consent()
    yield Control(
        name="cover",
        title=Text("Cover", "Coperchio"),
        legend="Coperchio",
        form=Form.SENSOR,
        post="crew",
        values={"closed": Text("closed", "chiuso"), "open": Text("open", "aperto")},
        source="art. 4",
    )
    yield from _release_key()
    yield from _numbered_key(layout)


def _consent() -> Iterator[object]:
    yield Control(
        name="consent",
        title=Text("Electric consent", "Consenso elettrico"),
        legend="Consenso",
        form=Form.LEVER,
        post="regulator",
        values={"off": Text("off", "revocato"), "on": Text("on", "concesso")},
        source="art. 4",
    )
    yield Lamp(
        name="white",
        title=Text("The unit's white lamp", "Lampada bianca dell'unità"),
        legend="Liberazione chiave",
        post="crew",
        colours={"on": "white"},
        shows=on_when(white),
        source="art. 4",
    )
    yield Fault(
        name="consent",
        title=Text("Consent does not arrive", "Consenso inefficace"),
        symptom=Text(
            "The white lamp stays dark, and the key stays locked.",
            "La lampada bianca resta spenta e la chiave resta bloccata.",
        ),
    )


def _release_key() -> Iterator[object]:
    def turned(state: SiteState) -> SiteState:
        if state.at("release", "turned"):
            return state.cancel("release")
        return state.start("release", RELEASE_MS)

    def resealed(state: SiteState) -> SiteState:
        return state.with_seal("release", broken=not state.at("release", "rest"))

    in_reach = Interlock(
        "release.reach",
        Text("Reaching the release key", "Accesso al tasto di liberazione"),
        COVER_OPEN,
    )
    yield SealedKey(
        name="release",
        title=Text("Release key", "Tasto di liberazione"),
        legend="Tasto di liberazione",
        post="crew",
        locks={("rest", "turned"): in_reach},
        seal_lock=in_reach,
        seal_fault="seal-broken",
        effect=turned,
        source="art. 4",
    )
    yield Gauge[Site](
        "release",
        Text("Seconds of release left", "Secondi di liberazione residui"),
        lambda s: s.timers.get("release", 0) / 1000,
    )
    yield Fault[Site](
        name="seal-broken",
        title=Text("Seal found broken", "Tasto trovato disigillato"),
        symptom=Text(
            "The crew finds the release key's seal already broken.",
            "Il personale del treno trova il tasto di liberazione già disigillato.",
        ),
        falls=lambda s: s.with_seal("release", broken=True),
        mended=resealed,
    )


def _numbered_key(layout: Layout) -> Iterator[object]:
    def stroke_over(state: SiteState) -> bool:
        return state.memory.machines[layout.at_hand(state)].lie != "between"

    taking: Interlock[Site] = WiredInterlock(
        "unit.lock",
        "key.take",
        Text("Taking the key from the unit", "Estrazione della chiave dall'unità"),
        COVER_OPEN,
        Condition(
            "freed",
            Text(
                "the consent (white lamp), or the release key",
                "il consenso (lampada bianca), o il tasto di liberazione",
            ),
            freed,
        ),
    )
    returning = Interlock(
        "key.return", Text("Putting the key back", "Reintroduzione della chiave"), COVER_OPEN
    )
    turning_back: Interlock[Site] = Interlock(
        "key.turn-back",
        Text("Turning the key back", "Rotazione della chiave in senso antiorario"),
        Condition(
            "stroke-over",
            Text("the blades at an end of their stroke", "gli aghi a fine corsa"),
            stroke_over,
        ),
    )
    yield Control(
        name="key",
        title=Text("Key no. {n}", "Chiave n. {n}").fill(n=layout.number),
        legend=f"Chiave {layout.number}",
        form=Form.SENSOR,
        post="crew",
        values={
            "unit": Text("in the unit", "nell'unità"),
            "hand": Text("in hand", "in mano"),
            "machine": Text("in the machine", "nella cassa"),
            "turned": Text("turned", "ruotata"),
        },
        locks={
            ("unit", "hand"): taking,
            ("hand", "unit"): returning,
            ("turned", "machine"): turning_back,
        },
        # Taking the key stops the motor, and putting it back never starts it.
        effect=lambda s: with_machines(s, PointMachine.stopped),
        source="art. 4",
    )
    yield Indication[Site](
        name="lock",
        title=Text("The unit's solenoid", "Elettromagnete dell'unità"),
        legend="Serratura",
        form=Form.SOLENOID,
        post="crew",
        values=SOLENOID,
        shows=on_when(worked_by("unit.lock", lambda s: s.at("key", "unit") and taking.met(s))),
        needs=taking,
        source="art. 4",
    )
