"""The drills and demos that ship with banco, found by folder."""

from __future__ import annotations

from pathlib import Path

_HERE = Path(__file__).parent
_FIRST = ("deac", "key-release")  # the desk's


def drills() -> dict[str, Path]:
    """By name, such as `deac/01-first-train`, in the order of the course."""
    found = sorted((_HERE / "course").glob("*/[0-9]*.banco"))
    found.sort(key=lambda path: path.parent.name not in _FIRST)
    return {f"{path.parent.name}/{path.stem}": path for path in found}


def demos() -> dict[str, Path]:
    """By installation."""
    return {path.stem: path for path in sorted((_HERE / "demos").glob("[a-z]*.banco"))}
