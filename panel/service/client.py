"""A client's end of the socket: one conversation with a running panel."""

from __future__ import annotations

import socket
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.step_record import INSTRUCTOR
from panel.script.reply import Reply, Status
from panel.service import protocol
from panel.service.lock_and_socket import dial
from panel.service.protocol import (
    Answer,
    Dismissal,
    Follow,
    Hello,
    Message,
    News,
    Order,
    Request,
    Welcome,
)
from panel.session.subscription import NewValues

SILENCE_S = 20.0  # after which the panel is taken to have hung

NO_ANSWER = Text(
    "the panel does not answer; see whether it is still running",
    "il banco non risponde; controlla che sia ancora in funzione",
)
LOST = Reply(
    Status.FAILED,
    Text(
        "The panel went away before it answered: the step may not have been done.",
        "Il banco si è scollegato senza rispondere: forse il passo non è stato eseguito.",
    ),
)
TOO_LONG = Reply(
    Status.UNUSABLE,
    Text("the step is too long; shorten it", "il passo è troppo lungo; accorcialo"),
)


class Client(AbstractContextManager["Client"]):
    """Takes its seat as it is made. Raises InputError if the panel refuses it."""

    def __init__(self, line: socket.socket, seat: str = INSTRUCTOR, *, sits: bool = True) -> None:
        line.settimeout(SILENCE_S)
        self._line, self._file = line, line.makefile("rb")
        self._orders, self._unended = 0, b""
        with suppress(OSError):  # the panel may have dismissed us already, and said why
            self.say(Hello(_encodable(seat), sits=sits))
        greeting = self.listen()
        if not isinstance(greeting, Welcome):
            self.close()
            raise InputError(greeting.why if isinstance(greeting, Dismissal) else NO_ANSWER)
        self.seat, self.source = greeting.seat, greeting.rig

    @classmethod
    def at(cls, data: Path, seat: str = INSTRUCTOR, *, sits: bool = True) -> Client:
        return cls(dial(data, SILENCE_S), seat, sits=sits)

    def fileno(self) -> int:
        return self._line.fileno()

    def say(self, request: Request) -> None:
        self._line.sendall(protocol.encode(request))

    def hear(self) -> Message | None:
        """The next message, or None for a pulse. Raises OSError once the panel has gone."""
        return _understood(self._file.readline())

    def gather(self) -> list[Message]:
        """The messages that have come, for a caller that uses `select` and no other way to hear."""
        if not (data := self._file.read1()):
            raise ConnectionResetError
        *lines, self._unended = (self._unended + data).split(b"\n")
        return [message for line in lines if (message := _understood(line + b"\n"))]

    def follow(self) -> NewValues:
        """Every value as it stands. News of what happens after that will follow."""
        with suppress(OSError):
            self.say(Follow())
        if not isinstance(news := self.listen(), News) or not news.standing:
            raise InputError(NO_ANSWER)
        return news.standing

    def listen(self) -> Message | None:
        """The next message, or None once the panel has gone."""
        with suppress(OSError):
            while (message := self.hear()) is None:
                pass
            return message
        return None

    def order(self, step: str) -> Order | None:
        """The next order, for `say`; None if the step is too long for the panel."""
        self._orders += 1
        order = Order(self._orders, _encodable(step))
        return order if len(protocol.encode(order)) <= protocol.LONGEST_REQUEST else None

    def perform(self, step: str) -> Reply:
        """Send a step and wait for its reply."""
        if (order := self.order(step)) is None:
            return TOO_LONG
        with suppress(OSError):
            self.say(order)
        answer = self.listen()
        return answer.reply if isinstance(answer, Answer) else LOST

    def hang_up(self) -> None:
        """Wake another thread that is listening."""
        with suppress(OSError):
            self._line.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self._file.close()
        self._line.close()

    def __exit__(self, *_: object) -> None:
        self.close()


def _understood(line: bytes) -> Message | None:
    try:
        return None if line == protocol.PULSE else protocol.read_message(line)
    except ValueError:
        raise ConnectionResetError from None


def _encodable(words: str) -> str:
    """Replace any bytes of a command line that are not text, so that it can be sent as JSON."""
    return words.encode(errors="replace").decode()
