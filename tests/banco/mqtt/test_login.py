"""Reaching the broker: its address, a password, TLS, and what is said when they are wrong."""

import socket
import subprocess
import sys
import threading

import pytest

from banco.mqtt.settings import broker_settings
from tests.panel.service.support import needs_sockets, until
from tests.support.mosquitto import HOST, free_port
from tests.support.programs import program

pytestmark = needs_sockets
LOGIN = "club", "segreto è"


@pytest.fixture
def refused(club, cli):
    """Runs a bridge that cannot begin. Returns why."""
    club.panel()

    def run(address, *words):
        status, out, errors = cli("mqtt", "--data", club.data, "--broker", address, *words)
        assert (status, out, errors.count("\n")) == (2, "", 1)
        assert "segreto" not in errors
        return errors

    return run


@pytest.fixture
def guarded(tmp_path):
    """A broker's settings that admit one user."""
    users = tmp_path / "users"
    subprocess.run([program("mosquitto_passwd"), "-c", "-b", users, *LOGIN], check=True)
    return ["allow_anonymous false", f"password_file {users}"]


@pytest.fixture
def certificate(tmp_path):
    """It signs itself, for the loopback address and for no name."""
    making = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=club"
    rest = ["-addext", f"subjectAltName=IP:{HOST}", "-keyout", "key.pem", "-out", "ca.pem"]
    command = [program("openssl"), *making.split(), *rest]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    return tmp_path / "ca.pem"


def test_a_bad_password_or_none_is_refused_and_the_right_one_is_not(
    club, refused, guarded, monkeypatch
):
    address = club.mosquitto(*guarded).address
    assert "refuses the login" in refused(address)
    monkeypatch.setenv("BANCO_MQTT_PASSWORD", "segreto sbagliato")
    assert "refuses the login" in refused(address, "--user", "club")
    assert "--user" in refused(address)
    monkeypatch.setenv("BANCO_MQTT_PASSWORD", LOGIN[1])
    club.bridge(user="club")
    club.peer(login=LOGIN).sees("banco/status", "online")


def test_a_password_file_is_taken_first_and_as_an_editor_saves_it(tmp_path, monkeypatch):
    monkeypatch.setenv("BANCO_MQTT_PASSWORD", "other")
    (tmp_path / "password").write_text(f"{LOGIN[1]}\r\n", encoding="utf-8-sig")
    settings = broker_settings("rig", "club", tmp_path / "password", tls=True, ca_file=None)
    assert (settings.password, str(settings)) == (LOGIN[1].encode(), "rig:8883")
    assert "segreto" not in repr(settings)


def test_tls_checks_the_brokers_certificate_and_its_name(club, refused, certificate):
    files = [f"certfile {certificate}", f"keyfile {certificate.with_name('key.pem')}"]
    broker = club.mosquitto("allow_anonymous true", *files)
    assert "not trusted" in refused(broker.address, "--tls")
    assert "not trusted" in refused(f"localhost:{broker.port}", "--ca-file", certificate)
    assert "--tls" in refused(broker.address)
    club.bridge("instructor", ca_file=certificate)
    peer = club.peer(ca_file=certificate)
    peer.sees("banco/status", "online")
    assert peer.ask("set a.mr request #" + "x" * 3000)["status"] == "done"


def test_a_user_who_may_not_publish_is_told_so(club, tmp_path):
    (tmp_path / "rights").write_text("topic read #\n")
    club.panel()
    club.mosquitto("allow_anonymous true", f"acl_file {tmp_path / 'rights'}")
    bridge = club.bridge()
    assert "banco/status" in until(lambda: bridge.complaints, "it complains")[0].en


@pytest.mark.parametrize(
    ("greeting", "why"),
    [
        (b"\x20\x02\x00\x01", "does not speak MQTT 5"),
        (b"HTTP/1.1 400 No\r\n\r\n", "check the port"),
    ],
)
def test_an_older_broker_or_another_server_is_named_for_what_it_is(refused, greeting, why):
    def greet():
        with server.accept()[0] as line:
            line.recv(1000)
            line.sendall(greeting)

    with socket.create_server((HOST, 0)) as server:
        threading.Thread(target=greet, daemon=True).start()
        assert why in refused(f"{HOST}:{server.getsockname()[1]}")


def test_unusable_settings_are_refused_with_their_cause(refused, tmp_path):
    nobody, two_lines = f"{HOST}:{free_port()}", tmp_path / "two"
    two_lines.write_text("segreto\nsegreto\n")
    assert "cannot be reached" in refused(nobody)
    for address in (f"club:segreto@{nobody}", f"mqtt://{nobody}", f"{HOST}:0", f"{HOST}:70000", ""):
        assert "HOST:PORT" in refused(address)
    for prefix in ("a/#", "+", "", "$SYS"):
        assert "--prefix" in refused(nobody, "--prefix", prefix)
    assert "one line" in refused(nobody, "--user", "club", "--password-file", two_lines)
    assert "no such file" in refused(nobody, "--user", "club", "--password-file", tmp_path / "no")
    assert "no certificate" in refused(nobody, "--ca-file", two_lines)
    assert "crew" in refused(nobody, "--seat", "krew")
    assert "banco serve" in refused(nobody, "--data", tmp_path / "none")


def test_without_paho_it_says_what_to_install(refused, monkeypatch):
    for name in list(sys.modules):
        if name.startswith("paho"):
            monkeypatch.setitem(sys.modules, name, None)
        elif name in ("banco.mqtt.bridge", "banco.mqtt.broker", "banco.mqtt.relay"):
            monkeypatch.delitem(sys.modules, name)
    assert "paho-mqtt" in refused(f"{HOST}:{free_port()}")
