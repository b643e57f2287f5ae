"""The stage at which the self-test has the pins, and a page is its builder."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue

from logic.language.errors import InputError
from logic.language.text import Text
from panel.pins.backends import open_pins
from panel.pins.ports import Pins
from panel.script.reply import PanelError
from panel.selftest import practice
from panel.selftest.breadboard import Breadboard
from panel.selftest.probe import QUIT, Builder, Request
from panel.selftest.report import NOTHING_WIRED, in_words
from panel.selftest.walk import selftest
from panel.service.shutdown import dark_while_stopped
from panel.session.link import Link
from panel.session.seats import INSTRUCTOR, OBSERVER
from panel.session.virtual_panel import VirtualPanel
from wiring.model import Rig

POLL_S, ENDING_S = 0.001, 5
FORGOTTEN_S = 1800  # after this long with no answer the test ends, as if its builder had quit
BEING_TESTED = Text(
    "The rig is being tested. The desk will be back afterwards.",
    "È in corso il collaudo del banco, che tornerà disponibile al termine.",
)


@dataclass(frozen=True)
class Progress:
    """Replaced whole by the test's thread, so that a page reads it with no lock."""

    asked: int = 0  # counts the requests, so that a second tap cannot answer the next one
    request: Request | None = None
    heading: Text | None = None
    said: tuple[Text, ...] = ()  # since the last answer
    sight: practice.Sight | None = None
    report: tuple[Text | str, ...] | None = None


class SelftestStage:
    """It is also the test's Builder."""

    name = "selftest"

    def __init__(self, rig: Rig, board: Breadboard | None) -> None:
        self.rig, self.board, self.progress = rig, board, Progress()
        self._answers: SimpleQueue[tuple[int, str]] = SimpleQueue()
        self._asked_at, self._over = time.monotonic(), False

    def sit(self, granted: str, _: Callable[[], None]) -> AbstractContextManager[Link]:
        if granted != INSTRUCTOR:
            raise InputError(BEING_TESTED)
        return closing(
            VirtualPanel(self.rig, seat=OBSERVER)
        )  # a page needs a desk, if only at rest

    def hear(self, asked: int, answer: str) -> None:
        self._answers.put((asked, answer))

    def stop(self) -> None:
        self._over = True

    def run(self, pins: Pins) -> None:
        board, builder = self.board, self._builder()
        try:
            report = selftest(self.rig, pins, builder, self._announce)
            lines = (
                *in_words(self.rig, report),
                *(practice.revealed(board, report) if board else ()),
            )
        except Exception as error:  # whatever it was, the page is told, and the outputs go off
            lines = (PanelError(error).text,)
        finally:
            pins.close()
        self.progress = replace(self.progress, request=None, report=lines, sight=None)

    def _builder(self) -> Builder:
        return practice.Practice(self.board, self, self._show) if self.board else self

    def _announce(self, heading: Text) -> None:
        self.progress = replace(self.progress, heading=heading)

    def _show(self, _: Request, sight: practice.Sight) -> None:
        self.progress = replace(self.progress, sight=sight)

    def tell(self, text: Text) -> None:
        self.progress = replace(self.progress, said=(*self.progress.said, text))

    def ask(self, request: Request) -> None:
        self._asked_at = time.monotonic()
        self.progress = replace(self.progress, asked=self.progress.asked + 1, request=request)

    def answer(self) -> str | None:
        if self._over or time.monotonic() - self._asked_at > FORGOTTEN_S:
            return QUIT
        with suppress(Empty):
            asked, answer = self._answers.get(timeout=POLL_S)
            if asked == self.progress.asked:
                self.progress = replace(self.progress, said=())
                return answer
        return None

    def now_ms(self) -> float:
        return time.monotonic() * 1000


@contextmanager
def open_selftest(rig: Rig, backend: str | None, seed: int | None) -> Iterator[SelftestStage]:
    """With a seed, it is practice on a breadboard."""
    if not rig.wires and not (rig.servos and seed is None):
        raise InputError(NOTHING_WIRED)
    board = None if seed is None else Breadboard(rig, seed)
    pins = board.pins if board else open_pins(rig, backend)
    stage = SelftestStage(board.rig if board else rig, board)
    thread = threading.Thread(target=stage.run, args=[pins], name="selftest", daemon=True)
    with nullcontext() if board else dark_while_stopped(pins):
        thread.start()
        try:
            yield stage
        finally:
            stage.stop()
            thread.join(ENDING_S)
            if thread.is_alive():
                pins.close()
