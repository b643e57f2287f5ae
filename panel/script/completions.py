"""The steps that a command line offers as it is typed in."""

from __future__ import annotations

from logic.engine import Engine


def usual_steps(engine: Engine) -> list[str]:
    short = engine.items.short
    return [
        *(f"set {short(name)} {to}" for name, c in engine.controls.items() for to in c.values),
        *(f"press {short(name)}" for name, c in engine.controls.items() if c.sprung),
        *(f"{verb} {short(name)}" for name in engine.sealed for verb in ("unseal", "reseal")),
        *(f"do {engine.actions.short(name)}" for name in engine.actions),
        *(
            f"{verb} {engine.faults.short(name)}"
            for name in engine.faults
            for verb in ("fault", "repair", "arm")
        ),
    ]
