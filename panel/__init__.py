"""All that touches the world: pins, the scan loop, files, storage, the socket and scripts."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from panel.testing.bench import Bench

__all__ = ["Bench"]


def __getattr__(name: str) -> "type[Bench]":
    """Bench is loaded on first use, since it imports the drills and a served panel needs none."""
    if name != "Bench":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from panel.testing.bench import Bench

    return Bench
