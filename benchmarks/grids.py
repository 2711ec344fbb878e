"""Accuracy of correction grids against PROJ's `cct`, and of corrected rasters against points."""

from __future__ import annotations

import re
import struct
import subprocess
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr

from .bench import Bench, arguments, open_bench
from .jobs.passpoints import read_table, write_layer, write_passpoints

OFFICIAL = (
    ("CHENYX06a.gsb", 21781, 2056, (480e3, 70e3, 835e3, 298e3)),
    ("de_adv_BETA2007.tif", 31467, 25832, (3.35e6, 5.3e6, 3.7e6, 6e6)),
    ("es_ign_SPED2ETV2.tif", 23031, 25831, (1e5, 4.2e6, 5.8e5, 4.7e6)),
    ("mne.gsa", 3908, 25834, (6.55e6, 4.65e6, 6.68e6, 4.8e6)),
    ("fi_nls_ykj_etrs35fin.json", 2393, 3067, (3.3e6, 6.75e6, 3.55e6, 7.5e6)),
)
FILES = {"NTV2": "a.gsb", "PROJ_GRID": "proj.tif", "TINSHIFT": "a.json"}
SCANS = (
    "FRAD094_3P_001076.jpg.points",
    "SHDGR__GR_6_M_J10_C_1188_001__0123.jpg.points",
    "sanborn_key_west.points",
)


def write_points(path: Path, epsg: int, points: np.ndarray) -> None:
    path.unlink(missing_ok=True)
    write_layer(path, epsg, ogr.wkbPoint, (struct.pack("<BIdd", 1, 1, *xy) for xy in points))


def moved(bench: Bench, algorithm: str, **parameters: object) -> np.ndarray:
    """Return points.gpkg after an algorithm."""
    bench.measure(bench.plugin(algorithm, INPUT="points.gpkg", OUTPUT="out.gpkg", **parameters))
    dataset = ogr.Open(str(bench.work / "out.gpkg"))
    return np.array([feature.GetGeometryRef().GetPoint_2D() for feature in dataset.GetLayer(0)])


def through_cct(points: np.ndarray, source: int, grid: Path, target: int) -> np.ndarray:
    steps = []
    for code in (source, target):
        system = osr.SpatialReference()
        system.ImportFromEPSG(code)
        steps.append([word for word in system.ExportToProj4().split() if "towgs84" not in word])
    pipeline = ["+proj=pipeline", "+step", "+inv", *steps[0]]
    pipeline += ["+step", "+proj=hgridshift", f"+grids={grid}", "+step", *steps[1]]
    if grid.suffix == ".json":
        pipeline = ["+proj=tinshift", f"+file={grid}"]
    command = ["cct", "-d", "8", "-z", "0", "-t", "0", *pipeline]
    text = "".join(f"{x!r} {y!r}\n" for x, y in points.tolist())
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    return np.loadtxt(done.stdout.splitlines())[:, :2]


def millimetres(first: np.ndarray, second: np.ndarray) -> str:
    return f"{1000 * np.hypot(*(first - second).T).max():.3g} mm"


def official_grid(
    bench: Bench, name: str, source: int, target: int, box: tuple[float, ...]
) -> None:
    paths = (Path(folder) / name for folder in [bench.data / "grids", *osr.GetPROJSearchPaths()])
    grid = next(filter(Path.is_file, paths))
    points = np.random.default_rng(0).uniform(box[:2], box[2:], (20_000, 2))
    write_points(bench.work / "points.gpkg", source, points)
    ours = moved(bench, "applygrid", GRID=grid, TARGET_CRS=f"EPSG:{target}")
    # PROJ reads only the binary form of NTv2.
    theirs = through_cct(points, source, grid.with_name(name.replace(".gsa", ".gsb")), target)
    write_points(bench.work / "points.gpkg", target, theirs)
    back = moved(bench, "applygrid", GRID=grid, TARGET_CRS=f"EPSG:{source}")
    print(f"{name}, against PROJ: {millimetres(ours, theirs)}, back: {millimetres(back, points)}")


def finnish_grids(bench: Bench) -> None:
    table = read_table(bench.data / "passpoints" / "finland.csv")
    sources = table[:, :2]
    spread = np.random.default_rng(0).uniform(sources.min(axis=0), sources.max(axis=0), (20_000, 2))
    points = np.vstack([sources, spread])
    write_passpoints(bench.work / "finland.gpkg", 2393, table)
    write_points(bench.work / "points.gpkg", 2393, points)
    fit = {"PASSPOINTS": "finland.gpkg", "TARGET_CRS": "EPSG:3067"}
    exact = moved(bench, "correctvector", **fit)
    for cell in (10_000, 2000):
        command = bench.plugin("correctiongrid", **fit, CELL_SIZE=cell, OUTPUT="a.tif", **FILES)
        reported = re.findall(r'"(\w+_ERROR)": ([\d.e-]+)', bench.measure(command).output)
        print(f"finland.csv, {cell} m:", *(f"{k} {1000 * float(v):.3g} mm" for k, v in reported))
        for name in FILES.values():
            by_proj = through_cct(points, 2393, bench.work / name, 3067)
            size = (bench.work / name).stat().st_size / 1e6
            print(f"  {name} by PROJ {millimetres(by_proj, exact)}, {size:.2f} MB")
        for number, name in enumerate(("bilinear", "biquadratic", "bicubic")):
            ours = moved(bench, "applygrid", GRID="a.tif", INTERPOLATION=number)
            print(f"  raster, {name}", millimetres(ours, exact))


def scan(bench: Bench, name: str) -> None:
    """Warp an image whose pixels hold their own position, then move those positions as points."""
    row, column = np.indices((2000, 3000), np.float32) + 0.5
    image = gdal.GetDriverByName("GTiff").Create(
        str(bench.work / "scan.tif"), 3000, 2000, 2, gdal.GDT_Float32
    )
    image.WriteArray(np.array([column, -row]))
    image = None
    path = bench.data / "passpoints" / name
    bench.measure(bench.plugin("importpasspoints", INPUT=path, OUTPUT="scan.gpkg"))
    bench.measure(
        bench.plugin("correctraster", INPUT="scan.tif", PASSPOINTS="scan.gpkg", OUTPUT="warped.tif")
    )
    warped = gdal.Open(str(bench.work / "warped.tif"))
    west, cell, _, north, _, _ = warped.GetGeoTransform()
    x, y = warped.ReadAsArray()
    inner = np.flatnonzero((x > 1) & (x < 2999) & (y < -1) & (y > -1999))
    inner = np.random.default_rng(0).choice(inner, 100_000)
    write_points(bench.work / "points.gpkg", 3857, np.column_stack([x.flat[inner], y.flat[inner]]))
    row, column = np.add(np.unravel_index(inner, x.shape), 0.5)
    centres = np.column_stack([west + column * cell, north - row * cell])
    apart = np.hypot(*(moved(bench, "correctvector", PASSPOINTS="scan.gpkg") - centres).T) / cell
    print(f"{name}: largest {apart.max():.3f}, RMS {np.sqrt(np.mean(apart**2)):.4f} cells")


def main() -> None:
    gdal.UseExceptions()
    with open_bench(arguments(__doc__).parse_args().data) as bench:
        for grid in OFFICIAL:
            official_grid(bench, *grid)
        finnish_grids(bench)
        for name in SCANS:
            scan(bench, name)


if __name__ == "__main__":
    main()
