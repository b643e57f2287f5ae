"""An exploded view: the pieces shaded in a PNG, inside an SVG that numbers them."""

import base64
import hashlib
import struct
import zlib

import numpy as np

from tools.models import solids
from wiring.mechanics.files import source

SIZE, MARGIN, SHADES = 900, 70, 12
PRINTED, BOUGHT, INK = (126, 176, 222), (205, 205, 200), (25, 32, 40)
LIGHT = np.array([-0.35, 0.6, 0.72])


def fingerprint(model):
    """It changes whenever the picture would."""
    layout = [(piece.name, piece.away, piece.printed) for piece in model.pieces]
    return hashlib.sha256(f"{source(model, {})}{layout}".encode()).hexdigest()[:16]


def picture(model):
    pieces = [_seen(solids.render(source(model, {}), p.name) + p.away) for p in model.pieces]
    scene = np.concatenate(pieces)
    owners = np.repeat(np.arange(len(pieces)), list(map(len, pieces)))
    low, high = scene.min(axis=(0, 1)), scene.max(axis=(0, 1))
    pitch = (high - low)[:2].max() / (SIZE - 2 * MARGIN)
    low, high = low - MARGIN * pitch, high + MARGIN * pitch
    column, row, z, face = solids.crossings(scene, low, high, pitch)
    width, height = np.ceil((high - low)[:2] / pitch).astype(int)
    nearest_last = np.argsort(z, kind="stable")
    at = height - 1 - row[nearest_last], column[nearest_last]
    faces, depth = np.full((height, width), -1), np.full((height, width), low[2] - 99)
    faces[at], depth[at] = face[nearest_last], z[nearest_last]
    owner = np.where(faces < 0, -1, owners[faces])
    normal = solids.normals(scene)[faces] * (faces >= 0)[..., None]
    shade = (np.clip(normal @ LIGHT, 0, 0.999) * SHADES).astype(int)
    bought = np.array([not piece.printed for piece in model.pieces])[owner]
    colours = np.where(owner < 0, 0, 2 + shade + SHADES * bought)
    colours[_edges(owner, normal, depth / pitch)] = 1
    image = base64.b64encode(_png(colours)).decode()
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'data-model="{fingerprint(model)}" font-family="Arial, sans-serif" font-size="34" '
        f'text-anchor="middle">\n<image width="{width}" height="{height}" '
        f'href="data:image/png;base64,{image}"/>\n{"".join(_balloons(model, owner))}</svg>\n'
    )


def _seen(solid):
    """From the left and from above, with the faceplate lying flat."""
    return solids.turned(solids.turned(solid, "z", 52), "x", -62)


def _edges(owner, normal, depth):
    edges = np.zeros(owner.shape, dtype=bool)
    for axis in (0, 1):
        folded = (normal * np.roll(normal, 1, axis)).sum(axis=2) < 0.8
        stepped = abs(depth - np.roll(depth, 1, axis)) > 14
        edges |= (owner != np.roll(owner, 1, axis)) | ((folded | stepped) & (owner >= 0))
    return edges | np.roll(edges, 1, 0) | np.roll(edges, 1, 1)


def _balloons(model, owner):
    """Each number goes in the nearest empty place, with a line to its piece."""
    taken, (height, width), clear = owner >= 0, owner.shape, 34
    places = [
        (x, y) for x in range(clear, width - clear, 10) for y in range(clear, height - clear, 10)
    ]
    for number, piece in enumerate(model.pieces):
        rows, columns = np.nonzero(owner == number)
        middle = np.argmin((rows - rows.mean()) ** 2 + (columns - columns.mean()) ** 2)
        tip = columns[middle], rows[middle]
        x, y = min(
            (at for at in places if not _patch(taken, at, clear).any()),
            key=lambda at, tip=tip: np.hypot(at[0] - tip[0], at[1] - tip[1]),
        )
        _patch(taken, (x, y), clear)[:] = True
        yield (
            f'<g class="piece-{piece.name}"><path d="M{x} {y}L{tip[0]} {tip[1]}" stroke="#b3261e" '
            f'stroke-width="3"/><circle cx="{x}" cy="{y}" r="24" fill="#b3261e"/>'
            f'<text x="{x}" y="{y + 12}" fill="#fff">{number + 1}</text></g>\n'
        )


def _patch(image, at, reach):
    return image[at[1] - reach : at[1] + reach, at[0] - reach : at[0] + reach]


def _png(colours):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    shaded = [
        [round(level * (0.6 + 0.48 * step / SHADES)) for level in colour]
        for colour in (PRINTED, BOUGHT)
        for step in range(SHADES)
    ]
    palette = bytes(level for colour in [(255, 255, 255), INK, *shaded] for level in colour)
    rows = np.pad(colours.astype(np.uint8), ((0, 0), (1, 0))).tobytes()
    header = struct.pack(">IIBBBBB", colours.shape[1], colours.shape[0], 8, 3, 0, 0, 0)
    parts = (
        (b"IHDR", header),
        (b"PLTE", palette),
        (b"IDAT", zlib.compress(rows, 9)),
        (b"IEND", b""),
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*part) for part in parts)
