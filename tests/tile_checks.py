"""Checks of a pyramid that share no code with its writer. quantized-mesh-tile decodes the tiles."""

import json
from dataclasses import dataclass

import numpy as np
import pytest


@dataclass
class DecodedTile:
    u: np.ndarray
    v: np.ndarray
    heights: np.ndarray
    triangles: np.ndarray
    raw: object


def read_pyramid(folder, levels=None):
    """Return layer.json and the tiles by level, x and y, which have to be those that it lists."""
    layer = json.loads((folder / "layer.json").read_text())
    listed = [
        (level, x, y)
        for level, boxes in enumerate(layer["available"])
        for box in boxes
        for x in range(box["startX"], box["endX"] + 1)
        for y in range(box["startY"], box["endY"] + 1)
    ]
    paths = [folder / layer["tiles"][0].format(z=z, x=x, y=y) for z, x, y in listed]
    assert sorted(filter(lambda p: p.is_file(), folder.rglob("*"))) == sorted(
        [*paths, folder / "layer.json"]
    )
    assert all(level == 0 or (level - 1, x // 2, y // 2) in listed for level, x, y in listed)
    return layer, {key: read_tile(folder, *key) for key in listed if not levels or key[0] in levels}


def read_tile(folder, level, x, y):
    size = 180 / 2**level
    west, south = x * size - 180, y * size - 90
    reader = pytest.importorskip("quantized_mesh_tile.terrain").TerrainTile
    raw = reader(west=west, south=south, east=west + size, north=south + size)
    raw.fromFile(str(folder / f"{level}/{x}/{y}.terrain"), hasLighting=True)
    heights, corners = (
        np.array(raw.getVerticesCoordinates())[:, 2],
        np.reshape(raw.indices, (-1, 3)),
    )
    return DecodedTile(np.array(raw.u), np.array(raw.v), heights, corners, raw)


def heights_at(tiles, level, lon, lat):
    """Interpolate a level's triangles at places, every one of which has to be in a tile."""
    from matplotlib.tri import LinearTriInterpolator, Triangulation

    x, y = (lon + 180) % 360 * 2**level / 180, (lat + 90) * 2**level / 180
    column, row = np.floor(x).astype(int), np.minimum(np.floor(y), 2**level - 1).astype(int)
    heights = np.empty(len(lon))
    for place in set(zip(column.tolist(), row.tolist())):
        tile, own = tiles[(level, *place)], (column == place[0]) & (row == place[1])
        surface = LinearTriInterpolator(Triangulation(tile.u, tile.v, tile.triangles), tile.heights)
        u, v = (np.clip((a[own] - k) * 32767, 1e-6, 32767 - 1e-6) for a, k in zip((x, y), place))
        heights[own] = surface(u, v).filled(np.nan)
    return heights


def check_seams(tiles):
    """Each tile is covered exactly, and has the vertices and normals of its neighbours' edges."""

    def edge(tile, indices, along):
        normals = np.round(tile.raw.vLight, 9).tolist()
        return sorted((along[k], round(tile.heights[k], 9), normals[k]) for k in indices)

    pairs = 0
    for (level, x, y), tile in tiles.items():
        u, v, raw = tile.u[tile.triangles.T], tile.v[tile.triangles.T], tile.raw
        areas = (u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0])
        assert areas.min() > 0 and areas.sum() == 2 * 32767**2
        sides = tile.u == 0, tile.v == 0, tile.u == 32767, tile.v == 32767
        for indices, side in zip((raw.westI, raw.southI, raw.eastI, raw.northI), sides):
            assert sorted(indices) == np.flatnonzero(side).tolist()
        if east := tiles.get((level, (x + 1) % (2 << level), y)):
            assert edge(tile, raw.eastI, tile.v) == edge(east, east.raw.westI, east.v), (
                level,
                x,
                y,
            )
        if north := tiles.get((level, x, y + 1)):
            assert edge(tile, raw.northI, tile.u) == edge(north, north.raw.southI, north.u)
        pairs += bool(east) + bool(north)
    return pairs


def files_of(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
