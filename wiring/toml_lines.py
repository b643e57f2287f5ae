"""TOML read a statement at a time, so that every value keeps its line and every slip is found."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from typing import NamedTuple

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from wiring.slips import QUOTED_OR_COMMENT, in_plain_words

LONGEST_STATEMENT = 2000
MOST_BRACKETS = 40
MOST_STATEMENTS = 2000
DEEPEST = 8
LONGEST_LIST = 120  # in lines
_HEADING = re.compile(r"\[+ *([\w.-]{1,80}) *(?:\]|#|$)")
# TOML wants these in lower case, and rig files take any; quoted text is matched to pass it over.
_CAPITALS = re.compile(rf"{QUOTED_OR_COMMENT.pattern}|\b(0X|(?i:true|false)\b)")
_KEY = re.compile(r"""(?:"[^"]*"|'[^']*'|[^="'#])+""")
_TOO_MANY = Text(
    "a rig file holds at most {n} values; check that this is the right file",
    "un file di banco contiene al massimo {n} valori; controlla che sia il file giusto",
)


class Leaf(NamedTuple):
    path: tuple[str, ...]  # in lower case, with quoted keys split at their dots too
    value: object  # an empty dict for a table's heading
    line: int
    named: int = 0  # how much of the path stands before the statement's `=`
    table: tuple[str, ...] = ()  # the heading that it stands under, or is
    text_lines: tuple[int, ...] = ()  # the line of each quoted text after the statement's `=`

    @property
    def is_heading(self) -> bool:
        return self.value == {}

    def below(self, depth: int) -> Leaf:
        return self._replace(path=self.path[depth:], named=self.named - depth)


def read_leaves(text: str, file: str) -> tuple[list[Leaf], list[Mistake]]:
    leaves: list[Leaf] = []
    mistakes: list[Mistake] = []
    table: tuple[str, ...] | None = ()
    for count, (line, statement) in enumerate(_statements(text)):
        if max(count, len(leaves)) >= MOST_STATEMENTS:
            raise InputError(Mistake(_TOO_MANY.fill(n=MOST_STATEMENTS), file, line))
        heading = statement.startswith("[")
        try:
            found = list(_flatten(_parse(statement), (), line))
        except InputError as error:
            mistakes += error.placed(file, line)
            if not heading:
                continue
            # Its lines are checked under the heading that was meant, or else not at all.
            if not (meant := _HEADING.match(statement)):
                table = None
                continue
            found = [Leaf(tuple(meant[1].lower().split(".")), {}, line)]
        if heading:
            table = found[0].path
            leaves.append(found[0]._replace(table=table))
        elif table is not None:
            named = len(table) + _key_depth(statement)
            lines = _text_lines(statement, line)
            leaves += [Leaf(table + f.path, f.value, line, named, table, lines) for f in found]
    return leaves, mistakes


def _statements(text: str) -> Iterator[tuple[int, str]]:
    lines = text.split("\n")
    index = 0
    while index < len(lines):
        statement, length = lines[index].strip(), 1
        if statement and not statement.startswith("#"):
            length = _length(lines[index : index + LONGEST_LIST])
            yield index + 1, "\n".join([statement, *lines[index + 1 : index + length]])
        index += length


def _length(lines: list[str]) -> int:
    """How many lines the statement takes: more than one if it opens something that they close."""
    first = lines[0][:LONGEST_STATEMENT]
    if first.count('"""') == 1:
        closer = '"""'
    elif re.search(r"\{(?:[^}]*,)?\s*$", QUOTED_OR_COMMENT.sub("", first)):
        closer = "}"
    elif re.search(r"=\s*\[[^\]]*$", QUOTED_OR_COMMENT.sub("", first)):
        return _list_length(lines)
    else:
        return 1
    for count, line in enumerate(lines[1:20], start=2):
        if closer == "}" and "{" in line:
            break
        if closer in line:
            return count
    return 1


def _list_length(lines: list[str]) -> int:
    for count, line in enumerate(lines[1:], start=2):
        bare = QUOTED_OR_COMMENT.sub("", line[:LONGEST_STATEMENT])
        if "=" in bare or "[" in bare:  # the next statement: this list was never closed
            break
        if "]" in bare:
            return count
    return 1


def _text_lines(statement: str, first: int) -> tuple[int, ...]:
    key = _KEY.match(statement)
    found = QUOTED_OR_COMMENT.finditer(statement, key.end() if key else 0)
    return tuple(first + statement.count("\n", 0, m.start()) for m in found if m[0][0] != "#")


def _parse(statement: str) -> dict[str, object]:
    if len(statement) > LONGEST_STATEMENT or sum(map(statement.count, "{[")) > MOST_BRACKETS:
        too_much = Text(
            "this line has over {n} characters or {brackets} brackets; shorten it",
            "questa riga ha più di {n} caratteri o {brackets} parentesi; accorciala",
        )
        raise InputError(too_much.fill(n=LONGEST_STATEMENT, brackets=MOST_BRACKETS))
    if statement.startswith("[["):
        raise InputError(in_plain_words(statement, ""))
    try:
        return tomllib.loads(_CAPITALS.sub(lambda m: m[0].lower() if m[1] else m[0], statement))
    except tomllib.TOMLDecodeError as error:
        raise InputError(in_plain_words(statement, str(error))) from None


def _flatten(value: object, path: tuple[str, ...], line: int) -> Iterator[Leaf]:
    if len(path) > DEEPEST:
        too_deep = Text(
            "this name has over {n} parts; shorten it",
            "questo nome ha più di {n} parti; accorcialo",
        )
        raise InputError(too_deep.fill(n=DEEPEST))
    if isinstance(value, dict) and value:
        for key, inner in value.items():
            yield from _flatten(inner, (*path, *key.lower().split(".")), line)
    else:
        yield Leaf(path, value, line)


def _key_depth(statement: str) -> int:
    key = _KEY.match(statement)
    return key[0].count(".") + 1 if key else 1
