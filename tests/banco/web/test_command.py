"""`banco web` and `banco service --web`, as they are run."""

import json
import signal
import socket
import ssl
import subprocess
import sys
from http.client import HTTPSConnection

import pytest

from tests.panel.service.support import DEADLINE_S, attached, do, serving, started, until
from tests.support.programs import program
from tests.support.web_client import Tab, fetch

ANY_PORT = "--listen", "127.0.0.1:0"


def url_of(web):
    until(lambda: b"}\n" in web.screen, "it prints its line")
    return json.loads(web.screen.splitlines()[0])["url"]


def test_on_real_pins_the_panel_has_its_own_process_and_a_terminal_can_attach(tmp_path):
    with started(tmp_path, "web", "deac", "--pins", "gpio", *ANY_PORT, "--json") as web:
        with Tab(url := url_of(web)) as tab, attached(web.data) as terminal:
            assert web.pins_owner() != web.process.pid
            do(terminal, "train 2471 offer")
            tab.until(lambda: tab.view["trains"]["deac"])
            assert tab.step("set b.home clear")["accepted"]
            until(lambda: terminal.snapshot().values["deac.b.home"] == "clear", "it is mirrored")
            fetch(f"{url}/nowhere")
            web.process.send_signal(signal.SIGTERM)
            assert web.status() == 0
        assert web.closed_pins()["lit"] == []
        assert len(web.screen.splitlines()) == 1


def test_the_stage_changes_under_the_command_and_a_failed_panel_ends_it(tmp_path):
    with started(tmp_path, "web", "deac", *ANY_PORT, "--json") as web, Tab(url_of(web)) as tab:
        assert not tab.ask("training.drill", drill="deac/01-first-train", level="guided")["refusal"]
        tab.until(lambda: tab.setup["stage"] == "drill")
        (tmp_path / "fail").touch()
        assert web.status() == 3
        web.shows("the chip is gone")
        assert b"Traceback" not in web.screen


def test_it_joins_a_running_panel_feeds_the_watchdog_and_leaves_the_panel_running(tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("")
        systemd.settimeout(DEADLINE_S)
        told = {"NOTIFY_SOCKET": f"@{systemd.getsockname()[1:].decode()}", "WATCHDOG_USEC": "4000"}
        with (
            serving(tmp_path / "data", "key-release") as running,
            started(tmp_path, "web", *ANY_PORT, "--json", **told) as web,
        ):
            with Tab(url_of(web)) as tab:
                assert list(tab.setup["installations"]) == ["key-release"]
            web.shows("joined the panel that is running")
            assert [systemd.recv(99) for _ in range(3)] == [b"READY=1", *[b"WATCHDOG=1"] * 2]
            web.process.send_signal(signal.SIGINT)
            assert web.status() == 0
            assert not running.live.ended.is_set()


def test_a_certificate_gives_https_and_a_secure_cookie(serve, tmp_path):
    cert, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    make = "req -x509 -newkey rsa:2048 -nodes -subj /CN=banco -addext subjectAltName=IP:127.0.0.1"
    command = [program("openssl"), *make.split(), "-keyout", key, "-out", cert]
    subprocess.run(command, check=True, capture_output=True)
    served = serve(cert=cert, key=key)
    assert served.link().startswith("https://")
    trusting = ssl.create_default_context(cafile=cert)
    connection = HTTPSConnection("127.0.0.1", served.port, context=trusting, timeout=DEADLINE_S)
    connection.request("GET", served.link().removeprefix(served.origin))
    assert "Secure" in connection.getresponse().headers["Set-Cookie"]
    connection.close()


@pytest.mark.parametrize("command", [["web"], ["service", "--web"]], ids=" ".join)
@pytest.mark.parametrize(
    ("words", "why"),
    [
        (["--listen", "8080"], "--listen takes HOST:PORT"),
        (["--listen", "127.0.0.1:65536"], "--listen takes HOST:PORT"),
        (["--url", "http://aula.test/banco"], "--url takes a name with no path"),
        (["--url", "aula.test:port"], "--url takes a name with no path"),
        (["--cert", __file__], "--cert and --key go together"),
        (["--cert", __file__, "--key", __file__], "are not a certificate"),
    ],
)
def test_a_mistake_is_named_before_anything_is_written(cli, tmp_path, command, words, why):
    status, _, errors = cli(*command, *words, "--data", tmp_path / "data")
    assert (status, why in errors) == (2, True), errors
    assert not (tmp_path / "data").exists()


def test_a_port_in_use_is_named(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        listen = f"127.0.0.1:{other.getsockname()[1]}"
        status, _, errors = cli("web", "--listen", listen, "--data", tmp_path)
    assert status == 2
    assert f"cannot listen on {listen} (Address already in use)" in errors


def test_the_service_keeps_the_link_out_of_the_journal_and_gives_it_at_once(cli, serve, tmp_path):
    words = "--listen", "127.0.0.1:8123", "--url", "aula.test", "--data", tmp_path
    report = json.loads(cli("service", "deac", "--web", *words, "--json")[1])
    assert " web deac " in report["unit"]
    assert " --listen 127.0.0.1:8123 --url aula.test\n" in report["unit"]
    assert "StandardOutput=null\nStandardError=journal\n" in report["unit"]
    origin, _, secret = report["url"].partition("/join/")
    assert origin == "http://aula.test:8123"
    assert secret not in report["unit"]
    assert serve(data=tmp_path).link().endswith(secret)
    assert "--listen goes with --web" in cli("service", *words)[2]


def test_the_other_commands_do_not_load_the_servers_libraries():
    probe = (
        "import sys; from banco.cli.main import _parse\n"
        "try: _parse(['--help'], 'en')\n"
        "finally: print(sorted({'starlette', 'uvicorn', 'websockets', 'segno'} & set(sys.modules)))"
    )
    said = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True)
    assert said.stdout.endswith("[]\n")
