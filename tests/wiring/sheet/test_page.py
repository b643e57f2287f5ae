import pytest

from logic.language.text import Text
from wiring.sheet.page import render

TEMPLATE = """{% extends "page.html" %}
{% block kind %}{{ t("Register", "Registro") }}{% endblock %}
{% block title %}{{ title }}{% endblock %}
{% block body %}<p>{{ words }}</p>{% endblock %}"""


@pytest.fixture
def package(tmp_path, monkeypatch):
    """Another package, with a page of its own."""
    folder = tmp_path / tmp_path.name
    (folder / "templates").mkdir(parents=True)
    (folder / "__init__.py").touch()
    (folder / "templates" / "own.html").write_text(TEMPLATE)
    monkeypatch.syspath_prepend(tmp_path)
    return folder.name


def test_another_package_fills_the_frame_in_its_language(package):
    html = render("own.html", "it", package, title="M.125a", words=Text("seal", "piombo"))
    assert '<html lang="it">' in html
    assert "<title>M.125a · Registro</title>" in html
    assert "<p>piombo</p>" in html
    assert "Mai collegarlo a un impianto in esercizio" in html


def test_values_stay_text(package):
    html = render("own.html", "en", package, title="<b>", words=Text("a\x1b<i>\u202e", ""))
    assert "<h1>&lt;b&gt;</h1>" in html
    assert "<p>a?&lt;i&gt;?</p>" in html
