"""The secrets that open the seats, kept in the data folder so that links outlast a restart."""

from __future__ import annotations

import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.script.files import why_not

FILE = "links.json"
UNREADABLE = Text(
    "this file of links is damaged, or comes from a later banco; delete it to get new links",
    "questo file dei link è danneggiato, o viene da un banco più recente;"
    " eliminalo per avere link nuovi",
)
UNSAVED = Text(
    "the links could not be stored in {file}, so they will change at a restart: {why}",
    "impossibile salvare i link in {file}, che quindi cambieranno al riavvio: {why}",
)
NOT_REVOKED = Text(
    "the link is closed for now, but {file} could not be changed, so it will work again after a"
    " restart: {why}",
    "il link per ora è chiuso, ma non si è potuto modificare {file}, e quindi tornerà valido al"
    " riavvio: {why}",
)


@dataclass(frozen=True)
class Pass:
    seat: Annotated[str, Field(pattern=r"^(instructor|maintainer|viewer|observer|\S+\.\S+)$")]
    # Names the pass in the address bar, and opens nothing. Each pass has its own path, and so its
    # own cookie, which lets one browser hold several seats.
    door: Annotated[str, Field(pattern=r"^[0-9a-f]{8}$")]
    secret: Annotated[str, Field(pattern=r"^[\w-]{22,}$")] = field(repr=False)

    def opens_to(self, secret: str) -> bool:
        return secrets.compare_digest(self.secret.encode(), secret.encode(errors="replace"))


class _Stored(BaseModel, extra="forbid"):
    format: Literal[1]
    passes: list[Pass]


class Passes:
    """Each seat has at most one pass."""

    def __init__(self, data: Path, origins: Callable[[], list[str]]) -> None:
        self.origins = origins  # where the server is reached, with the likeliest first
        self.trouble: Text | None = None
        self.on_revoke: Callable[[str], None] = lambda seat: None
        self._file = data / FILE
        self._passes = self._read()

    def link(self, seat: str) -> str | None:
        held = self._passes.get(seat)
        return f"{self.origins()[0]}/join/{held.secret}" if held else None

    def seats(self) -> list[str]:
        return list(self._passes)

    def with_secret(self, secret: str) -> Pass | None:
        return next((held for held in self._passes.values() if held.opens_to(secret)), None)

    def issue(self, seat: str) -> None:
        self.reread()
        if seat not in self._passes:
            self._passes[seat] = Pass(seat, secrets.token_hex(4), secrets.token_urlsafe(16))
            try:
                self._write()
            except OSError as error:
                self.trouble = UNSAVED.fill(file=self._file, why=why_not(error))

    def revoke(self, seat: str) -> None:
        self.reread()
        if self._passes.pop(seat, None):
            self.on_revoke(seat)
            try:
                self._write()
            except OSError as error:
                raise InputError(NOT_REVOKED.fill(file=self._file, why=why_not(error))) from None

    def reread(self) -> None:
        """Take up what another server on this folder has issued or revoked."""
        if (stamp := self._stamp()) and stamp != self._known:
            with suppress(InputError):  # the passes in hand are better than none
                before, self._passes = self._passes, self._read()
                for seat, held in before.items():
                    if self._passes.get(seat) != held:
                        self.on_revoke(seat)

    def _stamp(self) -> tuple[int, int] | None:
        with suppress(OSError):
            status = self._file.stat()
            return status.st_ino, status.st_mtime_ns
        return None

    def _read(self) -> dict[str, Pass]:
        self._known = self._stamp()
        try:
            stored = _Stored.model_validate_json(self._file.read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except OSError as error:
            raise InputError(Mistake(why_not(error), str(self._file))) from None
        except ValidationError:
            raise InputError(Mistake(UNREADABLE, str(self._file))) from None
        return {held.seat: held for held in stored.passes}

    def _write(self) -> None:
        stored = _Stored(format=1, passes=list(self._passes.values()))
        draft = self._file.with_suffix(".draft")
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.unlink(missing_ok=True)
        with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
            file.write(stored.model_dump_json(indent=2).encode())
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self._file)
        self.trouble, self._known = None, self._stamp()
