"""A debrief as one printable page."""

from __future__ import annotations

from functools import partial

from markupsafe import Markup

from logic.language.text import Language, Text
from panel.record.register import EMPTY
from panel.record.stored import StoredShift, span
from panel.training.debrief import shift_debrief
from panel.training.debrief.lanes import lanes
from panel.training.debrief.shift_debrief import Debrief
from panel.training.debrief.strips import Strip, cut
from panel.training.debrief.trains import Trains
from wiring.sheet.page import render

NO_TRAINS = Text(
    "This version of banco cannot work out where the trains stood throughout. Their moves, like "
    "all else in the chart, are the recorded ones.",
    "Questa versione di banco non sa ricostruire ovunque la posizione dei treni. I loro "
    "movimenti, come tutto il resto del diagramma, sono quelli registrati.",
)


def as_page(shift: StoredShift, language: Language, *, whole: bool = False) -> str:
    debrief = Debrief(shift)
    chart = list(cut(debrief.steps, Trains(shift, debrief.wording.engine), whole=whole))
    columns = (column for part in chart if isinstance(part, Strip) for column in part.columns)
    return render(
        "debrief.html",
        language,
        "panel.training.debrief",
        "panel.record",
        debrief=debrief,
        register=debrief.register,
        wording=debrief.wording,
        chart=chart,
        hunt_picture=_hunt_picture(debrief, language),
        lanes=partial(lanes, wording=debrief.wording),
        length=span(debrief.steps[-1].time if debrief.steps else 0),
        wait=_wait,
        incomplete=debrief.register.incomplete,
        no_trains=NO_TRAINS if any(column.trains is None for column in columns) else None,
        empty=EMPTY,
        no_breach=shift_debrief.NO_BREACH,
        not_counted=shift_debrief.NOT_COUNTED,
    )


def _hunt_picture(debrief: Debrief, language: Language) -> list[Markup]:
    if not (debrief.grade and debrief.grade.hunt):
        return []
    from panel.training.debrief.hunt_picture import diagrams  # late, as it loads the circuits

    return diagrams(debrief.grade.hunt, debrief.wording.engine, language)


def _wait(ms: int) -> str:
    minutes, seconds = divmod(round(ms / 1000), 60)
    hours, minutes = divmod(minutes, 60)
    parts = [(hours, "h"), (minutes, "min"), (0 if hours else seconds, "s")]
    return " ".join(f"{count} {unit}" for count, unit in parts if count)
