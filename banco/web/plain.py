"""Python's values as a page takes them: JSON, with each Text in the page's language."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from logic.language.text import Language, Text


def plain(value: object, language: Language) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Text):
        return value.say(language)
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name), language) for field in fields(value)}
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return plain(value._asdict(), language)
    if isinstance(value, Mapping):
        return {key: plain(inner, language) for key, inner in value.items()}
    if isinstance(value, Iterable):
        return [plain(inner, language) for inner in value]
    raise TypeError(f"a page cannot be sent a {type(value).__name__}")
