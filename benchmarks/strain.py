"""Strain against a known fault, the reach of one bad station, and the error of fast rasters."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from checkout import ROOT
from osgeo import gdal
from samples import fault

from geospline.core.interpolation.automatic.method import Automatic
from geospline.core.interpolation.bspline.multilevel import MultilevelBSpline
from geospline.core.interpolation.kernels.collocation import Collocation
from geospline.core.interpolation.kernels.elastic import ElasticSpline
from geospline.core.interpolation.kernels.functions import Covariance
from geospline.core.interpolation.kernels.thinplate import ThinPlateSpline
from geospline.core.raster.ellipsoid import arc_length, normals
from geospline.core.velocity.bands import StrainBands, at_points
from geospline.core.velocity.field import VelocityField
from geospline.core.velocity.formats.velocities import read_velocities
from geospline.core.velocity.stations import Stations

from .bench import Bench, arguments, open_bench

METHODS = {
    "automatic": Automatic(),
    "multilevel B-spline": MultilevelBSpline(),
    "collocation": Collocation(),
    "thin-plate spline": ThinPlateSpline(),
    "elastic spline": ElasticSpline(),
}
PAPER_METHODS = {
    "B-spline, threshold 0.5 mm/yr": MultilevelBSpline(threshold=0.5),
    "collocation, r0 = 50 km, signal 2 mm/yr": Collocation(Covariance.CAUCHY, 50e3, 2.0, 0.0),
    "collocation, estimated settings": Collocation(),
    "automatic": Automatic(),
}


def locked_fault() -> None:
    listed = read_velocities(ROOT / "resources" / "samples" / "stations.vel")
    stations = Stations.create(listed.lon, listed.lat, listed.velocity[:, :2], listed.sigma[:, :2])
    lon, lat = (
        a.ravel() for a in np.meshgrid(np.linspace(33.6, 36.4, 70), np.linspace(38.2, 39.8, 50))
    )
    step = 1e-4
    by_x = (fault.velocity(lon + step, lat) - fault.velocity(lon - step, lat)).T
    by_y = (fault.velocity(lon, lat + step) - fault.velocity(lon, lat - step)).T
    # A sphere without curvature terms is right to 1 nanostrain/yr here.
    by_x, by_y = np.array([by_x / np.cos(np.radians(lat)), by_y]) * 1e3 / (2 * step * 111.2)
    truth = {"exx": by_x[0], "eyy": by_y[1], "exy": (by_x[1] + by_y[0]) / 2}
    shear = np.hypot((truth["exx"] - truth["eyy"]) / 2, truth["exy"])
    peak = shear > 0.98 * shear.max()
    print("| method | RMS error of the tensor | share of the peak shear | within 1.96 sigma |")
    for name, method in METHODS.items():
        bands = at_points(StrainBands(VelocityField.fit(stations, method), True), lon, lat)
        errors = np.array([bands[key] - truth[key] for key in truth])
        covered = np.abs(errors) <= 1.96 * np.array([bands[f"sigma_{key}"] for key in truth])
        share = bands["max_shear"][peak].mean() / shear[peak].mean()
        print(
            f"| {name} | {np.sqrt(np.mean(errors**2)):.1f} | {share:.0%} | {covered.mean():.1%} |"
        )


def romania(data: Path) -> None:
    listed = read_velocities(data / "gnss" / "pinaValdes_2022_eura.vel")
    inside = (np.abs(listed.lon - 25) <= 5) & (np.abs(listed.lat - 46) <= 3)
    old = [values[inside] for values in (listed.lon, listed.lat, listed.velocity, listed.sigma)]
    added = (25.0, 46.0, [0, 0, -15.0], np.nanmedian(old[3], axis=0))
    new = [np.concatenate([values, [more]]) for values, more in zip(old, added)]
    lon, lat = (a.ravel() for a in np.meshgrid(np.linspace(20, 30, 201), np.linspace(43, 49, 151)))
    kilometres = arc_length(normals(lon, lat), normals(*np.array(added[:2]))) / 1000
    print("| method | within 25 km | 25-50 km | 50-100 km | 100-200 km |")
    for name, method in PAPER_METHODS.items():
        before, after = (
            VelocityField.fit(Stations.create(*columns), method).velocities(lon, lat)[:, 2]
            for columns in (old, new)
        )
        change = np.abs(after - before)
        rings = np.digitize(kilometres, [25, 50, 100, 200])
        print(f"| {name} |" + "".join(f" {change[rings == ring].max():.2f} |" for ring in range(4)))


def fast_rasters(bench: Bench) -> None:
    source = bench.data / "gnss" / "NorCal_stationvels.txt"
    bench.measure(bench.plugin("importvelocities", INPUT=source, OUTPUT="stations.gpkg"))
    print("| bands | 99.9 % of the cells | worst cell |")
    for algorithm in ("velocityfield", "strainrate"):
        fast, exact = (_bands(bench, algorithm, flag) for flag in ("false", "true"))
        for name in exact:
            error = np.abs(fast[name] - exact[name])
            if name.startswith("sigma_"):
                figures = [f"{x:.1%}" for x in np.percentile(error / exact[name], [99.9, 100])]
            elif name in ("ve", "vn", "vu", "exx", "eyy", "exy", "rotation"):
                figures = [f"{x:.2g}" for x in np.percentile(error, [99.9, 100])]
            else:
                continue
            print(f"| {name} | {figures[0]} | {figures[1]} |")


def _bands(bench: Bench, algorithm: str, exact: str) -> dict[str, np.ndarray]:
    bench.measure(bench.plugin(algorithm, INPUT="stations.gpkg", EXACT=exact, OUTPUT="field.tif"))
    dataset = gdal.Open(str(bench.work / "field.tif"))
    bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
    valid = bands[0].GetMaskBand().ReadAsArray() > 0
    return {band.GetDescription(): band.ReadAsArray()[valid] for band in bands}


def main() -> None:
    data = arguments(__doc__).parse_args().data
    locked_fault()
    romania(data)
    with open_bench(data) as bench:
        fast_rasters(bench)


if __name__ == "__main__":
    main()
