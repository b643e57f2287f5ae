"""tools/setup-pi, in a copy of its folder, among stand-ins that only note how they were called."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="a script for Linux")


@pytest.fixture
def set_up(tmp_path):
    project, tools, calls = tmp_path / "my banco", tmp_path / "bin", tmp_path / "calls"
    for folder in (project / "tools", tools):
        folder.mkdir(parents=True)
    script = shutil.copy(Path(__file__).parents[2] / "tools/setup-pi", project / "tools")
    shutil.copy(Path(__file__).parents[2] / "tools/venv-works", project / "tools")
    for name in ("rm", "cp", "dirname", "realpath", "mkdir", "ln", "id", "grep", "cat"):
        (tools / name).symlink_to(shutil.which(name))
    for fake in (tools / "sudo", tools / "raspi-config", tools / "py", tools / "pip"):
        fake.write_text(f'#!/bin/sh\necho {fake.name} "$@" >>"{calls}"\n')
        fake.chmod(0o755)
    with (tools / "py").open("a") as python:  # as venv does, it keeps a pip that is there
        python.write(f'mkdir -p "$4/bin"; [ -e "$4/bin/pip" ] || cp "{tools}/pip" "$4/bin"\n')

    def run(*words, **environment):
        calls.write_text("")
        environment |= {"PATH": str(tools), "HOME": str(tmp_path), "PYTHON": "py"}
        done = subprocess.run([script, *words], env=environment, capture_output=True, text=True)
        return done.returncode, calls.read_text(), done.stderr

    return run


def test_it_takes_lgpio_from_apt_and_gives_access_and_can_be_repeated(set_up, tmp_path):
    status, calls, _ = first = set_up()
    assert status == 0
    for call in ("python3-lgpio", "--system-site-packages", "banco[i2c]", "gpio,i2c", "do_i2c 0"):
        assert call in calls
    assert "pip install --only-binary gpiod" in calls
    assert (tmp_path / ".local/bin/banco").readlink() == tmp_path / "my banco/.venv/bin/banco"
    assert set_up() == first


def test_i2c_can_be_left_alone(set_up):
    status, calls, _ = set_up("--no-i2c")
    assert status == 0
    assert "do_i2c" not in calls


def test_it_changes_nothing_when_it_refuses(set_up, tmp_path):
    assert set_up("--what")[:2] == (2, "")
    assert set_up(SUDO_USER="builder")[:2] == (2, "")
    (tmp_path / "bin/raspi-config").unlink()
    status, calls, errors = set_up()
    assert (status, calls) == (2, "")
    assert "not Raspberry Pi OS" in errors


def test_an_environment_copied_from_another_machine_is_made_again(set_up, tmp_path):
    (programs := tmp_path / "my banco/.venv/bin").mkdir(parents=True)
    (programs / "pip").write_text("#!/home/elsewhere/banco/.venv/bin/python3\n")
    (programs / "pip").chmod(0o755)
    status, calls, _ = set_up()
    assert (status, "banco[i2c]" in calls) == (0, True)
