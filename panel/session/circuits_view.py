"""What a maintainer's bench shows. It is in a snapshot only for a mirror that asks for it.

The solver is imported late, since most runs never need it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from logic.core.circuit_appearance import Appearance
from logic.core.installation import Installation
from logic.core.state import State
from logic.engine import Engine
from logic.procedure.world import World
from panel.runtime.latest_jobs import Job


@dataclass(frozen=True)
class CircuitsView:
    appearances: dict[str, Appearance]  # by installation
    failed: dict[str, dict[str, str]]  # by installation, how each failed part has failed
    jobs: tuple[Job, ...]

    def on_site(self, engine: Engine) -> CircuitsView:
        """Only what someone in the relay room could see."""
        from logic.circuits.appearance import on_site
        from logic.circuits.schematic import schematic_of

        every = engine.installations
        seen = {n: on_site(schematic_of(every[n]), a) for n, a in self.appearances.items()}
        return CircuitsView(seen, {}, self.jobs)


def circuits_view(engine: Engine, world: World, jobs: tuple[Job, ...]) -> CircuitsView:
    wired = {name: each for name, each in engine.installations.items() if each.schematic}
    seen = {name: _seen(each, world.states[name]) for name, each in wired.items()}
    appearances = {name: appearance for name, (appearance, _) in seen.items()}
    return CircuitsView(appearances, {name: failed for name, (_, failed) in seen.items()}, jobs)


@lru_cache(maxsize=16)  # most frames show the same state as the one before
def _seen(installation: Installation[Any], state: State[Any]) -> tuple[Appearance, dict[str, str]]:
    from logic.circuits.appearance import seen_live
    from logic.circuits.schematic import schematic_of

    schematic = schematic_of(installation)
    return seen_live(schematic, state), schematic.failures(state)
