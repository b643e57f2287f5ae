"""Taking a rig's pins for a replay or a demo."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from panel.pins.backends import open_pins
from panel.service.lock_and_socket import sole_panel
from panel.service.shutdown import dark_while_stopped
from panel.session.playback import Playback
from panel.session.playback_lamps import on_lamps
from wiring.model import Rig


@contextmanager
def on_the_rig(playback: Playback, rig: Rig, backend: str | None, data: Path) -> Iterator[None]:
    """Light the lamps of `rig`, which is wired as it is today, while the playback is shown."""
    with ExitStack() as stack:
        if (backend or rig.backend) != "mock":  # the pins may be a running panel's
            stack.enter_context(sole_panel(data))
        pins = stack.enter_context(dark_while_stopped(open_pins(rig, backend)))
        stack.enter_context(on_lamps(playback, rig, pins))
        yield
