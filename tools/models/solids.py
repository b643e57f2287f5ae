"""Solids as arrays of triangles, and what can be measured on them."""

import subprocess
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np

PITCH = 0.2  # between the rays that probe a solid, in millimetres
_ASKEW = 0.0317  # so that no ray runs along a face that lies on a round number


@cache
def render(source, part, *, in_place=True, openscad="openscad"):
    """One piece of a model, as an array of triangles, each of three corners. A warning fails."""
    with tempfile.TemporaryDirectory() as folder:
        model, stl = Path(folder, "model.scad"), Path(folder, "piece.stl")
        model.write_text(source, encoding="utf-8")
        chosen = ["-D", f'part="{part}"', "-D", f"in_place={str(in_place).lower()}"]
        command = [openscad, "--hardwarnings", *chosen, "-o", stl, model]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode or "WARNING" in done.stderr:
            raise ValueError(f"{part}: {done.stderr}")
        corners = [line.split()[1:] for line in stl.read_text().splitlines() if "vertex" in line]
    return np.array(corners, dtype=float).reshape(-1, 3, 3)


def _faces(solid):
    _, numbers = np.unique(solid.reshape(-1, 3), axis=0, return_inverse=True)
    return numbers.reshape(-1, 3).tolist()


def is_closed_manifold(solid):
    """Every edge belongs to two triangles, which run along it in opposite directions."""
    edges = Counter(edge for a, b, c in _faces(solid) for edge in ((a, b), (b, c), (c, a)))
    return bool(edges) and all(n == 1 == edges[b, a] for (a, b), n in edges.items())


def shells(solid):
    groups = []
    for face in map(set, _faces(solid)):
        joined = [group for group in groups if not group.isdisjoint(face)] or [set()]
        groups = [group for group in groups if all(group is not other for other in joined)]
        joined[0].update(face, *joined[1:])
        groups.append(joined[0])
    return len(groups)


def volume(solid):
    return np.linalg.det(solid).sum() / 6


def turned(solid, axis, degrees, about=(0, 0, 0)):
    """Anticlockwise, seen from the positive end of the axis, which is "x", "y" or "z"."""
    first, second = {"x": (1, 2), "y": (2, 0), "z": (0, 1)}[axis]
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    matrix = np.eye(3)
    matrix[[first, first, second, second], [first, second, first, second]] = cos, -sin, sin, cos
    return (solid - about) @ matrix.T + about


def crossings(solid, low, high, pitch=PITCH):
    """Where a grid of rays along z, between two corners, meets the surface.

    Gives the column, the row, the z and the triangle of each crossing.
    """
    flat = (solid[:, :, :2] - np.asarray(low)[:2]) / pitch - (_ASKEW, 2.3 * _ASKEW)
    size = np.ceil((np.asarray(high) - low)[:2] / pitch).astype(int)
    first = np.clip(np.ceil(flat.min(axis=1)).astype(int), 0, size)
    spans = np.clip(np.floor(flat.max(axis=1)).astype(int) + 1, 0, size) - first
    u, v = flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0]
    area = u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]
    counts = np.where(abs(area) > 1e-9, spans.prod(axis=1), 0)
    face = np.repeat(np.arange(len(solid)), counts)
    within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    row, column = np.divmod(within, spans[face, 0])
    column, row = column + first[face, 0], row + first[face, 1]
    x, y = column - flat[face, 0, 0], row - flat[face, 0, 1]
    s = (x * v[face, 1] - y * v[face, 0]) / area[face]
    t = (y * u[face, 0] - x * u[face, 1]) / area[face]
    hit = (s >= 0) & (t >= 0) & (s + t <= 1)
    face, s, t = face[hit], s[hit], t[hit]
    z = solid[face, 0, 2] * (1 - s - t) + solid[face, 1, 2] * s + solid[face, 2, 2] * t
    return column[hit], row[hit], z, face


def normals(solid):
    across = np.cross(solid[:, 1] - solid[:, 0], solid[:, 2] - solid[:, 0])
    return across / np.maximum(np.linalg.norm(across, axis=1, keepdims=True), 1e-12)


def shared_volume(one, other):
    """How many cubic millimetres lie inside both."""
    low = np.maximum(one.min(axis=(0, 1)), other.min(axis=(0, 1)))
    high = np.minimum(one.max(axis=(0, 1)), other.max(axis=(0, 1)))
    if (high - low < 1e-3).any():
        return 0.0
    both = np.concatenate([one, other])
    column, row, z, face = crossings(both, low, high)
    order = np.lexsort((z, row, column))
    inside = np.cumsum(-np.sign(normals(both)[face[order], 2]))
    return np.diff(z[order])[inside[:-1] == 2].sum() * PITCH**2
