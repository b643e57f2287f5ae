"""A read-back is heard as people say it."""

import pytest

from logic.procedure.read_back import read_back
from logic.registers.books import Books, Unread

LAST_TRAIN = ("Ultimo treno 2492 partito ore 08:30", ("2492", "08:30"))
NAMESAKE = ("Ultimo treno 830 partito ore 08:30", ("830", "08:30"))
SECOND_TRACK = ("Treno 12 in binario II", ("12", "II"))
FIRST_TRACK = ("Treno 12 in binario I", ("12", "I"))


@pytest.mark.parametrize(
    ("message", "said", "right"),
    [
        (LAST_TRAIN, "treno 2492, ore 8.30", True),
        (LAST_TRAIN, "treno 2492, ore 0830", True),
        (LAST_TRAIN, "treno 2492, ore 8h30", True),
        (LAST_TRAIN, "treno 2492, ore 0831", False),
        (NAMESAKE, "treno 830, ore 8:30", True),
        (SECOND_TRACK, "I repeat: train 12, track 2", True),
        (SECOND_TRACK, "vi ripeto i dati: treno 12, binario ii", True),
        (SECOND_TRACK, "treno 12, binario I", False),
        (SECOND_TRACK, "treno 12, binario II o III", False),
        (FIRST_TRACK, "treno 12, binario i", True),
        (FIRST_TRACK, "I repeat: train 12, track II", False),
    ],
)
def test_only_the_particulars_are_judged(message, said, right):
    books = Books(seed=0, unread=(Unread("b", "1/23", "08:31", "formula", *message),))
    assert bool(read_back(books, "b", said, 0).breaches) != right
