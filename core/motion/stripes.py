"""Detector stripes, which stand still while the ground moves, and would be followed instead.

A stripe of slope s is a line on which row + s * column is constant.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from scipy import fft

from ..progress import Progress
from .contrast import contrast_floor, texture
from .filters import close_specks, median_filter
from .tiles import ImagePair

# Stripes are sought in squares of this size, up to so many along each side.
SAMPLE, SAMPLES_ACROSS, LEAST_SAMPLE = 128, 3, 48
DIRECTIONS = 360
# In a third of the squares, stripes hold this share of the detail more than other directions do.
# In a smaller square chance alone gives more.
LEAST_SHARE = 0.04
# Their lines are so many times as strong as those of another direction. A straight road or a
# glacier's margin may hold as much of the detail, but on few lines.
LEAST_STRENGTH = 1.9
# A stripe's strength may change over so many pixels, as it does where it comes from a gain.
SEGMENT = 128
# Oblique stripes are resolved to this fraction of a pixel.
STEPS = 8
# A speck is so many times as far from its neighbours' median as the mean pixel.
SPECK = 3


@dataclass(frozen=True)
class Stripes:
    """`steep` stripes run nearer to the columns, and have their `slope` in the transposed image."""

    steep: bool
    slope: float

    @property
    def degrees(self) -> float:
        """The angle to the rows, from 0° to 90°."""
        return abs(90 * self.steep - abs(float(np.degrees(np.arctan(self.slope)))))

    def removed(self, image: np.ndarray, progress: Progress) -> np.ndarray:
        """Return an image less the running mean of what sets each line off from those round it."""
        result = np.zeros(image.shape, np.float32)
        source, target = (image.T, result.T) if self.steep else (image, result)
        width = source.shape[1]
        count = max(round(width / SEGMENT), 1)
        centres = (np.arange(count) + 0.5) * width / count
        for index in progress.each(range(count)):
            shares = np.interp(np.arange(width), centres, np.arange(count) == index)
            columns = np.flatnonzero(shares)
            target[:, columns] += shares[columns] * _levelled(source[:, columns], self.slope)
        return result


def without_stripes(pair: ImagePair, progress: Progress) -> ImagePair:
    """Return the pair, with both images filtered alike if either has stripes."""
    stripes = find_stripes(pair)
    if stripes is None:
        return pair
    progress.info(
        "The images have stripes at {angle:.0f}° to their rows, which are filtered out.",
        angle=stripes.degrees,
    )
    return ImagePair(*(stripes.removed(image, progress) for image in (pair.before, pair.after)))


def find_stripes(pair: ImagePair) -> Stripes | None:
    """Return the clearest direction of straight lines that cover much of an image."""
    size, images = min(SAMPLE, *pair.shape), (pair.before, pair.after)
    if size < LEAST_SAMPLE:
        return None
    across = (min(side // (2 * size), SAMPLES_ACROSS) or 1 for side in pair.shape)
    starts = (
        np.linspace(0, side - size, 2 * count + 1, dtype=int)[1::2]
        for side, count in zip(pair.shape, across)
    )
    corners = list(product(*starts))
    squares = [np.s_[top : top + size, left : left + size] for top, left in corners]
    shares = np.array([[_line_shares(image[square]) for square in squares] for image in images])
    usual = np.quantile(shares, 2 / 3, axis=1)
    if usual.max() < LEAST_SHARE * (SAMPLE / size) ** 2:
        return None
    index, direction = np.unravel_index(usual.argmax(), usual.shape)
    top, left = np.subtract(corners[shares[index, :, direction].argmax()], size // 2).clip(0)
    sample = images[index][top : top + 2 * size, left : left + 2 * size]
    slope = np.tan(np.pi * direction / DIRECTIONS)
    steep = bool(abs(slope) > 1)
    sample, slope = (sample.T, 1 / slope) if steep else (sample, slope)
    detail = _detail(sample)
    slope = _exact_slope(detail, slope)
    chance = max(_strength(detail, slope + turn) for turn in (-0.1, 0.1))
    if _strength(detail, slope) <= LEAST_STRENGTH * chance:
        return None
    # Where the lines are all that changes across them, they are the ground's own pattern.
    rough, rest = (
        np.nansum(np.abs(np.diff(part, 2, axis=0))) for part in (sample, _levelled(sample, slope))
    )
    return Stripes(steep, slope) if rest > rough / 200 else None


def _detail(image: np.ndarray) -> np.ndarray:
    """Return detail of even contrast, so that one strong edge does not pass for stripes."""
    scaled = image / np.float32(contrast_floor(image) or 1.0)
    close_specks(scaled)
    return np.nan_to_num(texture(scaled.clip(-1e15, 1e15)))


def _line_shares(image: np.ndarray) -> np.ndarray:
    """Return the share of the detail that stands out in each direction of the spectrum."""
    taper = np.hanning(len(image)).astype(np.float32)
    power = np.abs(fft.rfft2(_detail(image) * np.outer(taper, taper), axes=(1, 0))) ** 2
    rays = power[_rays(len(image))].sum(axis=1) / (power.sum() + 1e-30)
    beside = [np.roll(rays, sign * step) for step in (8, 12, 16) for sign in (1, -1)]
    # The taper leaves about half of a line's power on the ray itself.
    return 2 * (rays - np.mean(beside, axis=0))


@lru_cache(maxsize=2)
def _rays(size: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows and columns of each direction's cells in the upper half of a spectrum."""
    angles, radii = np.pi * np.arange(DIRECTIONS) / DIRECTIONS, np.arange(size // 16, size // 2)
    steps = np.array([np.cos(angles), np.sin(angles)]) * np.sign(np.cos(angles))
    rows, columns = np.rint(steps[..., None] * radii).astype(int)
    return rows, columns


def _exact_slope(detail: np.ndarray, slope: float) -> float:
    """Return the slope near a rough one along which the sums of the detail are largest."""
    step = 0.6 / detail.shape[1]
    for _ in range(3):
        trials = slope + step * np.arange(-5, 6)
        slope = max(trials, key=lambda trial: (_line_sums(detail, trial) ** 2).sum())
        step /= 5
    return float(slope) if abs(slope) * detail.shape[1] > 0.25 else 0.0


def _strength(detail: np.ndarray, slope: float) -> float:
    """Return the size of the mean that a fifth of the long lines reach."""
    sums, counts = (_line_sums(values, slope) for values in (detail, detail != 0))
    long = counts > counts.max() / 2
    return float(np.quantile(np.abs(sums[long] / counts[long]), 0.8))


def _line_sums(values: np.ndarray, slope: float) -> np.ndarray:
    """Return the sums along lines about a pixel wide, `STEPS` to a pixel."""
    lines = (STEPS * _across(values.shape, slope)).astype(int)
    return np.convolve(np.bincount(lines.ravel(), values.ravel()), np.hanning(2 * STEPS + 1))


def _across(shape: tuple[int, ...], slope: float) -> np.ndarray:
    rise = slope * np.arange(shape[1])
    return np.arange(shape[0])[:, None] + (rise - rise.min())


def _levelled(image: np.ndarray, slope: float) -> np.ndarray:
    """Return a band of columns less stripes that are constant along it."""
    from scipy.ndimage import uniform_filter1d

    valid = np.isfinite(image)
    rest, places = np.where(valid, image, 0.0), _across(image.shape, slope)[valid]
    if not len(places):
        return image
    # Wide stripes first. A fraction of an oblique line has few pixels, and would take too much of
    # the ground with it if it were set off from as many rows.
    for rows, steps in [(33, 1), *[(5, STEPS)] * 3] if slope else [(33, 1)] * 3:
        total, cover = uniform_filter1d(np.array([rest, valid], float), rows, axis=1)
        excess = rest[valid] - total[valid] / cover[valid]
        lines = (steps * places).astype(int)
        counts = np.bincount(lines)
        at, means = (
            np.bincount(lines, x)[counts > 0] / counts[counts > 0] for x in (places, excess)
        )
        rest[valid] -= np.interp(places, at, means)
    rest[~valid] = np.nan
    if slope:
        # Where stripes have sharp edges, the pixels right on them are left as specks.
        smooth = median_filter(rest[None])[0]
        apart = np.nan_to_num(np.abs(rest - smooth))
        np.copyto(rest, smooth, where=apart > SPECK * apart[valid].mean())
    return rest
