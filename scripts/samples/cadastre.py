"""An old cadastre: shifted, turned, and warped by the errors of its survey."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .files import LABEL, write_layer

ORIGIN = np.array([512_000.0, 5_403_000.0])
EPSG = 25832
COLUMNS, ROWS = 24, 16
BLUNDER_ROW, BLUNDER_METRES = 17, 2.5


def true_position(old: np.ndarray) -> np.ndarray:
    """Return where (n, 2) points of the old cadastre really lie."""
    x, y = (old - ORIGIN).T
    similar = (x + 1j * y) * 1.0003 * np.exp(0.0011j) + (3.2 - 1.9j)
    warp_x = 0.35 * np.sin(x / 210 + 0.5) * np.cos(y / 260)
    warp_y = 0.3 * np.cos(x / 280) * np.sin(y / 170 + 1)
    return ORIGIN + np.column_stack([similar.real + warp_x, similar.imag + warp_y])


def write(folder: Path) -> None:
    random = np.random.default_rng(2)
    x, y = np.meshgrid(
        np.cumsum(random.uniform(25, 65, COLUMNS + 1)), np.cumsum(random.uniform(30, 65, ROWS + 1))
    )
    bent = np.stack([x + 22 * np.sin(y / 190), y + 28 * np.sin(x / 240)], axis=-1)
    corners = np.round(ORIGIN + bent + random.normal(0, 3, bent.shape), 3)

    rings = [
        corners[[row, row, row + 1, row + 1, row], [column, column + 1, column + 1, column, column]]
        for row in range(ROWS)
        for column in range(COLUMNS)
    ]
    parcels = ["POLYGON ((" + ", ".join(f"{x} {y}" for x, y in ring) + "))" for ring in rings]
    numbers = [f"{100 + index // COLUMNS}/{1 + index % COLUMNS}" for index in range(len(rings))]
    write_layer(folder / "parcels.gpkg", EPSG, parcels, {"parcel": numbers})

    # Boundary stones that were found again: along the edge, and scattered inside.
    chosen = random.random(x.shape) < 0.1
    chosen[[0, -1], ::4] = chosen[::4, [0, -1]] = True
    source = corners[chosen]
    target = np.round(true_position(source) + random.normal(0, 0.01, source.shape), 3)
    names = [f"P{number:02}" for number in range(1, len(source) + 1)]
    columns = {"name": names, "target_x": target[:, 0], "target_y": target[:, 1]}
    write_layer(folder / "passpoints.gpkg", EPSG, [f"POINT ({x} {y})" for x, y in source], columns)
    _write_table(folder / "passpoints.csv", names, source, target)
    target[BLUNDER_ROW, 0] += BLUNDER_METRES
    _write_table(folder / "passpoints_blunder.csv", names, source, target)


def _write_table(path: Path, names: list[str], source: np.ndarray, target: np.ndarray) -> None:
    rows = [
        ",".join([name, *(f"{value:.3f}" for value in row)])
        for name, row in zip(names, np.hstack([source, target]))
    ]
    path.write_text(
        "\n".join([f"# {LABEL}", "name,source_x,source_y,target_x,target_y", *rows, ""])
    )
