"""The actions that belong to every rig, whatever its installations."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from logic.core.declarations import Action
from logic.core.formulas import Book, Formula
from logic.language.options import Option
from logic.language.text import Text
from logic.registers.blanks import NUMBER, TIME, Blank, remarks

OWNER = "register"
RECORD, HANDOVER, CLOSE_BOOKS = f"{OWNER}.record", f"{OWNER}.handover", f"{OWNER}.close-books"
CORRECT, READ_BACK, UNAIDED = f"{OWNER}.correct", f"{OWNER}.read-back", f"{OWNER}.write-unaided"
SET_CLOCK = f"{OWNER}.set-clock"
SOURCE = "Disposizione RFI 28/2001, art. 1"

RESEALING = Formula(
    Book.FAULTS,
    Text(
        "At {time}, {key} resealed with seal no. {seal}",
        "Ore {time} ripiombato {key} con piombo N. {seal}",
    ),
    prescribed=True,
)
UNSEALING = Formula(
    Book.FAULTS,
    Text("At {time}, {key} unsealed for {cause}", "Ore {time} spiombato {key} per {cause}"),
)
FORMULAS = {f"{OWNER}.unsealing": UNSEALING, f"{OWNER}.resealing": RESEALING}

KEY = Option("key", Text("the sealed key", "il tasto piombato"), required=True)
SEAL = Blank("seal", Text("seal number", "numero del piombo"), type=NUMBER)
CAUSE = remarks("cause", Text("cause", "motivo"), Text("an abnormality", "anormalità"))
POST = Option("post", Text("the post, if not all", "il posto, se non tutti"))
WORDS = Option("text", Text("the text", "il testo"), required=True, longest=1000)

ACTIONS: tuple[Action[Any], ...] = (
    Action(
        name="record",
        title=Text("Write a key's M.125a entry", "Registrare un tasto sull'M.125a"),
        post="",
        options=(KEY, TIME, SEAL, CAUSE),
        source=SOURCE,
    ),
    Action(
        name="handover",
        title=Text("Hand the post over", "Dare le consegne"),
        post="",
        options=(POST,),
        source=SOURCE,
    ),
    Action(
        name="close-books",
        title=Text("Have the registers checked", "Far controllare i registri"),
        post="",
        options=(POST,),
    ),
    Action(
        name="correct",
        title=Text("Correct an entry", "Rettificare una registrazione"),
        post="",
        options=(
            Option(
                "entry",
                Text("the entry's number", "il numero della registrazione"),
                within=range(1, 10**9),
                required=True,
            ),
            WORDS,
        ),
    ),
    Action(
        name="read-back",
        title=Text("Read a dispaccio back", "Ripetere un dispaccio"),
        post="",
        options=(WORDS, POST),
    ),
    Action(
        name="write-unaided",
        title=Text("Stop filling in a post's blanks", "Non completare più i moduli di un posto"),
        post="",
        options=(replace(POST, title=Text("the post", "il posto"), required=True),),
    ),
    Action(
        name="note",
        title=Text("Make a note for the debrief", "Annotare per il resoconto"),
        post="",
        options=(WORDS,),
    ),
    Action(
        name="set-clock",
        title=Text("Set the time of day", "Regolare l'orologio"),
        post="",
        options=(Option("to", Text("the time of day", "l'orario"), required=True, longest=8),),
    ),
)
