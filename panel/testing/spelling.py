"""From a method's arguments to the words of a script, which the one parser then checks."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import timedelta

from logic.language.options import YES_NO
from logic.language.text import printable
from panel.script.words import quoted

Duration = float | timedelta | str  # seconds, or as a script has it


def step(verb: str, /, *words: object, **given: object) -> str:
    pairs = (f"{key}={_word(value)}" for key, value in options(given).items())
    return " ".join([verb, *map(_word, words), *pairs])


def options(given: Mapping[str, object]) -> dict[str, str]:
    """`by_order=True` is `by-order=yes`, and `from_` is `from`."""
    return {
        name.rstrip("_").replace("_", "-"): YES_NO[value] if isinstance(value, bool) else str(value)
        for name, value in given.items()
    }


def duration(time: Duration) -> str:
    if isinstance(time, timedelta):
        time = time.total_seconds()
    if not isinstance(time, int | float):
        return _word(time)
    return f"{time:.0f}s" if time % 1 == 0 else f"{time * 1000:.0f}ms"


def level(high: bool | str) -> str:
    return high if isinstance(high, str) else "high" if high else "low"


def _word(value: object) -> str:
    return quoted(printable(str(value)))
