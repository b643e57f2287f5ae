"""One client as the panel sees it, with the limits that keep it from troubling the others."""

from __future__ import annotations

import socket
from contextlib import suppress

from logic.language.text import Text
from panel.service.protocol import LONGEST_REQUEST, Dismissal, encode

REQUESTS_A_SECOND = 200
BURST = 20
MOST_STEPS = 64  # under way at once
MOST_UNSENT = 2**20
PATIENCE_S = 30.0  # for a greeting, or for a mirror to take in its last snapshot

TOO_LONG = Text("the request is too long", "la richiesta è troppo lunga")


class Allowance:
    """So many a second, with a burst saved up."""

    def __init__(self, rate: float, burst: int) -> None:
        self._each, self._saved = 1 / rate, (burst - 1) / rate
        self.next = 0.0  # when there is one to take

    def take(self, now: float) -> None:
        self.next = max(self.next, now - self._saved) + self._each


class Visitor:
    """Never waits: what the socket will not take or give now is left for the next round."""

    def __init__(self, line: socket.socket, now: float) -> None:
        line.setblocking(False)
        self.line = line
        self.seat: str | None = None
        self.steps = 0
        self.looking = False
        self.shown = b""  # the last snapshot sent
        self.awaited_since: float | None = now
        self.spoken_to = now
        self.gone = False
        self.allowance = Allowance(REQUESTS_A_SECOND, BURST)
        self._heard, self._unsent = bytearray(), bytearray()

    @property
    def has_request(self) -> bool:
        return not self.gone and b"\n" in self._heard

    @property
    def has_unsent(self) -> bool:
        return bool(self._unsent)

    def hear(self) -> None:
        """Only for when it has no request waiting, so that a flood backs up at its own end."""
        try:
            heard = self.line.recv(LONGEST_REQUEST - len(self._heard))
        except BlockingIOError:
            return
        except OSError:
            heard = b""
        self._heard += heard
        self.gone |= not heard
        if len(self._heard) == LONGEST_REQUEST and not self.has_request:
            self.dismiss(TOO_LONG)

    def next_request(self, now: float) -> bytes | None:
        if not self.has_request or now < self.allowance.next:
            return None
        self.allowance.take(now)
        request, _, self._heard = self._heard.partition(b"\n")
        return bytes(request)

    def tell(self, message: bytes, now: float) -> None:
        self.gone |= len(self._unsent) > MOST_UNSENT
        if not self.gone:
            self._unsent += message
            self.spoken_to = now
            self.flush()

    def flush(self) -> None:
        try:
            with suppress(BlockingIOError):
                del self._unsent[: self.line.send(self._unsent)]
        except OSError:
            self.gone = True

    def dismiss(self, why: Text) -> None:
        self.tell(encode(Dismissal(why)), self.spoken_to)
        self.gone = True
