"""Entries, and the counters from which they take their numbers."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from random import Random

from frozendict import frozendict

from logic.core.formulas import Book
from logic.core.stored import stored
from logic.language.text import Text
from logic.registers.cases import Case

DAY_MS = 24 * 3_600_000
SLACK_MS = 5 * 60_000  # between a time as written and the clock
RECENT = 100  # entries that a trainee can still correct; the instructor can correct any


def time_of_day(words: str) -> int | None:
    """In milliseconds after midnight, if it is a time such as 14:30 or 8.05."""
    match = re.fullmatch(r"([01]?[0-9]|2[0-3])[:.,]([0-5][0-9])(?:[:.,]([0-5][0-9]))?", words)
    if not match:
        return None
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return ((hours * 60 + minutes) * 60 + seconds) * 1000


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One line of a register. It is never edited: a correction is a new entry."""

    number: int = 0
    time: int = 0  # in the shift, in milliseconds
    clock: str = ""  # the time of day, as written
    book: Book
    post: str  # whose book it is in
    formula: str
    words: Text  # the Italian is the entry; the English is a gloss
    sender: str = ""  # this and the next three are for messages
    receiver: str = ""
    message_number: str = ""
    control_number: str = ""
    corrects: int = 0  # the entry that it corrects; it belongs in that one's book
    right: Text | None = None  # what it should have said, if a blank is untrue
    untrue: Text | None = None  # what is false in it
    free_text: bool = False  # it holds the writer's own words, for the instructor to read


@stored("KeyEntry")
@dataclass(frozen=True, slots=True)
class KeyEntry:
    """An M.125a entry that is owed for a key."""

    clock: str
    seal: str = ""  # none for an unsealing


@stored("Unread")
@dataclass(frozen=True, slots=True)
class Unread:
    """A dispaccio that its receiver has yet to read back."""

    post: str
    number: str
    clock: str
    formula: str
    words: str
    particulars: tuple[str, ...]  # what was in its blanks


@stored("KeyRecord", "earlier", "reasons", "over")
@dataclass(frozen=True, slots=True)
class KeyRecord:
    """Where a sealed key stands with the M.125a."""

    seal: str = ""  # the number of the last seal fitted
    unsealed_at: str = ""  # a first unsealing that has yet to be entered
    resealed_at: str = ""  # likewise, the last resealing
    in_use: bool = False  # from the first unsealing until a resealing is entered
    let_go_by: int | None = None  # while a sprung key is held
    earlier: tuple[KeyEntry, ...] = ()  # still owed for uses before this one
    reasons: frozenset[str] = frozenset()  # those of this use that are still present
    over: bool = False  # this use had reasons, and they have all gone

    @property
    def owed(self) -> tuple[KeyEntry, ...]:
        """Oldest first."""
        present = (KeyEntry(self.unsealed_at), KeyEntry(self.resealed_at, self.seal))
        return (*self.earlier, *(entry for entry in present if entry.clock))

    def entered(self, entry: KeyEntry) -> KeyRecord:
        if entry in self.earlier:
            place = self.earlier.index(entry)
            return replace(self, earlier=self.earlier[:place] + self.earlier[place + 1 :])
        if entry.seal:
            return replace(self, resealed_at="", in_use=False)
        return replace(self, unsealed_at="")


@stored("Books", "recent_posts", "unaided", "unread")
@dataclass(frozen=True, slots=True)
class Books:
    seed: int
    midnight: int = -8 * 3_600_000  # in the shift's time, so a shift opens at 08:00 unless set
    entries: int = 0
    messages: frozendict[str, int] = field(default_factory=frozendict)  # so far, by post
    keys: frozendict[str, KeyRecord] = field(default_factory=frozendict)
    cases: tuple[Case, ...] = ()
    numbers: frozendict[str, str] = field(default_factory=frozendict)  # of each message, last sent
    recent_posts: tuple[str, ...] = ()  # whose book each of the latest entries is in
    unaided: frozenset[str] = frozenset()  # the posts whose blanks nothing fills in
    unread: tuple[Unread, ...] = ()

    def clock(self, time: int, *, seconds: bool = False) -> str:
        minutes, second = divmod((time - self.midnight) % DAY_MS // 1000, 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if seconds else "")

    def timely(self, written: str, happened: str, time: int) -> bool:
        """A formula's "Ore" may be when the thing happened, or any time from then until now."""
        given, start = time_of_day(written), time_of_day(happened)
        if given is None or start is None:
            return False
        since = (time - self.midnight - start) % DAY_MS
        return (given - start + SLACK_MS) % DAY_MS <= since + 2 * SLACK_MS

    def post_of_entry(self, number: int) -> str:
        """Empty if there is no such entry, or it is older than the last few."""
        back = self.entries - number
        return self.recent_posts[-1 - back] if 0 <= back < len(self.recent_posts) else ""

    def key(self, name: str) -> KeyRecord:
        return self.keys.get(name, KeyRecord())

    def with_key(self, name: str, record: KeyRecord) -> Books:
        return replace(self, keys=self.keys.set(name, record))

    def write(self, entry: Entry, time: int) -> tuple[Books, list[Entry]]:
        """Enter it; a message is numbered, answered with a control number, and entered twice."""
        books, copies = self, [entry]
        if entry.receiver:
            books, number = books._next_message(entry.sender)
            books, control = books._next_message(entry.receiver)
            books = replace(books, numbers=books.numbers.set(entry.formula, number))
            sent = replace(entry, message_number=number, control_number=control)
            copies = [sent, replace(sent, post=entry.receiver)]
        written = [
            replace(copy, number=number, time=time, clock=self.clock(time))
            for number, copy in enumerate(copies, start=self.entries + 1)
        ]
        posts = (*self.recent_posts, *(e.post or self.post_of_entry(e.corrects) for e in written))
        return replace(books, entries=written[-1].number, recent_posts=posts[-RECENT:]), written

    def _next_message(self, post: str) -> tuple[Books, str]:
        # A serial and two digits that cannot be guessed, so that neither end can write ahead.
        serial = self.messages.get(post, 0) + 1
        digits = int(Random(f"{self.seed} {post} {serial}").random() * 100)
        return replace(self, messages=self.messages.set(post, serial)), f"{serial}/{digits:02}"
