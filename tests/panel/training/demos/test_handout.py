import json
import re

import pytest
from markupsafe import Markup

from banco.cli.main import main
from panel.training import course
from panel.training.demos.handout import handout
from panel.training.drills.reader import Playbook
from tests.panel.training.demos.test_show import DEMO
from tests.panel.training.drills.sample import written


def blue_lamp(_rig, _installation, snapshot, _language):
    return Markup("<svg>blue {}</svg>").format(snapshot.values["deac.b.blue"])


def test_a_scene_has_its_captions_its_articles_and_the_desk_at_its_fault(tmp_path):
    script = DEMO.replace("en Dark", "en <b>Dark</b> (art. 3.5 a)\n  en and art. 3.1, 10.")
    page = handout([Playbook(written(tmp_path, script)).demo()], blue_lamp, "en")
    first = page[page.index('id="scene-1"') : page.index('id="scene-2"')]
    assert "<svg>blue off</svg>" in first
    assert "The desk at caption 2." in first
    assert "&lt;b&gt;Dark" in first
    assert "Disposizione FS 26/2000, art. 3.1, art. 3.5 a, art. 10<" in first


@pytest.mark.parametrize("rig", course.demos())
def test_the_command_writes_every_scene_with_a_picture(rig, tmp_path, capsys):
    out = tmp_path / "dispensa.html"
    assert main(["demo", rig, "--handout", str(out), "--lang", "it", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"ok": True, "file": str(out)}
    pages = out.read_text().split('<article class="scene"')[1:]
    for scene, page in zip(Playbook(course.demos()[rig]).demo().scenes, pages, strict=True):
        assert "<svg" in page
        assert len(re.findall("<li[ >]", page)) == len(scene.captions)


def test_a_handout_is_not_written_under_another_formats_name(tmp_path, capsys):
    assert main(["demo", "--handout", str(tmp_path / "dispensa.pdf")]) == 2
    assert ".html" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
