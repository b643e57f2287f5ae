"""What the block section remembers, and the names of each direction's equipment."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from frozendict import frozendict

from logic.apparatus.axle_counter import AxleCounter
from logic.core.state import State
from logic.core.stored import stored
from logic.language.text import Text

ENDS = ("a", "b")


@stored("deac.Block")
@dataclass(frozen=True, slots=True)
class Block:
    """The relays of one direction."""

    request_used: bool = False
    consent_sent: bool = False
    consent_used: bool = False
    home_clear: bool = False
    home_was_cleared: bool = False
    arrived: bool = False
    arrived_on_signal: bool = False
    proved: bool = False
    released: bool = False
    tail_missing: bool | None = None  # whether the last train in had parted; None if none came


@stored("deac.Train")
@dataclass(frozen=True, slots=True)
class Train:
    number: str
    kind: str  # train, wagons (what a train left behind), shunt or trolley
    origin: str
    axles: int
    freight: bool = False
    loses: int = 0  # the axles it will leave on the line


@stored("deac.Section")
@dataclass(frozen=True, slots=True)
class Section:
    blocks: frozendict[str, Block]  # by receiving station
    counter: AxleCounter = field(default_factory=AxleCounter)
    waiting: tuple[Train, ...] = ()  # at a platform, ready to leave
    line: tuple[Train, ...] = ()  # what is really between the treadles
    bells: frozendict[str, int] = field(default_factory=frozendict)  # half strokes to come
    closed: frozenset[str] = frozenset()  # the ends whose station is switched out
    unstaffed: frozenset[str] = frozenset()  # the ends left unstaffed
    works: frozenset[str] = frozenset()  # the ends with works under an M.45


DeacState = State[Section]


class Way:
    """One direction of traffic: the sender asks for the consent that the receiver gives."""

    def __init__(self, sender: str, receiver: str, options: Mapping[str, str]) -> None:
        self.sender, self.receiver = sender, receiver
        self.single, self.manual = options["track"] == "single", options["pushes"] == "manual"
        self.rear_transfers = options["rear-transfers"] == "yes"
        self.mr, self.mr_push = f"{sender}.mr", f"{sender}.mr-push"
        self.starter = f"{sender}.starter"
        self.mc, self.mc_push = f"{receiver}.mc", f"{receiver}.mc-push"
        self.home = f"{receiver}.home"
        self.t1, self.tla = f"{receiver}.t1", f"{receiver}.tla"
        self.tex, self.tex_key = f"{receiver}.tex", f"{receiver}.tex-key"
        self.white, self.white_lamp = f"{receiver}.white", f"{receiver}.white-lamp"
        self.release_circuit = f"{receiver}.release-circuit"

    def block(self, state: DeacState) -> Block:
        return state.memory.blocks[self.receiver]

    def next_to_leave(self, state: DeacState) -> Train | None:
        return next((train for train in state.memory.waiting if train.origin == self.sender), None)

    def update(self, state: DeacState, **relays: Any) -> DeacState:
        block = self.block(state)
        if all(getattr(block, relay) == value for relay, value in relays.items()):
            return state
        block = replace(block, **relays)
        return state.remember(blocks=state.memory.blocks.set(self.receiver, block))

    def text(self, en: str, it: str, **blanks: object) -> Text:
        """Wording in which {S} is the sending station's letter and {R} the receiving one's.

        {aS} and {aR} are the same after the Italian "a", which becomes "ad" before A.
        """
        letters = {"S": self.sender.upper(), "R": self.receiver.upper()}
        to = {f"a{end}": "ad A" if x == "A" else f"a {x}" for end, x in letters.items()}
        return Text(en, it).fill(**letters, **to, **blanks)
