"""The panel's end of the socket: one thread that serves every seat and waits for none."""

from __future__ import annotations

import selectors
import socket
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

from logic.language.errors import InputError
from logic.language.text import Text, printable
from panel.live import LivePanel, seat_named
from panel.reply import PanelError, Reply, Status, unusable
from panel.service import protocol
from panel.service.protocol import Answer, Hello, Look, Order, Welcome, encode
from panel.service.views import Views
from panel.service.visitor import BURST, MOST_STEPS, PATIENCE_S, Allowance, Visitor

MOST_VISITORS = 32
ARRIVALS_A_SECOND = 50

GARBLED = Text("the panel cannot understand this client", "il banco non comprende questo client")
OTHER_VERSION = Text(
    "the panel runs another version of banco; restart it, or use the same one",
    "il banco esegue un'altra versione di banco; riavvialo, oppure usa la stessa",
)
FULL = Text(
    "the panel already has {n} clients; close one",
    "il banco ha già {n} client collegati; chiudine uno",
).fill(n=MOST_VISITORS)
TOO_MANY_STEPS = Text(
    "too many steps are under way; wait for them",
    "troppi passi sono in corso; aspetta che finiscano",
)
UNREAD = Text(
    "the panel failed to read this step: {why}", "il banco non è riuscito a leggere il passo: {why}"
)
SILENT = Text("this client has stopped answering", "questo client ha smesso di rispondere")


class Server:
    """Serves while it is entered. `host` is the mirror that started this process, if one did."""

    def __init__(
        self, live: LivePanel, listener: socket.socket | None, host: socket.socket | None = None
    ) -> None:
        self._live, self._listener, self._views = live, listener, Views(live)
        self._host = Visitor(host, time.monotonic()) if host else None
        self._visitors = [self._host] if self._host else []
        self._arrivals = Allowance(ARRIVALS_A_SECOND, BURST)
        self._answers: deque[tuple[Visitor, Answer]] = deque()
        self._bell, self._bell_push = socket.socketpair()
        self._stopping = False
        self._thread = threading.Thread(target=self._run, name="seats", daemon=True)
        for line in filter(None, (listener, self._bell_push)):
            line.setblocking(False)

    def __enter__(self) -> Server:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping = True
        self._ring()
        self._thread.join()
        self._bell.close()
        self._bell_push.close()

    def _ring(self) -> None:
        with suppress(OSError):  # it is ringing already, or we have closed
            self._bell_push.send(b".")

    def _run(self) -> None:
        try:
            while not self._stopping:
                self._wait()
                self._attend(time.monotonic())
            self._pass_on_answers(time.monotonic())
        except Exception as error:  # a panel that has gone deaf must not seem to be well
            self._live.stop(error)
        finally:
            for visitor in self._visitors:
                visitor.line.close()

    def _wait(self) -> None:
        now = time.monotonic()
        with selectors.PollSelector() as selector:
            selector.register(self._bell, selectors.EVENT_READ)
            if self._listener and self._arrivals.next <= now:
                selector.register(self._listener, selectors.EVENT_READ)
            for visitor in self._present():
                reading = 0 if visitor.has_request else selectors.EVENT_READ
                if events := reading | (selectors.EVENT_WRITE if visitor.has_unsent else 0):
                    selector.register(visitor.line, events, visitor)
            ready = selector.select(min((due - now for due in self._deadlines(now)), default=None))
        for key, events in ready:
            if key.fileobj is self._bell:
                self._bell.recv(4096)
            elif key.fileobj is self._listener:
                self._admit(time.monotonic())
            elif events & key.events & selectors.EVENT_READ:
                key.data.hear()

    def _deadlines(self, now: float) -> Iterator[float]:
        if self._arrivals.next > now:
            yield self._arrivals.next
        for visitor in self._present():
            yield visitor.spoken_to + protocol.PULSE_S
            if visitor.has_request:
                yield visitor.allowance.next
            if visitor.seat and self._awaits_view(visitor):
                yield self._views.next_check(visitor.seat)

    def _present(self) -> list[Visitor]:
        return [visitor for visitor in self._visitors if not visitor.gone]

    def _admit(self, now: float) -> None:
        assert self._listener
        self._arrivals.take(now)
        with suppress(OSError):  # it has left already, or we are out of descriptors for now
            visitor = Visitor(self._listener.accept()[0], now)
            if len(self._visitors) >= MOST_VISITORS:
                visitor.dismiss(FULL)
            self._visitors.append(visitor)

    def _attend(self, now: float) -> None:
        self._pass_on_answers(now)
        for visitor in self._present():
            while (request := visitor.next_request(now)) is not None:
                self._take(visitor, request, now)
            self._keep_informed(visitor, now)
        for visitor in self._visitors:
            if visitor.gone:
                visitor.line.close()
                self._live.leave(visitor)
        # One that has left steps behind still counts, so that they cannot pile up.
        self._visitors = [v for v in self._visitors if v.steps or not v.gone]

    def _pass_on_answers(self, now: float) -> None:
        while self._answers:
            visitor, answer = self._answers.popleft()
            visitor.steps -= 1
            visitor.tell(encode(answer), now)
            if visitor.looking:
                self._views.outdate()

    def _take(self, visitor: Visitor, line: bytes, now: float) -> None:
        try:
            request = protocol.read_request(line)
        except ValueError:
            request = None
        match request, visitor.seat:
            case Hello(version=version), None if version != protocol.VERSION:
                visitor.dismiss(OTHER_VERSION)
            case Hello(seat), None:
                self._seat(visitor, seat, now)
            case Order(number), str() if visitor.steps >= MOST_STEPS:
                visitor.tell(encode(Answer(number, Reply(Status.UNUSABLE, TOO_MANY_STEPS))), now)
            case Order(number, step), str(seat):
                self._order(visitor, seat, number, step)
            case Look(), str():
                visitor.looking, visitor.awaited_since = True, None
            case _:
                visitor.dismiss(GARBLED)

    def _seat(self, visitor: Visitor, spelling: str, now: float) -> None:
        rig = self._live.rig
        try:
            visitor.seat, visitor.awaited_since = seat_named(rig, spelling), None
        except InputError as error:
            visitor.dismiss(unusable(error).text)
            return
        self._live.sit(visitor, visitor.seat)
        source = rig.source.model_copy(update={"file": printable(rig.source.file)})
        visitor.tell(encode(Welcome(visitor.seat, source)), now)

    def _order(self, visitor: Visitor, seat: str, number: int, step: str) -> None:
        visitor.steps += 1
        try:
            reply = self._live.send(step, seat, lane=visitor)
        except Exception as error:  # a bug in reading one client's words must not stop the lamps
            self._answer(visitor, number, Reply(Status.FAILED, UNREAD.fill(why=repr(error))))
        else:
            reply.add_done_callback(lambda done: self._answer(visitor, number, done.result()))

    def _answer(self, visitor: Visitor, number: int, reply: Reply) -> None:
        """Called on the scan thread, or the record's."""
        self._answers.append((visitor, Answer(number, reply)))
        self._ring()

    def _awaits_view(self, visitor: Visitor) -> bool:
        return visitor.looking and not visitor.has_unsent and not self._live.failure

    def _keep_informed(self, visitor: Visitor, now: float) -> None:
        if visitor.has_unsent:
            visitor.flush()
        if visitor.seat and self._awaits_view(visitor):
            with suppress(PanelError):  # it has only just failed, and we are about to close
                if (view := self._views.latest(visitor.seat, now)) is not visitor.shown:
                    visitor.looking, visitor.shown, visitor.awaited_since = False, view, now
                    visitor.tell(view, now)
        silence = 0 if visitor.awaited_since is None else now - visitor.awaited_since
        if silence > PATIENCE_S and visitor is not self._host:  # who has no way back in
            visitor.dismiss(SILENT)
        elif now >= visitor.spoken_to + protocol.PULSE_S:
            visitor.tell(b"" if visitor.has_unsent else protocol.PULSE, now)
