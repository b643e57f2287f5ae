"""The engine's world as JSON, whatever its installations remember.

Reading builds nothing but the engine's own immutable values, from modules that are already loaded.
"""

from __future__ import annotations

import json
import sys
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from typing import Any

from frozendict import frozendict

from logic.engine import World
from panel.record.rows import as_json


def encode(world: World) -> str:
    return as_json(_plain(world))


def decode(text: str) -> World | None:
    """None if this engine does not keep its state in that shape."""
    try:
        world = _built(json.loads(text))
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError):
        return None
    return world if isinstance(world, World) else None


def _plain(value: Any) -> Any:
    """A scalar as it is, and anything else as `[type, contents]`."""
    kind = type(value)
    name = f"{kind.__module__}:{kind.__qualname__}"
    match value:
        case Enum():
            return [name, value.value]
        case None | str() | int() | float():
            return value
        case Fraction():
            return ["fraction", [value.numerator, value.denominator]]
        case frozendict():
            return ["map", [[_plain(key), _plain(item)] for key, item in value.items()]]
        case frozenset():
            return ["set", sorted(map(_plain, value), key=repr)]
        case tuple() if kind is tuple:
            return ["tuple", [*map(_plain, value)]]
    return [name, {field: _plain(getattr(value, field)) for field in _fields(kind)}]


def _built(plain: Any) -> Any:
    if not isinstance(plain, list):
        return plain
    name, contents = plain
    match name:
        case "fraction":
            return Fraction(*contents)
        case "map":
            return frozendict({_built(key): _built(item) for key, item in contents})
        case "set":
            return frozenset(map(_built, contents))
        case "tuple":
            return tuple(map(_built, contents))
    module, _, local = str(name).partition(":")
    kind = vars(sys.modules[module])[local]
    if not isinstance(kind, type) or not kind.__module__.startswith("logic."):
        raise TypeError(name)
    if issubclass(kind, Enum):
        return kind(contents)
    # A field's default may be wrong for a state that was reached before the field existed.
    if set(contents) != set(_fields(kind)):
        raise TypeError(name)
    return kind(**{field: _built(contents[field]) for field in contents})


def _fields(kind: Any) -> list[str]:
    if is_dataclass(kind):
        return [field.name for field in fields(kind) if field.init]
    if issubclass(kind, tuple) and hasattr(kind, "_fields"):
        return list(kind._fields)
    raise TypeError(f"{kind} is not a value that the record can keep")
