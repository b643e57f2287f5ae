"""The shift's latest entries as they stand on the page, with no word on whether they are true."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from logic.core.formulas import Book
from logic.registers.books import Entry

ENTRIES_KEPT = 200


@dataclass(frozen=True)
class BookLine:
    number: int
    clock: str
    book: Book
    post: str  # whose book it is in
    words: str
    gloss: str
    sender: str  # this and the next three are for messages
    receiver: str
    message_number: str
    control_number: str
    corrects: int


def with_entries(lines: tuple[BookLine, ...], entries: Iterable[Entry]) -> tuple[BookLine, ...]:
    """The lines with these entries after them. An entry that is there already is not repeated."""
    kept = {line.number: line for line in lines}
    for entry in entries:
        filed = kept.get(entry.corrects, entry)  # a correction goes with the entry that it corrects
        kept[entry.number] = BookLine(
            entry.number,
            entry.clock,
            filed.book,
            filed.post,
            entry.words.it,
            entry.words.en,
            entry.sender,
            entry.receiver,
            entry.message_number,
            entry.control_number,
            entry.corrects,
        )
    return tuple(kept[number] for number in sorted(kept)[-ENTRIES_KEPT:])
