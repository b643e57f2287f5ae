"""Store shifts in today's format, once for each version of it. Run it with `python -m`."""

import shutil
import tempfile
from datetime import datetime
from pathlib import Path
from unittest.mock import patch

from panel.record import shift
from panel.record.database import MIGRATIONS
from tests.panel.record.shifts import WORKED, running
from tests.panel.training.debrief.sittings import sit


def main():
    target = Path(__file__).with_name(f"{len(MIGRATIONS)}.sqlite")
    if target.exists():
        raise SystemExit(f"{target.name} stands for files that users have: never make it again")
    at = datetime.fromisoformat("2026-03-02T23:57:00+01:00")
    with tempfile.TemporaryDirectory() as data, patch.object(shift, "wall_clock", lambda: at):
        with running(Path(data), seed=1, trainee="Allievo 1") as panel:
            panel.play(WORKED)
            panel.play("repair motor\nauto driver on")
            panel.shift.conclude({"passed": False})
        shutil.copy(Path(data, "shifts", "0001.sqlite"), target)
        sit(Path(data), "deac/4", "Allievo 1", mistake="deac.tail-check")
        shutil.copy(Path(data, "shifts", "0002.sqlite"), target.with_stem(f"{target.stem}-drill"))


if __name__ == "__main__":
    main()
