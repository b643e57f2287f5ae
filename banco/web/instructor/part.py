"""What the drawer and the inside view are made from. Their state comes with the snapshot."""

from __future__ import annotations

from typing import Any

from banco.web.instructor.words import OTHERS, WORDS
from banco.web.parts import Part, Role
from banco.web.visitor import Visitor
from logic.core.installation import Installation
from logic.language.text import Text
from panel.session.menus import SPEEDS

_NO_SUBJECT = Text("", "")


def _setup(visitor: Visitor) -> dict[str, object]:
    role, installations = Role.of(visitor.link.seat), visitor.link.rig.engine.installations
    setup: dict[str, object] = {}
    if role not in (Role.POST, Role.OBSERVER):
        setup["inside"] = {name: _inside(one) for name, one in installations.items()}
    if role is Role.INSTRUCTOR:
        setup["drawer"] = {name: _drawer(one) for name, one in installations.items()}
        setup["speeds"] = [speed for speed in SPEEDS if speed]
    return setup


def _drawer(installation: Installation[Any]) -> dict[str, object]:
    owner = installation.name
    return {
        "symptoms": {f"{owner}.{name}": f.symptom for name, f in installation.faults.items()},
        "posts": {f"{owner}.{n}": p.title.capitalised() for n, p in installation.posts.items()},
    }


def _inside(installation: Installation[Any]) -> dict[str, object]:
    owner = installation.name
    groups: dict[Text, list[dict[str, object]]] = {}
    for name, interlock in installation.interlocks.items():
        subject, title = _subject_and_rest(interlock.title)
        conditions = [condition.text for condition in interlock.conditions]
        groups.setdefault(subject, []).append(
            {
                "name": f"{owner}.{name}",
                "title": title,
                "whole": interlock.title,
                "conditions": conditions,
            }
        )
    if rest := groups.pop(_NO_SUBJECT, None):  # they come last, and need a name only among others
        groups[OTHERS if groups else _NO_SUBJECT] = rest
    return {
        "faults": {f"{owner}.{name}": fault.title for name, fault in installation.faults.items()},
        "gauges": {f"{owner}.{name}": gauge.title for name, gauge in installation.gauges.items()},
        "groups": [{"subject": subject, "interlocks": locks} for subject, locks in groups.items()],
    }


def _subject_and_rest(title: Text) -> tuple[Text, Text]:
    """A title such as "Lever 1: track lock" begins with the subject by which it is grouped."""
    (subject_en, _, en), (subject_it, _, it) = (words.partition(": ") for words in title)
    if not (en and it):
        return _NO_SUBJECT, title
    return Text(subject_en, subject_it), Text(en, it).capitalised()


PART = Part(
    words=WORDS,
    scripts=("instructor/drawer.js", "instructor/inside.js"),
    styles=("instructor/instructor.css",),
    setup=_setup,
)
