"""Stable tags for the types that a stored shift holds, so that a class may move or be renamed."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T", bound=type)

TYPES: dict[str, type] = {}
TAGS: dict[type, str] = {}
ADDED: dict[type, tuple[str, ...]] = {}


def stored(tag: str, *added: str) -> Callable[[T], T]:
    """Let checkpoints hold this dataclass or enum. A released tag never changes.

    The `added` fields came after the first release. Older checkpoints get their defaults.
    """

    def register(kind: T) -> T:
        if repr(TYPES.get(tag, kind)) != repr(kind):  # a module that is loaded again is no clash
            raise ValueError(f"{kind} and {TYPES[tag]} have the same tag, {tag}")
        TYPES[tag], TAGS[kind], ADDED[kind] = kind, tag, added
        return kind

    return register
