import json
import subprocess

import pytest

from panel.service.systemd_unit import unit
from tests.panel.service.support import needs_sockets
from tests.support.programs import program

pytestmark = needs_sockets


@pytest.mark.parametrize("folder", ["plain", 'l\'aula "B" 100% $HOME; è \\'])
def test_systemd_finds_nothing_wrong_with_the_unit(tmp_path, cli, folder):
    program("systemd-analyze")
    out = tmp_path / "banco.service"
    status, said, errors = cli(
        "service", "--pins", "gpio", "--data", tmp_path / folder, "--out", out
    )
    assert (status, errors) == (0, "")
    assert "systemctl enable --now banco" in said
    verdict = subprocess.run(["systemd-analyze", "verify", out], capture_output=True, text=True)
    assert verdict.returncode == 0, verdict.stderr
    assert "banco" not in verdict.stderr  # a setting that it ignores is only a warning


def test_the_unit_has_readiness_a_watchdog_and_restart(cli):
    status, printed, errors = cli("service")
    assert status == 0
    assert {"Type=notify", "WatchdogSec=10", "Restart=always"} <= set(printed.splitlines())
    assert "mock pins" in errors


def test_its_command_needs_no_working_folder_or_locale(tmp_path, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "club.toml").write_text("[deac]\n")
    report = json.loads(cli("service", "club.toml", "--data", "d", "--lang", "it", "--json")[1])
    assert report["command"][-6:] == [
        *("serve", str(tmp_path / "club.toml")),
        *("--data", str(tmp_path / "d"), "--lang", "it"),
    ]


def test_words_are_escaped_as_systemd_service_5_asks():
    text = unit(["/opt/my rig/banco", "50%", "$HOME", 'a"b\\'], "pi", "/data")
    assert 'ExecStart="/opt/my rig/banco" 50%% $$HOME "a\\"b\\\\"\n' in text


@pytest.mark.parametrize(
    "words",
    [["nowhere.toml"], ["--group", "no-such-group"], ["--data", "a\nUser=root"], ["--out", "."]],
)
def test_a_mistake_writes_no_unit(cli, words):
    assert cli("service", *words)[:2] == (2, "")
