"""A real mosquitto on a free port of the loopback address, and a client that notes all it hears."""

import getpass
import json
import socket
import subprocess
import time
from contextlib import AbstractContextManager, suppress

from paho.mqtt.client import CallbackAPIVersion, Client

from tests.panel.service.support import DEADLINE_S, until

HOST = "127.0.0.1"


def free_port():
    with socket.create_server((HOST, 0)) as placeholder:
        return placeholder.getsockname()[1]


class Mosquitto(AbstractContextManager):
    """It keeps nothing on disk, so a restart loses every retained message."""

    def __init__(self, program, folder, *settings):
        self.port = free_port()
        self.address = f"{HOST}:{self.port}"
        self._command = [program, "-c", folder / f"mosquitto-{self.port}.conf"]
        # Run as root, it would become a user who cannot read the folder.
        lines = [f"user {getpass.getuser()}", f"listener {self.port} {HOST}", "log_dest none"]
        self._command[-1].write_text("\n".join([*lines, *settings, ""]))
        self.start()

    def start(self):
        self._process = subprocess.Popen(self._command)
        until(self._listens, "mosquitto listens")

    def kill(self):
        self._process.kill()
        self._process.wait()

    def _listens(self):
        assert self._process.poll() is None, "mosquitto did not start"
        with suppress(OSError), socket.create_connection((HOST, self.port)):
            return True
        return False

    def __exit__(self, *_):
        self.kill()


class Peer(AbstractContextManager):
    """It speaks MQTT 3.1.1, as JMRI does. `heard` holds each topic, payload and time."""

    def __init__(self, port, topic="#", login=None, ca_file=None):
        self.heard, subscribed = [], []
        self._client = client = Client(CallbackAPIVersion.VERSION2, reconnect_on_failure=False)
        client.on_message = self._note
        client.on_subscribe = lambda *_: subscribed.append(None)
        if login:
            client.username_pw_set(*login)
        if ca_file:
            client.tls_set(str(ca_file))
        client.connect(HOST, port)
        client.subscribe(topic)
        client.loop_start()
        until(lambda: subscribed, "the peer has subscribed")

    def _note(self, _, __, message):
        payload = message.payload.decode(errors="replace")
        self.heard.append((message.topic, payload, time.monotonic()))

    def publish(self, topic, payload, retain=False):
        return self._client.publish(topic, payload, retain=retain)

    def store(self, topic, payload):
        self._client.publish(topic, payload, qos=1, retain=True).wait_for_publish(DEADLINE_S)

    def on(self, topic):
        return [payload for heard, payload, _ in list(self.heard) if heard == topic]

    def sees(self, topic, payload):
        until(lambda: self.on(topic)[-1:] == [payload], f"{topic} is {payload!r}")

    def replies(self, prefix="banco"):
        return [json.loads(reply) for reply in self.on(f"{prefix}/reply")]

    def ask(self, step, prefix="banco", retain=False):
        before = len(self.replies(prefix))
        self.publish(f"{prefix}/do", step, retain)
        return until(lambda: self.replies(prefix)[before:], f"{step!r:.40} is answered")[0]

    def __exit__(self, *_):
        self._client.disconnect()
        self._client.loop_stop()
