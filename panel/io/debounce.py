"""From levels to positions: debounce, handles with several contacts, and the crank's encoder."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from panel.pins.alarm import Edge
from panel.pins.ports import Levels
from wiring.model import Contact, Encoder

STEADY_MS = 1000  # a flapping contact is believed again after this long at one level
FLAP_CHANGES = 20  # a contact flaps once it has changed this many times more than a hand could
HANDLE_PACE, BUTTON_PACE = 4, 12  # the most changes a second that a hand can keep up
OVERLAP_MS = 500  # a switch that makes before it breaks has two contacts made for less than this
ADRIFT_MS = 2000  # and a hand leaves a handle between two positions for less than this

Made = frozenset[str] | None  # the contacts that are made; None if one cannot be read


class ContactReader:
    """Reads a control's contacts as a whole. Between two positions it keeps the last one."""

    def __init__(
        self,
        contacts: Mapping[str, Contact],
        open_position: str | None,
        debounce_ms: int,
        pass_ms: int = 0,
        pace: int = HANDLE_PACE,
    ) -> None:
        self.contacts = contacts
        self.open_position = open_position  # the position in which no contact is made
        self._made_at = [(c.pin, c.level(made=True), position) for position, c in contacts.items()]
        self._made_if_cut = frozenset(p for p, c in contacts.items() if c.normally == "closed")
        self._debounce_ms, self._pace = debounce_ms, pace
        # A handle opens all its contacts in passing from one to the next; a lone contact cannot.
        self._open_ms = max(pass_ms, debounce_ms) if len(contacts) > 1 else debounce_ms
        self.position: str | None = None
        self.unknown = True  # set by an unreadable level, until readable levels have held
        self.flapping = False
        self.ambiguous = False  # the contacts have long shown two positions, or none
        self.severed = False  # they opened together with others, as when a common wire breaks
        self.due: int | None = None  # when the present levels will have held long enough to count
        self.since = 0
        self._made: Made = None
        self._restless_since = 0
        self._changes, self._changed_at = 0.0, 0

    @property
    def doubtful(self) -> bool:
        """The control may be anywhere: `position` is only where it was last seen."""
        return self.unknown or self.flapping or self.ambiguous or self.severed

    @property
    def passing(self) -> bool:
        """All contacts are open, and it is too soon to tell whether they will stay so."""
        return (
            self._open_ms > self._debounce_ms
            and self.due is not None
            and not self.flapping
            and self._made == frozenset()
            and self.open_position not in (None, self.position)
        )

    @property
    def doubled(self) -> bool:
        return len(self._made or ()) > 1

    @property
    def cut_off(self) -> bool:
        """Every wire reads as a broken one would."""
        return self._made == self._made_if_cut

    @property
    def leaving(self) -> bool:
        """The levels are about to mean that the control has left its position."""
        return self.due is not None and self.position not in (None, self.meaning)

    def assume(self, position: str) -> None:
        """Take it that the contacts have been put in this position, and have settled there."""
        self.position, self.due = position, None
        if self._made is not None:
            self._made = frozenset({position} & self.contacts.keys())
        self.ambiguous = self.severed = False

    def start(self, levels: Levels) -> None:
        """Take the contacts as they are found."""
        self._made, self.due = self._read(levels), None
        self.position, self.unknown = self.meaning, self._made is None
        self.ambiguous = self.position is None and not self.unknown

    def feed(self, levels: Levels, now: int) -> None:
        made = self._read(levels)
        if made == self._made:
            return
        held = self.due is None or now - self.since >= self._debounce_ms
        if held:
            self._restless_since = now
            if self.passing and made and self.position in made:  # back again, like a loose wire
                self._count_change(now)
        self.flapping |= now - self._restless_since > STEADY_MS
        self.unknown |= made is None
        self._made, self.since = made, now
        if self.flapping:
            self.due = now + STEADY_MS
        else:
            opening = made == frozenset() and self.open_position not in (None, self.position)
            self.due = now + (self._open_ms if opening else self._debounce_ms)

    def settle(self, now: int) -> str | None:
        """The new position, if the levels have just held long enough to mean one."""
        if self.due is None or now < self.due:
            return None
        self.due, self.unknown = None, self._made is None
        if self.flapping:
            self.forgive()
        position = self.meaning
        self._doubt(now, meaningless=position is None and not self.unknown)
        if position in (None, self.position) or self.severed:
            return None
        self._count_change(now)
        if self.flapping:
            self.due = now + STEADY_MS
            return None
        self.position = position
        return position

    def _doubt(self, now: int, *, meaningless: bool) -> None:
        too_long = self.since + (OVERLAP_MS if self.doubled else ADRIFT_MS)
        self.ambiguous = meaningless and (self.ambiguous or now >= too_long or not self.position)
        if meaningless and not self.ambiguous:
            self.due = too_long

    def forgive(self) -> None:
        """Reset the count of changes, because they were deliberate or the flapping has stopped."""
        self.flapping, self._changes = False, 0

    def _count_change(self, now: int) -> None:
        calmed = (now - self._changed_at) * self._pace / 1000
        self._changes, self._changed_at = max(self._changes - calmed, 0) + 1, now
        self.flapping |= self._changes > FLAP_CHANGES

    def _read(self, levels: Levels) -> Made:
        made = []
        for pin, made_at, position in self._made_at:
            level = levels[pin]
            if level is None:
                return None
            if level == made_at:
                made.append(position)
        return frozenset(made)

    @property
    def meaning(self) -> str | None:
        if self._made is None or len(self._made) > 1:
            return None
        return next(iter(self._made), self.open_position)


# One pulse clockwise, as (a made, b made).
QUADRATURE = ((False, False), (True, False), (True, True), (False, True))


class CrankDecoder:
    """Counts an encoder's pulses from its two levels, with no debounce: bounce cancels itself."""

    def __init__(self, encoder: Encoder) -> None:
        self.encoder = encoder
        self._phase: int | None = None
        self._quarters = 0
        self._levels: Levels = {}

    def phase(self, levels: Levels) -> int | None:
        a, b = self.encoder.a, self.encoder.b
        if levels[a.pin] is None or levels[b.pin] is None:
            return None
        return QUADRATURE.index(
            (levels[a.pin] == a.level(made=True), levels[b.pin] == b.level(made=True))
        )

    def follow(self, levels: Levels, edges: Sequence[Edge]) -> Iterator[int]:
        """The pulses of one scan. Queued edges show the states that a late scan would miss.

        The edges may be newer than the levels, so the levels count only in a scan with no edges.
        """
        pins = self.encoder.a.pin, self.encoder.b.pin
        own = [edge for edge in edges if edge[0] in pins]
        if not own or any(pin.expander for pin in pins):
            yield self.feed(levels)
            return
        for pin, level in own:
            yield self.feed(self._levels | {pin: level})

    def feed(self, levels: Levels) -> int:
        """1 when a clockwise pulse is complete, -1 for an anticlockwise one, otherwise 0."""
        self._levels = levels
        last, self._phase = self._phase, self.phase(levels)
        if last is None or self._phase is None:
            return 0
        # When both levels change at once the direction is unknown, and no step counts.
        self._quarters += (0, 1, 0, -1)[(self._phase - last) % 4]
        if abs(self._quarters) < len(QUADRATURE):
            return 0
        pulse, self._quarters = self._quarters // len(QUADRATURE), 0
        return pulse
