"""A training panel for Italian railway signalling. Never connect it to a working railway."""

from typing import TYPE_CHECKING

import panel
from logic import InputError

if TYPE_CHECKING:
    from panel import Bench

__all__ = ["Bench", "InputError"]


def __getattr__(name: str) -> "type[Bench]":
    """Bench is loaded on first use, so that the commands start without it."""
    if name != "Bench":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return panel.Bench
