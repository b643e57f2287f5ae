"""A demo on paper: each scene with a picture of the desk, its captions and its articles."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass

from markupsafe import Markup

from logic.core.events import Act, Move, Unseal
from logic.language.text import Language, Text, joined
from panel.script.steps import Press
from panel.session.snapshot import Snapshot
from panel.training.demos.stage import Stage
from panel.training.drills.model import Demo, DemoScene
from wiring.model import Rig
from wiring.sheet.page import render

# Gives the SVG of an installation's desk, as it stands in the snapshot.
Draw = Callable[[Rig, str, Snapshot, Language], Markup]

_CITATION = re.compile(r"(art\.|§|punt[oi]) ?(\d[\d.]*(?: [a-z]\b)?(?:, \d[\d.]*(?: [a-z]\b)?)*)")


@dataclass(frozen=True)
class ScenePage:
    title: Text
    captions: list[Text]
    pictured: int  # the caption at which the picture is taken, counted from 1; 0 if there is none
    picture: Markup
    regulation: str
    articles: list[str]
    other_sources: list[str]  # what it cites from other regulations, in full


def handout(demos: Iterable[Demo], draw: Draw, language: Language) -> str:
    parts = [(demo.title, [_page(demo, s, draw, language) for s in demo.scenes]) for demo in demos]
    title = joined((title for title, _ in parts), " · ")
    return render("handout.html", language, "panel.training.demos", heading=title, parts=parts)


def _page(demo: Demo, scene: DemoScene, draw: Draw, language: Language) -> ScenePage:
    name, installation = next(iter(demo.rig.engine.installations.items()))
    stage = Stage(demo.rig, scene)
    with closing(stage.panel):
        moments = list(_at_each_caption(stage))
        broken = list(stage.panel.loop.counters.counts["breach"])
        at_rest = demo.rig.engine.values(demo.rig.engine.at_rest(0)).items()
        # The picture is of the moment at which the desk is furthest from rest.
        away = [len(moment.values.items() - at_rest) for moment in moments]
        pictured = away.index(max(away)) + 1 if moments else 0
        shown = moments[pictured - 1] if moments else stage.panel.snapshot()
    cited = [*_sources(demo.rig, scene), *(demo.rig.engine.rules[rule].source for rule in broken)]
    own = [s for s in cited if _CITATION.match(s) or s.startswith(installation.regulation)]
    return ScenePage(
        scene.title,
        scene.captions,
        pictured,
        draw(demo.rig, name, shown, language),
        installation.regulation,
        _articles([*own, *(caption.say(language) for caption in scene.captions)]),
        sorted({source for source in cited if source and source not in own}),
    )


def _at_each_caption(stage: Stage) -> Iterator[Snapshot]:
    """Play the scene through, and give the desk as it stands when each caption comes up."""
    said = 0
    while True:
        if stage.captions_said > said:
            said = stage.captions_said
            yield stage.panel.snapshot()
        if stage.over:
            return
        stage.step()


def _sources(rig: Rig, scene: DemoScene) -> Iterator[str]:
    """The articles that describe what is worked, checked and written in the scene."""
    for _, _, step in scene.beats:
        if isinstance(step, Act):
            yield rig.engine.actions[step.name].source
        elif isinstance(step, Move | Press | Unseal):
            yield rig.engine.items[step.name].source


def _articles(texts: Iterable[str]) -> list[str]:
    """Each article that these texts cite, once and in order."""
    found = {
        (number.rstrip("."), mark.replace("punti", "punto"))
        for text in texts
        for mark, numbers in _CITATION.findall(text)
        for number in numbers.split(", ")
    }
    in_order = sorted(found, key=lambda pair: ([*map(int, re.findall(r"\d+", pair[0]))], pair))
    return [f"{mark} {number}" for number, mark in in_order]
