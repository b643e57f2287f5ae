"""A station's table of routes, points and conflicts: as data, as rows, and as a page to print."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from logic.language.text import Language, Text
from logic.station.conflicts import conflicts_in
from logic.station.plan import Points, StationPlan

COLUMNS = (
    Text("Route", "Itinerario"),
    Text("From", "Da"),
    Text("To", "A"),
    Text("Points", "Deviatoi"),
    Text("Protecting points", "Deviatoi di protezione"),
    Text("Track circuits", "Circuiti di binario"),
    Text("Conflicts", "Incompatibili"),
)
KEY = Text(
    "After the name of a set of points, N is normal and R is reverse.",
    "Dopo il nome di un deviatoio, N è normale e R è rovescio.",
)


def routes_data(plan: StationPlan) -> list[dict[str, Any]]:
    conflicts = conflicts_in(plan)
    return [
        {
            "name": route.label,
            "from": plan.signal(route.signal).label,
            "to": route.to,
            "points": _by_number(route.points),
            "protection": _by_number(route.protection),
            "circuits": [plan.track(name).label for name in plan.circuits_of(route)],
            "conflicts": [other.label for other in conflicts[route.name]],
        }
        for route in plan.routes
    ]


def rows(plan: StationPlan) -> Iterator[tuple[str, ...]]:
    """A cell for each of the `COLUMNS`."""
    for route in routes_data(plan):
        lies = (
            ", ".join(f"{number} {lie[0].upper()}" for number, lie in route[key].items())
            for key in ("points", "protection")
        )
        lists = (", ".join(route[key]) for key in ("circuits", "conflicts"))
        yield (route["name"], route["from"], route["to"], *lies, *lists)


def as_page(plan: StationPlan, title: str, language: Language) -> str:
    from wiring.sheet.page import render  # Jinja would slow down `banco --help`

    table = {"columns": COLUMNS, "rows": list(rows(plan)), "key": KEY}
    return render("routes.html", language, "wiring.station", title=title, **table)


def _by_number(lies: Mapping[Points, str]) -> dict[str, str]:
    return {points.number: lie for points, lie in lies.items()}
