"""The train that comes up to the points."""

from __future__ import annotations

from collections.abc import Iterator

from logic.apparatus.points import ENDS, LIE
from logic.apparatus.trains import Options, refused
from logic.core.declarations import Done, TrainMove, TrainSight
from logic.core.interlock import Refusal
from logic.key_release.equipment.layout import Site, SiteState
from logic.language.options import Option
from logic.language.text import Text

APPROACH_MS = 6000
LEAVING_MS = 3000
ROUTE = Option(
    "route",
    Text("the route it needs", "l'itinerario che deve percorrere"),
    "other",
    ("other", *ENDS),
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


def says(state: SiteState, en: str, it: str, **blanks: object) -> Done[Site]:
    return Done(state, (Text(en, it).fill(**blanks),))


def _approach(state: SiteState, number: str, options: Options) -> Done[Site] | Refusal:
    if state.memory.train or state.memory.stopped:
        what = Text("Train {n} cannot approach", "Il treno {n} non può avvicinarsi")
        gone = Text("the train ahead gone", "che il treno precedente sia ripartito")
        return refused(what, number, gone)
    wants = options.get("route", ROUTE.default)
    if wants == "other":
        wants = "reverse" if state.at("route", "normal") else "normal"
    return says(
        state.remember(train=number, wants=wants).start("approach", APPROACH_MS),
        "Train {n} is approaching the points, and needs them {lie}.",
        "Il treno {n} si avvicina al deviatoio, e deve trovarlo in posizione {lie}.",
        n=number,
        lie=LIE[wants],
    )


APPROACH = TrainMove(
    name="approach",
    title=Text("Approaches the points", "Si avvicina al deviatoio"),
    options=(ROUTE,),
    sets_off=True,
    does=_approach,
)
