"""Reading a drill or a demo. docs/instructor/writing-drills.md describes the format."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from logic.core.events import Event, Move, Turn
from logic.language.errors import InputError, Mistake, located
from logic.language.text import Text
from panel.runtime.interpreter import post_of
from panel.script.files import read_text
from panel.script.parser import Parser
from panel.script.script_file import parse_rig_step, significant
from panel.script.steps import (
    Automate,
    BreakWire,
    DrivePin,
    Expectation,
    ExpectPin,
    Force,
    Press,
    Speed,
    Until,
    Wait,
)
from panel.script.words import duration_ms, split
from panel.session.seats import MAINTAINER
from panel.training.drills import model
from panel.training.drills.picks import Picks, first_word
from panel.training.drills.sections import DrillSection, sections

LARGEST = 256 * 2**10
DEFAULT_LIMIT_MS = 15 * 60_000
LONGEST_LIMIT_MS = 8 * 3_600_000
_STAGING = re.compile(r"^[^\S\n]*(?:title|post|scene)(?![^\s#])", re.IGNORECASE | re.MULTILINE)


def is_staged(text: str) -> bool:
    """Whether the text is a drill or a demo, rather than a plain script."""
    return bool(_STAGING.search(text))


class Playbook:
    """A drill's or a demo's file, before a seed has made its choices."""

    def __init__(self, path: Path) -> None:
        self.file = str(path)
        text = read_text(path, LARGEST)
        if not is_staged(text):
            raise InputError(Mistake(_PLAIN_SCRIPT, self.file))
        lines = list(significant(text))
        with located(self.file, lines[0][0]):
            self.rig, _ = parse_rig_step(split(lines[0][1]), path.parent)
        self.picks = Picks(lines[1:], self.file)
        self.is_demo = any(first_word(line) == "scene" for _, line in lines)
        self.is_hunt = any(first_word(line) == "hunt" for _, line in lines)

    def drill(self, seed: int) -> model.Drill:
        if self.is_demo:
            raise InputError(Mistake(_IS_A_DEMO, self.file))
        reader = _Reader(self, seed)
        return reader.hunt() if self.is_hunt else reader.drill()

    def outline(self) -> model.Drill:
        """The drill's title, post and limit, without the work of drawing a hunt's fault."""
        return _Reader(self, 0).outline() if self.is_hunt else self.drill(0)

    def demo(self, seed: int = 0) -> model.Demo:
        if not self.is_demo:
            raise InputError(Mistake(_IS_A_DRILL, self.file))
        return _Reader(self, seed).demo()


class _Reader:
    def __init__(self, book: Playbook, seed: int) -> None:
        self._file, self._rig, self._seed = book.file, book.rig, seed
        self._engine, self._parser = book.rig.engine, Parser(book.rig)
        self._sections = sections(book.picks.lines(seed), book.file)

    def outline(self) -> model.Drill:
        """What a written drill and a hunt have in common."""
        post = self._post(self._one("post"))
        return model.Drill(
            rig=self._rig,
            seed=self._seed,
            title=self._one("title").text(),
            briefing=self._one("briefing").text(),
            lesson=next((section.text() for section in self._at_most_one("lesson")), None),
            post=post,
            limit_ms=next(map(self._limit, self._at_most_one("limit")), DEFAULT_LIMIT_MS),
            setup=(),
            events=tuple(self._event(section, post) for section in self._all("after", "when")),
            goals=tuple(map(self._goal, self._all("goal"))),
            hints=(),
            answer=(),
            mistakes=(),
        )

    def drill(self) -> model.Drill:
        for section in self._all("before-works", "after-works"):
            raise section.wrong(_ONLY_IN_A_HUNT)
        drill = self.outline()
        setup = [self._directions(section, drill.post) for section in self._at_most_one("setup")]
        self._one("goal", or_more=True)
        return replace(
            drill,
            setup=setup[0] if setup else (),
            hints=tuple(map(self._hint, self._all("hint"))),
            answer=self._answer(self._one("answer")),
            mistakes=tuple(map(self._mistake, self._all("mistake"))),
        )

    def hunt(self) -> model.Drill:
        from panel.training.hunts.writing import hunt_drill  # late, as it loads the circuits

        for section in self._all("setup", "hint", "answer", "mistake"):
            raise section.wrong(_NOT_IN_A_HUNT)
        outline, section = self.outline(), self._one("hunt")
        if not outline.fault_finding:
            raise self._one("post").wrong(_A_MAINTAINERS)
        before, after = (
            next(map(self._answer, self._at_most_one(heading)), ())
            for heading in ("before-works", "after-works")
        )
        return hunt_drill(outline, section, section.beats(self._parser), before, after)

    def demo(self) -> model.Demo:
        for section in self._sections:
            if section.heading not in ("title", "scene"):
                raise section.wrong(_NOT_IN_A_DEMO)
        self._one("scene", or_more=True)
        scenes = tuple(
            model.DemoScene(s.number, *s.titled(self._parser)) for s in self._all("scene")
        )
        for scene in scenes:
            self._for_any_rig(scene.beats)
        return model.Demo(self._rig, self._one("title").text(), scenes)

    def _all(self, *headings: str) -> list[DrillSection]:
        return [section for section in self._sections if section.heading in headings]

    def _at_most_one(self, heading: str) -> list[DrillSection]:
        found = self._all(heading)
        if len(found) > 1:
            raise found[1].wrong(_TWICE)
        return found

    def _one(self, heading: str, *, or_more: bool = False) -> DrillSection:
        found = self._all(heading) if or_more else self._at_most_one(heading)
        if not found:
            raise InputError(Mistake(_MISSING.fill(heading=heading), self._file, 1))
        return found[0]

    def _post(self, section: DrillSection) -> str:
        with located(self._file, section.number):
            name = section.argument()
            return MAINTAINER if name.lower() == MAINTAINER else self._engine.posts.resolve(name)

    def _limit(self, section: DrillSection) -> int:
        with located(self._file, section.number):
            ms = duration_ms(section.argument())
        if not 0 < ms <= LONGEST_LIMIT_MS:
            raise section.wrong(_BAD_LIMIT)
        return ms

    def _event(self, section: DrillSection, post: str) -> model.Beats:
        with located(self._file, section.number):
            trigger = (
                Until(self._parser.conditions(section.words))
                if section.heading == "when"
                else Wait(duration_ms(section.rest))
            )
        return model.Beat(section.number, section.line, trigger), *self._directions(section, post)

    def _directions(self, section: DrillSection, post: str) -> model.Beats:
        beats = self._for_any_rig(section.beats(self._parser))
        for number, _, step in beats:
            at_post = isinstance(step, Move | Turn | Press) and post_of(self._engine, step) == post
            if at_post or step == Automate(post, on=True):
                raise section.wrong(_TRAINEES_OWN, number)
        return beats

    def _goal(self, section: DrillSection) -> model.Goal:
        title, beats = section.titled(self._parser)
        wanted = tuple(b.step for b in self._for_any_rig(beats) if isinstance(b.step, Expectation))
        if not wanted or len(wanted) < len(beats):
            raise section.wrong(_GOAL)
        return model.Goal(title, wanted)

    def _hint(self, section: DrillSection) -> model.DrillHint:
        with located(self._file, section.number):
            shown_while = self._parser.conditions(section.words)
        why, beats = section.titled(self._parser)
        if len(beats) != 1 or not isinstance(beats[0].step, Event):
            raise section.wrong(_HINT)
        return model.DrillHint(shown_while, why, beats[0].step)

    def _answer(self, section: DrillSection) -> model.Beats:
        beats = self._for_any_rig(section.beats(self._parser))
        for number, _, step in beats:
            if isinstance(step, Automate):
                raise section.wrong(_WRITE_IT_OUT, number)
        return beats

    def _mistake(self, section: DrillSection) -> model.TypicalMistake:
        with located(self._file, section.number):
            rule = self._engine.rules.resolve(section.rest) if section.rest else None
        return model.TypicalMistake(
            section.number, rule, self._for_any_rig(section.beats(self._parser))
        )

    def _for_any_rig(self, beats: Iterable[model.Beat]) -> model.Beats:
        for number, _, step in (beats := tuple(beats)):
            if isinstance(step, Force | DrivePin | BreakWire | ExpectPin | Speed):
                raise InputError(Mistake(_WIRING, self._file, number))
        return beats


_PLAIN_SCRIPT = Text(
    "this has no title, so it is no drill or demo; play a plain script with `banco test`",
    "manca title: non è un'esercitazione né una dimostrazione; per uno script usa `banco test`",
)
_IS_A_DRILL = Text(
    "this has no scene; play a drill with `banco drill`",
    "qui non c'è alcuna scene; per un'esercitazione usa `banco drill`",
)
_IS_A_DEMO = Text(
    "this is a demo; show it with `banco demo`", "questa è una dimostrazione; usa `banco demo`"
)
_NOT_IN_A_DEMO = Text(
    "a demo has only a title and scenes; remove {heading}",
    "una dimostrazione ha solo title e scene; togli {heading}",
)
_ONLY_IN_A_HUNT = Text(
    "{heading} belongs to a hunt; add one, or remove this section",
    "{heading} si usa solo con hunt; aggiungilo, o togli questa sezione",
)
_NOT_IN_A_HUNT = Text(
    "a hunt writes its own {heading}; remove this section",
    "con hunt, {heading} è generato da banco; togli questa sezione",
)
_A_MAINTAINERS = Text("a hunt needs: post maintainer", "con hunt occorre: post maintainer")
_TWICE = Text("{heading} is given twice; keep one", "{heading} compare due volte; lasciane uno")
_MISSING = Text("there is no {heading}; add one", "manca {heading}; aggiungilo")
_BAD_LIMIT = Text("give a limit above 0 and up to 8h", "indica un limite maggiore di 0 e fino a 8h")
_TRAINEES_OWN = Text(
    "only the trainee works the trainee's post, whose keys may be real; ask for it in the briefing",
    "solo l'allievo manovra al suo posto, dove i tasti possono essere reali; chiediglielo nel "
    "briefing",
)
_GOAL = Text(
    "a goal holds its en and it lines, then one or more expect lines, and nothing else",
    "un goal contiene le righe en e it, poi una o più righe expect, e nient'altro",
)
_HINT = Text(
    "a hint holds its en and it lines, then one step such as set, do or train",
    "un hint contiene le righe en e it, poi un solo passo come set, do o train",
)
_WRITE_IT_OUT = Text(
    "a model answer cannot use auto; write its steps out",
    "la soluzione non può usare auto; scrivine i passi",
)
_WIRING = Text(
    "force, pin and speed are not for drills or demos, which run on any rig; remove this line",
    "force, pin e speed non si usano in esercitazioni e dimostrazioni, che valgono per ogni "
    "banco; togli questa riga",
)
