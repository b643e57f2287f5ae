"""Why a line is not TOML, in plain words."""

from __future__ import annotations

import re

from logic.language.errors import Mistake
from logic.language.text import Text

# No text begins at an escaped quote; trying each one would take seconds on a hostile file.
QUOTED_OR_COMMENT = re.compile(r"""(?<!\\)"(?:[^"\\]|\\.)*"|'[^']*'|#.*""")

# Each pattern is tried in turn on the line's skeleton: no comment, and `§` for each quoted text.
_SLIPS = (
    (
        r"[“”‘’«»„]",
        'these are curly quotes, as a word processor makes; type straight ones (")',
        'queste sono virgolette tipografiche; usa quelle diritte (")',
    ),
    (
        r"(?:^|\s)(?:;|//|--)",
        "a comment begins with #, and with nothing else; put # before it",
        "un commento inizia solo con #; mettigli davanti #",
    ),
    (
        r"[\"']",
        'a quote is opened and never closed; put the whole text between two " marks',
        'le virgolette aperte non sono chiuse; metti tutto il testo tra due segni "',
    ),
    (
        r"[\u2011\u2013\u2014\u2212]",
        "this is a long dash, as a word processor makes; type a plain hyphen (-)",
        "questo è un trattino tipografico; usa quello semplice (-)",
    ),
    (
        r"^\[|^[^=\[]*\]$",
        "a heading is one name in single square brackets, alone on its line, as in [pins]",
        "un'intestazione è un nome tra parentesi quadre singole, da solo sulla riga, come [pins]",
    ),
    (
        r"(?:^|[{,])[^=,{]*:",
        "a name is followed by =, not by a colon; write name = value",
        "un nome è seguito da =, non dai due punti; scrivi nome = valore",
    ),
    (
        r"^[^=]*$",
        "the = is missing; write name = value, or put # before a comment",
        "manca il segno =; scrivi nome = valore, o metti # davanti a un commento",
    ),
    (
        r"\n|\{[^}]*$|^[^{]*\}",
        "{ and } go in pairs, on the same line; write name = { a = 1, b = 2 }",
        "{ e } vanno in coppia, sulla stessa riga; scrivi nome = { a = 1, b = 2 }",
    ),
    (
        r"=\s*(?:[,}]|$)",
        "the value after = is missing; add it, or put # before the line",
        "manca il valore dopo =; aggiungilo, o metti # davanti alla riga",
    ),
    (
        r"[,;]\s*(?:\}|$)",
        "nothing follows this comma or semicolon; remove it",
        "dopo questa virgola o punto e virgola non c'è nulla; toglila",
    ),
    (
        r"=\s*[0-9]+,[0-9]+\s*(?:[,}]|$)",
        "a value is one number, and decimals take a point, as in 4.5; leave out the comma",
        "un valore è un solo numero e i decimali vogliono il punto, come 4.5; togli la virgola",
    ),
    (
        r"=\s*0[0-9]",
        "a number has no leading zero; write 7, not 07",
        "un numero non ha zeri iniziali; scrivi 7, non 07",
    ),
    (
        r"\{.*=[^,{=]*[\w§}]\s+[\w.-]+\s*=",
        "a comma is missing; write name = { a = 1, b = 2 }",
        "manca una virgola; scrivi nome = { a = 1, b = 2 }",
    ),
    (
        r"^[^=]*\w\s+\w[^=]*=",
        "a name has no spaces; join its parts with a dot or a hyphen, as in b.tex-key",
        "un nome non ha spazi; unisci le sue parti con un punto o un trattino, come b.tex-key",
    ),
    (
        r"=\s*[0-9.]+\s*(?i:ms|s|ma)\b",
        "a number goes without its unit; leave the unit out",
        "un numero va senza unità di misura; toglila",
    ),
)
_UNQUOTED = re.compile(r"=\s*(?!(?:true|false)\b)([^\W\d][^,}=]*)")


_NEVER_CLOSED = Text(
    "this list is never closed; each [ needs its ]",
    "questo elenco non è chiuso; ogni [ vuole la sua ]",
)
_BAD_LIST = Text(
    'a list is written ["one", "two"]; check the quotes, the commas and the brackets',
    'un elenco si scrive ["uno", "due"]; controlla le virgolette, le virgole e le parentesi',
)


def in_a_list(statement: str, complaint: str) -> Mistake:
    """Its line is counted from the statement's first, which is 0."""
    if not (place := re.search(r"line (\d+), column (\d+)", complaint)):
        return Mistake(_NEVER_CLOSED)
    lines, line = statement.split("\n"), int(place[1]) - 1
    if line and "Unclosed" in complaint and not lines[line][: int(place[2]) - 1].strip():
        line -= 1  # the comma is missing at the end of the line above
    skeleton = _skeleton(lines[line][:2000])
    slips = (Text(en, it) for pattern, en, it in _SLIPS[:3] if re.search(pattern, skeleton))
    return Mistake(next(slips, _BAD_LIST), line=line)


def _skeleton(statement: str) -> str:
    return QUOTED_OR_COMMENT.sub(lambda m: "" if m[0][0] == "#" else "§", statement).strip()


def in_plain_words(statement: str, complaint: str) -> Text:
    """`complaint` is the TOML parser's own."""
    skeleton = _skeleton(statement)
    for pattern, english, italian in _SLIPS:
        if re.search(pattern, skeleton):
            return Text(english, italian)
    if word := _UNQUOTED.search(skeleton):
        unquoted = Text(
            'text goes in quotes; write "{word}"', 'il testo va tra virgolette; scrivi "{word}"'
        )
        return unquoted.fill(word=word[1].strip())
    if "Duplicate" in complaint or "overwrite" in complaint:
        return Text(
            "a name is given twice between { and }; keep one",
            "un nome compare due volte tra { e }; lasciane uno",
        )
    if "\\" in statement:
        return Text(
            "between quotes a backslash is written twice; write \\\\",
            "tra virgolette la barra rovesciata va raddoppiata; scrivi \\\\",
        )
    return Text(
        "this is not valid TOML; write one name = value on each line, or name = { a = 1, b = 2 }",
        "questo non è TOML valido; scrivi un solo nome = valore per riga, o "
        "nome = { a = 1, b = 2 }",
    )
