"""The installations that banco knows: each sub-package that has `installation` and `rules`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from pkgutil import iter_modules
from typing import Any

import logic
from logic.core.installation import Installation


class _Catalogue(Mapping[str, type[Installation[Any]]]):
    """Each is loaded when it is first asked for, so a rig pays only for its own."""

    def __init__(self) -> None:
        self._packages = {
            module.name.replace("_", "-"): f"logic.{module.name}"
            for module in iter_modules(logic.__path__)
            if all(
                PathFinder.find_spec(part, [f"{logic.__path__[0]}/{module.name}"])
                for part in ("installation", "rules")
            )
        }

    def __getitem__(self, name: str) -> type[Installation[Any]]:
        kind: type[Installation[Any]] = import_module(self._packages[name]).INSTALLATION
        return kind

    def __iter__(self) -> Iterator[str]:
        return iter(self._packages)

    def __len__(self) -> int:
        return len(self._packages)


@cache
def installations() -> Mapping[str, type[Installation[Any]]]:
    return _Catalogue()
