"""What the operators do away from the desk (art. 3). A check always tells the truth."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from logic.core.declarations import Action, Done
from logic.deac.equipment.device import blue
from logic.deac.equipment.layout import DeacState, Section, Way
from logic.deac.forms.wordings import WORKS_BEGIN, WORKS_END
from logic.language.text import Text, joined
from logic.registers.blanks import PLACE, TIME, Blank, remarks

Does = Callable[[DeacState, object], Done[Section]]


def check_line(end: str) -> Action[Section]:
    def look(state: DeacState, _: object) -> Done[Section]:
        if line := state.memory.line:
            found = Text(
                "{X}: the line is occupied by {what}.", "{X}: la linea è occupata da {what}."
            )
        else:
            found = Text(
                "{X}: the line is free of trains, trolleys and shunts.",
                "{X}: la linea è libera da treni, carrelli e manovre.",
            )
        return Done(state, (found.fill(X=end.upper(), what=joined(t.number for t in line)),))

    return Action(
        name=f"{end}.check-line",
        title=Text("Check that the line is free", "Accertare che la linea sia libera"),
        post=end,
        does=look,
        source="art. 3.2, 3.5 a",
    )


def declare(way: Way, side: str) -> Iterator[Action[Section]]:
    yield from _checks(way)
    yield from _telephone(way)
    yield from _works(way, side)
    yield from _staffing(way)
    yield from _calls(way)


def _checks(way: Way) -> Iterator[Action[Section]]:
    def look_at_tail(state: DeacState, _: object) -> Done[Section]:
        missing = way.block(state).tail_missing
        coming = [t for t in state.memory.line if t.origin == way.sender and t.kind == "train"]
        if missing is None:
            found = way.text("{R}: no train has arrived.", "{R}: non è arrivato alcun treno.")
        elif missing:
            found = way.text(
                "{R}: no tail signal. The last train in is not complete!",
                "{R}: manca il segnale di coda. L'ultimo treno arrivato non è completo!",
            )
        else:
            found = way.text(
                "{R}: tail signal seen. The last train in is complete.",
                "{R}: segnale di coda presente. L'ultimo treno arrivato è completo.",
            )
        # Name any train still on the line, so that the finding is not taken to be about it.
        not_yet = Text("Train {n} has not arrived yet.", "Il treno {n} non è ancora arrivato.")
        return Done(state, (found, *(not_yet.fill(n=train.number) for train in coming)))

    def report(state: DeacState, _: object) -> Done[Section]:
        lamp = Text("lit", "accesa") if blue(state, way.sender) else Text("dark", "spenta")
        words = way.text(
            "{S} to {R}: “My blue lamp is {lamp}.”",
            "{S} {aR}: «La mia lampada azzurra è {lamp}».",
            lamp=lamp,
        )
        return Done(state, (words,))

    yield Action(
        name=f"{way.receiver}.check-tail",
        title=Text("Check the train's tail", "Accertare la coda del treno"),
        post=way.receiver,
        does=look_at_tail,
        source="art. 3.5 b",
    )
    yield Action(
        name=f"{way.sender}.report-blue",
        title=way.text("Tell {R} about the blue lamp", "Avvisare {R} della lampada azzurra"),
        post=way.sender,
        does=report,
        source="art. 3.5 a",
    )


def _telephone(way: Way) -> Iterator[Action[Section]]:
    """The receiver's side of the talk that art. 3.5 relies on. Each message says what is so."""

    def tell_of_deac(state: DeacState, _: object) -> Done[Section]:
        if state.at(way.tex, "excluded"):
            news = Text("is excluded", "è escluso")
        elif blue(state, way.receiver):
            news = Text(
                "is at rest here: look at your lamp", "qui è a riposo: guarda la tua lampada"
            )
        else:
            news = Text("is not at rest: wait", "non è a riposo: attendi")
        words = way.text("{R} to {S}: “The DEAC {news}.”", "{R} {aS}: «Il DEAC {news}».", news=news)
        return Done(state, (words,))

    def tell_of_train(state: DeacState, _: object) -> Done[Section]:
        coming = any(t.origin == way.sender and t.kind == "train" for t in state.memory.line)
        missing = way.block(state).tail_missing
        if coming or missing is None:
            news = Text("has not arrived", "non è giunto")
        else:
            news = Text("has arrived", "è giunto")
        words = way.text(
            "{R} to {S}: “The train {news}.”", "{R} {aS}: «Il treno {news}».", news=news
        )
        return Done(state, (words,))

    yield Action(
        name=f"{way.receiver}.report-deac",
        title=way.text("Tell {S} how the DEAC stands", "Comunicare {aS} lo stato del DEAC"),
        post=way.receiver,
        does=tell_of_deac,
    )
    yield Action(
        name=f"{way.receiver}.report-arrival",
        title=way.text("Tell {S} whether the train is in", "Comunicare {aS} se il treno è giunto"),
        post=way.receiver,
        does=tell_of_train,
    )


def _marks(ends: str, end: str, notice: Text, *, on: bool) -> Does:
    """Add an end to one of the section's sets of ends, or take it out."""

    def does(state: DeacState, _: object) -> Done[Section]:
        marked: frozenset[str] = getattr(state.memory, ends)
        return Done(state.remember(**{ends: marked | {end} if on else marked - {end}}), (notice,))

    return does


def _works(way: Way, side: str) -> Iterator[Action[Section]]:
    blanks = (
        TIME,
        Blank("side", Text("side", "lato"), side, type=PLACE),
        remarks("remarks", Text("remarks", "osservazioni"), Text("none", "nessuna")),
    )
    begun = way.text(
        "{R} signs M.45: works on the DEAC begin.", "{R} firma l'M.45: iniziano i lavori sul DEAC."
    )
    over = way.text(
        "{R} signs M.45a: the works are over.", "{R} firma l'M.45a: i lavori sono ultimati."
    )
    yield Action(
        name=f"{way.receiver}.sign-m45",
        title=Text("Sign M.45: works begin", "Firmare l'M.45: inizio dei lavori"),
        post=way.receiver,
        does=_marks("works", way.receiver, begun, on=True),
        options=blanks,
        formula=WORKS_BEGIN,
        source="art. 3.6",
    )
    yield Action(
        name=f"{way.receiver}.sign-m45a",
        title=Text("Sign M.45a: works over", "Firmare l'M.45a: fine dei lavori"),
        post=way.receiver,
        does=_marks("works", way.receiver, over, on=False),
        options=blanks,
        formula=WORKS_END,
    )


def _staffing(way: Way) -> Iterator[Action[Section]]:
    closed = way.text("Station {R} is switched out.", "La stazione {R} è disabilitata.")
    opened = way.text("Station {R} is open again.", "La stazione {R} è riabilitata.")
    left = way.text("{S} is unstaffed.", "Il posto {S} è impresenziato.")
    back = way.text("{S} is staffed again.", "Il posto {S} è di nuovo presenziato.")
    yield Action(
        name=f"{way.receiver}.close-station",
        title=Text("Switch the station out", "Disabilitare la stazione"),
        post=way.receiver,
        does=_marks("closed", way.receiver, closed, on=True),
        source="art. 3.3",
    )
    yield Action(
        name=f"{way.receiver}.open-station",
        title=Text("Open the station again", "Riabilitare la stazione"),
        post=way.receiver,
        does=_marks("closed", way.receiver, opened, on=False),
        source="art. 3.3",
    )
    yield Action(
        name=f"{way.sender}.unstaff",
        title=Text("Leave the post unstaffed", "Lasciare il posto impresenziato"),
        post="",  # no post does this, so the post's automatic player keeps playing
        does=_marks("unstaffed", way.sender, left, on=True),
        source="art. 3.4",
    )
    yield Action(
        name=f"{way.sender}.staff",
        title=Text("Staff the post again", "Presenziare di nuovo il posto"),
        post="",
        does=_marks("unstaffed", way.sender, back, on=False),
        source="art. 3.4",
    )


def _calls(way: Way) -> Iterator[Action[Section]]:
    """Ways for an instructor or a drill to ask something of the receiving station."""

    def call(name: str, title: Text, words: Text) -> Action[Section]:
        return Action(
            name=f"{way.receiver}.{name}",
            title=title,
            post="",
            does=lambda state, _: Done(state, (words,)),
        )

    yield call(
        "present-m45",
        way.text("The maintainer brings {R} an M.45", "Il manutentore presenta {aR} un M.45"),
        way.text(
            "Maintainer to {R}: “I have works to do on the DEAC. Here is the M.45 to sign.”",
            "Manutentore {aR}: «Devo eseguire lavori sul DEAC. Ecco l'M.45 da firmare».",
        ),
    )
    yield call(
        "present-m45a",
        way.text("The maintainer brings {R} an M.45a", "Il manutentore presenta {aR} un M.45a"),
        way.text(
            "Maintainer to {R}: “The works are over. Here is the M.45a to sign.”",
            "Manutentore {aR}: «I lavori sono ultimati. Ecco l'M.45a da firmare».",
        ),
    )
    yield call(
        "closing-time",
        way.text("It is time to switch {R} out", "È l'ora di disabilitare {R}"),
        way.text("It is time to switch {R} out.", "È l'ora di disabilitare la stazione {R}."),
    )
    yield call(
        "opening-time",
        way.text("It is time to open {R} again", "È l'ora di riabilitare {R}"),
        way.text("It is time to open {R} again.", "È l'ora di riabilitare la stazione {R}."),
    )
