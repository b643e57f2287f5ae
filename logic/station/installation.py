"""An installation that is built for a station's plan."""

from __future__ import annotations

from collections.abc import Mapping

from logic.core.installation import Installation
from logic.language.options import Option
from logic.language.text import Text
from logic.station.plan import StationPlan
from logic.station.yard import Y

STATION = "station"


def station_option(default: str) -> Option:
    title = Text(
        "the station: a built-in one, or a station file",
        "la stazione: una predefinita o un file di stazione",
    )
    return Option(STATION, title, default, longest=4096)


class StationInstallation(Installation[Y]):
    """Its option `station` names a file. Whoever reads the rig reads that too, and gives the plan.

    If it cannot be built for the plan, it raises `OptionError(STATION, why)`.
    """

    def __init__(self, options: Mapping[str, object], plan: StationPlan) -> None:
        self.plan = plan
        super().__init__(options)

    @property
    def has_own_station(self) -> bool:
        """Whether its station is the built-in one that has its name."""
        return self.options[STATION].lower() == self.name

    def misfits(self) -> list[Text]:
        """Each of the regulation's procedures that does not fit this plan, and why."""
        return []
