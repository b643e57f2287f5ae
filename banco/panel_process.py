"""The process that `hosting` starts: a served panel that ends when its host does.

It has two connections to its host, both Unix sockets that carry one JSON object a line. One is
the host's seat. The other is the control line, which is there before the seat and outlasts it.
"""

from __future__ import annotations

import json
import select
import socket
import sys
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from pydantic import TypeAdapter

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.script.reply import PanelError
from panel.service.assembly import PanelSettings, open_panel
from panel.service.live_panel import favour_scanning
from panel.service.shutdown import stop_on_signals
from panel.training.drills.at_the_table import offer_drills
from panel.training.drills.sitting import Sitting
from wiring.model import Source
from wiring.reader import read_rig

T = TypeVar("T")
ROUND_S = 0.2


@dataclass(frozen=True)
class Launch:
    rig: Source
    settings: PanelSettings
    sitting: Sitting | None


@dataclass(frozen=True)
class Stage:
    """The panel reports each stage. After "pins" it waits for the host to send that stage back."""

    reached: Literal["pins", "serving", "end"]
    # Only the "end" stage fills in the fields below.
    result: dict[str, Any] | None = None
    mistakes: tuple[Mistake, ...] = ()
    failure: Text | None = None


class ControlLine:
    def __init__(self, line: socket.socket) -> None:
        self.socket, self._file = line, line.makefile("rb", buffering=0)

    def say(self, message: Launch | Stage) -> None:
        # Unlike pydantic's own encoder, `json` can spell a path that is not UTF-8.
        plain = TypeAdapter(type(message)).dump_python(message)
        with suppress(OSError):  # the other end has gone, as the next `hear` will show
            self.socket.sendall(json.dumps(plain, default=str).encode() + b"\n")

    def hear(self, kind: type[T]) -> T:
        """Raises EOFError once the other end has hung up."""
        try:
            return TypeAdapter(kind).validate_python(json.loads(self._file.readline()))
        except (OSError, json.JSONDecodeError):
            raise EOFError from None

    def close(self) -> None:
        self._file.close()
        self.socket.close()


def main(control: ControlLine, seat: socket.socket) -> None:
    try:
        end = Stage("end", _serve(control, seat))
    except EOFError:  # the host hung up before the panel was open
        end = Stage("end")
    except InputError as error:
        end = Stage("end", mistakes=error.mistakes)
    except Exception as error:
        failure = error if isinstance(error, PanelError) else PanelError(error)
        end = Stage("end", failure=failure.text)
    control.say(end)


def _serve(control: ControlLine, seat: socket.socket) -> dict[str, Any] | None:
    def ask_leave() -> None:
        control.say(Stage("pins"))
        control.hear(Stage)

    signals: list[None] = []
    with stop_on_signals(lambda: signals.append(None)), seat:
        launch = control.hear(Launch)
        rig = read_rig(launch.rig)
        with open_panel(
            rig, launch.settings, launch.sitting or offer_drills, ask_leave, seat
        ) as running:
            favour_scanning()
            control.say(Stage("serving"))
            while not signals and not running.live.ended.is_set():
                if select.select([control.socket], [], [], ROUND_S)[0]:
                    break
    return running.result


if __name__ == "__main__":
    first, second = (socket.socket(fileno=int(number)) for number in sys.argv[1:])
    main(ControlLine(first), second)
