"""The IGES files are read by OpenCASCADE, which is inside gmsh."""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from dem_cases import cells_on_the_ground, hills, rugged, town, with_voids
from helpers import Log, make_raster, read_raster, run
from qgis.core import QgsProcessingException

from geospline.core.terrain import cad_surfaces

UTM = (412_345.678, 2.5, 0, 5_612_345.678, 0, -2.5)
# In a process of its own, since gmsh and QGIS bring different versions of the same libraries.
READ = """
import json, sys, gmsh, numpy as np
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
faces = gmsh.model.occ.importShapes(sys.argv[1])
gmsh.model.occ.synchronize()
points, ups, step = [], [], float(sys.argv[2])
for _, face in faces:
    low, high = gmsh.model.getParametrizationBounds(2, face)
    lines = [np.arange(a + step % 1 / 2, b + 1e-6, step) for a, b in zip(low, high)]
    places = np.stack(np.meshgrid(*lines), axis=-1).ravel()
    points += list(gmsh.model.getValue(2, face, places))
    ups.append(gmsh.model.getNormal(face, places[:2])[2])
print(json.dumps([points, ups]))
"""


def read_with_opencascade(path, step=1):
    """Return points of all faces, a `step` of cells apart, and the faces' number."""
    if not find_spec("gmsh"):
        pytest.skip("needs gmsh")
    command = [sys.executable, "-c", READ, str(path), str(step)]
    output = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    points, ups = json.loads(output[output.index("[[") :].splitlines()[0])
    assert min(ups) > 0
    # OpenCASCADE turns the file's unit into millimetres.
    return np.reshape(points, (-1, 3)) / 1000, len(ups)


def patches(folder, heights, transform=UTM, crs="EPSG:25832", **parameters):
    dem = make_raster(folder / "dem.tif", heights, transform, crs, nodata=np.nan)
    return run("thindem", INPUT=dem, TOLERANCE=0.3, **parameters)["OUTPUT"]


def misses(result, points, raster, metres=(1, 1, 1)):
    """Return the points minus the raster, and check that they hit each of its valid cells."""
    x0, xc, xr, y0, yc, yr = raster.transform
    places = points[:, :2] / metres[:2] + (result["ORIGIN_X"] - x0, result["ORIGIN_Y"] - y0)
    cells = np.linalg.solve([[xc, xr], [yc, yr]], places.T) - 0.5
    assert np.abs(cells - cells.round()).max() < 1e-4
    column, row = cells.round().astype(int)
    hit = np.zeros(raster["height"].shape, bool)
    hit[row, column] = True
    assert hit[~np.isnan(raster["height"])].all()
    return points[:, 2] - raster["height"][row, column] * metres[2]


@pytest.mark.parametrize(
    ("heights", "transform", "options"),
    [
        (rugged(40, 540), UTM, {}),
        (with_voids(rugged(70, 90)), (*UTM[:5], 2.5), {}),
        (with_voids(town(60, 600)[:, 500:]), (412_345.678, 2, 1.5, 5_612_345.678, 1.5, -2), {}),
        (hills(*np.indices((45, 150)))[0], UTM, {"PATCH_SIZE": 7}),
    ],
    ids=["two tiles", "voids, south up", "walls, rotated", "fixed grid"],
)
def test_opencascade_finds_the_heights_of_restoredem(tmp_path, heights, transform, options):
    source, log = patches(tmp_path, heights, transform, **options), Log()
    result = run("patchestosurface", log, INPUT=source, OUTPUT=tmp_path / "Gelände.igs")
    points, faces = read_with_opencascade(result["OUTPUT"])
    restored = read_raster(run("restoredem", INPUT=source)["OUTPUT"])
    assert np.nanmax(np.abs(misses(result, points, restored))) < 1e-3
    assert faces == result["SURFACE_COUNT"] <= 10
    assert any("void cell" in warning for warning in log.warnings) == np.isnan(heights).any()
    assert (
        np.nanmin(heights) - 50 < points[:, 2].min() < points[:, 2].max() < np.nanmax(heights) + 50
    )
    lines = Path(result["OUTPUT"]).read_text().splitlines()
    assert {len(line) for line in lines} == {80}
    assert lines[1].startswith(f"Origin: {result['ORIGIN_X']:.15g} {result['ORIGIN_Y']:.15g} 0")


def test_the_shape_between_the_cells_is_the_same_too(tmp_path):
    source = patches(tmp_path, rugged(30, 40), (400_000, 4, 0, 5_600_000, 0, -4))
    result = run("patchestosurface", INPUT=source)
    extent = "400002,400158,5599882,5599998"
    restored = read_raster(run("restoredem", INPUT=source, CELL_SIZE=2, EXTENT=extent)["OUTPUT"])
    points, _ = read_with_opencascade(result["OUTPUT"], 0.5)
    assert np.abs(misses(result, points, restored)).max() < 1e-3


def test_an_extent_in_feet_becomes_metres(tmp_path):
    source = patches(tmp_path, rugged(60, 80), (6.5e6, 10, 0, 1.9e6, 0, -10), "EPSG:2229")
    extent = "6500105,6500400,1899500,1899850"
    result = run("patchestosurface", INPUT=source, EXTENT=extent, HEIGHT_UNIT=2)
    points, _ = read_with_opencascade(result["OUTPUT"])
    restored = read_raster(run("restoredem", INPUT=source, EXTENT=extent)["OUTPUT"])
    assert len(points) == restored["height"].size
    assert np.abs(misses(result, points, restored, (1200 / 3937,) * 2 + (0.3048,))).max() < 1e-3


def test_web_mercator_becomes_metres_on_the_ground(tmp_path):
    transform, east, north = cells_on_the_ground("EPSG:3857", 10, 60, (21, 31))
    source = patches(tmp_path, np.ones((21, 31)), transform, "EPSG:3857")
    points, _ = read_with_opencascade(run("patchestosurface", INPUT=source)["OUTPUT"])
    assert np.ptp(points[:, :2], axis=0) == pytest.approx([np.ptp(east), np.ptp(north)], abs=0.01)


@pytest.mark.parametrize(
    ("extent", "words"), [(None, "smaller extent"), ("0,100,0,100", "holds no ground")]
)
def test_refusals_name_the_remedy(tmp_path, monkeypatch, extent, words):
    monkeypatch.setattr(cad_surfaces, "MOST_POLES", 100)
    source = patches(tmp_path, rugged(30, 40))
    with pytest.raises(QgsProcessingException, match=words):
        run("patchestosurface", INPUT=source, EXTENT=extent, OUTPUT=tmp_path / "a.igs")
    assert not (tmp_path / "a.igs").exists()
