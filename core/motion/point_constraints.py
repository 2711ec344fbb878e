"""Schmitz's method: one directional thin-plate spline through constraints at a few pixels."""

from __future__ import annotations

import math
from itertools import product

import numpy as np
from scipy.ndimage import gaussian_filter

from ..errors import InputError
from ..progress import SILENT, Progress
from ..raster.adaptivegrid import fill_grid
from .directional_constraints import Constraints
from .directional_spline import DirectionalSpline
from .field import FlowField
from .filters import differences
from .lattice import SPACING, evaluate_rows, node_count
from .quality import expected_error
from .tiles import ImagePair, TileImages, over_tiles

# The Gaussian's radius in standard deviations.
TRUNCATE = 4
# Pixels of error allowed where the spline is interpolated instead of evaluated.
TOLERANCE = 0.001
LARGEST_PIECE = 1024


def regular_points(shape: tuple[int, ...], count: int) -> np.ndarray:
    """Return about `count` pixels (column, row) on a regular grid."""
    centres = [
        ((columns.start + columns.stop) // 2, (rows.start + rows.stop) // 2)
        for rows, columns in _cells(shape, count)
    ]
    return np.array(centres)


def steepest_points(
    pair: ImagePair, count: int, smoothing: float, progress: Progress = SILENT
) -> np.ndarray:
    """Return the pixel (column, row) with the greatest gradient in each of about `count` cells."""
    points = []
    for cell in progress.each(_cells(pair.shape, count)):
        best, point = 0.0, None
        for rows, columns in product(*map(_pieces, cell)):
            progress.check()
            slope = np.nan_to_num(np.hypot(*_derivatives(pair, rows, columns, smoothing)[:2]))
            row, column = np.unravel_index(slope.argmax(), slope.shape)
            if slope[row, column] > best:
                best, point = slope[row, column], (columns.start + column, rows.start + row)
        if point is not None:
            points.append(point)
    return np.array(points, int).reshape(-1, 2)


def image_constraints(
    pair: ImagePair, points: np.ndarray, smoothing: float, progress: Progress = SILENT
) -> Constraints:
    """Return v·∇u = -u_t at the pixels (column, row), after a Gaussian of `smoothing` pixels.

    ∇u is the earlier image's central difference and u_t the difference between the images.
    Pixels that have no such constraint are left out and reported.
    """
    inside = ((points >= 1) & (points <= np.array(pair.shape[::-1]) - 2)).all(axis=1)
    pixels = np.unique(points[inside].astype(int), axis=0)
    found = [
        _derivatives(pair, slice(row, row + 1), slice(column, column + 1), smoothing)[:, 0, 0]
        for column, row in progress.each(pixels.tolist())
    ]
    derivatives = np.array(found).reshape(-1, 3)
    known = np.isfinite(derivatives).all(axis=1)
    usable = known & derivatives[:, :2].any(axis=1)
    if usable.sum() < len(points):
        progress.warn(
            "Of {count} constraint points, {outside} lie outside the image or on its border, "
            "{repeated} repeat a pixel, {void} touch nodata and {flat} have a zero gradient. "
            "These are left out.",
            count=len(points),
            outside=int((~inside).sum()),
            repeated=int(inside.sum()) - len(pixels),
            void=int((~known).sum()),
            flat=int((known & ~usable).sum()),
        )
    if not usable.any():
        raise InputError("No constraint point is left. Place at least six on textured ground.")
    return Constraints(
        pixels[usable].astype(float), derivatives[usable, :2], -derivatives[usable, 2]
    )


def spline_flow(
    pair: ImagePair, spline: DirectionalSpline, progress: Progress = SILENT
) -> FlowField:
    """Return a spline over pixels (column, row) as a field, judged like the default method's."""
    checks = progress.cancel_only()
    nodes = _on_grid(
        spline, tuple(map(node_count, pair.shape)), -SPACING - 0.5, -SPACING - 0.5, SPACING, checks
    )
    log_error = np.log(over_tiles(_whole_error, pair, nodes, progress))

    def motion(rows: slice) -> np.ndarray:
        shape = (rows.stop - rows.start, pair.shape[1])
        values = _on_grid(spline, shape, rows.start, 0, 1, checks)
        return np.concatenate([values, evaluate_rows(log_error, rows, shape[1])])

    return FlowField(pair, motion)


def _whole_error(images: TileImages, field: np.ndarray) -> np.ndarray:
    errors = expected_error(images, field)
    return (errors.own + errors.anomaly)[None]


def _on_grid(
    spline: DirectionalSpline,
    shape: tuple[int, ...],
    top: float,
    left: float,
    step: int,
    progress: Progress,
) -> np.ndarray:
    def values(rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return spline.values(np.column_stack([left + step * columns, top + step * rows]), progress)

    seeds = (spline.constraints.points[:, ::-1] - (top, left)) / step
    seeds = seeds[((seeds >= 0) & (seeds <= np.array(shape) - 1)).all(axis=1)]
    grid = fill_grid(values, (shape[0], shape[1]), TOLERANCE, seeds, progress=progress)
    return np.ascontiguousarray(np.moveaxis(grid, -1, 0), np.float32)


def _cells(shape: tuple[int, ...], count: int) -> list[tuple[slice, slice]]:
    """Split the image, less its border, into about `count` nearly square cells."""
    down = min(max(round(math.sqrt(count * shape[0] / shape[1])), 2), count // 2, shape[0] - 2)
    across = min(count // down, shape[1] - 2)
    edges = [np.linspace(1, size - 1, n + 1).astype(int) for size, n in zip(shape, (down, across))]
    rows, columns = ([slice(*ends) for ends in zip(edge[:-1], edge[1:])] for edge in edges)
    return list(product(rows, columns))


def _pieces(run: slice) -> list[slice]:
    starts = range(run.start, run.stop, LARGEST_PIECE)
    return [slice(start, min(start + LARGEST_PIECE, run.stop)) for start in starts]


def _derivatives(pair: ImagePair, rows: slice, columns: slice, smoothing: float) -> np.ndarray:
    """Return u_x, u_y and u_t in a window, as if the whole images had been smoothed."""
    margin = math.ceil(TRUNCATE * smoothing) + 1
    top, left = max(rows.start - margin, 0), max(columns.start - margin, 0)
    around = np.s_[top : rows.stop + margin, left : columns.stop + margin]
    images = np.array([pair.before[around], pair.after[around]], float)
    valid = np.isfinite(images).all(axis=0)
    stack = np.concatenate([np.where(valid, images, 0), valid[None]])
    smooth = gaussian_filter(stack, (0, smoothing, smoothing), truncate=TRUNCATE)
    before, after = smooth[:2] / np.where(valid, smooth[2], np.nan)
    result = np.concatenate([differences(before), (after - before)[None]])
    result[:, ~valid] = np.nan
    return result[:, rows.start - top : rows.stop - top, columns.start - left : columns.stop - left]
