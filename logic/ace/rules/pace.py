"""Art. 4 and 8 prescribe waits. A hint has no clock, so the ledger keeps the time during one."""

from __future__ import annotations

from logic.ace.equipment.layout import CABIN
from logic.ace.rules.points_work import LAST_TRIAL, TRIALS
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.ledger import Ledger
from logic.procedure.terms import Fact, Trigger

_WAITING = Fact(
    Text(
        "trial throws in hand, or a used route still locked",
        "manovre di saggio in corso, o un itinerario percorso ancora bloccato",
    ),
    lambda m: m.state.memory.entered or TRIALS.all(m.knew) or LAST_TRIAL.all(m.knew),
)
LATEST = Assurance(
    "latest-event",
    Text("an eye on the clock", "il controllo dell'orologio"),
    post=CABIN,
    given_by=[
        Trigger(
            Text("anything happens during a wait", "accade qualcosa durante un'attesa"),
            lambda m: _WAITING.holds(m) or bool(m.after.memory.entered),
        )
    ],
    lasts_while=[_WAITING],
)


def still_to_wait(ledger: Ledger, since: int, ms: int) -> int:
    """What was left, at the latest event, of a wait of this length."""
    latest = LATEST.held(ledger)
    return since + ms - max(latest.since if latest else 0, since)
