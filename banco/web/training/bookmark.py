"""What was on the stage, kept in the data folder so that a restarted server goes back to it."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from panel.session.seats import Level

FILE = "web-stage.json"
EVERY_S = 3.0  # the most of a playback that a killed server forgets


class Attempt(BaseModel, frozen=True):
    """One sitting of a drill. Every page is sent this, so it never holds the seed."""

    drill: str
    level: Level
    trainee: str
    sitter: str  # the seat of the link that sits it


def this_boot() -> str:
    """A name that changes when the machine restarts. It is empty where there is none."""
    with suppress(OSError):
        return Path("/proc/sys/kernel/random/boot_id").read_text()
    return ""


class Bookmark(BaseModel, frozen=True):
    stage: Literal["drill", "replay", "demo"]
    name: str  # of the shift, or of the demo's installation
    scene: int = 1
    ms: int = Field(0, ge=0)
    hurry: int = Field(1, ge=1, le=60)  # of a drill's waits
    attempt: Attempt | None = None
    boot: str = Field(default_factory=this_boot)

    def keep(self, data: Path) -> None:
        """A full disk loses only the bookmark, and the shift reports that trouble itself."""
        with suppress(OSError):
            draft = data / f"{FILE}.new"
            draft.write_text(self.model_dump_json(), encoding="utf-8")
            draft.replace(data / FILE)


def kept(data: Path) -> Bookmark | None:
    with suppress(OSError, ValidationError):
        return Bookmark.model_validate_json((data / FILE).read_bytes())
    return None


def forget(data: Path) -> None:
    with suppress(OSError):
        (data / FILE).unlink()


@contextmanager
def following(where: Callable[[], Bookmark], data: Path) -> Iterator[None]:
    """Keep the bookmark up to date. The disk is written only when it has moved."""
    stop = threading.Event()

    def follow(last: Bookmark) -> None:
        stopping = False
        while not stopping:
            stopping = stop.wait(EVERY_S)
            if last != (last := where()):
                last.keep(data)

    (first := where()).keep(data)
    (thread := threading.Thread(target=follow, args=[first], name="bookmark", daemon=True)).start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
