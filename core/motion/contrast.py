"""Local contrast normalisation, which makes matching blind to brightness, gain and slope."""

from __future__ import annotations

import numpy as np

from .filters import blur

PASSES = 2
# Contrast below this share of the image's usual one is not amplified further.
FLOOR = 0.05
SAMPLE_LINES = 50


def contrast_floor(image: np.ndarray) -> float:
    """Return the contrast below which the image counts as blank, or 0 if all of it is."""
    step = max(min(image.shape) // SAMPLE_LINES, 1)
    for first in range(step):
        samples = [np.diff(lines[first::step], 2).ravel() for lines in (image, image.T)]
        curvature = np.abs(np.concatenate(samples))
        curvature = curvature[curvature > 0]
        if len(curvature):
            # The second figure rules where most of the image is blank but for rounding.
            usual, strong = np.percentile(curvature, [50, 95]).tolist()
            return FLOOR * max(usual, strong / 50)
    return 0.0


def normalise(*images: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
    """Return where all images have detail, and each one's detail with a local variance near 1.

    Detail is the smoothed Laplacian, and the images are in units of their contrast floors. Only
    pixels that all have enter the local means, so that images which agree give the same result
    right up to edges and voids. Elsewhere the result is 0.
    """
    laplacians = [_laplacian(image) for image in images]
    valid = np.isfinite(sum(laplacians[1:], laplacians[0]))
    inside = valid.astype(np.float32)
    share = inside / np.maximum(blur(inside, PASSES), 1e-6)
    details = []
    for laplacian in laplacians:
        laplacian[~valid] = 0
        detail = blur(laplacian, 1) * inside
        variance = blur(detail * detail, PASSES) * share
        variance += 1
        detail /= np.sqrt(variance, out=variance)
        details.append(detail)
    return valid, details


def texture(image: np.ndarray) -> np.ndarray:
    """Return one normalised image, with NaN where it has no value."""
    valid, (detail,) = normalise(image)
    detail[~valid] = np.nan
    return detail


def _laplacian(image: np.ndarray) -> np.ndarray:
    result = np.full(image.shape, np.nan, np.float32)
    inner = np.add(image[:-2, 1:-1], image[2:, 1:-1], out=result[1:-1, 1:-1])
    inner += image[1:-1, :-2]
    inner += image[1:-1, 2:]
    inner -= 4 * image[1:-1, 1:-1]
    return result
