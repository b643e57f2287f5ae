"""The train, and what its crew and the regulator do and say (art. 2 to 4)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from logic.apparatus.points import ENDS, LIE
from logic.declarations import Action, Done, TrainMove, TrainSight
from logic.formulas import Book, Formula
from logic.interlock import Refusal
from logic.key_release.machine import BLUE
from logic.key_release.site import Layout, Site, SiteState, set_for_route
from logic.options import Option
from logic.text import Text, joined

APPROACH_MS = 6000
LEAVING_MS = 3000
ROUTE = Option(
    "route",
    Text("the route it needs", "l'itinerario che deve percorrere"),
    "other",
    ("other", *ENDS),
)

# Art. 4 asks for both messages to be recorded, but gives no wording.
AUTHORISATION = Formula(
    Book.MESSAGES,
    Text(
        "Crew of train {train}: I authorise the artificial release of the key "
        "of points no. {points}",
        "Agente treno {train}: autorizzo liberazione artificiale chiave deviatoio n. {points}",
    ),
)
CONFIRMATION = Formula(
    Book.MESSAGES,
    Text(
        "Crew of train {train}: hand operation of points no. {points} is over, "
        "key back in its unit",
        "Agente treno {train}: ultimata manovra a mano deviatoio n. {points}, "
        "chiave reinserita nell'unità bloccabile",
    ),
)


def sights(state: SiteState) -> Iterator[TrainSight]:
    site = state.memory
    if site.stopped:
        yield TrainSight(site.train, "stopped", "", 1)
    elif site.train:
        progress = 1 - state.timers.get("approach", 0) / APPROACH_MS
        yield TrainSight(site.train, "approaching", "", progress)
    if left := state.timers.get("leaving"):
        yield TrainSight("", "leaving", "", 1 - left / LEAVING_MS)


def declare(layout: Layout) -> Iterator[object]:
    def check_blue(state: SiteState, _: object) -> Done[Site]:
        if BLUE.met(state):
            return _says(state, "The blue signal is lit.", "Il segnale a luce blu è acceso.")
        return _says(state, "The blue signal is dark.", "Il segnale a luce blu è spento.")

    def report(state: SiteState, _: object) -> Done[Site]:
        return _says(
            state,
            "Crew to regulator: “We are at points {n}; blades: {lie}; seal: {seal}.”",
            "Agente treno al Regolatore: «Siamo al deviatoio {n}; "
            "aghi in posizione {lie}; sigillo {seal}».",
            n=layout.number,
            lie=_lie(state),
            seal=_seal_as_seen(state),
        )

    blanks = (
        Option("train", Text("train", "treno")),
        Option("points", Text("points", "deviatoio"), layout.number),
    )
    yield TrainMove(
        name="approach",
        title=Text("Approaches the points", "Si avvicina al deviatoio"),
        options=(ROUTE,),
        sets_off=True,
        does=_approach,
    )
    yield Action(
        name="stop-before-blades",
        title=Text("Stop short of the blades", "Fermarsi prima degli aghi"),
        post="crew",
        does=_stop,
        source="art. 2, 3",
    )
    if layout.motor:
        yield Action(
            name="check-blue",
            title=Text("Look at the blue signal", "Controllare il segnale a luce blu"),
            post="crew",
            does=check_blue,
            source="art. 3",
        )
    yield Action(
        name="check-blades",
        title=Text("Check the blades and the indicator", "Controllare gli aghi e l'indicatore")
        if layout.motor
        else Text("Check the blades", "Controllare gli aghi"),
        post="crew",
        does=lambda state, _: _check_blades(state, layout),
        source="art. 3, 4",
    )
    yield Action(
        name="report",
        title=Text("Report to the regulator", "Avvisare il Regolatore"),
        post="crew",
        does=report,
    )
    yield Action(
        name="authorise",
        title=Text("Authorise the artificial release", "Autorizzare la liberazione artificiale"),
        post="regulator",
        options=blanks,
        formula=AUTHORISATION,
        to="crew",
        truth=lambda state: {"train": state.memory.train},
        source="art. 4",
    )
    yield Action(
        name="confirm",
        title=Text("Confirm that the work is done", "Confermare l'ultimazione della manovra"),
        post="crew",
        options=blanks,
        formula=CONFIRMATION,
        to="regulator",
        truth=lambda state: {"train": state.memory.train},
        source="art. 4",
    )
    yield Action(
        name="proceed",
        title=Text("Proceed over the points", "Proseguire sul deviatoio"),
        post="crew",
        does=_proceed,
        source="art. 3",
    )


def _says(state: SiteState, en: str, it: str, **blanks: object) -> Done[Site]:
    return Done(state, (Text(en, it).fill(**blanks),))


def _lie(state: SiteState) -> Text:
    return joined((LIE[machine.lie] for machine in state.memory.machines), " / ")


def _seal_as_seen(state: SiteState) -> Text:
    if state.at("cover", "closed"):
        return Text("not seen", "non visto")
    return Text("broken", "rotto") if "release" in state.unsealed else Text("intact", "integro")


def _approach(state: SiteState, number: str, options: Mapping[str, str]) -> Done[Site] | Refusal:
    if state.memory.train or state.memory.stopped:
        return Refusal(
            Text("Train {n} cannot approach", "Il treno {n} non può avvicinarsi").fill(n=number),
            (Text("the train ahead gone", "che il treno precedente sia ripartito"),),
        )
    wants = options.get("route", ROUTE.default)
    if wants == "other":
        wants = "reverse" if state.at("route", "normal") else "normal"
    return _says(
        state.remember(train=number, wants=wants).start("approach", APPROACH_MS),
        "Train {n} is approaching the points, and needs them {lie}.",
        "Il treno {n} si avvicina al deviatoio, e deve trovarlo in posizione {lie}.",
        n=number,
        lie=LIE[wants],
    )


def _stop(state: SiteState, _: object) -> Done[Site]:
    return _says(
        state.remember(stopped=True).cancel("approach"),
        "The train has stopped with its first axle past the marker, short of the blades.",
        "Il treno è fermo con il primo asse oltre il picchetto, senza impegnare gli aghi.",
    )


def _set_for_train(state: SiteState) -> bool:
    """The blades follow the regulator's route, and that is the one which the train needs."""
    return set_for_route(state) and state.memory.wants in ("", state.positions["route"])


def _check_blades(state: SiteState, layout: Layout) -> Done[Site]:
    if _set_for_train(state):
        verdict = Text("right for the route", "regolare per l'itinerario")
    elif set_for_route(state):
        verdict = Text("as set, but not for this train", "come comandato, ma non per questo treno")
    else:
        verdict = Text("not right for the route", "non regolare per l'itinerario")
    what = Text("blades and indicator", "di aghi e indicatore")
    return _says(
        state,
        "Lie of the {what}: {lie}, {verdict}.",
        "Posizione {what}: {lie}, {verdict}.",
        what=what if layout.motor else Text("blades", "degli aghi"),
        lie=_lie(state),
        verdict=verdict,
    )


def _proceed(state: SiteState, _: object) -> Done[Site]:
    gone = state.remember(train="", wants="", stopped=False).cancel("approach")
    gone = gone.start("leaving", LEAVING_MS)
    if _set_for_train(state):
        return _says(gone, "The train passes over the points.", "Il treno supera il deviatoio.")
    danger = Text(
        "The train has run onto points that are not set for it. It would have derailed, "
        "or taken the wrong track.",
        "Il treno ha impegnato un deviatoio non disposto per il suo itinerario. "
        "Sarebbe sviato, o avrebbe preso il binario sbagliato.",
    )
    return Done(gone, dangers=(danger,))
