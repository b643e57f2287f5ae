"""The engine's world as JSON, whatever its installations remember.

Reading builds nothing but the immutable values that the engine has tagged with `stored`.
"""

from __future__ import annotations

import json
import re
from dataclasses import fields
from enum import Enum
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

from frozendict import frozendict

from logic.core.stored import ADDED, TAGS, TYPES
from logic.language.text import Text
from logic.procedure.world import World
from panel.record.rows import as_json

# The first release wrote `logic.deac.section:Train` for the tag `deac.Train`.
_MODULE_PATH = re.compile(r"^logic\.((?:ace|acei|deac|key_release|pbi)\.)?[a-z_.]+:")
# The first release's records of what the staff knew, which `Engine.upgraded` turns into ledgers.
_RETIRED = (
    *("ace.Known", "ace.Circuit", "ace.Finding", "ace.PointsKnown", "ace.Trial"),
    *("acei.Known", "acei.Meet", "acei.Works", "deac.Known", "deac.Direction", "key_release.Known"),
    *("pbi.Known", "pbi.Halt", "pbi.Release", "pbi.Talks", "pbi.Works"),
)


def encode(world: World) -> str:
    return as_json(_plain(world))


def decode(text: str) -> World | None:
    """The stored world, or None if this version's engine keeps its state in another shape."""
    try:
        world = _built(json.loads(text))
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError):
        return None
    return world if isinstance(world, World) else None


def _plain(value: Any) -> Any:
    """A scalar as it is, and anything else as `[tag, contents]`."""
    match value:
        case Enum():
            return [TAGS[type(value)], value.value]
        case None | str() | int() | float():
            return value
        case Fraction():
            return ["fraction", [value.numerator, value.denominator]]
        case frozendict():
            return ["map", [[_plain(key), _plain(item)] for key, item in value.items()]]
        case frozenset():
            return ["set", sorted(map(_plain, value), key=repr)]
        case Text():
            return ["Text", value._asdict()]
        case tuple():
            return ["tuple", [*map(_plain, value)]]
    kind = type(value)
    return [TAGS[kind], {field: _plain(getattr(value, field)) for field in _fields(kind)}]


def _built(plain: Any) -> Any:
    if not isinstance(plain, list):
        return plain
    tag, contents = _MODULE_PATH.sub(r"\1", plain[0]), plain[1]
    match tag:
        case "fraction":
            return Fraction(*contents)
        case "map":
            return frozendict({_built(key): _built(item) for key, item in contents})
        case "set":
            return frozenset(map(_built, contents))
        case "tuple":
            return tuple(map(_built, contents))
        case "Text":
            return Text(**contents)
    if tag in _RETIRED and tag not in TYPES:
        return _retired(contents)
    kind = TYPES[tag]
    if issubclass(kind, Enum):
        return kind(contents)
    # A field's default may be wrong for a state that was reached before the field existed.
    if {*contents, *ADDED[kind]} != set(_fields(kind)):
        raise TypeError(tag)
    return kind(**{field: _built(contents[field]) for field in contents})


def _retired(contents: Any) -> Any:
    """An enum as its value, and a dataclass as its fields."""
    if not isinstance(contents, dict):
        return contents
    return SimpleNamespace(**{field: _built(value) for field, value in contents.items()})


def _fields(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if field.init]
