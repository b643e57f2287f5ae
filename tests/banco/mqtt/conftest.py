import threading
from contextlib import ExitStack
from functools import partial
from types import SimpleNamespace

import pytest

from banco.mqtt import bridge as bridge_module
from banco.mqtt import broker as broker_module
from banco.mqtt import relay
from banco.mqtt.settings import Topics, broker_settings
from panel.service.client import Client
from tests.panel.service.support import DEADLINE_S, serving, until
from tests.support.mosquitto import Mosquitto, Peer
from tests.support.programs import program


@pytest.fixture(autouse=True)
def _quick_and_patient(monkeypatch):
    """The bridge tries again at once, and does not take a loaded machine for a dead one."""
    monkeypatch.delenv("BANCO_MQTT_PASSWORD", raising=False)
    for name in ("ROUND_S", "RETRY_S"):
        monkeypatch.setattr(bridge_module, name, 0.02)
    monkeypatch.setattr(bridge_module, "SILENCE_S", DEADLINE_S)
    for name in ("PATIENCE_S", "GOODBYE_S", "KEEPALIVE_S"):
        monkeypatch.setattr(broker_module, name, DEADLINE_S)
    monkeypatch.setattr(relay, "GOODBYE_S", DEADLINE_S)


class Club:
    """Starts panels, brokers, bridges and peers, and ends them all afterwards."""

    def __init__(self, folder, stack):
        self.folder, self.data, self._stack = folder, folder / "data", stack
        self.running_panel = stack.enter_context(ExitStack())

    def panel(self, rig="desk", automatic=(), **settings):
        opened = serving(self.data, rig, automatic=automatic, **settings)
        return self.running_panel.enter_context(opened).live

    def do(self, *steps):
        with Client.at(self.data) as client:
            assert [client.perform(step).status for step in steps] == ["done"] * len(steps)

    def mosquitto(self, *settings):
        settings = settings or ["allow_anonymous true"]
        self.broker = Mosquitto(program("mosquitto"), self.folder, *settings)
        return self._stack.enter_context(self.broker)

    def peer(self, **settings):
        return self._stack.enter_context(Peer(self.broker.port, **settings))

    def bridge(self, seat="observer", prefix="banco", user=None, ca_file=None):
        """On a thread, from when it says that it is ready."""
        said, complaints, stopping = [], [], threading.Event()
        settings = broker_settings(self.broker.address, user, None, tls=False, ca_file=ca_file)
        dial = partial(Client.at, self.data, seat)
        bridge = bridge_module.Bridge(
            settings, Topics(prefix), dial, "en", said.append, complaints.append, stopping.is_set
        )
        (thread := threading.Thread(target=bridge.run)).start()

        def stop():
            stopping.set()
            thread.join()

        self._stack.callback(stop)
        assert until(lambda: said or not thread.is_alive(), "the bridge is ready") is said
        return SimpleNamespace(stop=stop, complaints=complaints)

    def joined(self, seat, rig="desk", **settings):
        """All four. Returns the peer, once it has heard that the panel is online."""
        self.live = self.panel(rig, **settings)
        self.mosquitto()
        peer = self.peer()
        self.running_bridge = self.bridge(seat)
        peer.sees("banco/status", "online")
        return peer

    def retained(self):
        """What a newcomer is given."""
        with Peer(self.broker.port) as newcomer:
            newcomer.publish("end", "end")
            newcomer.sees("end", "end")
        return {topic: payload for topic, payload, _ in newcomer.heard if topic != "end"}


@pytest.fixture
def club(tmp_path):
    with ExitStack() as stack:
        yield Club(tmp_path, stack)
