"""A rig as it was really soldered, on mock pins, and a builder who does as asked."""

from collections import Counter

from panel.io.debounce import QUADRATURE
from panel.pins.mock import MockPins
from panel.selftest.walk import selftest
from wiring.model import Contact, Load, Source
from wiring.reader import read_rig

TICK_MS = 2


def read(text):
    return read_rig(Source(file="rig.toml", text=text))


class SimulatedBuilder:
    """`written` is the rig file; `built` is another, which says where the wires really are."""

    def __init__(self, written, built=None, *, held=None, bounce=None, bridge=(), answers=None):
        self.rig, self.built = read(written), read(built or written)
        self.pins = MockPins(self.rig)
        self.held = held or {}  # pins that stay at one level, whatever is done
        self.bounce = bounce or {}  # milliseconds, by item
        self.bridge = bridge  # two pins joined by solder
        self.answers = answers or {}  # typed in place of the true one, by (kind, item)
        self.drags = {}  # positions that another control must be in first
        self.time, self.said, self.on_ms = 0, [], Counter()
        self._numbers = {
            (wire.item, wire.role): str(n)
            for n, wire in enumerate((w for w in self.rig.wires if isinstance(w.part, Load)), 1)
        }
        self._levels = {}
        for item in (*self.built.switches, *self.built.buttons):
            self._put(item, self.built.items[item].rest)
            self._put(item, "intact")
        for item in self.built.cranks:
            self._put(item, "rest")

    def run(self):
        return selftest(self.rig, self.pins, self)

    def tell(self, text):
        self.said.append(text)

    def ask(self, request):
        self.said.append(request.text)
        typed = self.answers.get((request.kind, request.item))
        self._doing = (
            self._type(typed.pop(0)) if typed else getattr(self, f"_{request.kind}")(request)
        )

    def answer(self):
        self.time += TICK_MS
        self.on_ms.update({item: TICK_MS for item, _ in self.lit()})
        return next(self._doing)

    def now_ms(self):
        return self.time

    def lit(self):
        return {
            (wire.item, wire.role)
            for wire in self.built.wires
            if isinstance(load := wire.part, Load)
            and self.held.get(load.pin, self.pins.level(load.pin)) == load.level(on=True)
        }

    def _wait(self, ms):
        yield from [None] * (ms // TICK_MS)

    def _type(self, typed):
        ms, line = typed if isinstance(typed, tuple) else (0, typed)
        yield from self._wait(ms)
        yield line

    def _start(self, request):
        yield ""

    def _dark(self, request):
        yield " ".join(self._numbers[load] for load in self.lit())

    def _what_changes(self):
        first = self.lit()
        self.time += 500  # to the dark half of a blink, or the end of a pulse
        yield None
        return first ^ self.lit()

    def _watch(self, request):
        changed = yield from self._what_changes()
        yield "y" if (request.item, request.role) in changed else "n"

    def _which(self, request):
        changed = yield from self._what_changes()
        yield next((self._numbers[load] for load in changed), "")

    def _move(self, request):
        before = dict(self._levels)
        for item, position in self.drags.get((request.item, request.role), {}).items():
            self._put(item, position)
        self._put(request.item, request.role)
        after = dict(self._levels)
        for _ in range(self.bounce.get(request.item, 0) // (2 * TICK_MS)):
            for levels in (after, before):
                self._drive(levels)
                yield None
        self._drive(after)
        yield ""

    def _turn(self, request):
        encoder = self.built.cranks[request.item]
        for a, b in (*QUADRATURE[1:], QUADRATURE[0]) * encoder.pulses:
            self._drive(
                {encoder.a.pin: encoder.a.level(made=a), encoder.b.pin: encoder.b.level(made=b)}
            )
            yield None
        yield ""

    def _put(self, item, position):
        sealing = position in ("intact", "broken")
        for wire in self.built.wires:
            if (
                wire.item == item
                and isinstance(wire.part, Contact)
                and sealing == (wire.role == "seal")
            ):
                made = position in (wire.role, "intact")
                self._drive({wire.part.pin: wire.part.level(made=made)})

    def _drive(self, levels):
        self._levels |= levels
        joined = dict.fromkeys(self.bridge, all(self._levels.get(pin, True) for pin in self.bridge))
        for pin, level in (self._levels | joined | self.held).items():
            if pin in self.rig.inputs:
                self.pins.drive(pin, level)
