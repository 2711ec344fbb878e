"""The heights of flat triangles at the grid points that they cover."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

# Few enough cells for a batch's arrays to stay in the processor's cache.
BATCH_CELLS = 1 << 16
# An edge crosses a row at a fraction whose denominator is below the grid's height, so this slack
# takes in exactly the points that lie on it.
SLACK = 1e-7


@dataclass(frozen=True)
class Scan:
    """The cells under a batch of triangles, edges and corners included, triangle by triangle."""

    triangles: np.ndarray  # positions in the arrays that were scanned
    starts: np.ndarray  # where each triangle's cells begin
    cells: np.ndarray  # flat indices into the grid
    heights: np.ndarray


def scan_triangles(x: np.ndarray, y: np.ndarray, heights: np.ndarray) -> Iterator[Scan]:
    """Yield the linear interpolation of `heights` in triangles with corners at columns and rows.

    `x` and `y` have the shape (n, 3). Triangles that hold no point but their corners are left out.
    """
    double_area = np.abs(
        (x[:, 1] - x[:, 0]) * (y[:, 2] - y[:, 0]) - (x[:, 2] - x[:, 0]) * (y[:, 1] - y[:, 0])
    )
    # By Pick's theorem those are the triangles of area one half.
    wanted = np.flatnonzero(double_area > 1)
    batch = np.cumsum(double_area[wanted] // 2 + 8) // BATCH_CELLS
    for triangles in np.split(wanted, np.flatnonzero(np.diff(batch)) + 1):
        if len(triangles):
            corners = np.sort(y[triangles] * heights.shape[1] + x[triangles], axis=1)
            yield Scan(triangles, *_scan(corners.T, heights))


def _scan(corners: np.ndarray, heights: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Scan row by row. `corners` holds flat indices of shape (3, n), from the top row down."""
    columns = heights.shape[1]
    (y0, y1, y2), (x0, x1, x2) = np.divmod(corners, columns)
    z0, z1, z2 = heights.ravel()[corners]
    ax, ay, az, bx, by, bz = x1 - x0, y1 - y0, z1 - z0, x2 - x0, y2 - y0, z2 - z0
    determinant = ax * by - ay * bx
    slope_x, slope_y = (az * by - bz * ay) / determinant, (bz * ax - az * bx) / determinant

    # One span for each row of each triangle, with coordinates relative to the top corner.
    first_span = np.cumsum(by + 1) - (by + 1)
    owner = np.repeat(np.arange(len(by)), by + 1)
    down = np.arange(len(owner)) - first_span[owner]
    past_middle = down - ay[owner]
    short_slopes = np.column_stack([ax / np.maximum(ay, 1), (bx - ax) / np.maximum(by - ay, 1)])
    short_side = ax[owner] + past_middle * short_slopes.ravel()[2 * owner + (past_middle >= 0)]
    long_side = down * (bx / by)[owner]
    left = np.ceil(np.minimum(short_side, long_side) - SLACK).astype(np.intp)
    lengths = np.floor(np.maximum(short_side, long_side) + SLACK).astype(np.intp) - left + 1

    first_cell = np.cumsum(lengths) - lengths
    span = np.repeat(np.arange(len(owner)), lengths)
    right = np.arange(len(span)) + (left - first_cell)[span]
    cells = (corners[0][owner] + down * columns)[span]
    cells += right
    values = slope_x[owner][span]
    values *= right
    values += (z0[owner] + down * slope_y[owner])[span]
    return first_cell[first_span], cells, values
