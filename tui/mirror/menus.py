"""The headings of the mirror's menus, and a demo's menu of scenes."""

from __future__ import annotations

from collections.abc import Iterator

from logic.language.text import Text
from panel.session.choice import Choice
from panel.training.demos.show import Show

HEADINGS = {
    "faults": Text("Faults", "Guasti"),
    "diagnoses": Text(
        "What is wrong? You have one answer", "Che cosa non va? Hai una sola risposta"
    ),
    "actions": Text("Actions", "Azioni"),
    "seals": Text("Seals", "Piombi"),
    "trains": Text("Train moves", "Movimenti dei treni"),
    "posts": Text("Posts", "Posti"),
}
_BOTH = Text("{a}: {b}", "{a}: {b}")


def scene_choices(show: Show) -> Iterator[Choice]:
    for number, (script, installation) in enumerate(show.scenes, start=1):
        title = _BOTH.fill(a=show.rig.engine.installations[installation].title, b=script.title)
        opening = next(iter(script.captions), None)
        yield Choice(title, f"scene {number}", opening, preferred=number == show.place.scene)
