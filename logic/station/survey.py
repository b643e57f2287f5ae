"""From a station's layout to its plan: the names of its parts, and all that each route needs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from logic.language.text import Text, as_text
from logic.station.layout import Layout, Naming
from logic.station.paths import Path, paths_of
from logic.station.pieces import WITH_BLADES, Kind
from logic.station.plan import Points, Route, Signal, StationPlan, Track, Use

_COMPASS = {"west": "ovest", "east": "est", "north": "nord", "south": "sud"}


def plan_of(layout: Layout, paths: Mapping[str, Path] | None = None) -> StationPlan:
    """`paths` are the layout's own, if they have been derived already."""
    tracks = tuple(_tracks(layout))
    track_of = {piece: track.name for track in tracks for piece in track.pieces}
    points = {
        piece: Points(
            f"p{'' if piece[0].isdigit() else '-'}{piece.lower()}", piece, track_of[piece]
        )
        for piece, kind in layout.pieces.items()
        if kind in WITH_BLADES
    }
    signals = {label: _signal(layout, label, track_of) for label in layout.signals}
    routes = tuple(
        _route(layout, label, path, signals[path.signal], track_of, points)
        for label, path in (paths or paths_of(layout)).items()
        if label not in layout.leave_out
    )
    signalled = {end.piece for end in layout.signals.values()} - {*layout.lines}
    platforms = layout.platforms or [piece for piece in layout.pieces if piece in signalled]
    return StationPlan(
        layout=layout,
        tracks=tracks,
        points=tuple(points.values()),
        signals=tuple(signals.values()),
        routes=routes,
        platforms=tuple(track_of[piece] for piece in platforms),
    )


def line_word(label: str) -> Text:
    """A line's name as a sentence has it. The points of the compass are translated."""
    return Text(label.lower(), it) if (it := _COMPASS.get(label.lower())) else as_text(label)


def guards_of(layout: Layout, label: str, path: Path) -> Iterator[tuple[str, str]]:
    """The lies that a route needs besides its own. A faulty file may make them contradict it."""
    beyond = [
        (p.piece, p.lie)
        for p in layout.overlaps.get(layout.signal_at.get(path.passages[-1].exit, ""), ())
        if p.lie
    ]
    keys = (label, *(f"{piece}.{lie}" for piece, lie in path.lies.items()))
    flank = [guard for key in keys for guard in layout.flank.get(key, {}).items()]
    for piece, lie in (*path.lies.items(), *flank, *beyond):
        yield piece, lie
        if piece in layout.partner:
            yield layout.partner[piece], lie


def _tracks(layout: Layout) -> Iterator[Track]:
    groups: dict[str, list[str]] = {}
    for piece in sorted(layout.pieces, key=lambda piece: layout.bearings[piece].column):
        groups.setdefault(layout.circuit(piece), []).append(piece)
    for label, pieces in groups.items():
        if pieces[0] in layout.lines:
            title = Text("the {n} line", "linea {n}").fill(n=line_word(label))
            yield Track(label.lower(), label, title, Use.LINE, (*pieces,))
            continue
        use, title = Use.RUNNING, Text("track circuit {n}", "c.d.b. {n}")
        if len(pieces) == 1 and _is_berth(layout, pieces[0]):
            use, title = Use.BERTH, Text("track {n}", "binario {n}")
        yield Track(f"cdb-{label.lower()}", label, title.fill(n=label), use, (*pieces,))


def _is_berth(layout: Layout, piece: str) -> bool:
    return layout.pieces[piece] is Kind.TRACK and any(
        end in layout.signal_at or end in layout.stop_boards or end not in layout.joined
        for end in layout.ends(piece)
    )


def _signal(layout: Layout, label: str, track_of: Mapping[str, str]) -> Signal:
    end, naming = layout.signals[label], layout.names.get(label, Naming())
    return Signal(
        name=naming.name or f"signal.{label.lower()}",
        label=label,
        title=naming.title or Text("signal {n}", "segnale {n}").fill(n=label),
        legend=naming.legend or label,
        track=track_of[end.piece],
        heading=layout.side(end),
        end=end,
    )


def _route(
    layout: Layout,
    label: str,
    path: Path,
    signal: Signal,
    track_of: Mapping[str, str],
    points: Mapping[str, Points],
) -> Route:
    naming, lies, last = layout.names.get(label, Naming()), path.lies, path.passages[-1]
    tracks = tuple(dict.fromkeys(track_of[passage.piece] for passage in path.passages))
    beyond = layout.overlaps.get(layout.signal_at.get(last.exit, ""), ())
    return Route(
        name=naming.name or label.lower(),
        label=naming.name or label,
        legend=naming.legend or naming.name or label,
        signal=signal.name,
        to=path.to,
        start=signal.track,
        tracks=tracks,
        passages=path.passages,
        points={points[piece]: lie for piece, lie in lies.items()},
        protection={points[p]: lie for p, lie in guards_of(layout, label, path) if p not in lies},
        overlap=tuple(dict.fromkeys(t for p in beyond if (t := track_of[p.piece]) not in tracks)),
        arrival=signal.end.piece in layout.lines,
        departure=last.piece in layout.lines,
    )
