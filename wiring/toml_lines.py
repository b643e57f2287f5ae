"""TOML read a statement at a time, so that every value keeps its line and every slip is found."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from typing import NamedTuple

from logic.mistakes import InputError, Mistake
from logic.text import Text

LONGEST_STATEMENT = 2000
DEEPEST = 8
_KEY = re.compile(r"""(?:"[^"]*"|'[^']*'|[^="'#])+""")
_QUOTED = re.compile(r""""(?:[^"\\]|\\.)*"|'[^']*'|#.*""")


class Leaf(NamedTuple):
    path: tuple[str, ...]  # in lower case, with quoted keys split at their dots too
    value: object  # an empty dict for a table's heading
    line: int
    named: int = 0  # how much of the path stands before the statement's `=`

    def below(self, depth: int) -> Leaf:
        return self._replace(path=self.path[depth:], named=self.named - depth)


def read_leaves(text: str, file: str) -> tuple[list[Leaf], list[Mistake]]:
    leaves: list[Leaf] = []
    mistakes: list[Mistake] = []
    table: tuple[str, ...] | None = ()
    for line, statement in _statements(text):
        heading = statement.startswith("[")
        try:
            found = list(_flatten(_parse(statement), (), line))
        except InputError as error:
            mistakes += error.placed(file, line)
            table = None if heading else table  # its lines would only be misread
            continue
        if heading:
            table = found[0].path
            leaves.append(found[0])
        elif table is not None:
            named = len(table) + _key_depth(statement)
            leaves += [Leaf(table + leaf.path, leaf.value, line, named) for leaf in found]
    return leaves, mistakes


def _statements(text: str) -> Iterator[tuple[int, str]]:
    lines = text.split("\n")
    index = 0
    while index < len(lines):
        statement, length = lines[index].strip(), 1
        if statement and not statement.startswith("#"):
            length = _length(lines[index : index + 20])
            yield index + 1, "\n".join([statement, *lines[index + 1 : index + length]])
        index += length


def _length(lines: list[str]) -> int:
    """How many lines the statement takes: more than one if it opens something that they close."""
    first = lines[0][:LONGEST_STATEMENT]
    if first.count('"""') == 1:
        closer = '"""'
    elif _QUOTED.sub("", first).rstrip().endswith(("{", ",")):
        closer = "}"
    else:
        return 1
    for count, line in enumerate(lines[1:], start=2):
        if closer == "}" and "{" in line:
            break
        if closer in line:
            return count
    return 1


def _parse(statement: str) -> dict[str, object]:
    if len(statement) > LONGEST_STATEMENT or statement.count("{") + statement.count("[") > 40:
        raise InputError(
            Text(
                "this line is too long or too deeply nested",
                "questa riga è troppo lunga o troppo annidata",
            )
        )
    if statement.startswith("[["):
        raise InputError(
            Text(
                "a heading takes single brackets, as in [pins]",
                "un'intestazione vuole parentesi quadre singole, come in [pins]",
            )
        )
    try:
        return tomllib.loads(statement)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_in_plain_words(statement, str(error))) from None


def _in_plain_words(statement: str, complaint: str) -> Text:
    bare = _QUOTED.sub("", statement).strip()
    value = bare.partition("=")[2].strip()
    if any(quote in bare for quote in "“”‘’«»"):
        return Text(
            'these are curly quotes, as a word processor makes; type straight ones (")',
            'queste sono virgolette tipografiche; usa quelle diritte (")',
        )
    if '"' in bare or "'" in bare:
        return Text(
            "a quote is opened and never closed; close it",
            "le virgolette aperte non sono chiuse; chiudile",
        )
    if statement.startswith("["):
        return Text(
            "a heading is one name in square brackets, alone on its line, as in [pins]",
            "un'intestazione è un nome tra parentesi quadre, da solo sulla riga, come in [pins]",
        )
    if "=" not in bare:
        return Text(
            "the = is missing; write name = value", "manca il segno =; scrivi nome = valore"
        )
    if "\n" in statement or bare.count("{") != bare.count("}"):
        return Text(
            "a { must be closed by a } on the same line",
            "una { va chiusa da una } sulla stessa riga",
        )
    if not value and "=" in statement and not _QUOTED.search(statement.partition("#")[0]):
        return Text("the value after = is missing; add it", "manca il valore dopo =; aggiungilo")
    if "Duplicate" in complaint or "overwrite" in complaint:
        return Text(
            "a name is given twice between { and }; keep one",
            "un nome compare due volte tra { e }; lasciane uno",
        )
    if word := re.search(r"=\s*(?!true\b|false\b)([^\W\d][\w:.-]*|0[0-9]+)", bare):
        return Text(
            'text goes in quotes, and a number has no leading zero; write "{word}"',
            'il testo va tra virgolette e un numero non ha zeri iniziali; scrivi "{word}"',
        ).fill(word=word[1])
    return Text(
        "this is not valid TOML; write name = value, or name = { a = 1, b = 2 } with commas "
        "only between the parts",
        "questo non è TOML valido; scrivi nome = valore, oppure nome = { a = 1, b = 2 } con le "
        "virgole solo tra le parti",
    )


def _flatten(value: object, path: tuple[str, ...], line: int) -> Iterator[Leaf]:
    if len(path) > DEEPEST:
        raise InputError(Text("this name has too many parts", "questo nome ha troppe parti"))
    if isinstance(value, dict) and value:
        for key, inner in value.items():
            yield from _flatten(inner, (*path, *key.lower().split(".")), line)
    else:
        yield Leaf(path, value, line)


def _key_depth(statement: str) -> int:
    key = _KEY.match(statement)
    return key[0].count(".") + 1 if key else 1
