"""What the rules at the points share."""

from __future__ import annotations

from logic.core.events import Turn
from logic.key_release.equipment.layout import Site
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.moment import Moment
from logic.procedure.rulebook import Rulebook
from logic.procedure.terms import (
    Fact,
    Trigger,
    does,
    drives,
)

SiteMoment = Moment[Site]
CREW = "crew"
rule = Rulebook("key", "Disposizione Ferrotramviaria 1/10/2024, art. {}").rule

APPROACHES = drives(Text("a train approaches", "si avvicina un treno"), "approach")
PROCEEDS = does(Text("the train goes on", "il treno prosegue"), "proceed")
TAKES_KEY = Trigger(
    Text("the key is taken from the unit", "si estrae la chiave dall'unità"),
    lambda m: m.moves("key", "hand") and m.before.at("key", "unit"),
    ["key"],
)
STOPPED = Fact(
    Text("the train stopped short of the blades", "il treno fermo prima degli aghi"),
    lambda m: m.state.memory.stopped,
)


def _meets_obstruction(m: SiteMoment) -> bool:
    between = any(machine.lie == "between" for machine in m.after.memory.machines)
    stuck = isinstance(m.event, Turn) and m.before == m.after
    return stuck and between and m.before.failed("obstruction")


OBSTRUCTION_MET = Assurance(
    "obstruction-met",
    Text("an obstruction met in the blades", "un ostacolo incontrato negli aghi"),
    given_by=[
        Trigger(
            Text("the crank stops short", "la manovella si arresta a mezza corsa"),
            _meets_obstruction,
            ["crank"],
        )
    ],
    detail=lambda m: m.after.positions["route"],
    lasts_while=[
        Fact(
            Text("the obstruction still there", "l'ostacolo non rimosso"),
            lambda m: m.state.failed("obstruction"),
        )
    ],
)
