"""Removes what the stable ground shows of the two images' misfit, and reports what is left."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np

from ....core.errors import InputError
from ....core.motion.quality import TRUSTED
from ....core.motion.stable_ground import LEAST_PIXELS, Misregistration, extrapolation, scatter
from ....core.progress import Progress
from ...layers.polygon_mask import PolygonMask
from .motion_map import MotionMap

_MOST_PIXELS = 1_000_000
# Stable ground all over the image gives 2.6, and a strip of a fifth of its width 16.
_MOST_EXTRAPOLATION = 10


def registered(
    motion: MotionMap, ground: PolygonMask, affine: bool, progress: Progress
) -> tuple[MotionMap, dict[str, float]]:
    """Return the map less a shift or an affine motion, and the figures of the stable ground."""
    pixels, found = np.split(_good_matches(motion, ground, affine, progress.part(0, 0.5)), 2)
    misfit = Misregistration.fit(pixels, found, affine)
    motion = replace(motion, misfit=misfit)
    columns, rows = (slice(int(place), int(place) + 1) for place in misfit.centre)
    axes = motion.axes(rows, columns)[0, 0]
    x, y = (axes @ misfit.shift).tolist()
    rest = _sample(motion, ground, lambda rows: motion.read(rows)[:2], progress.part(0.5, 1))
    noise_x, noise_y, rms = scatter(rest[2:])
    progress.info(
        "Stable ground: an offset of {x:.4g} east and {y:.4g} north was removed. The noise is "
        "{noise_x:.3g} east and {noise_y:.3g} north, and the RMS {rms:.3g}. All are in {unit}.",
        x=x,
        y=y,
        noise_x=noise_x,
        noise_y=noise_y,
        rms=rms,
        unit=motion.unit,
    )
    if affine:
        (a, b), (c, d) = axes @ misfit.gradient @ np.linalg.inv(axes)
        progress.info(
            "So were a rotation of {angle:.4f}° anticlockwise, a scale of {scale:+.0f} ppm and "
            "any shear.",
            angle=np.degrees(np.arctan2(c - b, 2 + a + d)),
            scale=1e6 * (np.hypot(c - b, 2 + a + d) / 2 - 1),
        )
        if (factor := extrapolation(pixels, motion.grid.shape)) > _MOST_EXTRAPOLATION:
            progress.warn(
                "The stable ground spans little of the image, so the affine fit is {factor:.0f} "
                "times less sure in the far corner. Add polygons there, or fit a shift.",
                factor=factor,
            )
    figures = {"OFFSET_X": x, "OFFSET_Y": y, "NOISE_X": noise_x, "NOISE_Y": noise_y}
    return motion, {**figures, "STABLE_RMS": rms}


def _good_matches(
    motion: MotionMap, ground: PolygonMask, affine: bool, progress: Progress
) -> np.ndarray:
    """Return the column, row, u and v of the stable pixels to fit."""

    def read(rows: slice) -> np.ndarray:
        flow = motion.field.read(rows)
        return np.stack([flow.u, flow.v, flow.quality])

    sample = _sample(motion, ground, read, progress)
    sample = sample[:, sample[4] >= motion.least_quality]
    if sample.shape[1] < LEAST_PIXELS:
        raise InputError(
            "The stable ground covers {count} pixels with a result, and {least} are needed. "
            "Check that its polygons lie on both images and have the right CRS.",
            count=sample.shape[1],
            least=LEAST_PIXELS,
        )
    good = sample[4] >= TRUSTED
    if good.sum() >= LEAST_PIXELS:
        return sample[:4, good]
    if affine:
        raise InputError(
            "Only {count} pixels of the stable ground match well, which fixes no affine fit. "
            "Draw it on ground with more texture, or fit a shift.",
            count=int(good.sum()),
        )
    progress.warn(
        "Only {count} pixels of the stable ground match well, so the offset rests on guesses. "
        "Draw it on ground with more texture.",
        count=int(good.sum()),
    )
    return sample[:4]


def _sample(
    motion: MotionMap, ground: PolygonMask, read: Callable[[slice], np.ndarray], progress: Progress
) -> np.ndarray:
    """Return the column, the row and the bands of stable pixels with a value, thinned evenly."""
    samples, stride = [np.empty((2 + len(read(slice(0, 1))), 0), np.float32)], 1
    for rows in progress.each(motion.grid.blocks()):
        inside = ground.read(rows)
        if inside.any():
            bands = read(rows)
            row, column = (index[::stride] for index in np.nonzero(inside & np.isfinite(bands[0])))
            samples.append(np.vstack([column, row + rows.start, bands[:, row, column]]))
        if sum(sample.shape[1] for sample in samples) > _MOST_PIXELS:
            samples, stride = [sample[:, ::2].copy() for sample in samples], 2 * stride
    return np.hstack(samples)
