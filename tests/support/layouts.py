"""A rig for each option that changes what is on a desk."""

from wiring.model import Rig, Source
from wiring.reader import read_rig

LAYOUTS = {
    "deac": "[deac]",
    "deac-manual": '[deac]\npushes = "manual"\na-kind = "block-post"',
    "deac-single": '[deac]\ntrack = "single"\npushes = "manual"',
    "key-release": "[key-release]",
    "key-release-crossover": '[key-release]\nlayout = "crossover"\nnear = "reverse"',
    "key-release-hand": '[key-release]\nlayout = "hand"\nnumber = "101bis"',
    "pbi": "[pbi]",
    "pbi-points": '[pbi]\npoints = true\na-staff = "attendant"\nb-staff = "attendant"',
    "pbi-everything": (
        "[pbi]\npoints = true\ncrossings = 4\ncrossings-at = 3000\n"
        "rockfall = true\nauthorised = true"
    ),
    "ace": "[ace]",
    "acei": "[acei]",
    "acei-four-track": '[acei]\nstation = "four-track"',
    "acei-junction": '[acei]\nstation = "junction"',
    "acei-terminus": '[acei]\nstation = "terminus"',
    "all": "[deac]\n[key-release]\n[pbi]\n[ace]\n[acei]\n[pins]\nmismatch = 4",
}


def rig_of(text: str) -> Rig:
    return read_rig(Source(file="rig.toml", text=text))
