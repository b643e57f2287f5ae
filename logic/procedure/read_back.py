"""Reading a dispaccio back. Only a post that writes unaided has to do it for itself."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from frozendict import frozendict

from logic.core.events import Act
from logic.core.formulas import blanks_in
from logic.core.interlock import Refusal
from logic.language.text import Text
from logic.procedure.clerk import Written
from logic.procedure.rulebook import MINOR, InTheBooks, Rulebook
from logic.procedure.staff import Cue
from logic.registers import blanks
from logic.registers.actions import READ_BACK
from logic.registers.books import Books, Entry, Unread
from logic.registers.breaches import Breach

RULE = Rulebook("message", "{}").rule(
    "read-back",
    "Prassi dei dispacci",
    MINOR,
    Text("Dispaccio not read back", "Dispaccio non ripetuto"),
    Text(
        "Read back each dispaccio that you receive, with its trains, tracks, numbers and times. "
        "That is how a misheard figure is caught.",
        "Ripeti ogni dispaccio che ricevi, con i suoi treni, binari, numeri e orari. "
        "È così che si scopre un dato frainteso.",
    ),
    InTheBooks(
        Text(
            "It applies when a post that writes unaided receives a dispaccio. It needs: its "
            "particulars repeated in order, and no other figures, before the shift ends.",
            "Si applica quando un posto che scrive senza aiuto riceve un dispaccio. Occorre: "
            "ripeterne i dati nell'ordine, senza altre cifre, prima che termini il turno.",
        ),
        assumed=True,
    ),
)
_NONE_UNREAD = Refusal(
    Text("There is no dispaccio to read back", "Non c'è alcun dispaccio da ripetere")
)
_MISREAD = Text(
    "Dispaccio {n} says «{words}», but was read back as “{said}”.",
    "Il dispaccio {n} dice «{words}», ma è stato ripetuto come «{said}».",
)
_NEVER_READ = Text(
    "Dispaccio {n} of {time} was never read back.",
    "Il dispaccio {n} delle {time} non è mai stato ripetuto.",
)


def receive(books: Books, entry: Entry, wording: str, particulars: Mapping[str, str]) -> Books:
    if entry.receiver not in books.unaided:
        return books
    said = tuple(particulars[name] for name in blanks_in(wording) if name in particulars)
    unread = Unread(
        entry.receiver, entry.message_number, entry.clock, entry.formula, entry.words.it, said
    )
    return replace(books, unread=(*books.unread, unread))


def read_back(books: Books, post: str | None, said: str, time: int) -> Written | Refusal:
    """It is taken for whichever unread dispaccio it repeats, or else for the oldest, misread."""
    if not (unread := _unread(books, post)):
        return _NONE_UNREAD
    if repeated := next((message for message in unread if _repeats(said, message)), None):
        return Written(_without(books, [repeated]), notices=(Text("Correct.", "Esatto."),))
    why = _MISREAD.fill(n=unread[0].number, words=unread[0].words, said=said)
    breach = Breach(time, RULE.rule, unread[0].post, why, assumed=True)
    return Written(_without(books, unread[:1]), breaches=(breach,))


def inspect(books: Books, post: str | None, time: int) -> Written:
    missed = _unread(books, post)
    whys = ((m.post, _NEVER_READ.fill(n=m.number, time=m.clock)) for m in missed)
    breaches = tuple(Breach(time, RULE.rule, blamed, why, True) for blamed, why in whys)
    return Written(_without(books, missed), breaches=breaches)


def cues(books: Books, post: str) -> Iterator[Cue]:
    for message in _unread(books, post):
        yield Cue(Act(READ_BACK, frozendict(text=message.words, post=post)), RULE.rule.advice)


def _unread(books: Books, post: str | None) -> list[Unread]:
    return [message for message in books.unread if post in (None, message.post)]


def _without(books: Books, done: list[Unread]) -> Books:
    return replace(books, unread=tuple(message for message in books.unread if message not in done))


def _repeats(said: str, message: Unread) -> bool:
    original = _words(message.words)

    def spelt_out(figures: re.Match[str]) -> str:
        time = blanks.TIME.parse(figures[0])
        is_time = time in message.particulars and blanks.plain(figures[0]) not in original
        return time if time and is_time else figures[0]

    said = re.sub(r"\b[0-9]{1,2}h?[0-9]{2}\b", spelt_out, said)  # 0830 is 08:30
    remaining = iter(_words(said))
    in_order = all(word in remaining for part in message.particulars for word in _words(part))
    heard = _words(re.sub(r"(?i)\bv?i\b", "", said))  # "I", "i" and "vi" are words as well
    return in_order and all(word in original for word in heard if word.isdecimal())


def _words(text: str) -> list[str]:
    """A track is the same in Roman figures as in Arabic ones."""
    arabic = re.sub(r"\b[IVX]+\b", lambda m: str(blanks.TRACKS.get(m[0], m[0])), text.upper())
    return blanks.plain(arabic).split()
