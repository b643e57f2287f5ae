"""Reading a plain script from its file."""

from panel.script.files import read_text
from panel.script.script_file import parse_script


def read_script(path):
    return parse_script(read_text(path), str(path), path.parent)
