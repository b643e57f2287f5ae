"""The ways in that a release has promised."""

import subprocess
import sys

import pytest

import banco
import logic
import panel


def test_both_spellings_import_the_same_things():
    assert (banco.Bench, banco.InputError) == (panel.Bench, logic.InputError)
    with pytest.raises(banco.InputError, match="unknown rig"):
        banco.Bench("nowhere")


@pytest.mark.parametrize("module", ["banco", "tui"])
@pytest.mark.parametrize(("rig", "status"), [("desk", 0), ("nowhere.toml", 2)])
def test_the_module_is_the_command(module, rig, status):
    command = [sys.executable, "-P", "-m", module, "check", rig]
    assert subprocess.run(command, capture_output=True, check=False).returncode == status


def test_the_pytest_plugin_answers_to_its_first_name(pytester, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    pytester.makefile(".banco", lamp="rig deac\nexpect b.blue on")
    pytester.runpytest_subprocess("-p", "panel.pytest_plugin").assert_outcomes(passed=1)


def test_the_launcher_of_an_existing_install_finds_its_entry_point():
    from tui.cli import main

    assert main(["check", "desk"]) == 0
