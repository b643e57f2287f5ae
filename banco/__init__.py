"""A training panel for Italian railway signalling. Never connect it to a working railway."""

from importlib import import_module
from typing import TYPE_CHECKING

from logic import InputError

__all__ = ["Bench", "BenchPins", "Breach", "Condition", "Danger", "Entry", "InputError", "Outcome"]

if TYPE_CHECKING:
    from panel.testing.bench import Bench
    from panel.testing.bench_pins import BenchPins
    from panel.testing.outcomes import Breach, Condition, Danger, Entry, Outcome
else:

    def __getattr__(name):
        """Bench and its types are loaded on first use, so that the commands start without them."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("panel.testing.bench"), name)
