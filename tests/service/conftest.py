import pytest

from panel.service import client, remote, server
from tests.service.support import DEADLINE_S


@pytest.fixture(autouse=True)
def _patience(monkeypatch):
    """A loaded test machine is no hung panel, and no frozen mirror."""
    monkeypatch.setattr(client, "SILENCE_S", DEADLINE_S)
    monkeypatch.setattr(remote, "STALE_S", DEADLINE_S)
    monkeypatch.setattr(server, "PATIENCE_S", DEADLINE_S)
