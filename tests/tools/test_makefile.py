"""What each target would install, in a copy of the checkout's few files that decide it."""

import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs make")


@pytest.fixture
def checkout(tmp_path):
    (folder := tmp_path / "my banco/tools").mkdir(parents=True)
    locks = "constraints.txt", "package.json", "package-lock.json"
    for name in ("Makefile", "pyproject.toml", *locks, "tools/venv-works"):
        shutil.copy(Path(__file__).parents[2] / name, folder.parent / name)
    return folder.parent


def plan(folder, target):
    return subprocess.check_output(["make", "-n", target], cwd=folder, text=True)


def test_only_development_installs_the_tools(checkout):
    assert "--editable .\n" in plan(checkout, "run")
    assert "[dev]" not in plan(checkout, "run")
    assert all("[dev]" in plan(checkout, target) for target in ("test", "lint", "verify"))


def test_an_environment_is_kept_where_it_was_made_and_nowhere_else(checkout, tmp_path):
    venv.create(checkout / ".venv", symlinks=True, with_pip=True)
    (checkout / ".venv/runnable").touch()
    assert "pip" not in plan(checkout, "run")
    assert "[dev]" in plan(checkout, "test")
    assert "rm -rf" not in plan(checkout, "test")
    moved = plan(shutil.copytree(checkout, tmp_path / "copy", symlinks=True), "run")
    assert "rm -rf .venv" in moved
    assert "pip install" in moved
