"""Cutting a drill or a demo into its sections, and reading the words and steps in each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby

from logic.language.errors import InputError, Mistake, located
from logic.language.names import choose
from logic.language.text import Text, printable
from panel.script.parser import NO_FAULT, USAGE, Parser
from panel.script.words import Word, split
from panel.training.drills.model import Beat, Beats, Caption
from panel.training.drills.picks import Numbered, first_word

HEADINGS = (
    *("title", "post", "limit", "briefing", "setup", "after", "when"),
    *("goal", "hint", "lesson", "answer", "mistake", "scene"),
    *("hunt", "before-works", "after-works"),
)
LANGUAGES = ("en", "it")
LONGEST_WORDS = 4000
_BARE = (
    *("title", "briefing", "setup", "goal", "lesson", "answer", "scene"),
    *("before-works", "after-works"),
)


@dataclass
class DrillSection:
    file: str
    number: int
    line: str
    body: Numbered = field(default_factory=list)

    @property
    def heading(self) -> str:
        return first_word(self.line)

    @property
    def words(self) -> list[Word]:
        return split(self.line)[1:]

    @property
    def rest(self) -> str:
        return " ".join(word.spelt for word in self.words)

    def wrong(self, text: Text, number: int = 0) -> InputError:
        said = text.fill(heading=self.heading)
        return InputError(Mistake(said, self.file, number or self.number))

    def argument(self) -> str:
        """The words after a heading, such as `post`, that takes no lines below it."""
        if self.body:
            raise self.wrong(_NO_BODY, self.body[0][0])
        return self.rest

    def text(self) -> Text:
        for number, line in self.body:
            if first_word(line) not in LANGUAGES:
                raise self.wrong(_ONLY_WORDS, number)
        return self._text(self.body)

    def titled(self, parser: Parser) -> tuple[Text, Beats]:
        """The section's first pair of `en` and `it` lines, and the beats that follow."""
        beats = self.beats(parser)
        if not beats or not isinstance(beats[0].step, Caption):
            raise self.wrong(_BOTH)
        return beats[0].step.text, beats[1:]

    def beats(self, parser: Parser) -> Beats:
        beats = []
        for spoken, run in groupby(self.body, lambda line: first_word(line[1]) in LANGUAGES):
            if spoken:
                beats += [Beat(*said[0], Caption(self._text(said))) for said in _captions(run)]
                continue
            for number, line in run:
                with located(self.file, number):
                    beats += _beat(number, line, parser)
        return tuple(beats)

    def _text(self, lines: Numbered) -> Text:
        en, it = (
            " ".join(line[2:].strip() for _, line in lines if first_word(line) == language).strip()
            for language in LANGUAGES
        )
        if not en or not it:
            raise self.wrong(_BOTH, lines[0][0] if lines else 0)
        if max(len(en), len(it)) > LONGEST_WORDS:
            raise self.wrong(_TOO_LONG, lines[0][0])
        return Text(printable(en), printable(it))


def sections(lines: Iterable[tuple[int, str]], file: str) -> list[DrillSection]:
    found: list[DrillSection] = []
    for number, line in lines:
        with located(file, number):
            known = (*HEADINGS, *LANGUAGES, *USAGE) if found else HEADINGS
            word = choose(Text("keyword", "parola chiave"), first_word(line), known)
            if word not in HEADINGS:
                found[-1].body.append((number, line))
                continue
            found.append(DrillSection(file, number, line))
            if found[-1].words and word in _BARE:
                raise found[-1].wrong(_ALONE)
    return found


def _captions(lines: Iterable[tuple[int, str]]) -> Iterator[Numbered]:
    """The lines of each caption. A new caption begins where the first language comes again."""
    said: Numbered = []
    for number, line in lines:
        if said and first_word(line) == first_word(said[0][1]) != first_word(said[-1][1]):
            yield said
            said = []
        said.append((number, line))
    yield said


def _beat(number: int, line: str, parser: Parser) -> Iterator[Beat]:
    words = split(line)
    verb, *rest = (word.text.lower() for word in words)
    if verb not in ("fault", "arm", "repair") or rest != [NO_FAULT]:
        yield Beat(number, line, parser.parse(words))


_ALONE = Text(
    "{heading} stands alone on its line; put the rest on the lines below",
    "{heading} va da solo sulla riga; metti il resto nelle righe seguenti",
)
_NO_BODY = Text(
    "this line is in no section; put a heading such as setup above it",
    "questa riga non è in alcuna sezione; falla precedere da un'intestazione come setup",
)
_ONLY_WORDS = Text(
    "{heading} holds only lines that begin with en or it",
    "{heading} contiene solo righe che iniziano con en o it",
)
_BOTH = Text(
    "both languages are needed here; write a line that begins with en, and one with it",
    "qui occorrono le due lingue; scrivi una riga che inizia con en e una con it",
)
_TOO_LONG = Text(
    "these words are over {n} characters in one language; shorten them",
    "questo testo supera i {n} caratteri in una lingua; accorcialo",
).fill(n=LONGEST_WORDS)
