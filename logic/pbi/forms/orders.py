"""Telephone block, and the written orders that a train takes with it from A (§3.3, §4.2.1)."""

from __future__ import annotations

from collections.abc import Iterator

from logic.core.declarations import Action
from logic.core.formulas import Book, Formula
from logic.language.text import Text
from logic.pbi.equipment.line import BlockLine
from logic.pbi.forms.actions import AT_THE_PLATFORM, Office, message, next_to_leave, spoken
from logic.pbi.forms.wordings import AT_SIGHT


def declare(office: Office) -> Iterator[Action[BlockLine]]:
    yield from _telephone_block(office)
    yield from _orders(office)
    yield _withdrawal(office, "m5", "M.5", Book.NUMBERED_ORDERS)
    yield _withdrawal(office, "m40", "M.40", Book.TRAIN_ORDERS)


def _telephone_block(office: Office) -> Iterator[Action[BlockLine]]:
    sender, receiver = office.layout.sender, office.layout.receiver
    title = Text("Telephone block, PBI obeyed", "Blocco telefonico senza esonero dal PBI")
    yield office.written("telephone-block", title, "§3.3 a", sender, receiver)
    yield spoken(
        "propose-telephone-block",
        Text("Ask for telephone block", "Prendere accordi per il blocco telefonico"),
        "§3.3 b",
        receiver,
        Text(
            "Receiving DM: “Let us work by telephone block, with trains exempt from the PBI.”",
            "DM che riceve: «Istituiamo il blocco telefonico, con i treni esonerati dal PBI».",
        ),
    )
    title = Text("Telephone block, trains exempt", "Blocco telefonico con esonero dal PBI")
    yield office.written("telephone-block-exempt", title, "§3.3 b, §4.2.1", sender, receiver)
    yield office.written(
        "ask-line-clear",
        Text("Ask for line clear", "Chiedere la via libera"),
        "§3.3",
        sender,
        receiver,
        message("I ask line clear for train {train}.", "Chiedo via libera per treno {train}."),
        train=next_to_leave,
    )
    yield office.written(
        "give-line-clear",
        Text("Give line clear", "Concedere la via libera"),
        "§3.3",
        receiver,
        sender,
        message("Line clear for train {train}.", "Via libera per treno {train}."),
        train=next_to_leave,
    )
    yield office.written(
        "end-telephone-block",
        Text("Go back to the axle-counter block", "Ripristinare il blocco conta-assi"),
        "",
        sender,
        receiver,
        message(
            "Axle-counter block is restored between {from} and {to} after train {train}.",
            "Fra {from} e {to} ripristinato il blocco conta-assi dopo passaggio treno {train}.",
        ),
    )


def _withdrawal(office: Office, name: str, form: str, book: Book) -> Action[BlockLine]:
    """A form is taken back whole, from a train that has yet to leave."""
    words = Text(
        f"The {form} of train {{train}} is withdrawn, with every order on it.",
        f"Ritirato l'{form} del treno {{train}}, con tutte le sue prescrizioni.",
    )
    return office.written(
        f"withdraw-{name}",
        Text("Withdraw a train's {form}", "Ritirare l'{form} di un treno").fill(form=form),
        "",
        office.layout.sender,
        formula=Formula(book, words),
        needs=(AT_THE_PLATFORM,),
    )


def _orders(office: Office) -> Iterator[Action[BlockLine]]:
    """Each order is handed to the next train to leave."""

    def order(
        name: str, title: Text, source: str, formula: Formula | None = None, protects: str = ""
    ) -> Action[BlockLine]:
        needs = (AT_THE_PLATFORM, *([office.protects(protects)] if protects else []))
        return office.written(name, title, source, office.layout.sender, "", formula, needs=needs)

    yield order(
        "warn-to-pbi",
        Text("Warn the train: no block to the PBI", "Avvisare il treno: blocco guasto fino al PBI"),
        "§3.2 a",
        message(
            "The electric block is not working as far as PBI no. {pbi}.",
            "Blocco elettrico non funziona fino al PBI n° {pbi}.",
            Book.TRAIN_ORDERS,
        ),
    )
    yield order(
        "warn-to-station",
        Text("Give the train its M.5: no block", "Consegnare l'M.5: blocco non funzionante"),
        "§3.3",
        message(
            "The electric block is not working as far as {to}. You have line clear by telephone.",
            "Blocco elettrico non funziona fino a {to}. Esiste via libera telefonica.",
            Book.NUMBERED_ORDERS,
        ),
    )
    yield order(
        "exempt",
        Text("Exempt the train from the PBI (M.5 no. 1)", "Esonerare dal PBI (M.5 n° 1)"),
        "§3.3 b, §4.2.1",
        message(
            "No. 1: you are exempt from the signal of PBI no. {pbi}.",
            "N° 1: siete esonerati dal rispetto del segnale del PBI n° {pbi}.",
            Book.NUMBERED_ORDERS,
        ),
    )
    yield order(
        "order-at-sight",
        Text("Order running at sight at the crossings", "Prescrivere marcia a vista sui PL"),
        "§3.3 b, §4.2.1",
        Formula(Book.TRAIN_ORDERS, AT_SIGHT),
        protects="crossings",
    )
    yield order(
        "order-past-signal",
        Text("Order the train past the failed PBI", "Prescrivere il superamento del PBI guasto"),
        "§3.3 b",
        protects="points",
    )
    yield order(
        "order-for-works",
        Text("Order the train past the PBI under works", "Prescrivere il superamento per lavori"),
        "§4.2.1",
        protects="points",
    )
    yield order(
        "order-departure",
        Text("Send the train past the starter at danger", "Far partire con segnale a via impedita"),
        "§3.2 a, §3.3",
        message(
            "Leave with the starting signal at danger.",
            "Partite con segnale di partenza disposto a via impedita.",
            Book.TRAIN_ORDERS,
        ),
    )
