"""`banco describe`: everything that a rig declares, with its wording."""

from __future__ import annotations

import shutil
import textwrap
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import Any

from banco.cli.commands import Options, rig_options
from banco.cli.console import Console
from logic.core.equipment import owner_of
from logic.language.options import Option
from logic.language.text import Language, Text
from logic.registers.blanks import Blank
from panel.script.files import load_rig
from wiring.model import Rig

SUMMARY = Text(
    "List a rig's items, faults, actions, rules and formulas",
    "Elenca elementi, guasti, azioni, regole e formule di un banco",
)
HEADINGS = {
    "installations": Text("Installations", "Impianti"),
    "posts": Text("Posts", "Posti"),
    "items": Text("Items", "Elementi"),
    "train_moves": Text("Train moves", "Movimenti dei treni"),
    "faults": Text("Faults", "Guasti"),
    "actions": Text("Actions", "Azioni"),
    "rules": Text("Rules", "Regole"),
    "ledger": Text("Checks, authorities and duties", "Accertamenti, autorizzazioni e obblighi"),
    "formulas": Text("Formulas", "Formule"),
}
Row = dict[str, Any]


def configure(options: Options) -> None:
    options.rig(with_options=True)
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    description = describe(load_rig(arguments.rig, rig_options(arguments)), console.language)
    console.report({"ok": True, **description})
    width = min(shutil.get_terminal_size().columns, 120)
    for section, heading in HEADINGS.items():
        console.say(heading)
        column = max((len(row["name"]) for row in description[section]), default=0) + 4
        for row in description[section]:
            lead = f"  {row['name']}".ljust(column)
            for paragraph in _paragraphs(row, console):
                # A formula stays on one line, so that its words can be searched for.
                room = 10_000 if paragraph.startswith("«") else max(width - column, 30)
                for line in textwrap.wrap(paragraph, room, break_on_hyphens=False):
                    console.say(lead + line)
                    lead = " " * column
        console.say()
    return 0


def describe(rig: Rig, language: Language) -> dict[str, Any]:
    engine = rig.engine

    def row(name: str, thing: Any, **more: Any) -> Row:
        said = {key: v.say(language) if isinstance(v, Text) else v for key, v in more.items()}
        return {"name": name, "title": thing.title.say(language), **said}

    def blank(option: Option) -> Row:
        if not isinstance(option, Blank):
            return {}
        return {"type": option.type.name, "phrases": [text.say(language) for text in option.stock]}

    def options(declared: Iterable[Option]) -> list[Row]:
        return [
            row(o.name, o, default=o.default, choices=list(o.choices), **blank(o)) for o in declared
        ]

    def post(name: str, local: str) -> str | None:
        return f"{owner_of(name)}.{local}" if local else None

    return {
        "name": rig.name,
        "installations": [
            row(
                name,
                i,
                source=i.regulation,
                options=[o | {"value": i.options[o["name"]]} for o in options(i.declared_options)],
            )
            for name, i in engine.installations.items()
        ],
        "posts": [row(name, thing) for name, thing in engine.posts.items()],
        "items": [
            row(
                name,
                item,
                legend=rig.legend(name),
                form=item.form,
                post=post(name, item.post),
                values=list(item.values),
                sealed=getattr(item, "sealed", False),
                sprung=getattr(item, "sprung", False),
                aliases=list(item.aliases),
                pins={wire.role: str(wire.part.pin) for wire in rig.wires if wire.item == name},
                source=item.source or None,
            )
            for name, item in sorted(engine.items.items())
        ],
        "train_moves": [
            row(n, move, options=options(move.options)) for n, move in engine.train_moves.items()
        ],
        "faults": [row(n, fault, symptom=fault.symptom) for n, fault in engine.faults.items()],
        "actions": [
            row(n, a, post=post(n, a.post), options=options(a.options), source=a.source or None)
            for n, a in engine.actions.items()
        ],
        "rules": [
            row(
                n,
                each.rule,
                source=each.rule.source,
                severity=each.rule.severity,
                advice=each.rule.advice,
                sentence=each.sentence,
                assumed=each.assumed,
            )
            for n, each in engine.declared_rules.items()
        ],
        "ledger": [
            {
                "name": f"{owner}.{n}",
                "title": kept.text.say(language),
                "sentence": kept.life.say(language),
            }
            for owner, procedure in engine.procedures.items()
            for n, kept in procedure.kept.items()
        ],
        "formulas": [
            {
                "name": n,
                "book": f.book,
                "wording": f.wording.it,
                "gloss": f.wording.en,
                "prescribed": f.prescribed,
            }
            for n, f in engine.formulas.items()
        ],
    }


def _paragraphs(row: Row, console: Console) -> Iterator[str]:
    if "wording" in row:
        yield f"«{row['wording']}»"
        whose = (
            Text("the regulation's words", "testo prescritto")
            if row["prescribed"]
            else Text("our wording", "testo nostro")
        )
        gloss = f": {row['gloss']}" if console.language == "en" else ""
        yield f"{row['book']}, {console.words(whose)}{gloss}"
        return
    legend = f" «{row['legend']}»" if "legend" in row else ""
    yield row["title"] + legend + (f" ({row['source']})" if row.get("source") else "")
    traits = {"sealed": Text("sealed", "piombato"), "sprung": Text("sprung", "a molla")}
    facts = [
        " | ".join(row.get("values", ())),
        *(console.words(word) for trait, word in traits.items() if row.get(trait)),
        " ".join(row.get("pins", {}).values()),
    ]
    yield "; ".join(filter(None, facts))
    yield row.get("sentence", "")
    yield row.get("symptom", "") + row.get("advice", "")
    for option in row.get("options", ()):
        choices = f" ({' | '.join(option['choices'])})" if option["choices"] else ""
        value = option.get("value", option["default"]) or "…"
        yield f"{option['name']}={value}{choices}: {option['title']}"
        if len(phrases := option.get("phrases", ())) > 1:
            yield " | ".join(phrases)
