"""What the DMs, the attendants and the guard say and write to each other (§3.1, §3.2, §3.4)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from logic.core.declarations import Action, Done
from logic.language.text import Text, joined
from logic.pbi.equipment.block import free
from logic.pbi.equipment.line import BlockLine, LineState, with_train
from logic.pbi.equipment.post import BlockPost
from logic.pbi.forms.actions import (
    AT_THE_PBI,
    ON_THE_TELEPHONE,
    Office,
    at_the_pbi,
    last_from_open_station,
    message,
    spoken,
)
from logic.pbi.forms.blanks import SECOND_SECTION

RESEALED = message("Tl B.ca resealed at {time}.", "Tasto Tl B.ca ripiombato ore {time}.")


def declare(office: Office, post: BlockPost) -> Iterator[Action[BlockLine]]:
    yield from _guard(office, post)
    yield from _answers(office)
    yield from _release(office)
    yield from _attendants(office)


def _guard(office: Office, post: BlockPost) -> Iterator[Action[BlockLine]]:
    def call(state: LineState) -> Text:
        if state.failed("telephone"):
            return Text("The PBI's telephone is dead.", "Il telefono del PBI è muto.")
        seen = Text("at danger with the letter A dark", "a via impedita con lettera A spenta")
        if post.clear(state):
            seen = Text("clear", "a via libera")
        elif not post.dark(state):
            seen = Text("at danger with the letter A lit", "a via impedita con lettera A accesa")
        return Text(
            "Guard to the DM: “Train {n} is standing at the PBI. The signal is {seen}.”",
            "Capotreno al DM: «Treno {n} fermo al PBI. Il segnale è {seen}».",
        ).fill(n=at_the_pbi(state.memory), seen=seen)

    def go_at_sight(state: LineState) -> Done[BlockLine]:
        assert state.memory.standing
        return Done(with_train(state, replace(state.memory.standing, at_sight=True)))

    title = Text("Telephone the DM from the PBI", "Telefonare al DM dal PBI")
    yield spoken("call-dm", title, "§3.1 c, §3.3 a", "crew", call, (AT_THE_PBI,))
    yield office.written(
        "confirm-hold",
        Text("Confirm that the train will wait", "Confermare il vincolo del treno"),
        "§3.2 b",
        "crew",
        office.layout.receiver,
        message(
            "Train {train} will not leave PBI no. {pbi} without your go-ahead.",
            "Treno {train} non proseguirà dal PBI n° {pbi} senza vostro benestare.",
        ),
        train=at_the_pbi,
        needs=ON_THE_TELEPHONE,
    )
    yield office.written(
        "guard-orders",
        Text("Give the driver your own orders", "Praticare d'iniziativa le prescrizioni"),
        "§3.4 a",
        "crew",
        needs=(AT_THE_PBI,),
        then=go_at_sight,
    )


def _answers(office: Office) -> Iterator[Action[BlockLine]]:
    """What the receiving DM may answer to a train at the PBI."""
    dm = office.layout.receiver
    to_guard = partial(office.written, post=dm, to="crew", needs=ON_THE_TELEPHONE)
    yield to_guard(
        "authorise",
        Text("Authorise the train: section free", "Autorizzare il treno: sezione libera"),
        "§3.1 c",
    )
    yield spoken(
        "prolong-stop",
        Text("Tell the train to wait", "Far prolungare la sosta"),
        "§3.1 c",
        dm,
        Text(
            "DM to the guard: “Wait until the signal clears or the letter A lights.”",
            "DM al capotreno: «Prolungate la sosta finché non si apre il segnale o non si "
            "accende la lettera A».",
        ),
        ON_THE_TELEPHONE,
    )
    yield spoken(
        "hold-train",
        Text("Hold the train for your go-ahead", "Vincolare il treno al proprio benestare"),
        "§3.2 b",
        dm,
        Text(
            "DM to the guard: “Do not move without my go-ahead, whatever the signal shows.”",
            "DM al capotreno: «Non proseguite senza il mio benestare, anche a segnale aperto».",
        ),
        ON_THE_TELEPHONE,
    )
    yield to_guard(
        "release-train",
        Text("Let the held train obey the signal", "Svincolare il treno: rispetti il segnale"),
        "§3.2 b",
    )
    yield to_guard(
        "authorise-after-release",
        Text("Authorise the train: release failed", "Autorizzare il treno: liberazione fallita"),
        "§3.2 b",
    )
    yield to_guard(
        "authorise-on-m5",
        Text("Authorise the train on its M.5", "Autorizzare il treno come da M.5"),
        "§3.3 a",
    )


def _release(office: Office) -> Iterator[Action[BlockLine]]:
    layout = office.layout
    sender, receiver = layout.sender, layout.receiver

    def look(state: LineState) -> Text:
        if trains := state.memory.at("b"):
            return Text(
                "Train {n} is still between the PBI and B.", "Il treno {n} è ancora tra il PBI e B."
            ).fill(n=joined(train.number for train in trains))
        return Text(
            "The line from the PBI to B is free of trains.",
            "La tratta tra il PBI e B è libera da treni.",
        )

    yield spoken(
        "ask-arrival",
        Text("Ask for the last train's giunto", "Chiedere il giunto dell'ultimo treno"),
        "§3.2 a",
        sender,
        Text(
            "Sending DM: “My section stays occupied. Send me the giunto of my last train.”",
            "DM che inoltra: «La mia sezione resta occupata. Datemi il giunto dell'ultimo treno».",
        ),
    )
    yield office.written(
        "confirm-arrival",
        Text("Send the giunto", "Trasmettere il giunto"),
        "§3.2 a",
        receiver,
        sender,
        message(
            "For the artificial release of the block: last train {train} has arrived.",
            "Rispetto liberazione artificiale B.ca ultimo treno {train} giunto.",
        ),
    )
    yield spoken(
        "ask-last-train",
        Text("Ask which train left last", "Chiedere l'ultimo treno partito"),
        "§3.2 b",
        receiver,
        Text(
            "Receiving DM: “I have to release my section. Which was your last train?”",
            "DM che riceve: «Devo liberare la mia sezione. Qual è l'ultimo treno partito?».",
        ),
    )
    yield office.written(
        "last-train",
        Text("Name the last train that left", "Precisare l'ultimo treno partito"),
        "§3.2 b",
        sender,
        receiver,
        train=partial(last_from_open_station, layout),
    )
    title = Text("Make sure that PBI–B is free", "Accertare che la tratta PBI–B sia libera")
    yield spoken("check-section", title, "§3.2 b", receiver, look)
    title = Text("Advise the DM of the resealing", "Avvisare il DM del ripiombamento")
    yield office.written("advise-resealed", title, "§3.2 b", receiver, sender, RESEALED)


def _attendants(office: Office) -> Iterator[Action[BlockLine]]:
    layout = office.layout
    if layout.switched_out("a"):
        yield _authorise_unsealing(office, "a")
        yield _report_resealed(office, "a")
        yield office.written(
            "advise-attendant",
            Text(
                "Advise A's attendant of the unsealing", "Avvisare l'A.G. di A dello spiombamento"
            ),
            "§3.2 b",
            layout.receiver,
            "a",
            message(
                "Tl B.ca at {station} is to be unsealed. Send no train towards PBI no. {pbi}.",
                "Si spiomba il Tl B.ca di {station}. Non inoltrate treni verso il PBI n° {pbi}.",
            ),
        )
        title = Text(
            "Advise A's attendant of the resealing", "Avvisare l'A.G. di A del ripiombamento"
        )
        yield office.written(
            "advise-attendant-resealed", title, "§3.2 b", layout.receiver, "a", RESEALED
        )
    # The letter quotes this message, so every layout lists it.
    yield _authorise_unsealing(office, "b")
    if layout.switched_out("b"):
        yield _report_resealed(office, "b")
        yield from _section_enquiry(office)


def _authorise_unsealing(office: Office, end: str) -> Action[BlockLine]:
    title = Text("Authorise {X}'s attendant to unseal", "Autorizzare l'A.G. di {X} a spiombare")
    return office.written(
        f"{end}.authorise-unsealing",
        title.fill(X=end.upper()),
        "§3.2 b",
        office.layout.dm(end),
        end,
        needs=(office.attended(end),),
    )


def _report_resealed(office: Office, end: str) -> Action[BlockLine]:
    def outcome(state: LineState) -> Done[BlockLine]:
        shows = Text("free", "libera") if free(state, end) else Text("occupied", "occupata")
        words = Text(
            "Attendant to the DM: “The section now shows {shows}.”",
            "A.G. al DM: «Ora la sezione risulta {shows}».",
        )
        return Done(state, (words.fill(shows=shows),))

    return office.written(
        f"{end}.report-resealed",
        Text("Report the resealing and the outcome", "Comunicare ripiombamento ed esito"),
        "§3.2 b",
        end,
        office.layout.dm(end),
        RESEALED,
        then=outcome,
    )


def _section_enquiry(office: Office) -> Iterator[Action[BlockLine]]:
    dm = office.layout.receiver
    yield spoken(
        "ask-section",
        Text("Ask the attendant about the section", "Chiedere all'A.G. lo stato della sezione"),
        "§3.1",
        dm,
        Text(
            "DM to B's attendant: “Is section no. {n}, from the PBI, free or occupied?”",
            "DM all'A.G. di B: «La sezione n° {n}, dal PBI, è libera o occupata?».",
        ).fill(n=SECOND_SECTION),
    )
    yield office.written(
        "confirm-free",
        Text("Confirm that the section is free", "Confermare che la sezione è libera"),
        "§3.1",
        "b",
        dm,
        message("Block section no. {section} is free.", "Sezione di B.ca n° {section} libera."),
    )
    yield spoken(
        "report-occupied",
        Text("Say that the section is occupied", "Comunicare che la sezione è occupata"),
        "§3.1",
        "b",
        Text(
            "B's attendant to the DM: “The section shows occupied.”",
            "A.G. di B al DM: «La sezione risulta occupata».",
        ),
    )
