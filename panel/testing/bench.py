"""A rig on mock pins and a virtual clock, for tests written in Python."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from contextlib import AbstractContextManager
from copy import copy
from datetime import timedelta
from fractions import Fraction
from functools import lru_cache
from os import PathLike, fspath
from typing import Literal, Self

from gpiozero import GPIOZeroError
from gpiozero.pins.mock import MockFactory

from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.expectations import reading
from panel.script.files import checked_rig, find_rig
from panel.script.reply import Status
from panel.script.script_file import (
    NOT_REFUSED,
    SEED,
    Failure,
    ScriptLine,
    parse_lines,
    play,
    significant,
)
from panel.script.steps import ExpectRefused
from panel.script.words import doubt_in
from panel.testing import spelling
from panel.testing.bench_pins import BenchPins
from panel.testing.conditions import conditions_behind
from panel.testing.outcomes import Breach, Condition, Danger, Entry, Outcome
from panel.testing.script_runner import describe_failure
from panel.testing.spelling import Duration
from panel.testing.step_player import StepPlayer, as_time
from wiring.model import Rig, Source
from wiring.station.library import StationText

PLACE = "<steps>"
NOT_MOCK = Text(
    "pin_factory takes a gpiozero MockFactory, or nothing",
    "pin_factory vuole una MockFactory di gpiozero, oppure nulla",
)
NO_PINS = Text(
    "the pin factory cannot give this rig its pins: {why}",
    "la pin factory non può dare i pin a questo banco: {why}",
)


class Bench(AbstractContextManager["Bench"]):
    """`Bench("deac", track="single")`. An underscore in an option stands for its hyphen.

    Each step of a script is a method. A refusal is an outcome, an expectation that is not met
    raises AssertionError, and a step that makes no sense raises InputError.
    """

    __iter__ = None  # or `name in rig` would try `rig[0]`

    def __init__(
        self,
        rig: str | PathLike[str] = "desk",
        *,
        seed: int = 0,
        pin_factory: object = None,
        **options: str | int,
    ) -> None:
        if pin_factory is not None and not isinstance(pin_factory, MockFactory):
            raise InputError(NOT_MOCK)
        source = find_rig(fspath(rig), spelling.options(options))
        loaded = _rig_of(
            source.file, source.text, (*source.options.items(),), *source.stations.items()
        )
        try:
            self._attach(StepPlayer(loaded, int(SEED.read(seed)), pin_factory))
        except GPIOZeroError as error:
            raise InputError(NO_PINS.fill(why=error)) from None
        if pin_factory is not None:
            self._pins._follow(pin_factory)

    # The steps

    def set(self, name: str, position: str) -> Outcome:
        """Move a control as a hand would: a lock or a seal stops it."""
        return self._take(spelling.step("set", name, position))

    def press(self, name: str) -> Outcome:
        """Turn a sprung key for half a second."""
        return self._take(spelling.step("press", name))

    def turn(self, name: str, way: Literal["cw", "ccw"], turns: float | Fraction) -> Outcome:
        """Work a crank."""
        spelt = f"{turns:.9f}".rstrip("0").rstrip(".") if isinstance(turns, float) else turns
        return self._take(spelling.step("turn", name, way, spelt))

    def force(self, name: str, position: str) -> Outcome:
        """Move a wired control's contacts, whatever the lock or seal says."""
        return self._take(spelling.step("force", name, position))

    def pin(
        self, pin: int | str, level: bool | Literal["high", "low", "broken", "mended"]
    ) -> Outcome:
        """Drive an input in no time at all, so that several can change together."""
        return self._take(spelling.step("pin", pin, spelling.level(level)))

    def unseal(self, name: str) -> Outcome:
        return self._take(spelling.step("unseal", name))

    def reseal(self, name: str, number: int | str) -> Outcome:
        return self._take(spelling.step("reseal", name, number))

    def train(self, number: int | str, move: str, /, *flags: str, **options: str | int) -> Outcome:
        """`train(2473, "depart", by_order=True, from_="b")`."""
        return self._take(spelling.step("train", number, move, *flags, **options))

    def fault(self, name: str, failure: str | None = None) -> Outcome:
        """`fault("counter")`, or for a part of a circuit `fault("unit.white", "burnt")`."""
        return self._take(spelling.step("fault", name, *filter(None, [failure])))

    def repair(self, name: str) -> Outcome:
        return self._take(spelling.step("repair", name))

    def arm(self, name: str) -> Outcome:
        """Let the fault fall when the next train sets out."""
        return self._take(spelling.step("arm", name))

    def diagnose(self, name: str) -> Outcome:
        """A maintainer's answer. Only a drill takes one, so a Bench refuses it."""
        return self._take(spelling.step("diagnose", name))

    def measure(
        self, quantity: Literal["volts", "ohms", "amps"], at: str, to: str | int | None = None
    ) -> Outcome:
        """Read the meter at a part, or between two terminals. The outcome has the `reading`."""
        return self._take(spelling.step("measure", quantity, at, *([] if to is None else [to])))

    def disconnect(self, link: str) -> Outcome:
        """Open a link or a breaker."""
        return self._take(spelling.step("disconnect", link))

    def reconnect(self, link: str) -> Outcome:
        return self._take(spelling.step("reconnect", link))

    def pull(self, fuse: str) -> Outcome:
        return self._take(spelling.step("pull", fuse))

    def refit(self, fuse: str) -> Outcome:
        return self._take(spelling.step("refit", fuse))

    def replace(self, part: str) -> Outcome:
        """Fit a new part. The outcome does not tell whether the old one had failed."""
        return self._take(spelling.step("replace", part))

    def bridge(self, contact: str) -> Outcome:
        return self._take(spelling.step("bridge", contact))

    def unbridge(self, contact: str) -> Outcome:
        return self._take(spelling.step("unbridge", contact))

    def test(self, installation: str | None = None) -> Outcome:
        """The functional test of the circuits. It is refused if they do not pass."""
        return self._take(spelling.step("test", *filter(None, [installation])))

    def do(self, action: str, /, *arguments: str | int, **blanks: str | int) -> Outcome:
        """A check, a message or an entry. A blank left out is filled with what is true."""
        return self._take(spelling.step("do", action, *arguments, **blanks))

    def draft(self, action: str, /, *arguments: str | int, **blanks: str | int) -> Outcome:
        """Do nothing. The outcome's message is the `do` step with the truth in every blank."""
        return self._take(spelling.step("draft", action, *arguments, **blanks))

    def wait(self, time: Duration) -> Outcome:
        """Move the clock by seconds, a timedelta, or a time such as "3m"."""
        return self._take(f"wait {spelling.duration(time)}")

    def until(self, condition: str, *, within: Duration | None = None) -> Outcome:
        """Move the clock until the condition holds, for an hour unless `within` is given."""
        __tracebackhide__ = True
        limit = "" if within is None else f" within {spelling.duration(within)}"
        return self._take(f"until {_one_line(condition)}{limit}")

    def auto(self, post: str, on: bool | Literal["on", "off"] = True) -> Outcome:
        """Let a post play itself by the regulation, while the clock moves."""
        word = on if isinstance(on, str) else "on" if on else "off"
        return self._take(spelling.step("auto", post, word))

    def speed(self, factor: int) -> Outcome:
        """Run the shift's time this much faster than the clock, or pause it with 0."""
        return self._take(spelling.step("speed", factor))

    def energise(self, name: str) -> Outcome:
        """Power a wired solenoid again after its time limit."""
        return self._take(spelling.step("energise", name))

    def drill(self, order: Literal["choose", "start", "end"], *name_and_level: str) -> Outcome:
        """`drill("start", "deac/1", "exam")`, as a button on the table would."""
        return self._take(spelling.step("drill", order, *name_and_level))

    def reset(self) -> Outcome:
        """Put everything at rest. The history is kept."""
        return self._take("reset")

    def expect(self, *condition: str) -> Outcome:
        """`expect("b.white on")`, or `expect("b.white", "on")`."""
        __tracebackhide__ = True
        return self._take(f"expect {_one_line(' '.join(condition))}")

    def play(self, steps: str) -> None:
        """Play steps, one a line. As in a script, a refusal fails unless it is expected."""
        __tracebackhide__ = True
        lines = parse_lines(significant(steps), self._player.rig, PLACE)
        _warn_of_doubts(lines, stacklevel=3)
        if lines and isinstance(lines[0].step, ExpectRefused) and self._just_refused:
            lines = lines[1:]
        if failure := play(lines, lambda line: self._player.play([line]).reply):
            raise AssertionError(describe_failure(PLACE, failure, "en"))

    # What can be read

    def __getitem__(self, name: str) -> str:
        """What a lamp, a signal, a control or `NAME.seal` reads."""
        return reading(self._player.panel, self._player.parser.readable(name)[0])

    def why(self, name: str) -> Sequence[Condition]:
        """What this lamp needs to be lit, or this signal to be clear."""
        return conditions_behind(self._player.panel, name)

    @property
    def pins(self) -> BenchPins:
        return self._pins

    @property
    def time(self) -> timedelta:
        """How long the shift has run."""
        return as_time(self._player.panel.time)

    @property
    def history(self) -> Sequence[Outcome]:
        """The outcome of every step so far, refused or not, oldest first."""
        return [played.outcome for played in self._player.played]

    @property
    def breaches(self) -> Sequence[Breach]:
        return [breach for outcome in self.history for breach in outcome.breaches]

    @property
    def entries(self) -> Sequence[Entry]:
        return [entry for outcome in self.history for entry in outcome.entries]

    @property
    def dangers(self) -> Sequence[Danger]:
        return [danger for outcome in self.history for danger in outcome.dangers]

    @property
    def troubles(self) -> Sequence[str]:
        """What the panel now says is wrong with its wires."""
        return [trouble.en for trouble in self._player.panel.troubles()]

    # The rig itself

    def fork(self) -> Self:
        """An independent copy of the rig as it is now, on mock pins of its own."""
        twin = copy(self)
        twin._attach(self._player.fork())
        return twin

    def close(self) -> None:
        """Turn the outputs off, and free the pins. The history can still be read."""
        self._player.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Bench {self._player.rig.source.file} at {self.time}>"

    def _attach(self, player: StepPlayer) -> None:
        self._player, self._pins = player, BenchPins(player)

    @property
    def _just_refused(self) -> bool:
        played = self._player.played
        return bool(played) and played[-1].reply.status is Status.REFUSED

    def _take(self, step: str) -> Outcome:
        __tracebackhide__ = True
        player = self._player
        (line,) = lines = player.read(step)
        _warn_of_doubts(lines, stacklevel=4)
        if not isinstance(line.step, ExpectRefused):
            _, reply, _, outcome = player.play(lines)
            if reply.status is not Status.UNMET:
                return outcome
        elif self._just_refused:
            return player.played[-1].outcome
        else:
            reply = NOT_REFUSED
        raise AssertionError(describe_failure("", Failure(0, step, reply), "en"))


@lru_cache(maxsize=32)
def _rig_of(
    file: str, text: str, options: tuple[tuple[str, str], ...], *stations: tuple[str, StationText]
) -> Rig:
    """A rig holds no state, so the tests that open the same text share one reading of it."""
    return checked_rig(Source(file=file, text=text, options=dict(options), stations=dict(stations)))


def _one_line(condition: str) -> str:
    """A comment would swallow the `within` that follows it."""
    return " ".join(condition.partition("#")[0].split())


def _warn_of_doubts(lines: Sequence[ScriptLine], stacklevel: int) -> None:
    for doubt in filter(None, (doubt_in(line.text) for line in lines)):
        warnings.warn(doubt.en, stacklevel=stacklevel)
