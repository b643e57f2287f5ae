"""What the crew and the regulator do and say (art. 2 to 4)."""

from __future__ import annotations

from collections.abc import Iterator

from logic.apparatus.points import LIE
from logic.core.declarations import Action, Done
from logic.key_release.equipment.layout import Layout, Site, SiteState, set_for_route, set_for_train
from logic.key_release.equipment.point_machine import BLUE
from logic.key_release.equipment.trains import LEAVING_MS, says
from logic.key_release.forms.wordings import AUTHORISATION, CONFIRMATION
from logic.language.text import Text, as_text, joined
from logic.registers.blanks import NUMBER, TRAIN, Blank


def declare(layout: Layout) -> Iterator[object]:
    def check_blue(state: SiteState, _: object) -> Done[Site]:
        if BLUE.met(state):
            return says(state, "The blue signal is lit.", "Il segnale a luce blu è acceso.")
        return says(state, "The blue signal is dark.", "Il segnale a luce blu è spento.")

    def report(state: SiteState, _: object) -> Done[Site]:
        return says(
            state,
            "Crew to regulator: “We are at points {n}; blades: {lie}; seal: {seal}.”",
            "Agente treno al Regolatore: «Siamo al deviatoio {n}; "
            "aghi in posizione {lie}; sigillo {seal}».",
            n=layout.number,
            lie=_lie(state),
            seal=_seal_as_seen(state),
        )

    blanks = (
        TRAIN,
        Blank(
            "points",
            Text("points", "deviatoio"),
            layout.number,
            stock=(as_text(layout.number),),
            type=NUMBER,
        ),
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


def _lie(state: SiteState) -> Text:
    return joined((LIE[machine.lie] for machine in state.memory.machines), " / ")


def _seal_as_seen(state: SiteState) -> Text:
    if state.at("cover", "closed"):
        return Text("not seen", "non visto")
    return Text("broken", "rotto") if "release" in state.unsealed else Text("intact", "integro")


def _stop(state: SiteState, _: object) -> Done[Site]:
    return says(
        state.remember(stopped=True).cancel("approach"),
        "The train has stopped with its first axle past the marker, short of the blades.",
        "Il treno è fermo con il primo asse oltre il picchetto, senza impegnare gli aghi.",
    )


def _check_blades(state: SiteState, layout: Layout) -> Done[Site]:
    if set_for_train(state):
        verdict = Text("right for the route", "regolare per l'itinerario")
    elif set_for_route(state):
        verdict = Text("as set, but not for this train", "come comandato, ma non per questo treno")
    else:
        verdict = Text("not right for the route", "non regolare per l'itinerario")
    what = Text("blades and indicator", "di aghi e indicatore")
    return says(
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
    if set_for_train(state):
        return says(gone, "The train passes over the points.", "Il treno supera il deviatoio.")
    danger = Text(
        "The train has run onto points that are not set for it. It would have derailed, "
        "or taken the wrong track.",
        "Il treno ha impegnato un deviatoio non disposto per il suo itinerario. "
        "Sarebbe sviato, o avrebbe preso il binario sbagliato.",
    )
    return Done(gone, dangers=(danger,))
