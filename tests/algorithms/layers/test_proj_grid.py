import numpy as np
from grid_cases import through_proj
from helpers import read_raster, run
from qgis.core import QgsCoordinateReferenceSystem

from geospline.algorithms.framework import parameters as p
from geospline.algorithms.layers.grid import MapGrid
from geospline.algorithms.layers.proj_grid import write_proj_grid
from geospline.algorithms.layers.raster_writer import Band


def test_proj_finds_each_value_at_its_cell_s_centre(probe, tmp_path):
    crs = QgsCoordinateReferenceSystem("EPSG:4258")
    grid = MapGrid(300, 20, (10, 0.1, 0, 50, 0, -0.01), crs)
    values = np.random.default_rng(0).normal(size=(2, *grid.shape))
    values[:, 0, 0] = np.nan
    bands = [Band(f"{axis}_offset", "arc-second") for axis in ("latitude", "longitude")]
    writer = probe(
        lambda: [p.file_output("OUTPUT", "Grid", "", "*.tif")],
        lambda job: write_proj_grid(job, "OUTPUT", grid, "HORIZONTAL_OFFSET", bands, values, ""),
    )
    path = run(writer, OUTPUT=tmp_path / "a.tif")["OUTPUT"]
    steps = ["+proj=unitconvert +xy_in=deg +xy_out=rad", f'+proj=hgridshift +grids="{path}"']
    moved = through_proj([(10.35, 47.195)], [*steps, f"+inv {steps[0]}"])
    np.testing.assert_allclose((moved[0] - (10.35, 47.195)) * 3600, values[::-1, 280, 3], atol=1e-6)
    np.testing.assert_allclose(read_raster(path).values, values, rtol=1e-7)
