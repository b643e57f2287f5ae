"""§2: the layouts that the letter forbids, or allows only with authority."""

import pytest

from logic.language.errors import InputError
from panel.script.files import load_rig


@pytest.mark.parametrize(
    ("options", "paragraph"),
    [
        ({"points": "yes", "points-at": "351"}, "2.2"),
        ({"points": "yes", "points-at": "351", "authorised": "yes"}, "2.2"),
        ({"posts": "2"}, "2.4"),
        ({"crossings": "1", "crossings-under": "starter", "authorised": "yes"}, "2.6"),
        ({"crossings": "2", "crossing-signals": "before", "authorised": "yes"}, "2.6"),
        ({"rockfall": "yes"}, "2.7"),
    ],
)
def test_a_forbidden_layout_is_rejected_with_its_paragraph(options, paragraph):
    with pytest.raises(InputError) as rejected:
        load_rig("pbi", options)
    for language in ("en", "it"):
        assert f"§{paragraph}" in rejected.value.say(language)


@pytest.mark.parametrize(
    "options",
    [
        {"points": "yes", "points-at": "350"},
        {"posts": "2", "authorised": "yes"},
        {"crossings": "2", "crossing-signals": "after"},
        {"rockfall": "yes", "authorised": "yes"},
    ],
)
def test_its_near_neighbour_is_accepted(options):
    assert load_rig("pbi", options).installations["pbi"].items() >= options.items()


def test_the_built_in_rig_is_wired_throughout():
    rig = load_rig("pbi", {})
    assert {*rig.switches, *rig.lamps} == {*rig.engine.items, "mismatch"}
