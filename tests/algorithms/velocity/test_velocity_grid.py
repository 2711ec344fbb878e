import shutil
import subprocess

import numpy as np
import pytest
from helpers import Log, read_raster, run
from station_layers import THIN_PLATE, station_layer
from velocity_cases import axes, network, smooth_field


def by_cct(grid, lon, lat):
    """Return the east, north and up velocities in mm/yr that PROJ applies over ten years."""
    if not shutil.which("cct"):
        pytest.skip("PROJ's cct is not installed")
    text, moved = "".join(f"{x:.12f} {y:.12f} 0 2010\n" for x, y in zip(lon, lat)), []
    for step in (f"+proj=deformation +grids={grid} +t_epoch=2000", "+proj=noop"):
        pipeline = f"+proj=pipeline +ellps=GRS80 +step +proj=cart +step {step}"
        output = subprocess.check_output(
            ["cct", "-d", "7", *pipeline.split()], input=text, text=True
        )
        moved.append(np.loadtxt(output.splitlines())[:, :3])
    return np.einsum("amj,mj->ma", axes(lon, lat), 100 * np.subtract(*moved))


@pytest.mark.parametrize(
    ("centre", "crs", "cell"),
    [
        ((25, 45), "EPSG:3035", 10_000),
        ((179.5, -40), None, 0.1),
        ((240, 37), None, 0.1),
        ((0, 90), "EPSG:3413", 10_000),
    ],
)
def test_proj_moves_points_by_the_true_velocity(tmp_path, centre, crs, cell):
    truth, (lon, lat) = smooth_field(centre, 3e6), network(centre, 100)
    results = run(
        "velocityfield",
        INPUT=station_layer(lon % 360, lat, truth(lon, lat), sigma=0),
        METHOD=THIN_PLATE,
        UNCERTAINTY=False,
        TARGET_CRS=crs,
        CELL_SIZE=cell,
        PROJ_GRID=tmp_path / "grid.tif",
    )
    lon, lat = network(centre, 16, 200e3, seed=1)
    np.testing.assert_allclose(by_cct(results["PROJ_GRID"], lon, lat), truth(lon, lat), atol=0.03)


def test_the_grid_has_no_gaps_keeps_heights_without_up_and_holds_the_sigmas(tmp_path):
    truth, (lon, lat) = smooth_field((25, 45)), network((25, 45), 49)
    log, path = Log(), tmp_path / "grid.tif"
    options = {"METHOD": THIN_PLATE, "CELL_SIZE": 0.2, "EXTENT": "19.9,30.1,41.9,48.1"}
    layer = station_layer(lon, lat, truth(lon, lat)[:, :2])
    results = run(
        "velocityfield", log, INPUT=layer, MASK_DISTANCE=30_000, PROJ_GRID=path, **options
    )
    grid, raster = read_raster(path), read_raster(results["OUTPUT"])
    assert np.isfinite(grid.values).all()
    assert not grid["up_velocity"].any()
    assert "leaves heights as they are" in log.text
    (x, y), known = raster.centres, np.isfinite(raster["ve"])
    west, step, _, north, _, _ = grid.transform
    nodes = ((north - y[known]) // step).astype(int), ((x[known] - west) // step).astype(int)
    for name, band in (("north_velocity", "vn"), ("east_velocity_accuracy", "sigma_ve")):
        np.testing.assert_allclose(grid[name][nodes], raster[band][known], rtol=0.01)
