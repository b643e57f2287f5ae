"""The forms of a post's checks, messages and register entries."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from logic.core.equipment import owner_of
from logic.core.formulas import Formula, blanks_in
from logic.core.items import Control
from logic.engine import Engine
from logic.language.text import Text, as_text, joined
from logic.procedure.statements import blanks_of
from logic.registers.actions import CAUSE, OWNER, READ_BACK, RECORD, RESEALING, SEAL, UNSEALING
from logic.registers.blanks import REMARKS, TIME
from logic.registers.books import Unread
from panel.session.choice import Choice, written
from panel.session.snapshot import Due

_READ_BACK = Text("Read dispaccio {n} back", "Ripetere il dispaccio {n}")
_REPEAT = Text(
    "You received: «{words}»\nRepeat it, by filling in its particulars.",
    "Hai ricevuto: «{words}»\nRipetilo, completandone i dati.",
)


def action_choice(engine: Engine, name: str, *, unaided: bool) -> Choice:
    action = engine.actions[name]
    return Choice(
        action.title,
        f"do {name}",
        _wording(action.formula) if action.formula else None,
        action.options,
        name,
        formula=action.formula,
        draft="" if unaided else f"draft {name}",
        unaided=unaided,
    )


def register_choice(engine: Engine, action: str) -> Choice:
    name = f"{OWNER}.{action}"
    blanks = tuple(option for option in engine.actions[name].options if option.required)
    return Choice(engine.actions[name].title, f"do {name}", None, blanks, name)


def due_choice(engine: Engine, due: Due) -> Choice:
    choice = _key_entry(engine, due.key, resealing=bool(due.seal))
    if owner_of(due.formula) != OWNER:  # this use of the key has a numbered formula
        numbered = action_choice(engine, due.formula, unaided=False)
        choice = replace(numbered, label=choice.label, name=due.key)
    return replace(choice, draft=f"draft {RECORD} {due.key}", due=True)


def key_choices(engine: Engine, key: str) -> Iterator[Choice]:
    """Both of a key's entries, for a writer who has to know which is due."""
    for resealing in (False, True):
        yield replace(_key_entry(engine, key, resealing=resealing), unaided=True)


def read_back_choice(engine: Engine, dispaccio: Unread) -> Choice:
    action = engine.actions[dispaccio.formula]
    order = blanks_in(action.formula.wording.it) if action.formula else []
    particulars = {b.name: b for b in blanks_of(action) if b.type is not REMARKS}
    return Choice(
        _READ_BACK.fill(n=dispaccio.number),
        f"do {READ_BACK} {{formula}} post={dispaccio.post}",
        as_text(f"«{dispaccio.words}»"),
        tuple(particulars[name] for name in order if name in particulars),
        READ_BACK,
        formula=action.formula,
        instructions=_REPEAT.fill(words=dispaccio.words),
        unaided=True,
        due=True,
    )


def _key_entry(engine: Engine, name: str, *, resealing: bool) -> Choice:
    key, formula = engine.sealed[name], RESEALING if resealing else UNSEALING
    what = Text("resealing", "ripiombatura") if resealing else Text("unsealing", "spiombatura")
    label = Text("M.125a, {key}: enter its {what}", "M.125a, {key}: registra la {what}")
    return Choice(
        label.fill(key=key.title, what=what),
        f"do {RECORD} {name}",
        _wording(formula),
        (TIME, replace(SEAL, required=True) if resealing else CAUSE),
        name,
        given={"key": _as_entered(key)} | ({} if resealing else {CAUSE.name: CAUSE.default}),
        formula=formula,
    )


def _as_entered(key: Control[Any]) -> str:
    legend = key.legend.lower()
    return legend if legend.startswith(("tasto", "interruttore")) else f"tasto {key.legend}"


def _wording(formula: Formula) -> Text:
    return joined([formula.book, f"«{written(formula, {})}»"], ": ")
