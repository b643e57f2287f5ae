"""Station files for tests and benchmarks: the manual's example, and generated ones."""

import json
from random import Random

from wiring.station.reader import read_station

TREVIE = """\
name = "Trevie"
tracks = ["west", "I", "II", "III", "east"]
points = ["1", "2", "3", "4"]
lines = ["west", "east"]
joins = [
  ["west.b", "1.toe"], ["1.normal", "I.a"], ["1.reverse", "3.toe"],
  ["3.normal", "II.a"], ["3.reverse", "III.a"],
  ["east.a", "2.toe"], ["2.normal", "I.b"], ["2.reverse", "4.toe"],
  ["4.normal", "II.b"], ["4.reverse", "III.b"],
]

[signals]
A = "west.b"
B = "east.a"
1s = "I.a"
1d = "I.b"
2s = "II.a"
2d = "II.b"
3s = "III.a"
3d = "III.b"
"""
ENDS = {
    "tracks": ("a", "b"),
    "points": ("toe", "normal", "reverse"),
    "crossings": ("a1", "a2", "b1", "b2"),
    "slips": ("a1", "a2", "b1", "b2"),
}


def plan_from(text):
    return read_station(text, "station.toml")


def as_toml(station):
    """A station given as a dict, with its signals last."""
    lines = [f"{key} = {json.dumps(value)}" for key, value in station.items() if key != "signals"]
    signals = (f'{name} = "{end}"' for name, end in station["signals"].items())
    return "\n".join([*lines, "[signals]", *signals, ""])


def tangle(seed, size=6):
    """Ends joined at random, which gives loops, reversing loops and dead ends in plenty."""
    chance = Random(seed)
    counts = {"tracks": size + 2, "points": size, "crossings": size // 4, "slips": size // 3}
    station = {
        kind: [f"{kind[0].upper()}{n}" for n in range(chance.randint(most // 2, most))]
        for kind, most in counts.items()
    }
    ends = [f"{name}.{end}" for kind in ENDS for name in station[kind] for end in ENDS[kind]]
    chance.shuffle(ends)
    lines = station["tracks"][: chance.randint(0, 3)]
    ends = [end for end in ends[chance.randint(0, 3) :] if end not in [f"{n}.a" for n in lines]]
    joins = [list(pair) for pair in zip(ends[::2], ends[1::2], strict=False)]
    places = [f"{name}.{end}" for name in station["tracks"] for end in "ab"]
    first = next(end for pair in joins for end in pair if end in places)
    chosen = [end for end in places if end == first or chance.random() < 0.6]
    signals = {f"s{n}": end for n, end in enumerate(chosen)}
    return station | {"lines": lines, "joins": joins, "signals": signals}


def large_station(points=50):
    """A double line with two crossovers at each end, and a fan of platforms off each track."""
    fans = (points - 8) // 2  # sets of points at each end that lead to platforms
    platforms = {"up": fans // 2 + 1, "down": fans - fans // 2 + 1}
    station = {"tracks": [], "points": [], "lines": [], "joins": [], "signals": {}}
    for side, outer, inner in (("w", "b", "a"), ("e", "a", "b")):
        one, two, three, four = (f"{side}{n}" for n in range(1, 5))
        station["points"] += [one, two, three, four]
        station["joins"] += [
            [f"{side}-up.{outer}", f"{one}.toe"],
            [f"{one}.normal", f"{four}.normal"],
            [f"{side}-down.{outer}", f"{two}.normal"],
            [f"{two}.toe", f"{three}.toe"],
            [f"{one}.reverse", f"{two}.reverse"],
            [f"{three}.reverse", f"{four}.reverse"],
        ]
        for road, stem in (("up", f"{four}.toe"), ("down", f"{three}.normal")):
            station["tracks"].append(f"{side}-{road}")
            station["lines"].append(f"{side}-{road}")
            station["signals"][f"{side}{road}"] = f"{side}-{road}.{outer}"
            tracks = [f"{road}{n}" for n in range(platforms[road])]
            _fan(station, stem, tracks, side, inner)
    station["tracks"] += [f"{road}{n}" for road, count in platforms.items() for n in range(count)]
    return station


def _fan(station, stem, tracks, side, end):
    if len(tracks) == 1:
        station["joins"].append([stem, f"{tracks[0]}.{end}"])
        station["signals"][f"{tracks[0]}{side}"] = f"{tracks[0]}.{end}"
        return
    points, half = f"{side}{len(station['points']) + 1}x", len(tracks) // 2
    station["points"].append(points)
    station["joins"].append([stem, f"{points}.toe"])
    _fan(station, f"{points}.normal", tracks[:half], side, end)
    _fan(station, f"{points}.reverse", tracks[half:], side, end)
