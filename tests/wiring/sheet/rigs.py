from pathlib import Path

from panel.script.files import built_in_rigs
from wiring.model import Source
from wiring.reader import read_rig

EVERYTHING = Path(__file__).with_name("everything.toml")
ALL_RIGS = [*built_in_rigs(), str(EVERYTHING)]


def rig_with(pins, before=""):
    text = f"{before}\n[deac]\n[key-release]\n[pins]\n{pins}"
    return read_rig(Source(file="rig.toml", text=text))
