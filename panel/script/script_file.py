"""A whole script: its rig and its steps, all checked before any is played."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import NamedTuple

from logic.language.errors import InputError, Mistake, located
from logic.language.options import Option
from logic.language.text import Text
from panel.script.files import about_file, load_rig
from panel.script.parser import Parser
from panel.script.reply import Reply, Status
from panel.script.steps import ExpectRefused, Step
from panel.script.words import Word, split
from wiring.model import Rig

MOST_MISTAKES = 20
REMEMBERED = 1024  # lines whose steps are kept, since a long script repeats itself
SEED = Option("seed", Text("seed", "seme"), "0", within=range(10**9))


class ScriptLine(NamedTuple):
    number: int
    text: str
    step: Step


@dataclass(frozen=True)
class Script:
    rig: Rig
    seed: int
    length: int  # in steps
    read: Callable[[], Iterator[ScriptLine]]

    @property
    def lines(self) -> Iterator[ScriptLine]:
        """The steps, read afresh, so that a long script is never all in memory."""
        return self.read()


@dataclass(frozen=True)
class Failure:
    """The line of a script, a drill or a demo that went wrong, and how."""

    number: int
    text: str
    reply: Reply


def parse_script(
    text: str | Iterable[str],
    file: str,
    folder: Path,
    checked: Callable[[ScriptLine], None] = lambda line: None,
) -> Script:
    """Check every line, and tell `checked` of each. `text` is iterated again to play it."""
    first = next(significant(text), None)
    if first is None:
        raise InputError(Mistake(_NO_STEPS, file, 1))
    with located(file, first[0]):
        rig, seed = parse_rig_step(split(first[1]), folder)
    parse = lru_cache(REMEMBERED)(Parser(rig).parse_line)

    def read() -> Iterator[ScriptLine]:
        return _parsed(islice(significant(text), 1, None), parse, file)

    length = 0
    for line in read():
        length += 1
        checked(line)
    if not length:
        raise InputError(Mistake(_NO_STEPS, file, first[0]))
    return Script(rig, seed, length, read)


_NO_STEPS = Text(
    "the script has no steps to play; begin with `rig desk`, then add some",
    "lo script non ha passi da eseguire; inizia con `rig desk` e aggiungine",
)


def significant(text: str | Iterable[str]) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor comments, with their numbers, from a text or blocks."""
    blocks = [text] if isinstance(text, str) else text
    lines = chain.from_iterable(block.removesuffix("\n").split("\n") for block in blocks)
    for number, line in enumerate(map(str.strip, lines), start=1):
        if line and not line.startswith("#"):
            yield number, line


def parse_rig_step(words: list[Word], folder: Path) -> tuple[Rig, int]:
    """The rig and the seed of `rig NAME|FILE [option=value…]`."""
    keyed = [bool(word.key) for word in words]
    if keyed[:2] != [False, False] or not all(keyed[2:]) or words[0].text.lower() != "rig":
        raise InputError(
            Text(
                "the first step must be: rig NAME|FILE [option=value…]",
                "il primo passo deve essere: rig NOME|FILE [opzione=valore…]",
            )
        )
    options = {word.key: word.text for word in words[2:]}
    if len(options) < len(words[2:]):
        raise InputError(
            Text("an option is given twice; keep one", "un'opzione compare due volte; lasciane una")
        )
    seed = int(SEED.read(options.pop(SEED.name, SEED.default)))
    try:
        return load_rig(words[1].text, options, folder), seed
    except InputError as error:
        raise InputError(*(m if m.line else about_file(m) for m in error.mistakes)) from None


def parse_lines(numbered: Iterable[tuple[int, str]], rig: Rig, file: str) -> list[ScriptLine]:
    return list(_parsed(numbered, Parser(rig).parse_line, file))


def _parsed(
    numbered: Iterable[tuple[int, str]], parse: Callable[[str], Step], file: str
) -> Iterator[ScriptLine]:
    """The lines up to the first mistake. The rest are read only for their own mistakes."""
    mistakes: list[Mistake] = []
    for number, text in numbered:
        try:
            step = parse(text)
        except InputError as error:
            mistakes += error.placed(file, number)
            if len(mistakes) >= MOST_MISTAKES:
                break
        if not mistakes:
            yield ScriptLine(number, text, step)
    if mistakes:
        raise InputError(*mistakes)


def play(lines: Iterable[ScriptLine], perform: Callable[[ScriptLine], Reply]) -> Failure | None:
    """Play until something fails. A refusal fails unless `expect refused` follows it."""
    reply = Reply()
    for line, following in pairwise(chain(lines, [None])):
        assert line
        if isinstance(line.step, ExpectRefused):
            if reply.status is not Status.REFUSED:
                return Failure(line.number, line.text, NOT_REFUSED)
            reply = Reply()
            continue
        reply = perform(line)
        excused = following and isinstance(following.step, ExpectRefused)
        if reply.status is not Status.DONE and not (reply.status is Status.REFUSED and excused):
            return Failure(line.number, line.text, reply)
    return None


NOT_REFUSED = Reply(
    Status.UNMET,
    Text("Nothing stood in the way of the step before.", "Nulla impediva il passo precedente."),
    expected="refused",
    found="accepted",
)
