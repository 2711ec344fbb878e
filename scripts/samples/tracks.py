"""Two InSAR tracks over the sample fault, in the layout of LiCSAR frames."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter

from . import fault
from .files import write_raster

WEST, NORTH, WIDTH, HEIGHT = 33.5, 39.9, 3.0, 1.8
# Heading in degrees, offset in mm/yr, and tilt to the east and north in mm/yr per 100 km.
TRACKS = {"ascending": (-10.0, 6.0, (2.0, -1.0)), "descending": (-170.0, -3.0, (-1.0, 1.5))}


def write(folder: Path, cell: float = 0.05, seed: int = 2, tilted: bool = True) -> None:
    random = np.random.default_rng(seed)
    row, column = np.indices((round(HEIGHT / cell), round(WIDTH / cell))) + 0.5
    lon, lat = WEST + cell * column, NORTH - cell * row
    degrees = np.stack(
        [(lon - fault.LON) * np.cos(np.radians(fault.LAT)), lat - fault.LAT], axis=-1
    )
    km = degrees * fault.KM_PER_DEGREE
    for name, (heading, offset, tilt) in TRACKS.items():
        right = np.array([np.cos(np.radians(heading)), -np.sin(np.radians(heading))])
        incidence = np.radians(38 + km @ right / 20)[..., None]
        look = np.concatenate([-np.sin(incidence) * right, np.cos(incidence)], axis=-1)
        atmosphere = sum(
            size**1.3 * gaussian_filter(random.normal(size=lon.shape), size / cell)
            for size in (0.05, 0.12, 0.3)
        )
        velocity = (
            (look * fault.velocity(lon, lat)).sum(axis=-1) + offset + tilted * km @ tilt / 100
        )
        velocity += (atmosphere - atmosphere.mean()) / atmosphere.std() + random.normal(
            size=lon.shape
        )
        # Forests decorrelate, and what is unwrapped there is noise.
        forest = gaussian_filter(random.normal(size=lon.shape), 0.05 / cell)
        coherent = forest < np.percentile(forest, 92)
        velocity[~coherent] = random.normal(0, 30, (~coherent).sum())

        frame = folder / "tracks" / name
        frame.mkdir(parents=True, exist_ok=True)
        parts = {"vel": velocity, "vstd": np.ones(lon.shape), "mask": coherent}
        for part, values in {**parts, **dict(zip("ENU", np.moveaxis(look, -1, 0)))}.items():
            unit = "mm/yr" if part.startswith("v") else ""
            write_raster(
                frame / f"{part}.geo.tif", 4326, WEST, NORTH, cell, np.float32(values), unit
            )
