"""The installations that banco knows: each sub-package that has an `INSTALLATION`."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

import logic
from logic.installation import Installation


@cache
def installations() -> dict[str, type[Installation[Any]]]:
    packages = (
        import_module(f"logic.{module.name}")
        for module in iter_modules(logic.__path__)
        if module.ispkg
    )
    found = (package.INSTALLATION for package in packages if hasattr(package, "INSTALLATION"))
    return {installation.name: installation for installation in found}
