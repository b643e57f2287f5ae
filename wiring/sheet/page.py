"""The frame of any printable page: one self-contained A4 document, in either language.

A template extends `page.html` and fills its blocks: `title`, `kind`, `lead`, `style` and `body`.
In it a Text comes out in the page's language, `t("English", "italiano")` makes one, and every
value is escaped.
"""

from __future__ import annotations

from functools import cache, partial

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from logic.language.text import Language, Text, printable

_NOT_XML = dict.fromkeys([0xFFFE, 0xFFFF], "?")


def render(template: str, language: Language, *packages: str, **data: object) -> str:
    """Fill in a template from the `templates` folders of these packages, or of this one."""
    return _environment(packages, language).get_template(template).render(data)


@cache
def _environment(packages: tuple[str, ...], language: Language) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(name) for name in (*packages, "wiring.sheet")]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=partial(_shown, language),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(t=Text, language=language)
    return environment


def _shown(language: Language, value: object) -> object:
    if isinstance(value, Text):
        value = value.say(language)
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\n".join(map(printable, value.split("\n"))).translate(_NOT_XML)
    return value
