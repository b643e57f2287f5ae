"""TOML read a statement at a time, so that every value keeps its line and every slip is found."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from wiring.slips import QUOTED_OR_COMMENT, in_a_list, in_plain_words

LONGEST_LINE = 2000  # of those that are looked at closely
MOST_STATEMENTS = 2000
DEEPEST = 8
_HEADING = re.compile(r"\[+ *([\w.-]{1,80}) *(?:\]|#|$)")
# TOML wants these in lower case, and rig files take any; quoted text is matched to pass it over.
_CAPITALS = re.compile(rf"{QUOTED_OR_COMMENT.pattern}|\b(0X|(?i:true|false)\b)")
_KEY = re.compile(r"""(?:"[^"]*"|'[^']*'|[^="'#])+""")
_WHOLE_HEADING = re.compile(r"\[ *[\w.-]{1,80} *\]")
_TOO_MUCH = Text(
    "this line has over {n} characters or {brackets} brackets; shorten it",
    "questa riga ha più di {n} caratteri o {brackets} parentesi; accorciala",
)
_TOO_MANY = Text(
    "such a file holds at most {n} values; check that this is the right file",
    "un file come questo contiene al massimo {n} valori; controlla che sia il file giusto",
)


class Dialect(NamedTuple):
    """What one kind of file may hold."""

    longest_statement: int = 2000
    most_brackets: int = 40
    longest_list: int = 120  # in lines
    keeps_case: bool = False


RIG_FILE = Dialect()


class Leaf(NamedTuple):
    path: tuple[str, ...]  # in lower case unless the dialect keeps it; quoted keys are split too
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


def read_leaves(
    text: str, file: str, dialect: Dialect = RIG_FILE
) -> tuple[list[Leaf], list[Mistake]]:
    leaves: list[Leaf] = []
    mistakes: list[Mistake] = []
    table: tuple[str, ...] | None = ()
    for count, (line, statement) in enumerate(_statements(text, dialect.longest_list)):
        if max(count, len(leaves)) >= MOST_STATEMENTS:
            raise InputError(Mistake(_TOO_MANY.fill(n=MOST_STATEMENTS), file, line))
        heading = statement.startswith("[")
        try:
            found = list(_flatten(_parse(statement, dialect), (), line))
        except InputError as error:
            mistakes += [Mistake(m.text, file, line + m.line) for m in error.mistakes]
            if not heading:
                continue
            # Its lines are checked under the heading that was meant, or else not at all.
            if not (meant := _HEADING.match(statement)):
                table = None
                continue
            found = [Leaf(tuple(meant[1].split(".")), {}, line)]
        if not dialect.keeps_case:
            found = [leaf._replace(path=tuple(map(str.lower, leaf.path))) for leaf in found]
        if heading:
            table = found[0].path
            leaves.append(found[0]._replace(table=table))
        elif table is not None:
            named = len(table) + _key_depth(statement)
            lines = _text_lines(statement, line)
            leaves += [Leaf(table + f.path, f.value, line, named, table, lines) for f in found]
    return leaves, mistakes


def _statements(text: str, longest_list: int) -> Iterator[tuple[int, str]]:
    lines = text.split("\n")
    index = 0
    while index < len(lines):
        statement, length = lines[index].strip(), 1
        if statement and not statement.startswith("#"):
            length = _length(lines[index : index + longest_list])
            yield index + 1, "\n".join([statement, *lines[index + 1 : index + length]])
        index += length


def _length(lines: list[str]) -> int:
    """How many lines the statement takes: more than one if it opens something that they close."""
    first = lines[0][:LONGEST_LINE]
    if first.count('"""') == 1:
        closer = '"""'
    elif re.search(r"\{(?:[^}]*,)?\s*$", QUOTED_OR_COMMENT.sub("", first)):
        closer = "}"
    elif re.match(r"[^=]*=\s*\[", first) and _opened(_bare(lines[0])) > 0:
        return _list_length(lines)
    else:
        return 1
    for count, line in enumerate(lines[1:20], start=2):
        if closer == "}" and "{" in line:
            break
        if closer in line:
            return count
    return 1


def _bare(line: str) -> str:
    return QUOTED_OR_COMMENT.sub("", line)


def _opened(bare: str) -> int:
    return bare.count("[") - bare.count("]")


def _list_length(lines: list[str]) -> int:
    """A list that is never closed runs up to the next statement."""
    depth = 0
    for count, bare in enumerate(map(_bare, lines)):
        if count and ("=" in bare or _WHOLE_HEADING.fullmatch(bare.strip())):
            return count
        if (depth := depth + _opened(bare)) <= 0:
            return count + 1
    return len(lines)


def _text_lines(statement: str, line: int) -> tuple[int, ...]:
    key = _KEY.match(statement)
    lines, counted = [], 0
    for text in QUOTED_OR_COMMENT.finditer(statement, key.end() if key else 0):
        line, counted = line + statement.count("\n", counted, text.start()), text.start()
        if text[0][0] != "#":
            lines.append(line)
    return tuple(lines)


def _parse(statement: str, dialect: Dialect) -> dict[str, object]:
    """A mistake's line is counted from the statement's first, which is 0."""
    longest, brackets = dialect.longest_statement, dialect.most_brackets
    if len(statement) > longest or sum(map(statement.count, "{[")) > brackets:
        raise InputError(_TOO_MUCH.fill(n=longest, brackets=brackets))
    bare = _bare(statement)
    depths = accumulate((mark in "[{") - (mark in "]}") for mark in bare)
    if max(depths, default=0) > RIG_FILE.most_brackets or bare.count(".") > LONGEST_LINE:
        raise InputError(_TOO_MUCH.fill(n=LONGEST_LINE, brackets=RIG_FILE.most_brackets))
    if statement.startswith("[["):
        raise InputError(in_plain_words(statement, ""))
    try:
        return tomllib.loads(_CAPITALS.sub(lambda m: m[0].lower() if m[1] else m[0], statement))
    except ValueError as error:  # TOML's own, or that of a number with thousands of digits
        if re.match(r"[^={]*=\s*\[", statement):
            raise InputError(in_a_list(statement, str(error))) from None
        raise InputError(in_plain_words(statement[:LONGEST_LINE], str(error))) from None


def _flatten(value: object, path: tuple[str, ...], line: int) -> Iterator[Leaf]:
    if len(path) > DEEPEST:
        too_deep = Text(
            "this name has over {n} parts; shorten it",
            "questo nome ha più di {n} parti; accorcialo",
        )
        raise InputError(too_deep.fill(n=DEEPEST))
    if isinstance(value, dict) and value:
        for key, inner in value.items():
            yield from _flatten(inner, (*path, *key.split(".")), line)
    else:
        yield Leaf(path, value, line)


def _key_depth(statement: str) -> int:
    key = _KEY.match(statement)
    return key[0].count(".") + 1 if key else 1
