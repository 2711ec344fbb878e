"""Velocity and strain rasters against GMT's gpsgridder, and how the velocity algorithms scale."""

from __future__ import annotations

import numpy as np
from osgeo import gdal

from ..bench import Bench, Race

# gpsgridder's nodes and our cell centres coincide: 1601 by 641 of them.
WEST, EAST, SOUTH, NORTH, CELL = 25.0, 45.0, 35.0, 43.0, 0.0125
EXTENT = f"{WEST - CELL / 2},{EAST + CELL / 2},{SOUTH - CELL / 2},{NORTH + CELL / 2}"


def race_velocityfield(bench: Bench) -> Race:
    title = "velocityfield, 836 stations to 10⁶ cells, B-splines, no sigmas"
    return _race(bench, title, 10, "velocityfield", METHOD=1, UNCERTAINTY="false")


def race_strainrate(bench: Bench) -> Race:
    title = "strainrate, 836 stations to 10⁶ cells, automatic method, all sigmas"
    return _race(bench, title, 2, "strainrate")


def scale_velocityfield(bench: Bench, factor: int) -> list[str]:
    return _scaled_raster(bench, "velocityfield", factor)


def scale_strainrate(bench: Bench, factor: int) -> list[str]:
    return _scaled_raster(bench, "strainrate", factor)


def scale_predictvelocity(bench: Bench, factor: int) -> list[str]:
    points = _synthetic(bench, 2000 * factor, "points")
    return bench.plugin(
        "predictvelocity", INPUT=_synthetic(bench, 300), POINTS=points, OUTPUT="predicted.gpkg"
    )


def scale_comparemethods(bench: Bench, factor: int) -> list[str]:
    return bench.plugin("comparemethods", INPUT=_synthetic(bench, 50 * factor), OUTPUT="ranks.csv")


def scale_removeplatemotion(bench: Bench, factor: int) -> list[str]:
    stations = _synthetic(bench, 2000 * factor)
    return bench.plugin("removeplatemotion", INPUT=stations, OUTPUT="relative.gpkg")


def _race(bench: Bench, title: str, target: float, algorithm: str, **settings: object) -> Race:
    source = bench.data / "gnss" / "kurt_2023.vel"
    table = np.loadtxt(source, skiprows=1, usecols=(0, 1, 2, 3, 6, 7))
    np.savetxt(bench.work / "stations.txt", table)
    bench.measure(bench.plugin("importvelocities", INPUT=source, OUTPUT="stations.gpkg"))
    common = {"INPUT": "stations.gpkg", "EXTENT": EXTENT, "CELL_SIZE": CELL, **settings}
    region = f"-R{WEST}/{EAST}/{SOUTH}/{NORTH}"
    peer = f"gmt gpsgridder stations.txt {region} -I{CELL} -fg -S0.5 -Fd8 -Ws -Cn25% -Gpeer_%s.nc"

    def accuracy() -> tuple[str, str]:
        bench.measure(bench.plugin("velocityfield", OUTPUT="check.tif", **common))
        ours = gdal.Open(str(bench.work / "check.tif")).ReadAsArray()
        theirs = [gdal.Open(str(bench.work / f"peer_{axis}.nc")).ReadAsArray() for axis in "uv"]
        return _misfit(ours, table), _misfit(np.array(theirs), table)

    ours = bench.plugin(algorithm, OUTPUT="ours.tif", **common)
    return Race(title, "gmt gpsgridder", target, ours, peer.split(), accuracy)


def _misfit(grids: np.ndarray, table: np.ndarray) -> str:
    """Describe the fit at the stations. The accuracy benchmark measures withheld ones."""
    rows = np.round((NORTH - table[:, 1]) / CELL).astype(int)
    columns = np.round((table[:, 0] - WEST) / CELL).astype(int)
    inside = (rows >= 0) & (rows < grids.shape[1]) & (columns >= 0) & (columns < grids.shape[2])
    errors = grids[:2, rows[inside], columns[inside]].T - table[inside, 2:4]
    return f"mean residual {np.linalg.norm(errors, axis=1).mean():.2f} mm/yr"


def _scaled_raster(bench: Bench, algorithm: str, factor: int) -> list[str]:
    return bench.plugin(
        algorithm,
        INPUT=_synthetic(bench, 300 * factor),
        CELL_SIZE=0.01 / factor**0.5,
        OUTPUT="field.tif",
    )


def _synthetic(bench: Bench, count: int, name: str = "stations") -> str:
    """Write stations around a locked fault, and return the file's name."""
    rng = np.random.default_rng(count)
    lon, lat = rng.uniform(28, 33, count), rng.uniform(38, 43, count)
    velocity = np.column_stack([8 * np.arctan((lat - 40.5) / 0.15), 0.5 * lon, np.sin(lon)])
    sigma = rng.uniform(0.2, 0.8, (count, 3))
    table = np.column_stack([lon, lat, velocity + sigma * rng.normal(size=(count, 3)), sigma])
    text = bench.work / f"{name}.csv"
    np.savetxt(text, table, "%.6f", ",", header="lon,lat,ve,vn,vu,se,sn,su", comments="")
    bench.measure(bench.plugin("importvelocities", INPUT=text, OUTPUT=f"{name}.gpkg"))
    return f"{name}.gpkg"
