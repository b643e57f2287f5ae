import pytest

from panel.service import client, connection, remote_link
from tests.panel.service.support import DEADLINE_S


@pytest.fixture(autouse=True)
def _patience(monkeypatch):
    """A loaded test machine is no hung panel, and no frozen mirror."""
    monkeypatch.setattr(client, "SILENCE_S", DEADLINE_S)
    monkeypatch.setattr(remote_link, "STALE_S", DEADLINE_S)
    monkeypatch.setattr(connection, "PATIENCE_S", DEADLINE_S)
