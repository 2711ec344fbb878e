"""A point with only one coordinate is empty to QGIS: it is passed on, and is no vertex."""

import numpy as np
import pytest
from helpers import make_layer, run, vertices
from passpoint_cases import places
from qgis.core import QgsGeometry, QgsPoint


@pytest.mark.parametrize("algorithm", ["correctvector", "applygrid"])
def test_a_point_without_x_or_without_y_does_not_stop_the_run(algorithm, tmp_path):
    source, shift = places(8), np.array([12.0, -7.0])
    x, y = (source + shift).T
    given = {"PASSPOINTS": make_layer(source, "EPSG:25832", target_x=x, target_y=y), "METHOD": 9}
    if algorithm == "applygrid":
        grid = run("correctiongrid", **given, CELL_SIZE=200, OUTPUT=tmp_path / "grid.tif")
        given = {"GRID": grid["OUTPUT"]}
    middle = source.mean(axis=0)
    layer = make_layer([middle] * 3, "EPSG:25832")
    halves = {2: QgsPoint(middle[0], np.nan), 3: QgsPoint(np.nan, middle[1])}
    layer.dataProvider().changeGeometryValues({k: QgsGeometry(v) for k, v in halves.items()})
    result = run(algorithm, INPUT=layer, **given)
    assert result["FEATURE_COUNT"] == 3
    assert vertices(result["OUTPUT"])[0] == pytest.approx(middle + shift, abs=1e-4)
