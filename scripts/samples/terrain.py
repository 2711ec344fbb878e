"""Mountains cut by rivers, and two images of a landslide."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from scipy import ndimage

from .files import write_raster

EPSG = 32632
WEST, NORTH = 600_000.0, 5_170_000.0
DEM_SHAPE, DEM_CELL = (300, 420), 20.0
IMAGE_SHAPE, IMAGE_CELL = (300, 400), 2.0


def _noise(random: np.random.Generator, shape: tuple[int, int], exponent: float) -> np.ndarray:
    """Return noise of unit variance whose amplitude falls with frequency to the given power."""
    frequency = np.hypot(np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1]))
    spectrum = np.fft.rfft2(random.normal(size=shape)) / (frequency + 0.004) ** exponent
    noise = np.fft.irfft2(spectrum, shape)
    return (noise - noise.mean()) / noise.std()


def _fill_pits(heights: np.ndarray) -> np.ndarray:
    """Flood every hollow until it drains to the edge."""
    water = np.pad(np.full(np.subtract(heights.shape, 2), np.inf), 1)
    while True:
        lower = np.maximum(heights, np.minimum(water, ndimage.minimum_filter(water, 3) + 1e-3))
        if np.array_equal(lower, water):
            return water
        water = lower


def _erode(heights: np.ndarray, uplift: np.ndarray) -> np.ndarray:
    """Raise the land and let rivers cut it: one implicit step of the stream power law."""
    index = np.arange(heights.size).reshape(heights.shape)
    receiver, steepest, length = index.copy(), np.zeros(heights.shape), np.ones(heights.shape)
    for step in [(a, b) for a in (-1, 0, 1) for b in (-1, 0, 1) if a or b]:
        slope = (heights - np.roll(heights, step, (0, 1))) / np.hypot(*step)
        steeper = slope > steepest
        receiver[steeper] = np.roll(index, step, (0, 1))[steeper]
        steepest[steeper], length[steeper] = slope[steeper], np.hypot(*step)
    outlet = uplift == 0
    receiver[outlet] = index[outlet]
    downhill, to = np.argsort(-heights, axis=None).tolist(), receiver.ravel().tolist()
    area = [1.0] * heights.size
    for cell in downhill:
        if to[cell] != cell:
            area[to[cell]] += area[cell]
    power = (0.5 * np.sqrt(area) / length.ravel()).tolist()
    new = (heights + uplift).ravel().tolist()
    for cell in reversed(downhill):
        new[cell] = (new[cell] + power[cell] * new[to[cell]]) / (1 + power[cell])
    return np.reshape(new, heights.shape)


def mountains(random: np.random.Generator) -> np.ndarray:
    """Erode on ever finer grids, so that the main valleys form first, and silt up the lowlands."""
    heights = random.random((10, 14))
    for steps in (60, 40, 20, 8):
        heights = 1.15 * ndimage.zoom(heights, 2, order=1)
        heights += 0.3 * random.normal(size=heights.shape)
        uplift = np.pad(np.exp(0.2 * _noise(random, heights.shape, 1.5))[1:-1, 1:-1], 1)
        for _ in range(steps):
            heights = _erode(_fill_pits(heights * (uplift > 0)), uplift)
    rows, columns = DEM_SHAPE
    heights = ndimage.zoom(ndimage.gaussian_filter(heights, 0.8), 2)
    heights = heights[10 : 10 + rows, 14 : 14 + columns] / heights.max()
    above_plain = np.logaddexp(0, (heights - np.quantile(heights, 0.3)) / 0.03)
    return 900 + 550 * above_plain / above_plain.max() + 0.3 * _noise(random, DEM_SHAPE, 0.8)


def landslide(row: np.ndarray, column: np.ndarray) -> np.ndarray:
    """Return the true motion in pixels, down and to the right, of the ground at these pixels."""
    along = ((column - 200) * 0.8 + (row - 150) * 0.6) / 120
    across = ((row - 150) * 0.8 - (column - 200) * 0.6) / 55
    speed = 6 * np.exp(-((along**2 + across**2) ** 2))
    return np.stack([0.6 * speed, 0.8 * speed])


def write(folder: Path) -> None:
    random = np.random.default_rng(3)
    heights = np.round(mountains(random) * 16) / 16
    write_raster(folder / "dem.tif", EPSG, WEST, NORTH, DEM_CELL, heights.astype(np.float32), "m")

    ground = ndimage.gaussian_filter(_noise(random, IMAGE_SHAPE, 0.9), 0.7)
    pixels = np.indices(IMAGE_SHAPE).astype(float)
    images = {
        "before": 115
        + 34 * ndimage.map_coordinates(ground, pixels + landslide(*pixels), mode="mirror"),
        "after": 135 + 28 * ground,
    }
    for name, image in images.items():
        grey = np.clip(np.round(image + random.normal(0, 1, IMAGE_SHAPE)), 1, 255).astype(np.uint8)
        write_raster(folder / f"{name}.tif", EPSG, WEST, NORTH, IMAGE_CELL, grey)
