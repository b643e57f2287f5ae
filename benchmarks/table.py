"""The results, as one Markdown table that also reads well in a terminal."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

HEADINGS = ("Measure", "banco", "Peer", "Target", "Result")
VERDICTS = {True: "met", False: "**missed**", None: "reported"}


class Result(NamedTuple):
    measure: str
    ours: str
    peer: str = ""
    target: str = ""
    met: bool | None = None  # None where there is no target


def markdown(results: Iterable[Result]) -> str:
    rows = [HEADINGS, *((*result[:-1], VERDICTS[result.met]) for result in results)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def percentile(samples: Sequence[float], percent: int) -> float:
    """By nearest rank, so it is always one of the samples."""
    return sorted(samples)[math.ceil(percent * len(samples) / 100) - 1]


def spread(ms: Sequence[float], digits: int) -> str:
    """A change that never reached its lamp has an infinite latency."""
    lost = f", {ms.count(math.inf)} lost" if math.inf in ms else ""
    return f"{percentile(ms, 99):.{digits}f} ms (median {percentile(ms, 50):.{digits}f}){lost}"


def with_results(page: str, report: str) -> str:
    """The page, with all that stood under its Results heading replaced."""
    before, heading, rest = page.partition("\n## Results\n")
    _, next_heading, after = rest.partition("\n## ")
    return f"{before}{heading}\n{report}\n{next_heading}{after}"
