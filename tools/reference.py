"""Write docs/reference from the declarations: a page for each installation, and the commands."""

import argparse
from contextlib import suppress
from functools import cache
from importlib import import_module
from itertools import combinations
from pathlib import Path
from pkgutil import iter_modules

from banco.cli import commands
from banco.cli.commands.describe import describe
from logic import InputError
from logic.catalogue import installations
from logic.procedure.assurances import all_of
from panel.script.files import load_rig

FOLDER = Path(__file__).parent.parent / "docs" / "reference"
GENERATED = "<!-- Written by `make docs`: change the declarations, not this page. -->"


@cache
def layouts(name):
    """The built-in rig as it stands, then with each option changed, then with each two."""
    changes = []
    for option in installations()[name].declared_options:
        values = option.choices or ([str(int(option.default) + 1)] if option.within else [])
        changes += [(option.name, value) for value in values if value != option.default]
    rigs = {}
    for chosen in (pairs for count in range(3) for pairs in combinations(changes, count)):
        with suppress(InputError):
            rigs[" ".join(map("=".join, chosen))] = load_rig(name, dict(chosen))
    return rigs


def code(*words):
    return ", ".join(f"`{word}`" for word in words if word)


def table(heading, columns, rows):
    cells = [[str(cell or "").replace("|", r"\|").replace("<", r"\<") for cell in r] for r in rows]
    lines = ["| " + " | ".join(row) + " |" for row in (columns, ["---"] * len(columns), *cells)]
    return "\n".join([f"## {heading}", "", *lines]) if cells else ""


def blanks(row):
    return code(
        *("=".join(filter(None, [o["name"], "/".join(o["choices"])])) for o in row["options"])
    )


def traits(item):
    kind = [item["form"], *(trait for trait in ("sealed", "sprung") if item[trait])]
    return ", ".join(kind)


SECTIONS = {
    "posts": ("Posts", {"Who": lambda post: post["title"]}),
    "items": (
        "Items",
        {
            "What": lambda item: item["title"],
            "Legend": lambda item: item["legend"],
            "Kind": traits,
            "Values": lambda item: code(*item["values"]),
            "Source": lambda item: item["source"],
        },
    ),
    "train_moves": ("Train moves", {"What": lambda move: move["title"], "Options": blanks}),
    "faults": ("Faults", {"What": lambda f: f["title"], "Symptom": lambda f: f["symptom"]}),
    "actions": (
        "Actions",
        {
            "What": lambda action: action["title"],
            "Post": lambda action: code((action["post"] or "").partition(".")[2]),
            "Blanks": blanks,
            "Source": lambda action: action["source"],
        },
    ),
    "formulas": (
        "Formulas",
        {
            "Book": lambda formula: formula["book"],
            "Words": lambda formula: formula["wording"],
            "Whose": lambda formula: "prescribed" if formula["prescribed"] else "ours",
        },
    ),
}


def installation_page(name):
    described = {options: describe(rig, "en") for options, rig in layouts(name).items()}
    (about,) = described[""]["installations"]
    options = [
        (code(o["name"]), o["title"], code(o["default"]), code(*o["choices"]))
        for o in about["options"]
    ]
    parts = [
        f"# Reference: {about['title']} (`{name}`)",
        GENERATED,
        f"{about['source']}. [The manual's page](../installations/{name}.md) "
        "has the procedures and the\n"
        f"assumptions. `banco describe {name}` prints this for one layout, and with `--lang it` in "
        "Italian.\nA name that only some layouts have is followed by options that give it.\n"
        f"[The rules]({name}-rules.md) have a page of their own.",
        table("Options", ["Name", "What", "Default", "Values"], options),
    ]
    for section, (heading, columns) in SECTIONS.items():
        rows = {}
        for layout, description in described.items():
            for row in description[section]:
                named = code(row["name"].removeprefix(f"{name}."), *row.get("aliases", ()))
                named += f" ({layout})" if layout else ""
                rows.setdefault(row["name"], [named, *(cell(row) for cell in columns.values())])
        parts.append(table(heading, ["Name", *columns], rows.values()))
    return parts


def rules_page(name):
    """Each rule as a sentence, in English and then in Italian."""
    parts = [f"# Reference: the rules of `{name}`", GENERATED]
    parts.append(
        "[How banco judges](../trainee/verdicts.md) explains the terms. The checks, authorities "
        "and duties that\nthe rules name are listed after them."
    )
    engines = [rig.engine for rig in layouts(name).values()]
    rules = {n: rule for engine in engines for n, rule in engine.declared_rules.items()}
    for full, declared in rules.items():
        rule = declared.rule
        parts += [f"## `{full}`", f"{rule.source}; {rule.severity}."]
        parts += map("**{}.** {} *{}*".format, rule.title, declared.sentence, rule.advice)
    ledger = {n: kept for engine in engines for n, kept in engine.procedures[name].kept.items()}
    rows = (
        map("**{}.** {}".format, kept.text.capitalised(), kept.life) for kept in ledger.values()
    )
    parts.append(table("Checks, authorities and duties", ["English", "Italiano"], rows))
    said = {n: s.says for engine in engines for n, s in engine.procedures[name].statements.items()}
    rows = ((code(action), *all_of(says)) for action, says in said.items() if says)
    return [*parts, table("What each message asserts", ["Action", "English", "Italiano"], rows)]


def commands_page():
    parts = [
        "# Reference: commands",
        GENERATED,
        "Options go after the subcommand, and each takes `--lang en|it`. `banco` alone is\n"
        "`banco run`. The exit statuses are under [Scripts](../tester/scripts.md#exit-statuses).",
    ]
    for module in iter_modules(commands.__path__):
        command = import_module(f"{commands.__name__}.{module.name}")
        parser = argparse.ArgumentParser(add_help=False)
        command.configure(commands.Options(parser, "en"))
        rows = [(code(spelling(action)), action.help) for action in parser._actions]
        heading = f"banco {module.name}\n\n{command.SUMMARY.en}."
        parts.append(table(heading, ["Argument", "Meaning"], rows))
    return parts


def spelling(action):
    value = action.metavar or "|".join(map(str, action.choices or [action.dest.upper()]))
    return " ".join([*action.option_strings, *([value] if action.nargs != 0 else [])])


def pages():
    parts = {name: installation_page(name) for name in installations()}
    parts |= {f"{name}-rules": rules_page(name) for name in installations()}
    parts["commands"] = commands_page()
    return {FOLDER / f"{name}.md": "\n\n".join(filter(None, p)) + "\n" for name, p in parts.items()}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
