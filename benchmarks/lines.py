"""Surfaces from data along lines: their real errors against the logged ones and the sigmas."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from osgeo import gdal
from scipy.ndimage import map_coordinates

from geospline import core

from .bench import arguments

METHODS = {"B-spline": core.MultilevelBSpline(), "automatic": core.Automatic()}
# A name, the samples, and other places with their true values.
Case = tuple[str, core.Samples, np.ndarray, np.ndarray]


def flight_lines(data: Path) -> Case:
    with (data / "lines" / "rio-magnetic.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    names = "longitude", "latitude", "total_field_anomaly_nt", "line_number"
    lon, lat, values, lines = np.array([[row[name] for row in rows] for name in names], float)
    points = 111_000 * np.column_stack([lon * np.cos(np.radians(lat.mean())), lat])
    withheld = np.isin(lines, np.unique(lines)[::4])
    samples = core.Samples(points[~withheld], values[~withheld])
    return "Rio, every fourth line withheld", samples, points[withheld], values[withheld]


def from_dem(data: Path, name: str, column: int, row: int, interval: float) -> Iterator[Case]:
    """Sample 150 by 150 cells along contours, along lines 12 cells apart, and at random."""
    heights = gdal.Open(str(data / "dem" / name)).ReadAsArray(column, row, 150, 150).astype(float)

    def at(points: np.ndarray) -> np.ndarray:
        return map_coordinates(heights, points.T[::-1], mode="nearest")

    places, scattered = np.random.default_rng(0).uniform(0, 149, (2, 3000, 2))
    # The offset keeps the contours from running through cells of whole metres.
    levels = np.arange(heights.min() + interval / 2 + 0.01, heights.max(), interval)
    drawn = Figure().subplots().contour(heights, levels).allsegs
    vertices = [np.vstack(lines) for lines in drawn]
    contours = core.Samples(np.vstack(vertices), np.repeat(levels, [len(v) for v in vertices]))
    lines = np.dstack(np.meshgrid(np.arange(2.5, 150, 12), np.arange(150))).reshape(-1, 2)
    yield f"{name}, {interval:g} m contours", contours, places, at(places)
    for kind, points in (("lines", lines), ("scattered", scattered[:500])):
        yield f"{name}, {kind}", core.Samples(points, at(points)), places, at(places)


def main() -> None:
    data = arguments(__doc__).parse_args().data
    cases = [
        *from_dem(data, "bigtujunga.tif", 950, 420, 100),
        *from_dem(data, "carrizo.tif", 50, 450, 4),
        flight_lines(data),
    ]
    print("| data | points | method | mean error | logged | within 1.96 σ |")
    for name, samples, places, truth in cases:
        for label, method in METHODS.items():
            surface = method.fit(samples)
            errors = np.abs(surface.values(places) - truth)
            covered = np.mean(errors**2 <= 1.96**2 * surface.prediction_covariance(places).ravel())
            if samples.gaps.wide:
                logged = surface.errors_in_gaps().mean_error
            else:
                logged = np.abs(surface.leave_one_out().errors).mean()
            figures = f"{errors.mean():.3g} | {logged:.3g} | {100 * covered:.1f} %"
            print(f"| {name} | {len(samples):,} | {label} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
