"""The commands that give a library to the environment in which banco is running.

Raspberry Pi OS refuses a bare `pip`, and an environment does not see apt's packages unless told to.
"""

from __future__ import annotations

import shlex
import sys
from pathlib import Path

from logic.language.text import Text

FROM_APT = {"lgpio": "python3-lgpio"}  # it has no wheel for Python 3.13
_RUN = Text("run {command}", "esegui {command}")
_MAKE_PI = Text("in banco's folder, run make pi", "nella cartella di banco esegui make pi")


def remedy(library: str) -> Text:
    if sys.prefix == sys.base_prefix:
        return _MAKE_PI
    if library in FROM_APT:
        see_apt = f"/usr/bin/python3 -m venv --system-site-packages --without-pip {_environment()}"
        return _RUN.fill(command=f"sudo apt install {FROM_APT[library]} && {see_apt}")
    return _RUN.fill(command=f"{_pip()} install {library}")


def removal(library: str) -> str:
    return f"{_pip()} uninstall {library}"


def _pip() -> str:
    if (prefix := Path(sys.prefix)).joinpath("pipx_metadata.json").exists():
        return f"pipx runpip {shlex.quote(prefix.name)}"
    return f"{shlex.quote(sys.executable)} -m pip"


def _environment() -> str:
    return shlex.quote(sys.prefix)
